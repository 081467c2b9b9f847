import type { Term } from '../../../language/index.js';
import { boundsOf } from '../../../sygus-templates/examples/bounds.js';
import type {
  PropertyStatus,
  StatusQuestion,
  StatusReport,
} from '../../../sygus-templates/questions.js';
import type { Decider } from '../../checker/decider.js';
import type { Soundness, Theorem } from '../../proof/kernel/kernel.js';
import type { Prover } from '../../proof/prover.js';
import { BoundedCheck, risingBounds } from './bounded-check.js';
import { IterativeDeepening } from './deepening.js';

/** Of the job's effort. */
const PROVING_SHARE = 0.44;
const SAMPLING_SHARE = 0.025;
const EXACTNESS_SHARE = 0.065;

/** Settles a few properties together: by samples, by induction, and last within bounds. */
export function settleStatuses(
  question: StatusQuestion,
  decider: Decider,
  prover: () => Prover,
): StatusReport {
  const { pool, encoding } = decider;
  const { fuel, problem } = encoding;
  const whole = fuel.left;
  const { deepeningShare = 1 } = question;
  const properties = question.properties.map(({ term }) => term);
  const bounds = boundsOf(problem, properties);
  const isBounded = Object.keys(bounds).length > 0;
  const statuses = new Map<Term, PropertyStatus>();
  const open = (): Term[] => properties.filter((property) => !statuses.has(property));
  const accept = (theorems: readonly Theorem<Soundness>[]): void => {
    for (const { statement } of theorems) statuses.set(statement.property, { kind: 'proved' });
  };
  const sample = (): void => {
    for (const property of open()) {
      const example = pool.refutation(property)?.example;
      if (example) statuses.set(property, { kind: 'refuted', example });
    }
  };

  sample();
  const terms = open().filter((term) => !question.onlyBounded?.includes(properties.indexOf(term)));
  if (isBounded && terms.length > 0)
    accept(fuel.within(whole * PROVING_SHARE, () => prover().prove(terms)));
  const isModest = deepeningShare < 1 && terms.length === 0;
  if (isBounded && open().length > 0 && !isModest) {
    // Within bounds, a solver could pass a property that a larger sample refutes.
    fuel.within(whole * SAMPLING_SHARE * deepeningShare, () => pool.samplePastBounds());
    sample();
  }

  const rising = question.mayMoveBounds ? risingBounds(bounds, encoding.dataflow) : [bounds];
  const levels = rising.map((own) => new BoundedCheck(own, decider, prover));
  const usual = rising.findIndex(
    ({ maxSize, maxDepth }) => maxSize === bounds.maxSize && maxDepth === bounds.maxDepth,
  );
  const ending = open().filter((property) => pool.endsOnPositives(property));
  const spared = question.isExactWanted ? whole * EXACTNESS_SHARE : 0;
  const deepening = new IterativeDeepening(pool, fuel, deepeningShare);
  let level =
    ending.length > 0
      ? fuel.within(fuel.left - spared, () => deepening.run(ending, levels, usual))
      : levels[usual];
  for (const [property, status] of deepening.statuses) statuses.set(property, status);
  accept(level.theorems);

  const having = (...kinds: PropertyStatus['kind'][]): Term[] =>
    properties.filter((property) => kinds.includes(statuses.get(property)?.kind ?? 'open'));
  const sound = having('proved', 'bounded');
  let exact: boolean | undefined;
  if (question.isExactWanted && sound.length > 0 && having('refuted').length === 0) {
    const within = (own: BoundedCheck) => fuel.within(spared, () => isExact(sound, own, decider));
    const isFree = having('bounded').length === 0;
    // What is loose is mostly so on the lowest level, where that is cheap to see.
    exact = !isFree && within(levels[0]) === false ? false : within(level);
    // Where no property needs the bounds, lower ones will do to settle this.
    if (exact === undefined && isFree && usual > 1) {
      exact = within(levels[1]);
      if (exact) level = levels[1];
    }
  }
  return {
    statuses: properties.map((property) => statuses.get(property) ?? { kind: 'open' }),
    bounds: level.bounds,
    exact,
  };
}

function isExact(
  sound: readonly Term[],
  level: BoundedCheck,
  { pool }: Decider,
): boolean | undefined {
  const isLoose = pool.entries.some(
    ({ example, isPositive }) =>
      !isPositive && sound.every((property) => pool.accepts(property, example)),
  );
  const { kind } = isLoose ? { kind: 'found' } : level.negative(sound);
  if (kind === 'found') return false;
  return kind === 'none' && level.instance().kind === 'found' ? true : undefined;
}
