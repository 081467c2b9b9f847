// Translates tests, and compares how each ends in the model with how it ends in Node.

import { runInNewContext } from 'node:vm';
import { encode } from '../../code/analysis/model/encoding.js';
import { type Model, translate } from '../../code/frontend/model/index.js';
import { locate } from '../../code/frontend/program/files.js';
import { functionsOf, type Subject } from '../../code/frontend/program/functions.js';
import { Project } from '../../code/frontend/program/project.js';
import { ShapeReader } from '../../code/frontend/signature/shape-reader.js';
import { signatureOf } from '../../code/frontend/signature/signature.js';
import { BUILTIN_NAMES } from '../../code/runtime/values/index.js';
import { Divergence, Judge, ProblemError, parseProblem } from '../../language/index.js';
import type { Wrapped } from './wrap.js';

export type Verdict =
  /** `isPassed` is false if Node itself does not get to the end of the test. */
  | { readonly kind: 'agrees'; readonly isPassed: boolean }
  | { readonly kind: 'unmodelled' | 'too long to evaluate' }
  | { readonly kind: 'refused' | 'disagrees'; readonly reason: string };

const FILE = 'tests.js';
const GRAMMAR = '(grammar ((B Bool)) ((B Bool (true))))';
const TYPES = '/** @param {number} $step @returns {boolean} */';
const MOST_MILLISECONDS = 5000;

/** The tests share one file, since the checker is slow to start. One that spoils it is set apart. */
export function compareAll(tests: readonly Wrapped[]): Verdict[] {
  const verdicts: Verdict[] = [];
  for (const verdict of verdictsOn(tests)) {
    const isOfFile = verdict.kind === 'refused' && verdict.reason.includes(FILE);
    if (isOfFile && tests.length > 1) break;
    verdicts.push(verdict);
  }
  const rest = tests.slice(verdicts.length);
  const half = rest.length >> 1;
  const halves = [rest.slice(0, half), rest.slice(half)].filter((some) => some.length > 0);
  return [...verdicts, ...halves.flatMap(compareAll)];
}

/** A refusal names the file if its cause may lie in another test, as a change to a built-in does. */
function* verdictsOn(tests: readonly Wrapped[]): Generator<Verdict> {
  const source = tests.map(({ text }, i) => `${TYPES}\nexport const t${i} = ${text};\n`).join('');
  let project: Project;
  try {
    project = new Project(locate({ source, file: FILE }, false));
  } catch (error) {
    if (!(error instanceof ProblemError)) throw error;
    yield { kind: 'refused', reason: `${FILE}: ${error.message}` };
    return;
  }
  const [subjects, reader] = [functionsOf(project), new ShapeReader(project, BUILTIN_NAMES)];
  for (const [i, test] of tests.entries()) {
    const subject = subjects.find(({ name }) => name === `t${i}`) as Subject;
    yield verdictOn(test, () =>
      translate(project, subject, signatureOf(subject, reader, project.checker), [], true),
    );
  }
}

function verdictOn(test: Wrapped, translated: () => Model): Verdict {
  let model: Model;
  try {
    model = translated();
  } catch (error) {
    return refusal(error);
  }
  try {
    return compare(test, model);
  } catch (error) {
    if (error instanceof Divergence && !error.isCertain) return { kind: 'too long to evaluate' };
    const isTooLarge = error instanceof ProblemError && error.code === 'limit';
    return isTooLarge ? refusal(error) : { kind: 'disagrees', reason: `${error}` };
  }
}

/** Any other error is a fault of the translation, and must not pass for a refusal. */
function refusal(error: unknown): Verdict {
  return error instanceof ProblemError
    ? { kind: 'refused', reason: error.message }
    : { kind: 'disagrees', reason: `${error}` };
}

export function compare({ text, steps }: Wrapped, model: Model): Verdict {
  const modelled = endingsIn(model);
  const real: string[] = [];
  let isUnmodelled = false;
  for (let step = 0; step <= steps; step++) {
    const ours = modelled(step);
    isUnmodelled ||= ours === undefined;
    if (ours === undefined) continue;
    real[step] = endingInNode(text, step);
    if (ours !== real[step])
      return { kind: 'disagrees', reason: `step ${step} ${real[step]}, but the model ${ours}` };
  }
  if (isUnmodelled) return { kind: 'unmodelled' };
  const isPassed = real.every((ending, step) => ending === (step > 0 ? 'throws' : 'returns true'));
  return { kind: 'agrees', isPassed };
}

/** How a step ends, unless it comes to an unmodelled case. */
function endingsIn(model: Model): (step: number) => string | undefined {
  const problem = parseProblem({ source: model.text + GRAMMAR });
  const judge = new Judge(problem);
  const [gap, stops, isTrue] = [model.gap, model.stops, model.call(['$step'])].map((term) =>
    problem.parseProperty(term ?? 'false'),
  );
  return (step) => {
    const values = [encode(model, problem, 0, step), undefined];
    if (judge.evaluate(gap, values) === true) return undefined;
    return judge.evaluate(stops, values) === true
      ? 'throws'
      : `returns ${judge.evaluate(isTrue, values)}`;
  };
}

function endingInNode(text: string, step: number): string {
  const call = `'use strict';
    function Test262Error() {}
    try { 'returns ' + (${text})(${step}); } catch { 'throws'; }`;
  return runInNewContext(call, {}, { timeout: MOST_MILLISECONDS });
}
