import { ProblemError, printTerm, quoted, showProperty } from '../../language/index.js';
import type { Trial } from '../search/specimen.js';
import { spread } from '../search/table.js';
import { evaluate } from '../vocabulary/evaluate.js';
import { type Expression, freeNames, Use } from '../vocabulary/expression.js';
import { showJavaScript } from '../vocabulary/print/javascript.js';
import { showText } from '../vocabulary/print/text.js';
import { fromPrefix, isPrefix } from '../vocabulary/read/prefix.js';
import { Reader } from '../vocabulary/read/reader.js';
import { tokensOf } from '../vocabulary/read/tokens.js';
import { attempt } from './attempt.js';
import type { Entry } from './draft.js';
import { RealRuns } from './real-runs.js';
import { mentionsIn } from './rename.js';
import type { Study } from './study.js';

const COMPARED_CALLS = 40;

/** A property in all its forms, however it was written. */
export interface Claim {
  readonly entry: Entry;
  readonly expression?: Expression;
  /** Whether it is not true of the run, however that ended. */
  isFalseOf(trial: Trial): boolean;
  /** Otherwise only a run that returns can refute it. */
  readonly isOfAnyEnding?: boolean;
}

export function claimOf(expression: Expression, study: Study): Claim {
  const { formal, specimen, signature, subject } = study;
  // Where only the function knows a default, the expression speaks of the calls that give a value.
  const unknown = [...freeNames(expression)].filter(
    ({ slot, js, uses }) =>
      uses === Use.input && !js && signature.parameters[slot].declaration?.initializer,
  );
  const code = showJavaScript(expression);
  return {
    expression,
    isFalseOf: ({ row }) => evaluate(expression, row) !== true,
    entry: {
      text: showText(expression, subject.name),
      typescript: [
        ...unknown.map(({ name }) => `${name} === undefined`),
        unknown.length > 0 ? `(${code})` : code,
      ].join(' || '),
      smtlib: formal?.smtlibOf(expression, spread(specimen.trials.slice(0, 200), COMPARED_CALLS)),
      isPrecondition: !(expression.uses & (Use.output | Use.self)),
    },
  };
}

/** Reads SMT-LIB, the printed form or JavaScript. Throws a `ProblemError` if it is none of them. */
export function readClaim(text: string, study: Study): Claim {
  const reader = new Reader(study.scope);
  const inWords = (written: string) => claimOf(reader.property(written), study);
  const readings = isPrefix(text)
    ? [
        () => (study.formal ? inLogic(text, study, reader) : inWords(fromPrefix(text))),
        () => inWords(text),
      ]
    : [() => inWords(text), () => inJavaScript(text, study), () => inLogic(text, study, reader)];
  const faults: ProblemError[] = [];
  for (const read of readings) {
    const claim = attempt(read);
    if (!(claim instanceof ProblemError)) return claim;
    faults.push(claim);
  }
  throw faults[0];
}

/** The same, for a condition on the arguments. */
export function readCondition(text: string, study: Study): Claim {
  const claim = readClaim(text, study);
  if (mentionsIn(text).some((one) => /^(result|after)\b/.test(one.text)))
    throw new ProblemError('name', 'a condition can speak only of the arguments');
  return claim;
}

function inLogic(text: string, { formal }: Study, reader: Reader): Claim {
  if (!formal) throw new ProblemError('unsupported', 'the function has no model');
  const term = formal.problem.parseProperty(text);
  const words = attempt(() => reader.property(fromPrefix(text)));
  const typescript = words instanceof ProblemError ? undefined : showJavaScript(words);
  return {
    entry: {
      text: showProperty(term, formal.problem),
      typescript,
      smtlib: printTerm(term),
      isPrecondition: false,
    },
    isFalseOf: (trial) => formal.holds(term, trial) === false,
  };
}

/** It runs in the sandbox, and so can be tested but not proved. */
function inJavaScript(text: string, { specimen, scope }: Study): Claim {
  if (!(specimen instanceof RealRuns) || specimen.trials.length === 0) {
    throw new ProblemError('unsupported', 'JavaScript cannot be run');
  }
  const { runner } = specimen;
  const holds = (code: string, { row }: Trial) => runner.holds(code, specimen.callOf(row));
  const [first] = specimen.trials;
  // A misspelt name would throw, and so seem to make the property false.
  const caught = `(() => { try { return (${text}\n), true; } catch (error) { return !(error instanceof ReferenceError); } })()`;
  const isAssignment =
    tokensOf(text).some(({ text: sign, offset }) => sign === '=' && text[offset + 1] !== '=') &&
    !/\b(let|const|var)\b/.test(text);
  const isAboutCall = tokensOf(text).some(
    (token) => token.text === 'after' || scope.names.some(({ name }) => name === token.text),
  );
  const gives = (type: string) => `typeof (${text}\n) === '${type}'`;
  const some = spread(specimen.trials, 20);
  holds(text, first);
  const isValue =
    ['number', 'string', 'bigint', 'object'].some((type) => holds(gives(type), first)) &&
    !some.some((trial) => holds(gives('boolean'), trial));
  if (isAssignment || isValue || !isAboutCall || !some.every((trial) => holds(caught, trial))) {
    throw new ProblemError('syntax', `${quoted(text)} is not a property in JavaScript`);
  }
  return {
    entry: { text, typescript: text, isPrecondition: !/\b(result|after)\b/.test(text) },
    isFalseOf: (trial) => !holds(text, trial),
  };
}

export function attemptInJavaScript(text: string, study: Study): Claim | undefined {
  const claim = attempt(() => inJavaScript(text, study));
  return claim instanceof ProblemError ? undefined : claim;
}
