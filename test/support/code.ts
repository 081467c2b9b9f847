import ts from 'typescript';
import { afterAll } from 'vitest';
import { CodeProcess } from '../../code/reader/process.js';
import { check } from '../../server/check.js';
import { emitted } from '../../server/pipeline/load.js';
import { solve } from '../../server/solve.js';
import { CheckerProcess } from '../../solvers/checker-process.js';

/** The whole pipeline, on children that stay warm until the test file ends. */
export function warmPipeline() {
  const children = { checker: new CheckerProcess(), reader: new CodeProcess() };
  afterAll(() => Promise.all([children.checker.close(), children.reader.close()]));
  return {
    asker: children.reader.asker,
    solve: (input, options = {}) => solve(input, { ...children, ...options }),
    check: (input, property) => check(input, property, children),
    emit: (form, input, answer?) => emitted(form, input, children.reader.asker, 0, answer),
  };
}

export function toJavaScript(source) {
  const compilerOptions = { module: ts.ModuleKind.CommonJS, target: ts.ScriptTarget.ES2023 };
  return ts.transpileModule(source, { compilerOptions }).outputText;
}

/** What a file exports, as Node runs it. */
export function load(source) {
  const exports = {};
  new Function('exports', toJavaScript(source))(exports);
  return exports;
}

export const entriesOf = ({ properties, tested = [] }) => [...properties, ...tested];

/** The texts of an answer's entries that are not true of these values, which go by name. */
export function rejecting(answer, values) {
  const holds = ({ typescript }) =>
    new Function(...Object.keys(values), `return ${typescript};`)(...Object.values(values));
  return entriesOf(answer)
    .filter((entry) => holds(entry) !== true)
    .map(({ text }) => text);
}
