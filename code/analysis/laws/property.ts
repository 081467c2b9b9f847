import { isScalar, optionsOf, outlineOf } from '../../frontend/signature/shape.js';
import type { Analysis } from '../analysis.js';
import { attempt } from '../attempt.js';
import { exportsIn } from '../claims/exports.js';
import { mentionsIn } from '../claims/rename.js';
import { readLaw, substituted } from './equation.js';
import { operandsOf } from './operands.js';

/**
 * A property that calls other exports, as a law: `unpack(result) = xs` is `unpack(pack(xs)) = xs`.
 * Nothing, unless that law would be about the same calls.
 */
export function lawOfProperty(text: string, analysis: Analysis): string | null {
  const { project, subject, signature, runner, operation } = analysis;
  const mentioned = exportsIn([text], project);
  if (mentioned.size === 0 || !runner?.isInteger || operation.input.given) return null;
  const operands = operandsOf(project);
  const own = operands.find((one) => one.subject.declaration === subject.declaration);
  if (!own || own.obstacle || own.parameters.length < signature.parameters.length) return null;
  // Two calls would give two objects, where the property speaks of one.
  const uses = mentionsIn(text).filter((one) => one.text === 'result');
  if (uses.length > 1 && !optionsOf(own.result).every(isScalar)) return null;
  const call = `${own.name}(${own.parameters.map(({ name }) => name).join(', ')})`;
  const stated = substituted(text, [['result', call]]);
  const law = attempt(() => readLaw(stated, project));
  if (!law?.innermost.includes(call)) return null;
  const isAlike = law.variables.every(({ name, callee, position }) => {
    const ours = own.parameters.find((one) => one.name === name);
    const theirs = operands.find((one) => one.subject.declaration === callee.declaration)
      ?.parameters[position];
    return ours && theirs && outlineOf(ours.shape) === outlineOf(theirs.shape);
  });
  const hasNoWord = [...law.callees.keys()].every(
    (name) => name === own.name || mentioned.has(name),
  );
  return isAlike && hasNoWord ? stated : null;
}
