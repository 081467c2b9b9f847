import { escapeRegExp } from '../../../language/regexp.js';
import { isStar } from '../../frontend/program/module-summary.js';
import type { Project } from '../../frontend/program/project.js';
import { TreeShaking } from '../../frontend/program/tree-shaking.js';
import type { Origin } from '../sandbox/protocol.js';
import { hasExports, WHOLE } from './links.js';
import type { Neighbours } from './neighbours.js';

/** Follows a name through barrels, so that none has to be loaded with all that it passes on. */
export class Origins {
  constructor(
    private readonly project: Project,
    private readonly neighbours: Neighbours,
  ) {}

  /** An alias that only a test runner's settings know, as in `~/lib/a`, is told by how it ends. */
  resolve(specifier: string, importer: string): string | undefined {
    const { path } = this.project.location;
    const [, ending] = /^[@~#$]?\w*(\/.+?)(\.[jt]sx?)?$/.exec(specifier) ?? [];
    const isMain = ending && path.replace(/\.\w+$/, '').endsWith(ending);
    return this.project.resolve(specifier, importer) ?? (isMain ? path : undefined);
  }

  /** Absent if the file has no such export. */
  of(path: string, name: string, seen = new Set<string>()): Origin | undefined {
    if (seen.has(`${path} ${name}`)) return undefined;
    seen.add(`${path} ${name}`);
    const text = this.project.read(path) ?? '';
    const links = text.includes(name) || /export\s*\*|require\(/.test(text);
    const all = links ? this.neighbours.linksOf(path) : [];
    const follow = (specifier: string, imported: string): Origin | undefined => {
      const next = this.resolve(specifier, path);
      if (!next) return undefined;
      return imported === WHOLE ? { path: next, name: WHOLE } : this.of(next, imported, seen);
    };
    const named = all.find(({ local }) => local === name);
    if (named) return follow(named.specifier, named.imported);
    if (declares(text, name)) return { path, name };
    // Trying each module of a large barrel would make the calls depend on all of them.
    const { summaries } = this.project;
    const stars = TreeShaking.isBarrel(path, text) ? summaries.of(path).edges.filter(isStar) : [];
    const likely = stars.find(({ targets }) => summaries.offers(targets[0], name));
    const origin = likely && this.of(likely.targets[0], name, seen);
    if (origin) return origin;
    for (const { specifier } of all.filter(({ local }) => local === WHOLE)) {
      const found = follow(specifier, name);
      if (found) return found;
    }
    return undefined;
  }
}

function declares(text: string, name: string): boolean {
  const word = `(?<![\\w$])${escapeRegExp(name)}(?![\\w$])`;
  if (!hasExports(text)) return name === 'default' || new RegExp(word).test(text);
  return new RegExp(`\\bexport\\b[\\w\\s*]*([{[][^{}]*)?${word}`).test(text);
}
