import { isUndefined, optionsOf, type Shape } from '../../frontend/signature/shape.js';
import type { Signature } from '../../frontend/signature/signature.js';
import { name, Use } from '../../infer/vocabulary/expression.js';
import type { ContractScope } from '../../infer/vocabulary/scope.js';
import { WORDS } from '../../infer/vocabulary/table.js';

export interface ScopeOptions {
  /** For each parameter, whether a call can change it. */
  readonly changed: readonly boolean[];
  /** For each parameter, the JavaScript of its default. */
  readonly defaults: readonly (string | undefined)[];
  /** The name under which properties may call the function. */
  readonly ownName?: string;
}

/** A row has the arguments, the result, the arguments after the call, and the function. */
export function scopeOf(
  { parameters, result: shape }: Signature,
  { changed, defaults, ownName }: ScopeOptions,
): ContractScope {
  const { length } = parameters;
  const inputs = parameters.map((parameter, i) => ({
    ...name(parameter.name, parameter.shape, i, Use.input),
    js: defaults[i] && withDefault(parameter.name, parameter.shape, defaults[i]),
  }));
  const result = name('result', shape, length, Use.output);
  const after = parameters.map((one, i) =>
    name(`after.${one.name}`, one.shape, length + 1 + i, Use.output),
  );
  const callee: Shape = {
    kind: 'function',
    parameters: parameters.map((one) => one.shape),
    result: shape,
  };
  const isFree =
    ownName &&
    !inputs.some((one) => one.name === ownName) &&
    !WORDS.some(({ text }) => text.startsWith(`${ownName}(`));
  const self = name(isFree ? ownName : '', callee, 2 * length + 1, Use.self);
  return {
    inputs,
    outputs: [...(isUndefined(shape) ? [] : [result]), ...after.filter((_, i) => changed[i])],
    operations: isFree && !parameters.some(({ isRest }) => isRest) ? [self] : [],
    names: [...inputs, result, ...after, self],
  };
}

function withDefault(parameter: string, shape: Shape, value: string): string {
  const mayBeNull = optionsOf(shape).some(
    (option) => option.kind === 'constant' && option.value === null,
  );
  const isPlain = !mayBeNull && !value.includes('=>');
  return isPlain
    ? `(${parameter} ?? ${value})`
    : `(${parameter} === undefined ? ${value} : ${parameter})`;
}
