import { ProblemError, printTerm, showProperty } from '../../language/index.js';
import type { Execution } from '../infer/oracle.js';
import { spread } from '../infer/search/table.js';
import { evaluate } from '../infer/vocabulary/evaluate.js';
import { type Expression, freeNames, Use } from '../infer/vocabulary/expression.js';
import { showJavaScript } from '../infer/vocabulary/print/javascript.js';
import { showText } from '../infer/vocabulary/print/text.js';
import { dialectOf } from '../infer/vocabulary/read/dialect.js';
import { fromPrefix, isPrefix } from '../infer/vocabulary/read/prefix.js';
import { PropertyReader } from '../infer/vocabulary/read/reader.js';
import { hasChain } from '../infer/vocabulary/read/tree.js';
import { MISSING } from '../infer/vocabulary/word.js';
import { attempt } from './attempt.js';
import type { Entry } from './draft.js';
import { assumptionsOfProof } from './proof-assumptions.js';
import { mentionsIn } from './rename.js';
import { inJavaScript, isMisread } from './script-claim.js';
import type { Study } from './study.js';

const COMPARED_CALLS = 40;
const CHAINED = 'In a property, `a <= b <= c` stands for `a <= b && b <= c`.';

/** A property in all its forms, however it was written. */
export interface Claim {
  readonly entry: Entry;
  readonly expression?: Expression;
  /** Whether it is not true of the run, however that ended. */
  isFalseOf(trial: Execution): boolean;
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
  const smtlib = formal?.smtlibOf(
    expression,
    spread(specimen.executions.slice(0, 200), COMPARED_CALLS),
  );
  return {
    expression,
    isFalseOf: ({ row }) => evaluate(expression, row) !== true,
    entry: {
      text: showText(expression, subject.name),
      typescript: [
        ...unknown.map(({ name }) => `${name} === undefined`),
        unknown.length > 0 ? `(${code})` : code,
      ].join(' || '),
      smtlib,
      ...(smtlib && { assumptions: assumptionsOfProof(expression, signature) }),
      isPrecondition: !(expression.uses & (Use.output | Use.self)),
    },
  };
}

/** Reads SMT-LIB, the printed form or JavaScript. Throws a `ProblemError` if it is none of them. */
export function readClaim(text: string, study: Study): Claim {
  const reader = new PropertyReader(study.scope, study.subject.name);
  const asScript = () => inJavaScript(text, study, reader);
  const asWritten = () => {
    const words = reader.property(text);
    const isOtherwise = attempt(() => isMisread(text, words, study, reader)) === true;
    return isOtherwise ? asScript() : withFallback(words, text, study);
  };
  const readings = isPrefix(text)
    ? [
        () =>
          study.formal
            ? inLogic(text, study, reader)
            : claimOf(reader.property(fromPrefix(text)), study),
        asWritten,
        asScript,
      ]
    : [asWritten, asScript, () => inLogic(text, study, reader)];
  const faults: ProblemError[] = [];
  for (const read of readings) {
    const claim = attempt(read);
    if (!(claim instanceof ProblemError)) return withChainsNamed(claim, text);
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

/** JavaScript goes on where a word has no value, as in `xs[-1] !== x`. The printed form does not. */
export function attemptInJavaScript(text: string, study: Study): Claim | undefined {
  if (dialectOf(text) === 'printed') return undefined;
  const reader = new PropertyReader(study.scope, study.subject.name);
  const claim = attempt(() => inJavaScript(text, study, reader));
  return claim instanceof ProblemError ? undefined : withChainsNamed(claim, text);
}

/** Asks the sandbox about the runs on which the words have no value. */
function withFallback(expression: Expression, text: string, study: Study): Claim {
  const claim = claimOf(expression, study);
  let fallback: Claim | undefined;
  const isFalseOf = (trial: Execution): boolean => {
    const value = evaluate(expression, trial.row);
    if (value !== MISSING) return value !== true;
    fallback ??= attemptInJavaScript(text, study) ?? claim;
    return fallback.isFalseOf(trial);
  };
  return { ...claim, isFalseOf };
}

/** TypeScript rejects such a chain, and no one means by it what JavaScript does. */
function withChainsNamed(claim: Claim, text: string): Claim {
  if (isPrefix(text) || dialectOf(text) === 'printed' || !hasChain(text)) return claim;
  const assumptions = [...(claim.entry.assumptions ?? []), CHAINED];
  return { ...claim, entry: { ...claim.entry, assumptions } };
}

function inLogic(text: string, { formal, signature }: Study, reader: PropertyReader): Claim {
  if (!formal) throw new ProblemError('unsupported', 'the function has no model');
  const term = formal.problem.parseProperty(text);
  const read = attempt(() => reader.property(fromPrefix(text)));
  const words = read instanceof ProblemError ? undefined : read;
  return {
    entry: {
      text: showProperty(term, formal.problem),
      typescript: words && showJavaScript(words),
      smtlib: printTerm(term),
      assumptions: assumptionsOfProof(words, signature),
      isPrecondition: false,
    },
    isFalseOf: (trial) => formal.holds(term, trial) === false,
  };
}
