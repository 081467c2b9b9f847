import type { Term } from '../../../language/index.js';
import { boundsOf } from '../../../sygus-templates/examples/bounds.js';
import type { Ruling, RulingQuestion, Verdict } from '../../../sygus-templates/questions.js';
import type { Decider } from '../../checker/decider.js';
import type { Prover } from '../../proof/prover.js';
import { Climb } from './climb.js';
import { ladderOf, Rung } from './rung.js';

/** Of the job's effort. */
const PROVING_SHARE = 0.44;
const SAMPLING_SHARE = 0.025;
const EXACTNESS_SHARE = 0.065;

/** Settles a few properties together: by samples, by induction, and last within bounds. */
export function rule(question: RulingQuestion, decider: Decider, prover: () => Prover): Ruling {
  const { pool, encoding } = decider;
  const { meter, problem } = encoding;
  const whole = meter.left;
  const { climbingShare = 1 } = question;
  const properties = question.properties.map(({ term }) => term);
  const bounds = boundsOf(problem, properties);
  const isBounded = Object.keys(bounds).length > 0;
  const verdicts = new Map<Term, Verdict>();
  const open = (): Term[] => properties.filter((property) => !verdicts.has(property));
  const sample = (): void => {
    for (const property of open()) {
      const example = pool.refutation(property)?.example;
      if (example) verdicts.set(property, { kind: 'refuted', example });
    }
  };

  sample();
  const terms = open().filter((term) => !question.onlyBounded?.includes(properties.indexOf(term)));
  if (isBounded && terms.length > 0) {
    for (const i of meter.within(whole * PROVING_SHARE, () => prover().prove(terms)))
      verdicts.set(terms[i], { kind: 'proved' });
  }
  const isModest = climbingShare < 1 && terms.length === 0;
  if (isBounded && open().length > 0 && !isModest) {
    // Within bounds, a solver could pass a property that a larger sample refutes.
    meter.within(whole * SAMPLING_SHARE * climbingShare, () => pool.samplePastBounds());
    sample();
  }

  const ladder = question.mayMoveBounds ? ladderOf(bounds, encoding.dataflow) : [bounds];
  const rungs = ladder.map((own) => new Rung(own, decider));
  const usual = ladder.findIndex(
    ({ maxSize, maxDepth }) => maxSize === bounds.maxSize && maxDepth === bounds.maxDepth,
  );
  const ending = open().filter((property) => pool.endsOnPositives(property));
  const spared = question.isExactWanted ? whole * EXACTNESS_SHARE : 0;
  const climb = new Climb(pool, meter, climbingShare);
  let rung =
    ending.length > 0
      ? meter.within(meter.left - spared, () => climb.run(ending, rungs, usual))
      : rungs[usual];
  for (const [property, verdict] of climb.verdicts)
    verdicts.set(property, verdict.kind === 'bounded' && !isBounded ? { kind: 'proved' } : verdict);

  const having = (...kinds: Verdict['kind'][]): Term[] =>
    properties.filter((property) => kinds.includes(verdicts.get(property)?.kind ?? 'open'));
  const sound = having('proved', 'bounded');
  let exact: boolean | undefined;
  if (question.isExactWanted && sound.length > 0 && having('refuted').length === 0) {
    const within = (own: Rung) => meter.within(spared, () => isExact(sound, own, decider));
    const isFree = having('bounded').length === 0;
    // What is loose is mostly so on the lowest rung, where that is cheap to see.
    exact = !isFree && within(rungs[0]) === false ? false : within(rung);
    // Where no property needs the bounds, lower ones will do to settle this.
    if (exact === undefined && isFree && usual > 1) {
      exact = within(rungs[1]);
      if (exact) rung = rungs[1];
    }
  }
  return {
    verdicts: properties.map((property) => verdicts.get(property) ?? { kind: 'open' }),
    bounds: rung.bounds,
    exact,
  };
}

function isExact(sound: readonly Term[], rung: Rung, { pool }: Decider): boolean | undefined {
  const isLoose = pool.entries.some(
    ({ example, isPositive }) =>
      !isPositive && sound.every((property) => pool.accepts(property, example)),
  );
  const { kind } = isLoose ? { kind: 'found' } : rung.negative(sound);
  if (kind === 'found') return false;
  return kind === 'none' && rung.instance().kind === 'found' ? true : undefined;
}
