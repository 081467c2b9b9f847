// What the API takes and gives. Requests are validated against these, and `/openapi.json` is made
// of them.
import { JOB_STATES } from '../jobs/job.js';
import { JOB_OPTIONS } from '../options.js';

const TEXT = { type: 'string' } as const;
const COUNT = { type: 'integer', minimum: 0, maximum: Number.MAX_SAFE_INTEGER } as const;
const TIME = { type: 'string', format: 'date-time' } as const;
const NUMBER = { type: 'number' } as const;
const BOOLEAN = { type: 'boolean' } as const;

const oneOf = (...choices: readonly string[]) => ({ type: 'string', enum: choices });
const listOf = (items: object) => ({ type: 'array', items });
const mapOf = (additionalProperties: object) => ({ type: 'object', additionalProperties });
const orNull = (schema: object) => ({ anyOf: [schema, { type: 'null' }] });

/** An answer may gain fields in a later release. */
function answer(required: object, optional: object = {}) {
  return {
    type: 'object',
    required: Object.keys(required),
    properties: { ...required, ...optional },
  };
}

/** An unknown field of a request is a mistake. */
function request(required: object, optional: object = {}) {
  return { ...answer(required, optional), additionalProperties: false };
}

const PROBLEM_FIELDS = { files: mapOf(TEXT), options: request({}, JOB_OPTIONS) };
const AGAINST = request({ source: TEXT }, { files: mapOf(TEXT), function: JOB_OPTIONS.function });
export const JOB_BODY = request(
  { source: TEXT },
  { ...PROBLEM_FIELDS, options: request({}, { ...JOB_OPTIONS, against: AGAINST }) },
);
export const CHECK_BODY = request({ source: TEXT, property: TEXT }, PROBLEM_FIELDS);
export const CODE_BODY = request({ source: TEXT }, { files: PROBLEM_FIELDS.files });
export const JOB_QUERY = request({}, { ...JOB_OPTIONS, wait: { ...BOOLEAN, default: false } });
export const CHECK_QUERY = request({}, JOB_OPTIONS);
export const LIST_QUERY = request(
  {},
  {
    limit: { type: 'integer', minimum: 1, maximum: 1000, default: 50 },
    cursor: COUNT,
  },
);
export const ID_PARAMS = request({ id: TEXT });
export const EMIT_PARAMS = request({ id: TEXT, form: JOB_OPTIONS.emit });
export const EVENT_HEADERS = answer({}, { 'last-event-id': COUNT });

const BOUNDS = orNull(
  answer({}, { maxSize: COUNT, maxDepth: COUNT, sized: listOf(TEXT), counted: listOf(TEXT) }),
);
const REASON = oneOf('timeout', 'cancelled', 'unknown', 'memory');
const TERM = { smtlib: TEXT, text: TEXT };
const PROPERTY = answer(
  { ...TERM, soundness: oneOf('proved', 'bounded'), best: BOOLEAN },
  { typescript: TEXT, goal: oneOf('implicants'), precondition: BOOLEAN },
);
const TESTED = answer(
  { text: TEXT, typescript: TEXT, soundness: oneOf('tested'), best: BOOLEAN },
  { smtlib: TEXT, precondition: BOOLEAN },
);
const LAW = answer(
  { text: TEXT, typescript: TEXT, soundness: oneOf('proved', 'bounded', 'tested'), best: BOOLEAN },
  { variables: mapOf(TEXT), member: TEXT },
);
const CHOICE = { name: TEXT, parameters: listOf(TEXT), exported: BOOLEAN };
const PLACE = { file: TEXT, line: COUNT, column: COUNT };
const OBSTACLE = answer({ kind: TEXT, text: TEXT }, PLACE);
const FAULT = answer({ code: TEXT, message: TEXT }, PLACE);
const SUMMARY = { id: TEXT, state: oneOf(...JOB_STATES), createdAt: TIME };

