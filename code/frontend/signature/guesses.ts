// The types that a parameter may have, where the code states none.
import type TS from 'typescript';
import { ts } from '../program/compiler.js';
import { isTypeScript } from '../program/sources.js';
import { Nodes } from './nodes.js';
import { refined } from './refine.js';
import { hasUnknown, withKnown } from './rewrite.js';
import {
  arrayOf,
  BOOLEAN,
  DATE,
  isNullish,
  isUndefined,
  NULL,
  NUMBER,
  optionsOf,
  recordOf,
  type Shape,
  STRING,
  shapesIn,
  showShape,
  TABLE,
  UNDEFINED,
  UNKNOWN,
  unionOf,
} from './shape.js';
import type { ShapeReader } from './shape-reader.js';
import type { Parameter, Signature } from './signature.js';
import { TypeContext } from './type-context.js';
import { Usage } from './usage.js';

const CALLBACK: Shape = { kind: 'function', parameters: [NUMBER], result: NUMBER };
export const USUAL: readonly Shape[] = [
  NUMBER,
  STRING,
  arrayOf(NUMBER),
  arrayOf(STRING),
  arrayOf(arrayOf(NUMBER)),
  TABLE,
  CALLBACK,
  BOOLEAN,
];
/** For code that shows little, such as that it reads by index, which suits a text and a table too. */
const BY_NAME: readonly [RegExp, Shape][] = [
  [/^(s|str|string|text|word|sentence|name)[12AB]?$/, STRING],
  [/^(obj|object|dict|dictionary)[12AB]?$/, TABLE],
  [/^(keys|props|words|strings)[12AB]?$/, arrayOf(STRING)],
  [/^(arr|array|list|items|xs)[12AB]?$/, arrayOf(NUMBER)],
];
const INNER = [NUMBER, STRING, arrayOf(NUMBER), recordOf({ a: NUMBER, b: NUMBER }), CALLBACK, DATE];

/** For each parameter, the types to try, the likeliest first. */
export function guessesFor(
  { parameters }: Pick<Signature, 'parameters'>,
  code: readonly TS.Node[],
  reader: ShapeReader,
): Shape[][] {
  if (!parameters.some(({ shape }) => hasUnknown(shape)))
    return parameters.map(({ shape }) => [shape]);
  const { checker, main } = reader.project;
  const context = isTypeScript(main.fileName) ? new TypeContext(reader, code) : undefined;
  const usage = new Usage(checker, context);
  const nodes = Nodes.in(code, new Usage(checker), checker);
  const uses = parameters.map(({ shape, declaration }) => {
    const used = declaration && hasUnknown(shape) ? usage.of(declaration) : shape;
    return nodes && used !== shape ? nodes.within(used) : used;
  });
  // A root may go straight into a queue, and show nothing of itself.
  const isRootless = nodes && !shapesIn(uses).has(nodes.shape);
  if (isRootless && /^(unknown|boolean)$/.test(uses[0].kind)) uses[0] = nodes.shape;
  // Code that asks its values what they are expects several types of them.
  const tested = context?.testedTypes.filter(({ kind }) => kind !== 'function') ?? [];
  const inner = tested.every(isNullish) ? INNER : [unionOf([NUMBER, STRING, ...tested]), ...INNER];
  return parameters.map((parameter, i) => candidatesFor(parameter, uses[i], inner));
}

function candidatesFor(parameter: Parameter, used: Shape, inner: readonly Shape[]): Shape[] {
  const { name, shape, declaration, isOptional, isDefaulted } = parameter;
  if (!hasUnknown(shape)) return [shape];
  const filled = (open: Shape): Shape[] => inner.map((one) => withKnown(open, one));
  let all: Shape[];
  if (shape.kind === 'unknown') {
    const isVague = used.kind === 'unknown' || (used.kind === 'array' && used.element === UNKNOWN);
    const named = BY_NAME.filter(([pattern]) => isVague && pattern.test(name)).map(
      ([, one]) => one,
    );
    all = [...named, ...(used.kind === 'unknown' ? [] : filled(used)), ...USUAL];
    if (isOptional && !isDefaulted) all = all.map((one) => unionOf([one, UNDEFINED]));
    // A union with a type that did not resolve is `any` as a whole.
    const written =
      declaration?.type && ts.isUnionTypeNode(declaration.type) ? declaration.type.types : [];
    if ([declaration?.initializer, ...written].some((node) => node?.getText() === 'null'))
      all = all.map((one) => unionOf([one, NULL]));
  } else {
    const narrower = refined(withCallsAsUsed(shape, used), used);
    all = [...(narrower === shape ? [] : filled(narrower).slice(0, 1)), ...filled(shape)];
  }
  // A named type reads the same whatever is inside it.
  const texts = all.map((one, i) => (shape.kind === 'unknown' ? showShape(one) : i));
  return all.filter((_, i) => texts.indexOf(texts[i]) === i);
}

/** The type `Function` takes any arguments, of which a property could say nothing. */
function withCallsAsUsed(shape: Shape, used: Shape): Shape {
  const isBare = (one: Shape) => one.kind === 'function' && one.rest?.kind === 'unknown';
  const called = used.kind === 'function' ? used : CALLBACK;
  const options = optionsOf(shape);
  return options.some(isBare) ? unionOf(options.map((one) => (isBare(one) ? called : one))) : shape;
}

/** Callers see only the overloads, so those say what the implementation's `any` stands for. */
export function withOverloadTypes(signature: Signature): Signature {
  if (signature.overloads.length === 0) return signature;
  const overloads = signature.overloads.map(({ parameters, rest }) => ({
    parameters: parameters.map((shape) => withKnown(shape, NUMBER)),
    rest: rest && withKnown(rest, NUMBER),
  }));
  const parameters = signature.parameters.map((parameter, i) => {
    if (!hasUnknown(parameter.shape)) return parameter;
    const given = overloads.flatMap(({ parameters: own, rest }) => {
      if (parameter.isRest) return [...own.slice(i), ...(rest ? [rest] : [])];
      return own[i] ?? (rest ? [rest, UNDEFINED] : UNDEFINED);
    });
    const passed = given.filter((one) => !parameter.isDefaulted || !isUndefined(one));
    const shape = passed.length > 0 ? unionOf(passed) : NUMBER;
    return { ...parameter, shape: parameter.isRest ? arrayOf(shape) : shape };
  });
  return { ...signature, parameters, overloads };
}
