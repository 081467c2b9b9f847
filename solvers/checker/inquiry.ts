import type { Term } from '../../language/index.js';
import { isNonlinear } from '../../sygus-templates/circuit/gate.js';
import { exampleGoal } from '../../sygus-templates/examples/example-query.js';
import { OutOfFuel } from '../../sygus-templates/fuel.js';
import type { ExampleQuestion } from '../../sygus-templates/questions.js';
import { type Answer, mapFound, type Unknown, unknown } from '../solver.js';
import type { Decider } from './decider.js';
import type { Entry } from './pool/pool.js';

const FIRST_STEPS = 20_000;
/** z3 counts few steps once its numbers grow, so only a clock is sure to end it. */
const NONLINEAR = { effort: 100_000, slowness: 5, command: '(check-sat-using (try-for smt 3000))' };

/** A strategy cannot go on. Its question gets this answer, and passes to the next. */
export class Stuck extends Error {
  constructor(
    readonly answer: Unknown,
    /** Whether the reason is about the problem, and not about z3. */
    readonly isTelling = false,
  ) {
    super(answer.reason);
  }
}

export interface Conditions {
  readonly polarity?: 'positive' | 'negative';
  readonly accepted?: readonly Term[];
  readonly rejected?: readonly Term[];
}

export function questionOf({
  polarity,
  accepted = [],
  rejected = [],
}: Conditions): ExampleQuestion {
  // These never leave the process, so they need no text.
  const formula = (term: Term) => ({ term, text: '' });
  return {
    kind: 'example',
    polarity,
    accepted: accepted.map(formula),
    rejected: rejected.map(formula),
  };
}

export function inquire(decider: Decider, conditions: Conditions): Answer<Entry> {
  return findBriefly(decider, questionOf(conditions));
}

/** As `Decider.findExample`, but with a limit on a goal with products, which z3 may never settle. */
export function findBriefly(decider: Decider, question: ExampleQuestion): Answer<Entry> {
  const { encoding, pool } = decider;
  try {
    const { example, goal } = exampleGoal(encoding, question);
    if (!isNonlinear(goal)) return decider.findExample(question);
    const answer = encoding.fuel.within(FIRST_STEPS, () => decider.findExample(question));
    if (answer.kind !== 'unknown') return answer;
    const model = decider.satisfy(goal, NONLINEAR);
    return mapFound(model, (values) => pool.learn(example.decode(values)));
  } catch (error) {
    if (!(error instanceof OutOfFuel)) throw error;
    return unknown(error.message);
  }
}

/** What was found, or nothing if there is none. Throws `Stuck` if that is not known. */
export function settled<T>(answer: Answer<T>): T | undefined {
  if (answer.kind === 'unknown') throw new Stuck(answer);
  return answer.kind === 'found' ? answer.value : undefined;
}

/** The example, or nothing if there is none. Throws `Stuck` if that is not known. */
export function exampleWith(decider: Decider, conditions: Conditions): Entry | undefined {
  return settled(inquire(decider, conditions));
}

/** Whether each model of the circuit for such examples is one, with no search for hidden values. */
export function hasPlainCircuit({ encoding }: Decider, polarity: Conditions['polarity']): boolean {
  const { hidden, problem } = encoding;
  if (hidden?.marker === undefined) return true;
  return !problem.mayDiverge && polarity !== 'negative' && !(polarity && problem.primal);
}
