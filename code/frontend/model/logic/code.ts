import type { Sexp } from '../../../../language/print/sexp.js';
import { isCall } from './terms.js';

// JavaScript stops at a throw, but the logic's `let` passes over an undefined value that it does not
// need. So code is written with these forms, and made plain once it is known what can fail.

/** `(LET name code body)` runs the code first. */
export const LET = '#let';
/** `(STOP reason)`, or `(STOP throw mark)` where an `ErrorMark` says what is thrown. */
export const STOP = '#stop';
/** `(HOLE)` is a place that is left open, and `(HOLE code)` one that has been filled. */
export const HOLE = '#hole';
/**
 * A choice between two values is folded into a term, where its test may vanish. So a hole may start
 * with `(TESTS code)`, which has only such tests. It becomes a `LET` whose value is never used.
 */
export const TESTS = '#tests';

/** At a `gap` JavaScript goes on, but with something that the logic lacks. */
export type Reason = 'throw' | 'gap';

/** A throw is `late` if a loop or a recursion may have come before it. */
export type ErrorMark = `#${'early' | 'late'} ${string}`;

export interface ModelFunction {
  readonly name: string;
  /** Local symbols. */
  readonly parameters: readonly string[];
  readonly sort: Sexp;
  readonly body: Sexp;
  /** Whether it is a loop, a recursion or a predicate of the user's, and not the work of a built-in. */
  readonly isProgram?: boolean;
  /** Whether it is one that does not go through a list, and so might not end. */
  readonly mayDiverge?: boolean;
  /** How a call reads, given how its arguments do. */
  notation?(args: readonly string[]): string;
}

export function withoutHoles(code: Sexp, keepsTests = true): Sexp {
  if (typeof code === 'string') return code;
  const inside = (part: Sexp): Sexp => withoutHoles(part, keepsTests);
  if (code[0] !== HOLE) return code.map(inside);
  const tests = testsIn(code);
  const filling = code[1 + tests.length];
  if (filling === undefined) throw new Error('a path of the translation leads nowhere');
  return (keepsTests ? tests : []).reduceRight<Sexp>(
    (rest, [, tree]) => [LET, TESTS, inside(tree), rest],
    inside(filling),
  );
}

export function testsIn(hole: readonly Sexp[]): Sexp[][] {
  return hole.filter((part) => isCall(part, TESTS));
}

/** The code with each part that ends it replaced. */
export function mapEnds(code: Sexp, change: (end: Sexp) => Sexp): Sexp {
  const inside = (part: Sexp): Sexp => mapEnds(part, change);
  if (isCall(code, LET)) return [LET, code[1], code[2], inside(code[3])];
  if (isCall(code, 'ite')) return ['ite', code[1], inside(code[2]), inside(code[3])];
  if (!isCall(code, 'match')) return isCall(code, STOP) ? code : change(code);
  return ['match', code[1], casesOf(code).map(([pattern, body]) => [pattern, inside(body)])];
}

export function casesOf(match: readonly Sexp[]): Sexp[][] {
  return match[2] as Sexp[][];
}

export function mentions(term: Sexp, isSought: (atom: string) => boolean): boolean {
  return typeof term === 'string' ? isSought(term) : term.some((part) => mentions(part, isSought));
}

export function substitute(term: Sexp, values: ReadonlyMap<string, Sexp>): Sexp {
  if (typeof term === 'string') return values.get(term) ?? term;
  return term.map((part) => substitute(part, values));
}

/** The atom, and the names of the definitions that lead to it. */
export function leadingTo(atom: string, definitions: readonly ModelFunction[]): Set<string> {
  const found = new Set([atom]);
  for (let before = 0; found.size > before; ) {
    before = found.size;
    for (const { name, body } of definitions) {
      if (!found.has(name) && mentions(body, (other) => found.has(other))) found.add(name);
    }
  }
  return found;
}
