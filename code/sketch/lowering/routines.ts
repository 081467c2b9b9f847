import type { ModelFunction } from '../../frontend/model/logic/code.js';
import { word } from '../../frontend/model/logic/symbols.js';
import { Path } from '../../frontend/model/state/path.js';
import { Recursion } from '../../frontend/model/state/recursion.js';
import { holding } from '../../frontend/model/state/references.js';
import type { SymValue } from '../../frontend/model/state/value.js';
import type { Type, UnionType } from '../../frontend/model/types/types.js';
import type { Unit } from '../../frontend/model/unit.js';
import { fieldsOf } from '../../frontend/model/values/conversions.js';
import { construct, integerValue, truthValue } from '../../frontend/model/values/variants.js';
import { fail, type Token } from '../syntax/tokens.js';
import type { FunctionDeclaration, TypedName, TypeName } from '../syntax/tree.js';
import { padded } from './arrays.js';
import { integerOf, valueAs } from './expressions.js';
import {
  type Frame,
  type FunValue,
  type Local,
  outermost,
  Restart,
  read,
  unset,
  withName,
} from './frame.js';
import { RecursionSchemes } from './schemes.js';
import { perform } from './statements.js';

/** A function as a definition: from its inputs and what its callbacks capture, to its outputs. */
export interface Routine {
  readonly callee: FunctionDeclaration;
  readonly recursion: Recursion;
  /** A `ref` parameter is among these only if what it holds at first can matter. */
  readonly inputs: readonly TypedName[];
  /** The `ref` parameters, and then `undefined` if a value is returned. Several make a tuple. */
  readonly outputs: readonly (TypedName | undefined)[];
}

const DEEPEST_CALL = 100;

export function isFunction({ type }: TypedName): boolean {
  return type.at.text === 'fun';
}

export function outputsIn(whole: SymValue, { outputs }: Routine, unit: Unit): SymValue[] {
  if (outputs.length < 2) return outputs.map(() => whole);
  const [variant] = (whole.type as UnionType).variants;
  return fieldsOf({ variant, test: 'true', value: whole }, { unit });
}

/** Translates each function when it is first called. */
export class Routines {
  readonly schemes = new RecursionSchemes();
  private readonly known = new Map<string, Routine>();
  /** Those whose bodies are being read, outermost first. */
  private readonly open: Routine[] = [];
  /** Those that call one further out, whose effect may not be settled. They are not kept. */
  private readonly tentative = new Set<Routine>();

  /** `readRefs` are the `ref` parameters that are known to be inputs too. */
  constructor(private readonly readRefs: Set<TypedName>) {}

  of(
    callee: FunctionDeclaration,
    callbacks: readonly FunValue[],
    frame: Frame,
    at: Token,
  ): Routine {
    const { unit } = frame.types;
    const key = [callee.at.text, ...callbacks.map((callback) => callback.key)].join(' ');
    const known = this.known.get(key);
    if (known) {
      if (this.open.includes(known))
        for (const inner of this.open.slice(this.open.indexOf(known) + 1))
          this.tentative.add(inner);
      return known;
    }
    if (this.open.length > DEEPEST_CALL) fail(at, 'limit', 'these calls nest too deeply to follow');
    const entry = new Path(
      unit,
      { owner: word(callee.at.text), jumps: new Map(), calls: [] },
      callee.at,
    );
    const { routine, inner } = this.prepare(callee, callbacks, outermost(frame), entry);
    this.known.set(key, routine);
    this.open.push(routine);
    try {
      routine.recursion.define((path, leave) => readBody(routine, inner, path, leave));
    } finally {
      this.open.pop();
      this.known.delete(key);
    }
    if (!this.tentative.has(routine)) this.known.set(key, routine);
    const definition = unit.definitions.get(routine.recursion.name) as ModelFunction;
    const notation = (args: readonly string[]) => `${callee.at.text}(${args.join(', ')})`;
    unit.define({ ...this.schemes.simplified(definition, routine, frame.types), notation });
    return routine;
  }

  private prepare(
    callee: FunctionDeclaration,
    callbacks: readonly FunValue[],
    frame: Frame,
    entry: Path,
  ) {
    const { parameters, result } = callee;
    const given = (name: string, type: Type, declaration?: object): Local => {
      const cell = { name, declaration };
      entry.slots.set(cell, { term: entry.unknown(name, type), type });
      return { kind: 'variable', cell, type };
    };
    const isInput = (one: TypedName) => !one.isRef || one.type.length || this.readRefs.has(one);
    const plain = parameters.filter((one) => !isFunction(one));
    let inner: Frame = { ...frame, owner: callee };
    for (const parameter of plain) {
      const { at, isRef } = parameter;
      const type = frame.types.of(parameter.type);
      const onUnset = (): never => {
        this.readRefs.add(parameter);
        throw new Restart();
      };
      const variable: Local = isInput(parameter)
        ? { ...given(at.text, type, at), loops: isRef ? undefined : 0 }
        : { kind: 'variable', cell: { name: at.text, declaration: at }, type, onUnset };
      inner = withName(inner, at.text, variable);
    }
    for (const [i, { at, isRef }] of parameters.filter(isFunction).entries()) {
      if (isRef) fail(at, 'unsupported', 'a `fun` parameter cannot be `ref`');
      const captured = callbacks[i].captured.map(({ cell, type }) => ({
        ...given(cell.name, type, cell.declaration),
        isReadOnly: true,
      }));
      inner = withName(inner, at.text, { ...callbacks[i], captured });
    }
    const recursion = new Recursion(entry, [...entry.slots.keys()]);
    const outputs = [...plain.filter(({ isRef }) => isRef), ...(result ? [undefined] : [])];
    return { routine: { callee, recursion, inputs: plain.filter(isInput), outputs }, inner };
  }
}

function readBody(
  { callee, inputs, outputs }: Routine,
  outer: Frame,
  path: Path,
  exit: (path: Path, value: SymValue) => never,
): void {
  const { unit } = path;
  const variableOf = ({ at }: TypedName) => outer.scope.get(at.text) as Local;
  // The length in the result's type is of the parameters as they were passed.
  const length = { name: 'length' };
  const fitted = (value: SymValue, site: Token, at: Path): SymValue => {
    const type = outer.types.of(callee.result as TypeName);
    return type.kind === 'array'
      ? padded(value, type, at.read(length).term, site, outer.types, at)
      : outer.types.coerce(value, type, site);
  };
  const leave = (at: Path, given?: SymValue, site = callee.at): never => {
    const returned = given && fitted(given, site, at);
    const values = outputs.map((output) =>
      output
        ? read(variableOf(output), at)
        : (returned ??
          fail(callee.at, 'incomplete', 'this function can end without returning a value')),
    );
    if (values.length < 2) return exit(at, values[0] ?? truthValue('true'));
    const type = unit.types.tupleOf(values.map((value) => value.type));
    const tuple = construct(
      type,
      type.variants[0],
      values.map(({ term }) => term),
      unit,
    );
    return exit(at, { ...tuple, reference: holding(values.map(({ reference }) => reference)) });
  };
  const frame = { ...outer, leave };
  for (const parameter of callee.parameters.filter((one) => !isFunction(one))) {
    const { cell, type } = variableOf(parameter);
    if (!inputs.includes(parameter)) path.slots.set(cell, unset(type));
    else if (type.kind === 'array')
      path.slots.set(cell, valueAs(path.read(cell), parameter.type, parameter.at, frame, path));
  }
  if (callee.result?.length)
    path.slots.set(length, integerValue(integerOf(callee.result.length, frame, path)));
  perform([callee.body], frame, path);
  leave(path);
}
