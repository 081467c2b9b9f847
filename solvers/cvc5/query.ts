import type { Encoding } from '../../sygus-templates/examples/encoding.js';
import { exampleQuery } from '../../sygus-templates/examples/example-query.js';
import {
  asExampleQuestion,
  type Found,
  type Question,
  seeksNoWitness,
} from '../../sygus-templates/questions.js';
import { Inexpressible } from '../../sygus-templates/synthesis/scalar-grammar.js';
import { sygusQuery } from '../../sygus-templates/synthesis/sygus.js';
import { type Answer, found, NONE, unknown } from '../solver.js';

/** A question as cvc5 gets it. */
export interface Cvc5Query {
  readonly language: 'sygus2' | 'smt2';
  readonly text: string;
  /** What the output says; nothing if it makes no sense. */
  read(output: string): Answer<Found<Question>> | undefined;
}

const GAVE_UP = unknown('cvc5 gave up');

/** Throws `Inexpressible` or `TooLarge`. */
export function cvc5Query(encoding: Encoding, question: Question): Cvc5Query {
  // One call could not confirm such an example, and nor could the evaluator.
  if (encoding.hidden?.marker && seeksNoWitness(question, encoding.problem))
    throw new Inexpressible('the hidden values are too many to list for cvc5');
  switch (question.kind) {
    case 'synthesize':
    case 'precision': {
      const { text, isRefutable, decode } = sygusQuery(encoding, question);
      const read = (output: string) => {
        if (output.trim() === 'infeasible') return isRefutable ? NONE : GAVE_UP;
        return output.trim() === 'fail' ? GAVE_UP : foundIfAny(decode(output));
      };
      return { language: 'sygus2', text, read };
    }
    case 'soundness':
    case 'example': {
      const { text, decode } = exampleQuery(encoding, asExampleQuestion(question));
      const read = (output: string) => {
        // Only the first line is a verdict: after an error, a later one would be about other text.
        const [verdict] = output.split('\n', 1);
        if (verdict === 'sat') return foundIfAny(decode(output));
        if (verdict === 'unsat') return NONE;
        return verdict === 'unknown' ? GAVE_UP : undefined;
      };
      return { language: 'smt2', text, read };
    }
    default:
      throw new Inexpressible('cvc5 does not take this kind of question');
  }
}

function foundIfAny<T>(value: T | undefined): Answer<T> | undefined {
  return value && found(value);
}
