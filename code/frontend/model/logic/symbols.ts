import { operatorNames } from '../../../../language/core/operators.js';
import { LIBRARIES } from '../../../../language/libraries/index.js';
import { atomsOf, type Sexp } from '../../../../language/print/sexp.js';

interface Entry {
  readonly wanted: string;
  /** Present for a local symbol: a parameter, or what a `let` or a pattern binds. */
  readonly sort?: Sexp;
}

const LONGEST_NAME = 60;

/**
 * Code is translated several times before its types settle, so symbols are numbered, and only those
 * that are printed get names. That also keeps a user's text out of the terms.
 */
export class Symbols {
  private readonly entries: Entry[] = [];
  /** The terms of the local symbols that may be undefined. */
  private readonly partial = new Map<string, Sexp>();

  /** Symbols are numbered in the order of their making, and this is the next number. */
  get count(): number {
    return this.entries.length;
  }

  global(wanted: string): string {
    return `#${this.entries.push({ wanted }) - 1}`;
  }

  local(wanted: string, sort: Sexp): string {
    return `#${this.entries.push({ wanted: word(wanted), sort }) - 1}`;
  }

  mayBeUndefined(local: string, term: Sexp): void {
    this.partial.set(local, term);
  }

  /**
   * A call needs all its arguments, so a definition cannot be passed a symbol that may be undefined.
   * This puts the term in place of each such symbol with a number below `first`.
   */
  spelledOut(term: Sexp, first = this.count): Sexp {
    if (typeof term !== 'string') return term.map((part) => this.spelledOut(part, first));
    const own = this.partial.get(term);
    return own && numberOf(term) < first ? this.spelledOut(own, first) : term;
  }

  entryOf(atom: string): Entry | undefined {
    return atom[0] === '#' ? this.entries[numberOf(atom)] : undefined;
  }

  sortOf(local: string): Sexp {
    return this.entryOf(local)?.sort as Sexp;
  }

  localsIn(term: Sexp): string[] {
    return [...atomsOf(term)].filter((atom) => this.entryOf(atom)?.sort);
  }
}

export function numberOf(symbol: string): number {
  return Number(symbol.slice(1));
}

/** A user's text as part of a name. */
export function word(text: string): string {
  return text.replace(/[^\p{L}\p{N}_$]/gu, '_').slice(0, LONGEST_NAME);
}

const KEYWORDS =
  'let match as par forall exists _ true false Int Bool BitVec Range Constant Variable';
const LIBRARY_NAME = /\((?:define-fun|define-fun-rec|define-sort|declare-datatype) (\S+)/g;

/**
 * Names that translated code relies on, so that none of the user's may take them. Where no further
 * terms will be added, those of the libraries count only if they are among the `used` ones.
 */
export function reservedNames(used?: ReadonlySet<string>): string[] {
  const libraries = ['list', 'sequence', 'javascript', 'contract']
    .map((name) => LIBRARIES.get(name))
    .join();
  const defined = [...libraries.matchAll(LIBRARY_NAME)].map(([, name]) => name);
  const bundled = [...defined, 'nil', 'cons', 'head', 'tail', 'evaluated'];
  return [
    ...KEYWORDS.split(' '),
    ...operatorNames(),
    ...bundled.filter((name) => used?.has(name) ?? true),
  ];
}
