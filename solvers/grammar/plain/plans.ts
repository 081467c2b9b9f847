import { type Derivation, isApplicationOf, type Term } from '../../../language/index.js';
import { inquire } from '../../checker/inquiry.js';
import type { ClauseSearch } from '../clauses/clause-search.js';
import { Table } from '../clauses/table.js';
import type { Arithmetic } from '../linear/arithmetic.js';
import type { Plan, Setting } from './plain-search.js';
import { type Gap, Planner } from './planner.js';
import { weightOf } from './simplified.js';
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
/** Properties that are not each best must be so much plainer than those that are. */
const PLAINER = 1.5;

function lengthOf(term: Term): number {
  const isJoined = ['or', 'and', 'not', '=>'].some((name) => isApplicationOf(term, name));
  return isJoined ? term.args.reduce((sum, arg) => sum + lengthOf(arg), 0) : 1;
}

function anyNegative({ decider }: Setting): Gap {
  return (accepted) => inquire(decider, { polarity: 'negative', accepted });
}

/** For a listed grammar: an exact answer in short clauses, where the best ones are long. */
export function plainerPlan(search: ClauseSearch, table: Table): Plan {
  return (setting) => {
    const strongest = search.draft(setting.known);
    if (strongest.every(({ term }) => lengthOf(term) <= LONG_CLAUSE)) return undefined;
    const plan = new Planner(table, LONG_CLAUSE, setting).finish(anyNegative(setting));
    return plan && PLAINER * weightOf(plan) < weightOf(strongest) ? plan : undefined;
  };
}

/** For a grammar that takes long to list: an exact answer from its small atoms. */
export function exactPlan(arithmetic: Arithmetic): Plan {
  return (setting) => {
    for (const planner of plannersOf(arithmetic, setting, SMALL_SLICES)) {
      const plan = planner.finish(anyNegative(setting));
      if (plan) return plan;
    }
    return undefined;
  };
}

/** For a grammar that cannot be listed: a whole answer from its small atoms, or else the obvious part. */
export function simplePlan(arithmetic: Arithmetic): Plan {
  return (setting) => {
    const tried: Planner[] = [];
    let whole: Derivation[] | undefined;
    for (const planner of plannersOf(arithmetic, setting, SLICES.length)) {
      tried.push(planner);
      whole ??= planner.finish(setting.gap);
      if (!whole) continue;
      // Unless an answer is exact, each property must be proved best, as one that says it all is.
      const accepted = [...setting.known, ...whole.map(({ term }) => term)];
      const isEnough = whole.length <= 1 || setting.clauses.conjoin;
      if (isEnough || anyNegative(setting)(accepted).kind === 'none') return whole;
      const single = planner.single(whole, setting.gap);
      if (single) return [single];
    }
    return (
      whole ??
      OBVIOUS.reduce<Derivation[]>((plan, { slice, size }) => tried[slice].obvious(plan, size), [])
    );
  };
}

function* plannersOf(arithmetic: Arithmetic, setting: Setting, count: number): Generator<Planner> {
  const { clauses, decider } = setting;
  const slices = new Slices(clauses.families, arithmetic, decider);
  for (const { atoms, heaviest, longest } of SLICES.slice(0, count))
    yield new Planner(
      new Table(slices.of(atoms, heaviest), clauses.shapes, decider.pool),
      longest,
      setting,
    );
}
