// A strategy proves "none" from what only it knows, such as its own examples or the rays of a hull.
// On request it restates the proof as one formula, which any solver can refute.

import { type Gate, unknownsOf } from '../../sygus-templates/circuit/gate.js';
import { printGate, sortedName } from '../../sygus-templates/circuit/print.js';
import { exampleGoal, legendOf } from '../../sygus-templates/examples/example-query.js';
import type { PrecisionQuestion } from '../../sygus-templates/questions.js';
import { hasLargeTable } from '../../sygus-templates/tables/table-encoding.js';
import type { Decider } from '../checker/decider.js';
import { withTimeLimit } from '../checker/z3/commands.js';
import { type Justification, NONE, type None } from '../solver.js';
import type { Strategy } from './strategy.js';

/** Products of unknowns heed no limit of effort, so a clock ends the check. */
const TIME_LIMITED = { command: withTimeLimit(5000, '(then simplify smt)') };

/**
 * "None", with a justification if the question wants one and z3 confirms it. `condition` must hold of
 * every example that the question could find.
 */
export function justifiedNone(
  decider: Decider,
  { property, context, wantsJustification }: PrecisionQuestion,
  rule: Justification['rule'],
  condition: () => Gate,
): None {
  const { encoding } = decider;
  // Counted effort is not spent on this, since a dump must not change an answer.
  if (!wantsJustification || encoding.fuel.isLimited || encoding.hidden?.marker) return NONE;
  // The proof about a large table is many formulas, one for each layout and step.
  if (hasLargeTable(encoding)) return NONE;
  const accepted = [property, ...context];
  const open = exampleGoal(encoding, {
    kind: 'example',
    polarity: 'negative',
    accepted,
    rejected: [],
  });
  const goal = encoding.circuit.and(open.goal, condition());
  if (decider.satisfy(goal, TIME_LIMITED).kind !== 'none') return NONE;
  const whole = encoding.circuit.withOrder(goal);
  const justification = {
    rule,
    unknowns: unknownsOf([whole]).map((unknown) => sortedName(unknown)),
    formula: printGate(whole),
    legend: legendOf(encoding, open.example),
  };
  return { kind: 'none', justification };
}

/** Where the strategy gives no justification, a conjunction that is exact is one. */
export function justifiedByExactness(strategy: Strategy, decider: Decider): Strategy {
  return {
    synthesize: (question) => strategy.synthesize(question),
    checkPrecision(question) {
      const answer = strategy.checkPrecision(question);
      if (answer.kind !== 'none' || answer.justification) return answer;
      return justifiedNone(decider, question, 'exact', () => decider.encoding.circuit.true);
    },
  };
}
