// What a dumped query asks and what its answers mean, for people.

import { type Example, type Problem, showExample, showProperty } from '../../language/index.js';
import type { Encoding } from '../../sygus-templates/examples/encoding.js';
import {
  type Formula,
  type Found,
  type Improvement,
  type Question,
  type StatusReport,
  TOP,
} from '../../sygus-templates/questions.js';
import type { Answer } from '../solver.js';
import type { DumpedQuery, DumpedQuestion } from './queries.js';

const WIDTH = 96;
const LONGEST_QUOTE = 300;

/** By the form of a query: the output that comes with a finding, and the one that rules any out. */
const OUTPUTS = {
  smt: ['`sat`', '`unsat`'],
  horn: ['`unsat`', '`sat`'],
  sygus: ['A solution', '`infeasible`'],
};

const CONFIRMS = 'confirms that there is no such property';

/** By what a query seeks: what its text holds, and what each of the two outputs shows. */
const MEANINGS: Record<DumpedQuery['seeks'], readonly [string, string, string]> = {
  example: ['that question', 'shows that there is such an example', 'proves that there is none'],
  candidate: [
    'an easier question, in which a candidate need accept only the positive examples that have refuted earlier ones',
    'shows only that there is such a candidate. It may well be unsound, and so says nothing against `best`',
    'shows that there is no such candidate, and so no such property',
  ],
  sound: [
    'that question, with soundness stated for all positive examples. cvc5 may never settle it',
    'would be such a property, and contradict the run',
    CONFIRMS,
  ],
  exact: [
    "the run's reason: no negative example at all is still accepted",
    'would contradict the run',
    CONFIRMS,
  ],
  cover: [
    "the run's reason: no clause that accepts the run's positive examples rejects such an example. It takes on trust that these are all such clauses of the grammar",
    'would contradict the run',
    CONFIRMS,
  ],
  hull: [
    "the run's reason: no linear constraint that holds of the vertices and rays of the positive examples' convex hull rejects such an example, nor does another clause. The unknowns without a name below include its coefficients. It takes the vertices and rays on trust",
    'would contradict the run',
    CONFIRMS,
  ],
};

const DUAL =
  'Implicants are sought through the dual problem: here a positive example is one that the query does not allow, and each property is the negation of an implicant.';
const BOUNDED =
  'The text speaks only of examples within the bounds. The run also tries larger ones, so it may refute what is sound here.';
const UNSURE_INFEASIBLE =
  'With open constants or division, cvc5 has been seen to say `infeasible` wrongly.';

/** The comment at the top of a query's file. */
export function commentOn(
  { problem, bounds }: Encoding,
  question: DumpedQuestion,
  { form, seeks, legend }: DumpedQuery,
  conclusion: string,
): string {
  const [holds, ifFound, ifNone] = MEANINGS[seeks];
  const [found, none] = OUTPUTS[form];
  const paragraphs = [
    `Asked: ${askedIn(problem, question)}?`,
    `The run concluded: ${conclusion}.`,
    `This file holds ${holds}.`,
    `${found} ${ifFound}.`,
    `${none} ${ifNone}. Any other output shows nothing.`,
    form === 'sygus' && UNSURE_INFEASIBLE,
    problem.primal && DUAL,
    Object.keys(bounds).length > 0 && BOUNDED,
    legend.length > 0 && `Names: ${legend.join(', ')}.`,
  ];
  return paragraphs.map((paragraph) => (paragraph ? commented(paragraph) : '')).join('');
}

/** The run's answer in words: one for each property of a `status`, and otherwise one. */
export function conclusionsOf(
  problem: Problem,
  question: Question,
  answer: Answer<Found<Question>>,
): string[] {
  const example = (one: unknown) => quoted(showExample(problem, one as Example));
  if (answer.kind !== 'found') {
    const text = answer.kind === 'none' ? 'there is none' : `nothing (${answer.reason})`;
    return question.kind === 'status' ? question.properties.map(() => text) : [text];
  }
  const { value } = answer;
  switch (question.kind) {
    case 'synthesize':
      return [`${listed(problem, [value as Formula])} is a candidate`];
    case 'precision': {
      const { property, negative } = value as Improvement;
      return [`${listed(problem, [property])} is a candidate, and rejects ${example(negative)}`];
    }
    case 'status': {
      const { statuses, bounds } = value as StatusReport;
      const words = {
        proved: 'there is none',
        bounded: `there is none within the bounds ${JSON.stringify(bounds)}, which may not be this file's`,
        open: 'nothing',
      };
      return statuses.map((status) =>
        status.kind === 'refuted' ? `there is, as ${example(status.example)}` : words[status.kind],
      );
    }
    case 'induction':
      return [];
    default:
      return [`there is, as ${example(value)}`];
  }
}

function askedIn(problem: Problem, question: DumpedQuestion): string {
  const all = (formulas: readonly Formula[]) => listed(problem, formulas);
  switch (question.kind) {
    case 'soundness':
      return `is there a positive example, one that the query allows, that ${all([question.property])} rejects`;
    case 'example': {
      const { polarity, accepted, rejected } = question;
      const conditions = [
        ...(accepted.length > 0 ? [` that is accepted by ${all(accepted)}`] : []),
        ...(rejected.length > 0 ? [` that is rejected by ${all(rejected)}`] : []),
      ];
      return `is there ${polarity ? `a ${polarity}` : 'an'} example${conditions.join(', and')}`;
    }
    case 'synthesize': {
      const negatives = question.negatives.map((one) => quoted(showExample(problem, one)));
      return `does the grammar have a sound property that rejects ${negatives.join(' and ') || 'nothing in particular'}`;
    }
    case 'precision': {
      const { property, context } = question;
      const accepted = property === TOP ? context : [property, ...context];
      const stronger = property === TOP ? '' : ` implies ${all([property])}, and`;
      const still = accepted.length > 0 ? ` which is accepted by ${all(accepted)}` : '';
      return `does the grammar have a sound property that${stronger} rejects a negative example${still}`;
    }
  }
}

function listed(problem: Problem, formulas: readonly Formula[]): string {
  return formulas.map(({ term }) => quoted(showProperty(term, problem))).join(' and ');
}

function quoted(text: string): string {
  return `\`${text.length > LONGEST_QUOTE ? `${text.slice(0, LONGEST_QUOTE)}…` : text}\``;
}

/** A name may hold a line break, after which its rest would be read as a command. */
function commented(paragraph: string): string {
  const plain = paragraph.replace(/[\p{Cc}\p{Zl}\p{Zp}]/gu, '�');
  const lines = plain.match(new RegExp(`\\S.{0,${WIDTH}}(?= |$)|\\S+`, 'gu')) ?? [];
  return lines.map((line, i) => `; ${i > 0 ? '  ' : ''}${line}\n`).join('');
}
