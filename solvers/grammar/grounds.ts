// A strategy proves "none" from what only it knows, such as its own examples or the rays of a hull.
// On request it restates the proof as one formula, which any solver can refute.

import { printSort } from '../../language/index.js';
import { type Gate, unknownsOf } from '../../sygus-templates/circuit/gate.js';
import { gateName, printGate } from '../../sygus-templates/circuit/print.js';
import { exampleGoal, legendOf } from '../../sygus-templates/examples/example-query.js';
import type { PrecisionQuestion } from '../../sygus-templates/questions.js';
import { hasLargeTable } from '../../sygus-templates/tables/table-encoding.js';
import type { Decider } from '../checker/decider.js';
import { type Grounds, NONE, type None } from '../solver.js';
import type { Strategy } from './strategy.js';

/** Products of unknowns heed no limit of effort, so a clock ends the check. */
const WITHIN_A_TIME = { command: '(check-sat-using (try-for (then simplify smt) 5000))' };

/**
 * "None", with grounds if the question wants them and z3 refutes them. `condition` must hold of
 * every example that the question could find.
 */
export function noneOnGrounds(
  decider: Decider,
  { property, context, wantsGrounds }: PrecisionQuestion,
  rule: Grounds['rule'],
  condition: () => Gate,
): None {
  const { encoding } = decider;
  // Counted effort is not spent on this, since a dump must not change an answer.
  if (!wantsGrounds || encoding.fuel.isLimited || encoding.hidden?.marker) return NONE;
  // Its proof is many formulas, one for each layout and step.
  if (hasLargeTable(encoding)) return NONE;
  const accepted = [property, ...context];
  const open = exampleGoal(encoding, {
    kind: 'example',
    polarity: 'negative',
    accepted,
    rejected: [],
  });
  const goal = encoding.circuit.and(open.goal, condition());
  if (decider.satisfy(goal, WITHIN_A_TIME).kind !== 'none') return NONE;
  const whole = encoding.circuit.withOrder(goal);
  const grounds = {
    rule,
    unknowns: unknownsOf([whole]).map((u) => `${gateName(u)} ${printSort(u.sort)}`),
    formula: printGate(whole),
    legend: legendOf(encoding, open.example),
  };
  return { kind: 'none', grounds };
}

/** Whatever the strategy, an exact conjunction is grounds enough. */
export function withExactnessAsGrounds(strategy: Strategy, decider: Decider): Strategy {
  return {
    synthesize: (question) => strategy.synthesize(question),
    checkPrecision(question) {
      const answer = strategy.checkPrecision(question);
      if (answer.kind !== 'none' || answer.grounds) return answer;
      return noneOnGrounds(decider, question, 'exact', () => decider.encoding.circuit.true);
    },
  };
}
