import type { Example } from '../../language/index.js';
import { type Gate, unknownsOf } from '../circuit/gate.js';
import { printGetValue, readModel } from '../circuit/model.js';
import { gateName, printAssertion } from '../circuit/print.js';
import type { ExampleQuestion } from '../questions.js';
import type { Encoding } from './encoding.js';
import type { SymbolicExample } from './symbolic-example.js';

/** The condition on a symbolic example under which it answers the question. */
export function exampleGoal(
  encoding: Encoding,
  { polarity, accepted, rejected }: ExampleQuestion,
  example = exampleFor(encoding, polarity),
): { example: SymbolicExample; goal: Gate } {
  const goal = encoding.circuit.all([
    example.constraint,
    ...(polarity === 'negative' ? [example.isNegative] : []),
    ...accepted.map(({ term }) => example.accepts(term)),
    ...rejected.map(({ term }) => example.rejects(term)),
  ]);
  return { example, goal };
}

function exampleFor(encoding: Encoding, polarity: ExampleQuestion['polarity']): SymbolicExample {
  if (polarity === 'positive') return encoding.positive;
  return polarity && encoding.problem.primal ? encoding.behaviour : encoding.any;
}

/** For people: which unknowns of a solver's text are variables of the problem. */
export function legendOf({ problem }: Encoding, example: SymbolicExample): string[] {
  return problem.variables.flatMap((variable) => {
    const { value } = example.evaluate(variable);
    return value?.kind === 'unknown' ? `${gateName(value)} is \`${variable.name}\`` : [];
  });
}

export interface ExampleQuery {
  /** SMT-LIB for any solver. After `unsat`, its last command draws an error that means nothing. */
  readonly text: string;
  /** The example in the output that follows `sat`, if it is readable. */
  decode(output: string): Example | undefined;
}

/** CheckSoundness, and any other search for one example, as SMT-LIB. */
export function exampleQuery(encoding: Encoding, question: ExampleQuestion): ExampleQuery {
  const { example, goal } = exampleGoal(encoding, question);
  const unknowns = unknownsOf([goal]);
  return {
    text: `(set-option :produce-models true)\n(set-logic ALL)\n${printAssertion(goal)}(check-sat)\n${printGetValue(unknowns)}`,
    decode(output) {
      const model = readModel(output, unknowns);
      return model && example.decode(model);
    },
  };
}
