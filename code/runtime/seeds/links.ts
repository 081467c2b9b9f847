// Imports and re-exports, by regular expressions. Thousands of files may have to be read, which a
// parser is too slow for, and a mistake here costs no more than a seed.

/** A name that a file takes from another. */
export interface Link {
  readonly specifier: string;
  /** An export's name, `default`, or `WHOLE`. */
  readonly imported: string;
  /** `WHOLE` if all the names are passed on, as by `export *`. */
  readonly local: string;
}

export const WHOLE = '*';

const SPECIFIER = /['"]([^'"\n]+)['"]/.source;
const CLAUSE = /((?:[\w$]+\s*,\s*)?(?:\{[^{}]*\}|\*(?:\s*as\s+[\w$]+)?|[\w$]+))/.source;
const STATIC = new RegExp(`\\b(?:import|export)\\b\\s*${CLAUSE}\\s*from\\s*${SPECIFIER}`, 'g');
const LOADED = new RegExp(`\\b(?:require|await import)\\(${SPECIFIER}\\)(?:\\.([\\w$]+))?`, 'g');
const BOUND = /(\{[^{}]*\}|[\w$]+)\s*[=:]\s*$/;
const LONGEST_PATTERN = 600;

export function linksIn(text: string): Link[] {
  const links: Link[] = [];
  for (const [, clause, specifier] of text.matchAll(STATIC)) {
    const [before, named = ''] = clause.split(/[{}]/);
    for (const part of before.split(',')) {
      const [first, ...rest] = part.match(/[\w$]+|\*/g) ?? [];
      const imported = first === WHOLE ? WHOLE : 'default';
      if (first && first !== 'type')
        links.push({ specifier, imported, local: rest.at(-1) ?? first });
    }
    if (before.trim() !== 'type') links.push(...namedIn(named, specifier));
  }
  for (const { 1: specifier, 2: member = WHOLE, index } of text.matchAll(LOADED)) {
    const before = text.slice(Math.max(0, index - LONGEST_PATTERN), index);
    const [, local = WHOLE] = BOUND.exec(before) ?? [];
    if (local.startsWith('{')) links.push(...namedIn(local, specifier));
    else links.push({ specifier, imported: member, local: local === 'exports' ? WHOLE : local });
  }
  return links;
}

/** Of a list such as `a, b as c` or `a, b: c`. */
function namedIn(list: string, specifier: string): Link[] {
  const parts = list.replace(/\/\/[^\n]*|\/\*.*?\*\//gs, '').split(',');
  return parts.flatMap((part) => {
    const words = part.match(/[\w$]+/g) ?? [];
    const isType = words[0] === 'type' && words.length % 2 === 0;
    return words[0] && !isType ? { specifier, imported: words[0], local: words.at(-1) ?? '' } : [];
  });
}

/** The last name of a path or a specifier, without its extension. */
export function stemOf(path: string): string {
  return path.slice(path.lastIndexOf('/') + 1).replace(/\.([cm]?[jt]s|[jt]sx)$/, '');
}

/** Whether the file is written as an ES module. */
export function hasExports(text: string): boolean {
  return /(^|;)\s*export\b\s*[\w{*]/m.test(text);
}
