import { ProblemError, type ProblemErrorCode } from '../../../language/errors.js';
import type { Sexp } from '../../../language/print/sexp.js';
import type { Subject } from '../program/functions.js';
import { isUndefined, type Shape, showShape } from '../signature/shape.js';
import type { Signature } from '../signature/signature.js';
import { assumeOfArguments } from './arguments.js';
import { LET, type ModelFunction, substitute, withoutHoles } from './logic/code.js';
import { word } from './logic/symbols.js';
import { applied, isCall, isSame } from './logic/terms.js';
import type { Script } from './script.js';
import { follow } from './state/flow.js';
import { Path } from './state/path.js';
import { contentOf, referenceTo, tokensOf } from './state/references.js';
import type { SymValue } from './state/value.js';
import { callClosure } from './syntax/calls.js';
import { assumeOfState, requireAsWritten } from './syntax/constants.js';
import { foreignPart } from './types/shapes.js';
import { holdsMutable } from './types/types.js';
import { convert, explicit } from './values/conversions.js';
import { itemsOf } from './values/lists.js';
import { whole } from './values/numbers.js';
import { asResult, convertWhole } from './values/results.js';
import { constantValue } from './values/variants.js';

/** What a call gives or leaves behind, as a definition with the function's parameters. */
export interface Output {
  readonly name: string;
  readonly shape: Shape;
}

export interface TranslatedFunction {
  readonly result?: Output;
  readonly after: readonly (Output | undefined)[];
  /** The code that all the outputs have in common, over `parameters`. */
  readonly code: Sexp;
  readonly parameters: readonly string[];
}

const OUTPUT = '#output';

/** Throws a `ProblemError` with a place if the function cannot be translated. */
export function translateFunction(
  unit: Script,
  subject: Subject,
  signature: Signature,
  changed: readonly boolean[],
): TranslatedFunction {
  const fault = (code: ProblemErrorCode, message: string) =>
    unit.project.fault(code, message, subject.declaration);
  try {
    unit.steps = 0;
    return readFunction(unit, subject, signature, changed);
  } catch (error) {
    if (error instanceof ProblemError && !error.place) throw fault(error.code, error.message);
    const isTooDeep = error instanceof RangeError && error.message.includes('call stack');
    throw isTooDeep
      ? fault('limit', 'this code is too long or too deeply nested to translate')
      : error;
  }
}

