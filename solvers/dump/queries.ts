import type { Encoding } from '../../sygus-templates/examples/encoding.js';
import { exampleGoal, legendOf } from '../../sygus-templates/examples/example-query.js';
import {
  asExampleQuestion,
  type ExampleQuestion,
  type PrecisionQuestion,
  type SoundnessQuestion,
  type SynthesisQuestion,
} from '../../sygus-templates/questions.js';
import { hornClause, hornClauses, hornScript } from '../../sygus-templates/synthesis/horn.js';
import { sygusQuery } from '../../sygus-templates/synthesis/sygus.js';
import { cvc5Query } from '../cvc5/query.js';
import type { Justification } from '../solver.js';
import { unknownFrom } from '../unknown-from.js';

type SearchQuestion = SynthesisQuestion | PrecisionQuestion;

/** The questions that have a text. */
export type DumpedQuestion = SearchQuestion | SoundnessQuestion | ExampleQuestion;

export interface DumpedQuery {
  readonly solver: 'cvc5' | 'z3';
  readonly form: 'smt' | 'sygus' | 'horn';
  /** What the text seeks: an example, a candidate that fits some examples, a sound property, or a counterexample to a justification. */
  readonly seeks: 'example' | 'candidate' | 'sound' | Justification['rule'];
  readonly text: string;
  readonly legend: readonly string[];
}

/** The question as the paper puts it to the solvers. */
export function queriesOf(encoding: Encoding, question: DumpedQuestion): DumpedQuery[] {
  const legend = () => legendFor(encoding, question);
  const text = () => cvc5Query(encoding, question).text;
  if (question.kind === 'soundness' || question.kind === 'example')
    return ifExpressible(() => ({
      solver: 'cvc5',
      form: 'smt',
      seeks: 'example',
      text: text(),
      legend: legend(),
    }));
  const horn = () => hornScript(hornClauses(encoding, question));
  return [
    ...ifExpressible(() => ({
      solver: 'cvc5',
      form: 'sygus',
      seeks: 'candidate',
      text: text(),
      legend: legend(),
    })),
    ...ifExpressible(() => ({
      solver: 'z3',
      form: 'horn',
      seeks: 'candidate',
      text: horn(),
      legend: legend(),
    })),
  ];
}

/**
 * A search that has found nothing, as queries that hold the reason: its justification, or else the
 * question with soundness on all positive examples, which Horn clauses cannot say.
 */
export function refutationsOf(
  encoding: Encoding,
  question: SearchQuestion,
  justification?: Justification,
): DumpedQuery[] {
  if (!justification) {
    if (encoding.hidden?.marker) return [];
    return ifExpressible(() => {
      const { text } = sygusQuery(encoding, question, true);
      return {
        solver: 'cvc5',
        form: 'sygus',
        seeks: 'sound',
        text,
        legend: legendFor(encoding, question),
      };
    });
  }
  const { rule: seeks, unknowns, formula, legend } = justification;
  const declarations = unknowns.map((unknown) => `(declare-const ${unknown})\n`).join('');
  const smt = `(set-logic ALL)\n${declarations}(assert ${formula})\n(check-sat)\n`;
  const horn = hornScript(hornClause(unknowns, `(=> ${formula} false)`));
  return [
    { solver: 'cvc5', form: 'smt', seeks, text: smt, legend },
    { solver: 'z3', form: 'horn', seeks, text: horn, legend },
  ];
}

function legendFor(encoding: Encoding, question: DumpedQuestion): string[] {
  if (question.kind === 'synthesize') return [];
  if (question.kind === 'precision') return legendOf(encoding, encoding.any);
  return legendOf(encoding, exampleGoal(encoding, asExampleQuestion(question)).example);
}

function ifExpressible(write: () => DumpedQuery): DumpedQuery[] {
  try {
    return [write()];
  } catch (error) {
    unknownFrom(error);
    return [];
  }
}
