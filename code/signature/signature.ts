import type TS from 'typescript';
import { Names } from '../../language/core/names.js';
import { ts } from '../program/compiler.js';
import { hasBody, type Subject } from '../program/functions.js';
import { hasSureDefault } from './defaults.js';
import {
  arrayOf,
  isUndefined,
  NUMBER,
  optionsOf,
  type Shape,
  showShape,
  UNDEFINED,
  UNKNOWN,
  unionOf,
  without,
} from './shape.js';
import type { ShapeReader } from './shape-reader.js';

export interface Parameter {
  /** What properties call it. */
  readonly name: string;
  /** An array for a rest parameter. With `undefined` if it is optional and has no sure default. */
  readonly shape: Shape;
  readonly isRest: boolean;
  /** Whether a call may leave it out. */
  readonly isOptional: boolean;
  /** Whether leaving it out is the same as passing some value of its type. */
  readonly isDefaulted: boolean;
  readonly declaration?: TS.ParameterDeclaration;
}

/** What a function takes and gives. */
export interface Signature {
  readonly parameters: readonly Parameter[];
  /** The arguments that each overload allows. Empty if there are no overloads. */
  readonly overloads: readonly { readonly parameters: readonly Shape[]; readonly rest?: Shape }[];
  /** For an async function, what it resolves to. */
  readonly result: Shape;
  /** Whether it returns a promise. */
  readonly isAsync?: boolean;
}

/** Properties have other uses for these. */
const RESERVED = ['result', 'after'];

export function signatureOf(
  subject: Subject,
  reader: ShapeReader,
  checker: TS.TypeChecker,
): Signature {
  const { implementation, signatures } = subject;
  const isOverloaded = signatures.length > 1;
  const own = implementation && checker.getSignatureFromDeclaration(implementation);
  // A constant's own type says more than the function in it, which takes its types from there.
  const signature = isOverloaded && own ? own : signatures[signatures.length - 1];
  const declarations =
    implementation?.parameters.filter(({ name }) => name.getText() !== 'this') ?? [];
  const names = new Names(RESERVED, '_');
  const parameters = signature.parameters.map((symbol, i): Parameter => {
    const typed = symbol.valueDeclaration;
    const written = typed && ts.isParameter(typed) ? typed : undefined;
    // A wrapped function has no implementation of its own, but its parameters are still written out.
    const isWritten = !implementation && written && hasBody(written.parent);
    const declaration: TS.ParameterDeclaration | undefined = isWritten ? written : declarations[i];
    const { name: pattern } = declaration ?? written ?? {};
    const name = pattern && ts.isIdentifier(pattern) ? pattern.text : `argument${i + 1}`;
    const isRest = written !== undefined && ts.isRestParameter(written);
    const isOptional = written !== undefined && !isRest && isMarkedOptional(written);
    const declared = reader.parameter(symbol);
    const isDefaulted = declaration !== undefined && hasSureDefault(declaration, checker);
    let shape = isOptional ? unionOf([declared, UNDEFINED]) : declared;
    if (isDefaulted) shape = without(shape, isUndefined);
    if (isRest && shape.kind !== 'array' && shape.kind !== 'tuple') shape = arrayOf(shape);
    return { name: names.fresh(name), shape, isRest, isOptional, isDefaulted, declaration };
  });
  const result = reader.read(signature.getReturnType());
  return {
    parameters,
    overloads: isOverloaded ? signatures.map((overload) => reader.parametersOf(overload)) : [],
    result: asResult(result.kind === 'promise' ? result.value : result),
    isAsync: result.kind === 'promise',
  };
}

function asResult(shape: Shape): Shape {
  // The checker infers `{}` or `never[]` for what is filled after it is made.
  const isBlank = (one: Shape) =>
    (one.kind === 'record' && !one.maker && one.fields.length === 0) ||
    showShape(one) === 'never[]';
  if (optionsOf(shape).some(isBlank)) return UNKNOWN;
  // No typed array can be made, but one that is returned can be read.
  const isTyped =
    shape.kind === 'opaque' && /^(Uint|Int|Float)\d+(Clamped)?Array$/.test(shape.name);
  return isTyped ? { kind: 'iterable', element: NUMBER } : shape;
}

function isMarkedOptional(parameter: TS.ParameterDeclaration): boolean {
  const isBracketed = ts
    .getJSDocParameterTags(parameter)
    .some(
      ({ isBracketed, typeExpression }) =>
        isBracketed || (typeExpression && ts.isJSDocOptionalType(typeExpression.type)),
    );
  return Boolean(parameter.questionToken || parameter.initializer || isBracketed);
}