function readFunction(
  unit: Script,
  subject: Subject,
  signature: Signature,
  changed: readonly boolean[],
): TranslatedFunction {
  const { implementation: node, declaration } = subject;
  const { project, shapes, symbols } = unit;
  if (!node)
    throw project.fault(
      'unsupported',
      'this function is made by other code, and has no text of its own',
      declaration,
    );
  const owner = word(subject.name);
  // A function without parameters is written as a bare name, which no variable may hide.
  const name = symbols.global(signature.parameters.length > 0 ? owner : `${owner}.value`);
  const path = new Path(unit, { owner, jumps: new Map(), calls: [] }, node);
  requireAsWritten(subject, path);
  const declared = foreignPart(signature.result) ? undefined : shapes.typeOf(signature.result);
  const parameters: string[] = [];
  const args = signature.parameters.map(
    ({ name, shape, isRest, obstacle, declaration }): SymValue => {
      const foreign = foreignPart(shape);
      if (foreign)
        throw project.fault(
          'unsupported',
          `\`${name}\` has ${describe(foreign)}, which is not translated`,
          declaration ?? node,
        );
      if (obstacle) throw project.fault('unsupported', obstacle, declaration ?? node);
      const type = shapes.typeOf(shape);
      const term = path.unknown(name, type);
      parameters.push(term);
      const value = {
        term,
        type,
        reference: referenceTo(type, { isFixed: true }, { isFixed: true }),
      };
      return isRest ? { ...itemsOf(value, path), isSpread: true } : value;
    },
  );
  if (declared) unit.sortOf(declared);
  const originals = args.map((value, i) => {
    const cell = { name: signature.parameters[i].name, declaration: node };
    // An iterable is used up, and so has no value afterwards. A change inside it spoils the cell.
    if (value.type.kind === 'iterable') {
      if (holdsMutable(value.type)) path.slots.set(cell, { ...value, reference: contentOf(value) });
    } else if (value.reference) path.slots.set(cell, value);
    return cell;
  });
  const code = path.hole;
  const returnsNothing = isUndefined(signature.result);
  // Where the result's type is a guess, a call that returns something else still counts.
  const mistyped = signature.result === signature.wholeResult ? unit.mistyped : 'gap';
  const finish = (value: SymValue, at: Path): SymValue => {
    if (returnsNothing) return constantValue(undefined, unit);
    return declared ? asResult(value, declared, mistyped, at) : explicit(whole(value, at), at);
  };
  let outputs: (SymValue | undefined)[] | undefined;
  follow(() => {
    const value = callClosure({ node }, args, path, { finish });
    const type = declared ?? shapes.typeOf(plainShapeOf(value, path));
    const after = originals.map((cell, i) => {
      const held = path.slots.has(cell) ? path.read(cell) : args[i];
      const now = args[i].type.kind === 'iterable' ? args[i] : held;
      return now === args[i] && !changed[i] ? undefined : convertWhole(now, args[i].type, path);
    });
    outputs = [returnsNothing ? undefined : convert(value, type, path), ...after];
    path.write(OUTPUT);
  });
  if (!outputs) return path.refuse('no call of this returns a value that can be translated');
  const [result, ...after] = outputs;
  if (!outputs.some(Boolean)) path.refuse('this returns nothing and changes no argument');
  assumeOfState(unit);
  const isTouched = args.some(({ reference }) =>
    tokensOf(reference).some((one) => unit.changed.has(one)),
  );
  assumeOfArguments(signature, isTouched || after.some(Boolean), unit);

  const body = withoutHoles(code);
  const define = (as: string, { term, type }: SymValue, shape: Shape): Output => {
    const own = substitute(body, new Map([[OUTPUT, term]]));
    unit.define({ name: as, parameters, sort: unit.sortOf(type), body: own });
    return { name: as, shape };
  };
  const translated = {
    result:
      result && define(name, result, declared ? signature.result : shapes.shapeOf(result.type)),
    after: after.map((value, i) => {
      const { name: own, shape } = signature.parameters[i];
      return value && define(symbols.global(`${owner}.after.${word(own)}`), value, shape);
    }),
    code: body,
    parameters,
  };
  return result && !after.some(Boolean) && absorbRecursion(name, unit)
    ? { ...translated, code: applied(name, parameters) }
    : translated;
}

function describe(shape: Shape): string {
  if (shape.kind === 'unknown') return 'an unknown type';
  return shape.kind === 'function'
    ? 'a callback with any number of arguments'
    : `the type ${showShape(shape)}`;
}

function plainShapeOf({ type }: SymValue, path: Path): Shape {
  const shape = path.unit.shapes.shapeOf(type);
  if (path.unit.classes.size > 0) path.refuse('with classes, the result needs a declared type');
  return foreignPart(shape)
    ? path.refuse('a function that returns a function is not translated')
    : shape;
}

/** A definition that only passes its parameters on to a recursion becomes that recursion. */
function absorbRecursion(name: string, unit: Script): boolean {
  const { parameters, body } = unit.definitions.get(name) as ModelFunction;
  if (!isCall(body, LET) || body[1] !== body[3] || typeof body[2] === 'string') return false;
  const [callee, ...args] = body[2];
  const inner = unit.definitions.get(callee as string);
  const isOwn =
    inner && unit.symbols.entryOf(inner.name)?.wanted === unit.symbols.entryOf(name)?.wanted;
  if (!inner || !isOwn || !isSame(args, [...parameters])) return false;
  const renaming = new Map([[inner.name, name]]);
  unit.define({ ...inner, name });
  for (const other of [...unit.definitions.values()])
    unit.define({ ...other, body: substitute(other.body, renaming) });
  return true;
}
