import type { ParsedProblem } from '../../language/index.js';
import type {
  Found,
  FoundByKind,
  PropertyStatus,
  Question,
  StatusReport,
} from '../../sygus-templates/questions.js';
import { type Answer, found, type Justification, NONE, type Unknown } from '../solver.js';
import {
  ANYTHING,
  BOOLEAN,
  dictionaryOf,
  fieldsOf,
  interned,
  type JsonCodec,
  listOf,
  NUMBER,
  oneOf,
  optional,
  record,
  STRING,
  WireError,
} from './codec.js';
import { exampleCodec } from './examples.js';
import { formulaCodecs } from './formulas.js';

type Kinds = {
  readonly [Kind in Question['kind']]: {
    readonly question: JsonCodec<Omit<Extract<Question, { kind: Kind }>, 'kind'>>;
    readonly finding: JsonCodec<FoundByKind[Kind]>;
  };
};

/** One row per kind of question. */
function kindsOf(problem: ParsedProblem): Kinds {
  const { property, formula } = formulaCodecs(problem);
  const example = interned(exampleCodec(problem.variables.map(({ sort }) => sort)));
  const [examples, formulas] = [listOf(example), listOf(formula)];
  const polarity = optional(oneOf('positive', 'negative'));
  const bounds = record<StatusReport['bounds']>({
    maxSize: optional(NUMBER),
    maxDepth: optional(NUMBER),
  });
  return {
    synthesize: {
      question: record({ positives: examples, negatives: examples }),
      finding: property,
    },
    soundness: { question: record({ property: formula }), finding: example },
    precision: {
      question: record({
        property,
        context: formulas,
        positives: examples,
        negatives: examples,
        isBrief: optional(BOOLEAN),
        wantsJustification: optional(BOOLEAN),
      }),
      finding: record({ negative: example, property }),
    },
    example: {
      question: record({ polarity, accepted: formulas, rejected: formulas }),
      finding: example,
    },
    samples: { question: record({ property: formula }), finding: example },
    induction: { question: record({ properties: formulas }), finding: listOf(NUMBER) },
    status: {
      question: record({
        properties: formulas,
        mayMoveBounds: BOOLEAN,
        isExactWanted: BOOLEAN,
        onlyBounded: optional(listOf(NUMBER)),
        deepeningShare: optional(NUMBER),
      }),
      finding: record<StatusReport>({
        statuses: listOf(
          record<PropertyStatus>({
            kind: oneOf('proved', 'bounded', 'refuted', 'open'),
            example: optional(example),
          }),
        ),
        bounds,
        exact: optional(BOOLEAN),
      }),
    },
    certificate: {
      question: record({
        properties: listOf(
          record({ formula, smtlib: STRING, soundness: oneOf('proved', 'bounded') }),
        ),
        isExact: BOOLEAN,
        isBest: BOOLEAN,
        bounds,
        isSettled: BOOLEAN,
      }),
      finding: record({ body: ANYTHING, files: dictionaryOf(STRING) }),
    },
  };
}

const JUSTIFICATION = record<Justification>({
  rule: oneOf('exact', 'cover', 'hull'),
  unknowns: listOf(STRING),
  formula: STRING,
  legend: listOf(STRING),
});

const UNKNOWN = record<Unknown>({
  kind: oneOf('unknown'),
  cause: oneOf('gave-up', 'timeout', 'memory', 'cancelled'),
  reason: STRING,
  isFinal: optional(BOOLEAN),
});

/**
 * Questions and answers as JSON, between two processes that have read the same problem.
 * Equal examples and equal formulas decode to one object for as long as the `Wire` lives.
 */
export class Wire {
  private readonly kinds: ReadonlyMap<unknown, Record<'question' | 'finding', JsonCodec<unknown>>>;

  constructor(problem: ParsedProblem) {
    this.kinds = new Map(Object.entries(kindsOf(problem)));
  }

  encodeQuestion(question: Question): unknown {
    const { kind } = question;
    return { kind, ...fieldsOf(this.row(kind).question.encode(question)) };
  }

  decodeQuestion(json: unknown): Question {
    const { kind } = fieldsOf(json);
    return { kind, ...fieldsOf(this.row(kind).question.decode(json)) } as Question;
  }

  encodeAnswer<Q extends Question>(question: Q, answer: Answer<Found<Q>>): unknown {
    if (answer.kind !== 'found') return answer;
    return found(this.row(question.kind).finding.encode(answer.value));
  }

  decodeAnswer<Q extends Question>(question: Q, json: unknown): Answer<Found<Q>> {
    const { kind, value, justification } = fieldsOf(json);
    if (kind === 'found') return found(this.row(question.kind).finding.decode(value) as Found<Q>);
    if (kind !== 'none') return UNKNOWN.decode(json);
    return justification === undefined
      ? NONE
      : { kind, justification: JUSTIFICATION.decode(justification) };
  }

  private row(kind: unknown) {
    const row = this.kinds.get(kind);
    if (!row) throw new WireError('a kind of question');
    return row;
  }
}
