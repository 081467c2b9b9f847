// What git ignores. Only git knows what is tracked, and the rules of the clone and of the user, so it
// is asked. Where it cannot answer, as in an unpacked archive, the `.gitignore` files are read here.
import { spawnSync } from 'node:child_process';
import { existsSync } from 'node:fs';
import { dirname, join } from 'node:path';
import ignore, { type Ignore } from 'ignore';
import { bytesOf, pathFrom } from './disk.js';

export interface IgnoreRules {
  /** The `suffix` of a folder is a slash. */
  ignores(path: string, suffix: '' | '/'): boolean;
  /** The rules of a folder in this one. */
  inside(folder: string): IgnoreRules;
}

const LIST = [
  'ls-files',
  '-z',
  '--cached',
  '--others',
  '--exclude-standard',
  '--exclude=node_modules',
];
const OPTIONS = { ignorecase: false, allowRelativePaths: true };

/** `outer` are those of the folder around it. A folder that is asked for counts even if it is ignored. */
export function ignoreRulesIn(folder: string, outer?: IgnoreRules): IgnoreRules {
  if (outer && !isTop(folder)) return outer.inside(folder);
  return listedByGit(folder) ?? new Patterns(patternsAbove(folder)).inside(folder);
}

function listedByGit(start: string): IgnoreRules | undefined {
  const { status, stdout } = spawnSync('git', LIST, { cwd: start, maxBuffer: 2 ** 30 });
  if (status !== 0 || stdout.length === 0) return undefined;
  const listed = new Set<string>();
  for (const entry of stdout.toString().split('\0'))
    for (let path = entry.replace(/\/$/, ''); !listed.has(path); path = dirname(path))
      listed.add(path);
  const rules: IgnoreRules = {
    ignores: (path) => !listed.has(pathFrom(start, path)),
    inside: () => rules,
  };
  return rules;
}

interface PatternFile {
  readonly folder: string;
  readonly patterns: Ignore;
}

class Patterns implements IgnoreRules {
  /** Nearest first. */
  constructor(private readonly files: readonly PatternFile[]) {}

  /** The nearest file that speaks of the path decides. */
  ignores(path: string, suffix: '' | '/'): boolean {
    for (const { folder, patterns } of this.files) {
      const { ignored, unignored } = patterns.test(pathFrom(folder, path) + suffix);
      if (ignored || unignored) return ignored;
    }
    return false;
  }

  /** A file that ignores the folder has been overruled, and must not ignore all that is in it for that. */
  inside(inner: string): IgnoreRules {
    const outer = this.files.map(({ folder, patterns }) => {
      const path = `${pathFrom(folder, inner)}/`;
      if (!patterns.ignores(path)) return { folder, patterns };
      const negation = `!/${path.replace(/[\\*?[\]]/g, '\\$&')}`;
      return { folder, patterns: ignore(OPTIONS).add([patterns, negation]) };
    });
    return new Patterns([...patternsIn(inner), ...outer]);
  }
}

function patternsIn(folder: string): PatternFile[] {
  const text = bytesOf(join(folder, '.gitignore'))?.toString();
  return text === undefined ? [] : [{ folder, patterns: ignore(OPTIONS).add(text) }];
}

/** Up to the top of the repository, without the files that ignore the folder itself. */
function patternsAbove(start: string): PatternFile[] {
  const files: PatternFile[] = [];
  for (let folder = start; !isTop(folder) && folder !== dirname(folder); ) {
    folder = dirname(folder);
    files.push(...patternsIn(folder));
  }
  return files.filter((one) => !new Patterns([one]).ignores(start, '/'));
}

function isTop(folder: string): boolean {
  return existsSync(join(folder, '.git'));
}
