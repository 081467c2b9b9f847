import { countDerivations } from '../../language/index.js';
import type { Decider } from '../checker/decider.js';
import { hornSearch } from '../checker/horn.js';
import { ClauseSearch } from './clauses/clause-search.js';
import { Clauses } from './clauses/shapes.js';
import { Table } from './clauses/table.js';
import {
  type Atoms,
  countAtoms,
  FEW_ATOMS,
  listAtoms,
  MOST_ATOMS,
  saturatesEarly,
} from './general/atoms.js';
import { ConstantSearch } from './general/constant-search.js';
import { OpenSearch } from './general/open-search.js';
import { TemplateSearch } from './general/template-search.js';
import { HullSearch } from './hull/hull-search.js';
import { Arithmetic } from './linear/arithmetic.js';
import { PairSearch } from './pairs/pair-search.js';
import { SampledPairs } from './pairs/sampled-pairs.js';
import { PlainSearch } from './plain/plain-search.js';
import { exactPlan, plainerPlan, simplePlan } from './plain/plans.js';
import { inTurn, lazily, limited, Staged, type Strategy } from './strategy.js';

/** Where something else finds the properties, z3 settles one quickly or never. */
const SLIGHT_EFFORT = 200_000;
/** With more atoms on numbers than this, the best properties are rarely the plainest. */
const FEWEST_TO_SLICE = 1_000;
const FEW_FORMS = 16;
const PROVING_STEPS = 800_000;
const HORN_EFFORT = 10_000_000;

/** Chooses how to search the problem's grammar. */
export function strategyFor(decider: Decider): Strategy {
  const { pool, encoding } = decider;
  const pairs = PairSearch.for(pool);
  if (pairs) return pairs;
  const { grammar, variables } = encoding.problem;
  const clauses = Clauses.of(grammar);
  const total = countAtoms(clauses.families);
  let listed: Atoms | undefined;
  const atoms = (): Atoms => (listed ??= listAtoms(clauses.families, decider));
  const tableOf = () => new Table(atoms().byFamily, clauses.shapes, pool);
  const withFallbacks = (search: ClauseSearch): Strategy =>
    inTurn([search, new TemplateSearch(decider), hornSearch(decider, HORN_EFFORT)]);

  const isScalar = variables.every(({ sort }) => sort.kind !== 'data');
  if (total <= (isScalar ? FEWEST_TO_SLICE : FEW_ATOMS)) {
    const table = tableOf();
    const search = new ClauseSearch(clauses, table, true, decider);
    const plain = new PlainSearch(plainerPlan(search, table), clauses, decider);
    return new Staged(plain, withFallbacks(search), search);
  }

  const whole = lazily(() => withFallbacks(new ClauseSearch(clauses, tableOf(), true, decider)));
  if (total <= MOST_ATOMS && !isScalar) return whole;
  const arithmetic = new Arithmetic(grammar, clauses.families);
  const isOnNumbers = isScalar && arithmetic.monomials.length > 0;
  if (total <= MOST_ATOMS && isOnNumbers) {
    const plain = new PlainSearch(exactPlan(arithmetic), clauses, decider);
    return new Staged(plain, whole, total <= FEW_ATOMS ? whole : undefined);
  }
  const mayBeListed =
    !arithmetic.isEndless && (!isOnNumbers || saturatesEarly(clauses.families, decider));
  if (mayBeListed && atoms().isComplete) return whole;

  const sampled = SampledPairs.for(pool);
  const hull = sampled ? undefined : HullSearch.for(clauses, arithmetic, decider);
  const rest = lazily(() => {
    if (atoms().isComplete) return whole;
    const table = tableOf();
    table.fuel = encoding.fuel;
    const some = new ClauseSearch(clauses, table, false, decider);
    const template = new TemplateSearch(decider, sampled && SLIGHT_EFFORT);
    const constants = ConstantSearch.for(clauses, arithmetic, decider);
    return new OpenSearch({ listed: some, constants, template }, decider, () => hull?.obstacle);
  });
  const plain = new PlainSearch(sampled ? () => [] : simplePlan(arithmetic), clauses, decider);
  // A small template is the grammar itself, and soon shows a property best.
  const prover =
    !sampled && countDerivations(grammar.start, 1) <= FEW_FORMS
      ? limited(new TemplateSearch(decider, SLIGHT_EFFORT), encoding.fuel, PROVING_STEPS)
      : undefined;
  return new Staged(inTurn([sampled ?? hull ?? [], plain].flat()), rest, prover);
}
