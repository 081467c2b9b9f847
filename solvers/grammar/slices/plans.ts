import { type Derivation, isApplicationOf, type Term } from '../../../language/index.js';
import { firstResult } from '../../../search/lists.js';
import type { ClauseSearch } from '../clauses/clause-search.js';
import { termsIn } from '../clauses/shapes.js';
import { TruthTable } from '../clauses/truth-table.js';
import { operandLists, ProgramAtoms } from './program-atoms.js';
import { type FindNegative, ShortClauses, weightOf } from './short-clauses.js';
import type { ClausePlan, PlanContext } from './slice-search.js';
import { Slices } from './slices.js';

/** So many atoms of each family, with forms of at most such a cost, and at most so many in a clause. */
const SLICES = [
  { atoms: 30, heaviest: 1, longest: 6 },
  { atoms: 120, heaviest: 2, longest: 6 },
  { atoms: 200, heaviest: Infinity, longest: 4 },
  { atoms: 700, heaviest: Infinity, longest: 3 },
  { atoms: 2000, heaviest: Infinity, longest: 3 },
];
/** The clauses that are obvious, the most obvious first. */
const OBVIOUS = [
  { slice: 0, size: 1 },
  { slice: 1, size: 1 },
  { slice: 1, size: 2 },
  { slice: 1, size: 3 },
];
/** So many are worth a try before a grammar is listed. */
const SMALL_SLICES = 3;
/** A clause with more atoms than this may be a list of values that a bound would do for. */
const LONG_CLAUSE = 3;
/** Properties that are not each best must be so much simpler than those that are. */
const SIMPLER = 1.5;

function lengthOf(term: Term): number {
  const isJoined = ['or', 'and', 'not', '=>'].some((name) => isApplicationOf(term, name));
  return isJoined ? term.args.reduce((sum, arg) => sum + lengthOf(arg), 0) : 1;
}

function anyNegative({ grammar }: PlanContext): FindNegative {
  return (accepted) => grammar.decider.find({ polarity: 'negative', accepted });
}

/** For a listed grammar: an exact answer in short clauses, where the best ones are long. */
export function shorterPlan(search: ClauseSearch): ClausePlan {
  return (context) => {
    const strongest = search.plannedClauses(context.known);
    if (strongest.every(({ term }) => lengthOf(term) <= LONG_CLAUSE)) return undefined;
    const plan = new ShortClauses(search.table, LONG_CLAUSE, context).finish(anyNegative(context));
    return plan && SIMPLER * weightOf(plan) < weightOf(strongest) ? plan : undefined;
  };
}

/** For a grammar that takes long to list: an exact answer from its small atoms. */
export const exactPlan: ClausePlan = (context) =>
  firstResult(growingSlices(context, SMALL_SLICES), (slice) => slice.finish(anyNegative(context)));

/** For bit-vectors: an exact answer from comparisons of the program's own terms, or else the obvious part. */
export const programPlan: ClausePlan = (context) => {
  const { clauses, decider } = context.grammar;
  const atoms = new ProgramAtoms(decider.pool);
  let obvious: Derivation[] = [];
  for (const operands of operandLists(decider.encoding.problem)) {
    const listed = new Map(clauses.families.map((one) => [one, atoms.of(one.source, operands)]));
    const table = new TruthTable(listed, clauses.shapes, decider.pool);
    const slice = new ShortClauses(table, LONG_CLAUSE, context);
    const exact = slice.finish(anyNegative(context));
    if (exact) return exact;
    if (obvious.length === 0) obvious = slice.obvious([], 1);
  }
  return obvious;
};

/** For a grammar that cannot be listed: a whole answer from its small atoms, or else the obvious part. */
export const simplePlan: ClausePlan = (context) => {
  const tried: ShortClauses[] = [];
  let whole: Derivation[] | undefined;
  for (const slice of growingSlices(context, SLICES.length)) {
    tried.push(slice);
    whole ??= slice.finish(context.findNegative);
    if (!whole) continue;
    // Unless an answer is exact, each property must be proved best, as one that says it all is.
    const accepted = [...context.known, ...termsIn(whole)];
    const isEnough = whole.length <= 1 || context.grammar.clauses.conjoin;
    if (isEnough || anyNegative(context)(accepted).kind === 'none') return whole;
    const single = slice.single(whole, context.findNegative);
    if (single) return [single];
  }
  if (whole) return whole;
  return OBVIOUS.reduce<Derivation[]>(
    (plan, { slice, size }) => tried[slice].obvious(plan, size),
    [],
  );
};

function* growingSlices(context: PlanContext, count: number): Generator<ShortClauses> {
  const { clauses, decider } = context.grammar;
  const slices = new Slices(context.grammar);
  for (const { atoms, heaviest, longest } of SLICES.slice(0, count)) {
    const table = new TruthTable(slices.of(atoms, heaviest), clauses.shapes, decider.pool);
    yield new ShortClauses(table, longest, context);
  }
}
