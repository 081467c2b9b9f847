import { ts } from '../../code/frontend/program/compiler.js';
import { check as checkProperty } from '../../server/check.js';
import { emitted } from '../../server/pipeline/load.js';
import { solve as solveProblem } from '../../server/solve.js';
import { checker, reader } from './children.js';

// The whole pipeline, on the warm children.
export const solve = (input, options = {}) => solveProblem(input, { checker, reader, ...options });
export const check = (input, property) => checkProperty(input, property, { checker, reader });
export const emit = (form, input, answer?) => emitted(form, input, reader.asker, 0, answer);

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
