import { isApplicationOf, type Term } from '../../../language/index.js';
import type { ClauseSearch } from '../clauses/clause-search.js';
import { Table } from '../clauses/table.js';
import { inquire } from '../inquiry.js';
import type { Arithmetic } from '../linear/arithmetic.js';
import type { Plan, Setting } from './plain-search.js';
import { type Gap, Planner } from './planner.js';
import { weightOf } from './simplified.js';
import { Slices } from './slices.js';

/** So many atoms of each family, and at most so many in a clause. */
const SLICES = [
  { atoms: 120, longest: 6 },
  { atoms: 700, longest: 4 },
  { atoms: 2500, longest: 3 },
];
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
    const plan = new Planner(table, setting).finish(anyNegative(setting), LONG_CLAUSE);
    return plan && PLAINER * weightOf(plan) < weightOf(strongest) ? plan : undefined;
  };
}

/** For a grammar that takes long to list: an exact answer from its small atoms. */
export function exactPlan(arithmetic: Arithmetic): Plan {
  return (setting) => fromSlices(arithmetic, setting, anyNegative(setting), 2).finishing;
}

/** For a grammar that cannot be listed: a whole answer from its small atoms, or else the obvious part. */
export function simplePlan(arithmetic: Arithmetic): Plan {
  return (setting) => {
    const { finishing, first } = fromSlices(arithmetic, setting, setting.gap, SLICES.length);
    return finishing ?? first.obvious();
  };
}

function fromSlices(arithmetic: Arithmetic, setting: Setting, gap: Gap, count: number) {
  const { clauses, decider } = setting;
  const slices = new Slices(clauses.families, arithmetic, decider);
  const planners: Planner[] = [];
  for (const { atoms, longest } of SLICES.slice(0, count)) {
    const slice = slices.of(atoms, planners.length > 0);
    const planner = new Planner(new Table(slice, clauses.shapes, decider.pool), setting);
    planners.push(planner);
    const finishing = planner.finish(gap, longest);
    if (finishing) return { finishing, first: planners[0] };
  }
  return { first: planners[0] };
}
