// Branches and loops, as every imperative language has them.
import type { Sexp } from '../../../../language/print/sexp.js';
import { not } from '../logic/terms.js';
import { hasSlotsOf } from './choose.js';
import { findWalk } from './counting.js';
import { follow, type Label } from './flow.js';
import type { Path } from './path.js';
import { region } from './regions.js';
import { repeat } from './repeat.js';
import type { Cell } from './value.js';

type Step = (path: Path) => void;

/** Goes on where the test fails, and runs `then` on a path of its own where it holds. */
export function divert(test: Sexp, path: Path, then: (path: Path) => never): void {
  if (test === 'true') then(path);
  if (test === 'false') return;
  const [yes, no] = path.split(test);
  follow(() => then(yes));
  Object.assign(path, { hole: no.hole, facts: no.facts });
}

export function branch(test: Sexp, outer: Path, yes: Step, no: Step): void {
  const end = { name: 'next' };
  region(outer, end, (path) => {
    divert(test, path, (inner) => {
      yes(inner);
      return inner.jump(end);
    });
    no(path);
  });
}

/** A `while`, `do` or `for`, after its initializer. */
export interface Loop {
  /** The conjuncts of its condition. */
  readonly tests: readonly ((path: Path) => Sexp)[];
  readonly isTestedFirst: boolean;
  /** All of a turn but the tests. */
  body(path: Path, end: Label): void;
  /** Whether nothing reads the variable after the loop. */
  isDead(cell: Cell): boolean;
}

export function loopWhile(path: Path, { tests, isTestedFirst, body, isDead }: Loop): void {
  /** The first test of the last turn that was read, if it has no effect. */
  let limit: Sexp | undefined;
  const readTests = (inner: Path, end: Label): void => {
    for (const [i, read] of tests.entries()) {
      const { hole } = inner;
      const slots = new Map(inner.slots);
      const test = read(inner);
      if (i === 0) limit = hole === inner.hole && hasSlotsOf(inner, { slots }) ? test : undefined;
      divert(not(test), inner, (done) => done.jump(end));
    }
  };
  repeat(path, {
    kind: 'loop',
    isDead,
    findWalk: (head, back) =>
      isTestedFirst && limit ? findWalk(limit, path, head, back) : undefined,
    turn(inner, end) {
      if (isTestedFirst) readTests(inner, end);
      body(inner, end);
      if (!isTestedFirst) readTests(inner, end);
    },
  });
}
