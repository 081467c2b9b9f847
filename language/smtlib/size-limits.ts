import { cached, memoized } from '../collections.js';
import type { Definition, Term } from '../core/term.js';
import { quoted } from '../errors.js';
import { LIMITS } from '../limits.js';
import { fail, type SExpression } from '../reader/expression.js';
import type { Source } from '../reader/source.js';
import type { SortPattern } from './sort-pattern.js';

// Definitions let a short text stand for something huge. These checks refuse it before it is built.

const heights = new WeakMap<Definition, number>();

/** Whatever walks a term into the functions that it calls can then use the call stack. */
export function checkCallDepth(definition: Definition, at: SExpression): void {
  const refuse = (): never => {
    const message = `${quoted(definition.name)} and the functions that it calls nest deeper`;
    return fail(at, 'limit', `${message} than the limit of ${LIMITS.nesting}`);
  };
  const ofDefinition = (callee: Definition, above: number): number =>
    cached(heights, callee, () => {
      heights.set(callee, 0); // A recursive call adds nothing.
      return ofTerm(callee.body, above);
    });
  const ofTerm = (term: Term, above: number): number => {
    if (above > LIMITS.nesting) refuse();
    let height = term.kind === 'call' ? ofDefinition(term.definition, above + 1) : 0;
    for (const arg of term.args) height = Math.max(height, ofTerm(arg, above + 1));
    return height + 1;
  };
  if (ofDefinition(definition, 0) > LIMITS.nesting) refuse();
}

export function checkSortSize(sort: SortPattern, at: SExpression): void {
  const parts = [sort];
  for (const part of parts) {
    if (part.kind === 'applied') parts.push(...part.args);
    if (part.kind === 'data') parts.push(...part.parameters);
    if (parts.length > LIMITS.sortSize) {
      fail(at, 'limit', `written out, this sort has more than ${LIMITS.sortSize} parts`);
    }
  }
}

/** Checks terms that share their subterms. One that is shared counts each time, but is visited once. */
export function termChecker(): (term: Term, at: SExpression, role: string) => void {
  const extentOf = memoized((term: Term): { size: number; height: number } => {
    const parts = term.args.map(extentOf);
    const size = parts.reduce((sum, part) => sum + part.size, 1);
    return { size, height: Math.max(0, ...parts.map(({ height }) => height + 1)) };
  });
  return (term, at, role) => {
    const { size, height } = extentOf(term);
    if (size <= LIMITS.termSize && height <= LIMITS.nesting) return;
    const limits = `${LIMITS.termSize} parts or ${LIMITS.nesting} levels`;
    fail(at, 'limit', `${role} has more than ${limits}`);
  };
}

const tallies = new WeakMap<Source | SExpression, number>();

function tally(subject: Source | SExpression, most: number, at: SExpression): void {
  const count = (tallies.get(subject) ?? 0) + 1;
  tallies.set(subject, count);
  if (count <= most) return;
  const advice = 'give the sorts of constants such as `nil` with (as nil SORT)';
  fail(at, 'limit', `working out the sorts here takes too long; ${advice}`);
}

/** A term is read again for each sort that is tried for it, and nested tries multiply. */
export function countReading(expression: SExpression): void {
  tally(expression.source, 50_000 + expression.source.text.length, expression);
}

/** Notices the same sooner, at the term that makes the tries fail. */
export function countFailedTry(expression: SExpression): void {
  tally(expression, 1000, expression);
}
