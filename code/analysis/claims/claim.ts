import { ProblemError, printTerm, showProperty } from '../../../language/index.js';
import { spread } from '../../../search/lists.js';
import type { Execution } from '../../infer/oracle.js';
import { evaluate } from '../../infer/vocabulary/evaluate.js';
import { type Expression, freeNames, Use } from '../../infer/vocabulary/expression.js';
import { showJavaScript } from '../../infer/vocabulary/print/javascript.js';
import { showText } from '../../infer/vocabulary/print/text.js';
import { dialectOf } from '../../infer/vocabulary/read/dialect.js';
import { fromPrefix, isPrefix } from '../../infer/vocabulary/read/prefix.js';
import { PropertyReader } from '../../infer/vocabulary/read/reader.js';
import { hasChain } from '../../infer/vocabulary/read/tree.js';
import { MISSING } from '../../infer/vocabulary/word.js';
import type { Analysis } from '../analysis.js';
import { attempt } from '../attempt.js';
import type { CandidateProperty } from '../proposal.js';
import { assumptionsOfProof } from './assumptions.js';
import { exportsIn, isWord, wordsBesideExports } from './exports.js';
import { mentionsIn } from './rename.js';
import { inJavaScript, isMisread } from './script.js';

const COMPARED_CALLS = 40;
const CHAINED = 'In a property, `a <= b <= c` stands for `a <= b && b <= c`.';

/** A property in all its forms, however it was written. */
export interface ExecutableClaim {
  readonly candidate: CandidateProperty;
  readonly expression?: Expression;
  /** Whether it is not true of the run, however that ended. */
  isFalseOf(run: Execution): boolean;
  /** Otherwise only a run that returns can refute it. */
  readonly isOfAnyEnding?: boolean;
}

export function claimOf(expression: Expression, analysis: Analysis): ExecutableClaim {
  const { formal, oracle, signature, subject } = analysis;
  // Where only the function knows a default, the expression speaks of the calls that give a value.
  const unknown = [...freeNames(expression)].filter(
    ({ slot, js, uses }) =>
      uses === Use.input && !js && signature.parameters[slot].declaration?.initializer,
  );
  const code = showJavaScript(expression);
  const smtlib = formal?.smtlibOf(
    expression,
    spread(oracle.executions.slice(0, 200), COMPARED_CALLS),
  );
  return {
    expression,
    isFalseOf: ({ row }) => evaluate(expression, row) !== true,
    candidate: {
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
export function readClaim(text: string, analysis: Analysis): ExecutableClaim {
  const reader = new PropertyReader(analysis.scope, analysis.subject.name);
  const asScript = () => inJavaScript(text, analysis, reader);
  const asWritten = () => {
    const words = reader.property(text);
    const isOtherwise = attempt(() => isMisread(text, words, analysis, reader));
    return isOtherwise ? asScript() : withFallback(words, text, analysis);
  };
  const readings = isPrefix(text)
    ? [
        () =>
          analysis.formal
            ? inLogic(text, analysis, reader)
            : claimOf(reader.property(fromPrefix(text)), analysis),
        asWritten,
        asScript,
      ]
    : callsExport(text, analysis)
      ? [asScript]
      : [asWritten, asScript, () => inLogic(text, analysis, reader)];
  const faults: ProblemError[] = [];
  for (const read of readings) {
    try {
      return withReadingNamed(read(), text, analysis);
    } catch (error) {
      if (!(error instanceof ProblemError)) throw error;
      faults.push(error);
    }
  }
  throw faults[0];
}

/** An export that hides a word of the same name must not be read as that word. */
function callsExport(text: string, { project, runner }: Analysis): boolean {
  const names = exportsIn([text], project);
  return runner?.caller.mentioned.some((name) => names.has(name) && isWord(name)) === true;
}

/** The same, for a condition on the arguments. */
export function readCondition(text: string, analysis: Analysis): ExecutableClaim {
  const claim = readClaim(text, analysis);
  if (mentionsIn(text).some((one) => /^(result|after)\b/.test(one.text)))
    throw new ProblemError('name', 'a condition can speak only of the arguments');
  return claim;
}

/** JavaScript goes on where a word has no value, as in `xs[-1] !== x`. The printed form does not. */
export function attemptInJavaScript(text: string, analysis: Analysis): ExecutableClaim | undefined {
  if (dialectOf(text) === 'printed') return undefined;
  const reader = new PropertyReader(analysis.scope, analysis.subject.name);
  const claim = attempt(() => inJavaScript(text, analysis, reader));
  return claim && withReadingNamed(claim, text, analysis);
}

/** Asks the sandbox about the runs on which the words have no value. */
function withFallback(expression: Expression, text: string, analysis: Analysis): ExecutableClaim {
  const claim = claimOf(expression, analysis);
  let fallback: ExecutableClaim | undefined;
  const isFalseOf = (run: Execution): boolean => {
    const value = evaluate(expression, run.row);
    if (value !== MISSING) return value !== true;
    fallback ??= attemptInJavaScript(text, analysis) ?? claim;
    return fallback.isFalseOf(run);
  };
  return { ...claim, isFalseOf };
}

/** Says where the text was not taken to mean what JavaScript would. */
function withReadingNamed(
  claim: ExecutableClaim,
  text: string,
  { project }: Analysis,
): ExecutableClaim {
  // TypeScript rejects such a chain, and no one means by it what JavaScript does.
  const isChained = !isPrefix(text) && dialectOf(text) !== 'printed' && hasChain(text);
  const notes = [...(isChained ? [CHAINED] : []), ...wordsBesideExports(text, project)];
  if (notes.length === 0) return claim;
  const assumptions = [...(claim.candidate.assumptions ?? []), ...notes];
  return { ...claim, candidate: { ...claim.candidate, assumptions } };
}

function inLogic(
  text: string,
  { formal, signature }: Analysis,
  reader: PropertyReader,
): ExecutableClaim {
  if (!formal) throw new ProblemError('unsupported', 'the function has no model');
  const term = formal.problem.parseProperty(text);
  const words = attempt(() => reader.property(fromPrefix(text)));
  return {
    candidate: {
      text: showProperty(term, formal.problem),
      typescript: words && showJavaScript(words),
      smtlib: printTerm(term),
      assumptions: assumptionsOfProof(words, signature),
    },
    isFalseOf: (run) => formal.holds(term, run) === false,
  };
}
