// A greedy cover of the cases by guarded conclusions about one term.
import type { CaseCondition } from './templates.js';

export interface GuardedConclusion {
  readonly guards: readonly CaseCondition[];
  readonly conclusion: CaseCondition;
  /** The cases that meet the guards. */
  readonly bits: bigint;
}

const MOST_LINES = 3;
const MOST_CONCLUSIONS = 6;
/** By the atoms of its guard, the share of the cases that a line must add, unless it adds the rest. */
const LEAST_SHARES = [0.02, 0.05, 0.12];
const LEAST_CASES = 6;
/** Of the cases in which a conclusion holds. A guard that finds fewer is not the reason for it. */
const LEAST_EXPLAINED = 0.5;
/** What a line costs to read, besides its conclusion and its atoms. */
const LINE_COST = 3;

export function countOf(bits: bigint): number {
  return bits.toString(2).replaceAll('0', '').length;
}

/** Nothing is claimed outside `scope`, and nothing needs to be said of the cases that are `known`. */
export function coverOf(
  conclusions: readonly CaseCondition[],
  atoms: readonly CaseCondition[],
  scope: bigint,
  isAllowed: (line: GuardedConclusion) => boolean,
  known = 0n,
): GuardedConclusion[] {
  const total = countOf(scope);
  const lines: GuardedConclusion[] = [];
  for (let open = scope & ~known; open && lines.length < MOST_LINES; ) {
    const ranked = conclusions
      .map((conclusion) => ({ conclusion, most: countOf(conclusion.bits & open) }))
      .filter(({ most }) => most > 0)
      .sort(
        (a, b) =>
          b.most / (LINE_COST + b.conclusion.cost) - a.most / (LINE_COST + a.conclusion.cost),
      );
    let [best, bestScore]: [GuardedConclusion | undefined, number] = [undefined, 0];
    for (const { conclusion, most } of ranked.slice(0, MOST_CONCLUSIONS)) {
      for (const guards of guardsFor(conclusion, atoms, scope, open)) {
        const bits = guards.reduce((all, one) => all & one.bits, scope);
        const gain = countOf(bits & open);
        const length = guards.filter(({ equated }) => !equated).length;
        const isEnough = gain >= total * LEAST_SHARES[length] || !(open & ~bits);
        const isReason = gain >= most * LEAST_EXPLAINED || (guards.length > length && length === 0);
        const score =
          gain / guards.reduce((sum, { cost }) => sum + cost, LINE_COST + conclusion.cost);
        // A line that adds the rest may add few cases, if it has enough of its own.
        const support = open & ~bits ? gain : countOf(bits);
        if (score <= bestScore || support < LEAST_CASES || !isEnough || !isReason) continue;
        // Under its guard, a simpler conclusion may be true as well.
        const simpler = conclusions.filter(
          (one) => one.cost < conclusion.cost && !(bits & ~one.bits),
        );
        const line = [...simpler, conclusion]
          .map((one) => ({ guards, conclusion: one, bits }))
          .find(isAllowed);
        if (line) [best, bestScore] = [line, score];
      }
    }
    if (!best) break;
    lines.push(best);
    open &= ~best.bits;
  }
  // The later lines may have all the cases of an earlier one.
  return lines.filter(
    (line, i) => line.bits & ~lines.slice(i + 1).reduce((all, { bits }) => all | bits, known),
  );
}

/** The least sets of up to two atoms under which the conclusion is true. */
function* guardsFor(
  conclusion: CaseCondition,
  atoms: readonly CaseCondition[],
  scope: bigint,
  open: bigint,
): Generator<CaseCondition[]> {
  const wrong = scope & ~conclusion.bits;
  if (!wrong) return yield [];
  const useful = atoms.filter(({ bits }) => bits & open & conclusion.bits);
  const partial = useful.filter(({ bits }) => bits & wrong);
  for (const atom of useful) if (!(atom.bits & wrong)) yield [atom];
  for (const [i, a] of partial.entries()) {
    const left = a.bits & wrong;
    for (const b of partial.slice(i + 1)) if (!(left & b.bits)) yield [a, b];
  }
}