const DIFFERENCE = { call: TEXT, before: TEXT, after: TEXT };
const SOUNDNESS = oneOf('proved', 'bounded', 'tested');
const UNREACHED = {
  unreached: listOf(COUNT),
  unreachedImports: listOf(answer({ file: TEXT, line: COUNT })),
};
const COMPARISON = answer(
  {
    file: TEXT,
    line: COUNT,
    function: TEXT,
    verdict: oneOf('differs', 'same', 'unchecked', 'new', 'gone'),
  },
  {
    ...DIFFERENCE,
    when: listOf(answer({ text: TEXT, typescript: TEXT, soundness: SOUNDNESS })),
    exact: BOOLEAN,
    soundness: SOUNDNESS,
    calls: COUNT,
    ...UNREACHED,
    remarks: listOf(answer({ kind: TEXT, ...DIFFERENCE })),
    brokenLaws: listOf(answer({ text: TEXT, call: TEXT, outcome: TEXT })),
    obstacle: OBSTACLE,
    reason: TEXT,
    bounds: BOUNDS,
    assumptions: listOf(TEXT),
    warnings: listOf(TEXT),
  },
);

const RESULT = answer(
  {
    status: oneOf('best', 'partial', 'tested'),
    properties: listOf(PROPERTY),
    exact: orNull(BOOLEAN),
    bounds: BOUNDS,
    warnings: listOf(TEXT),
    seed: COUNT,
    stats: answer({
      seconds: NUMBER,
      primitives: mapOf(answer({ calls: COUNT, seconds: NUMBER })),
      wins: mapOf(COUNT),
    }),
  },
  {
    goal: oneOf('implicants'),
    reason: REASON,
    tested: listOf(TESTED),
    throws: listOf(TESTED),
    findings: listOf(answer({ kind: TEXT, text: TEXT, call: TEXT })),
    vocabulary: listOf(TEXT),
    strength: answer({ caught: COUNT, mutants: COUNT }),
    branches: answer({ reached: COUNT, total: COUNT }),
    ...UNREACHED,
    obstacle: OBSTACLE,
    functions: listOf(COMPARISON),
    never: SOUNDNESS,
    class: TEXT,
    invariants: listOf(LAW),
    methods: mapOf({ type: 'object', additionalProperties: true }),
    laws: listOf(LAW),
    assumptions: listOf(TEXT),
    emitted: TEXT,
    certificate: mapOf(TEXT),
  },
);

export const VERDICT = answer(
  {
    verdict: oneOf('proved', 'bounded', 'tested', 'false', 'unknown'),
    property: answer(TERM),
    bounds: BOUNDS,
    warnings: listOf(TEXT),
  },
  {
    goal: oneOf('implicants'),
    counterexample: mapOf(TEXT),
    hidden: mapOf(TEXT),
    call: TEXT,
    outcome: TEXT,
    obstacle: OBSTACLE,
    reason: REASON,
    assumptions: listOf(TEXT),
    certificate: mapOf(TEXT),
  },
);

export const FUNCTIONS = answer({
  functions: listOf(answer(CHOICE)),
  classes: listOf(answer({ ...CHOICE, members: listOf(answer(CHOICE)) })),
});
export const ACCEPTED = answer({ id: TEXT, state: SUMMARY.state });
export const JOB = answer(SUMMARY, { endedAt: TIME, result: RESULT, error: FAULT });
export const JOB_PAGE = answer({ jobs: listOf(answer(SUMMARY)), next: orNull(TEXT) });
export const HEALTH = answer({
  status: oneOf('ok'),
  version: TEXT,
  solvers: answer({ z3: TEXT, cvc5: orNull(TEXT) }),
});

/** A route's answers by status, each as its description and its schema. Any route may refuse. */
export function responses(table: Record<number, readonly [string, object]>) {
  const rows = { ...table, default: ['A refusal.', answer({ error: FAULT })] as const };
  return Object.fromEntries(
    Object.entries(rows).map(([status, [description, schema]]) => [
      status,
      { description, ...schema },
    ]),
  );
}

export const NO_BODY = { type: 'null' } as const;
export const textOf = (type: string) => ({ content: { [type]: { schema: TEXT } } });
