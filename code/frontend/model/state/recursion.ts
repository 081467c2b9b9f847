import { quoted } from '../../../../language/errors.js';
import type { Sexp } from '../../../../language/print/sexp.js';
import { HOLE, withoutHoles } from '../logic/code.js';
import { applied } from '../logic/terms.js';
import { CODE, isMutable, type Type } from '../types/types.js';
import { convert } from '../values/conversions.js';
import { assumeSizes } from '../values/limits.js';
import { typeFor } from '../values/lists.js';
import { refuseOutside, replace } from './changes.js';
import { type CodeContext, follow, type Label } from './flow.js';
import { Merge } from './merge.js';
import { Path } from './path.js';
import {
  type AliasToken,
  areApart,
  OUTSIDE,
  overlap,
  referenceTo,
  tokensOf,
} from './references.js';
import { Packing } from './regions.js';
import { isSameCallee, type SymValue, type VariableCell } from './value.js';

/** A parameter, or a variable from outside that the function uses. */
interface Input {
  readonly cell: VariableCell;
  /** Keeps the object that was passed, whatever the variable is given later. */
  readonly original: VariableCell;
  readonly tokens: readonly [own: AliasToken, inner: AliasToken];
  /** The first value. A function is the same in every call. */
  readonly first: SymValue;
  type: Type;
}

/** Thrown when the function must be read again with other inputs. */
class Revision {
  constructor(readonly of: Recursion) {}
}

const MOST_ROUNDS = 40;

const OF_ANOTHER_CALL: SymValue = {
  term: 'true',
  type: CODE,
  fault: 'keeps the variables of another call of a recursive function',
};

/**
 * A recursive function as a definition. It gives what the function returns together with all that
 * it changes, which is found by reading it until what a call is taken to do is what the body does.
 */
export class Recursion {
  private readonly inputs: Input[];
  private readonly count: number;
  private readonly returned: Label = { name: 'return' };
  name = '';
  private effect?: { merge: Merge; packing: Packing };

  constructor(
    private readonly caller: Path,
    parameters: readonly VariableCell[],
  ) {
    this.inputs = parameters.map((cell) => this.inputFor(cell));
    this.count = parameters.length;
  }

  /** Whether a call can return, and changes nothing. The definition then gives just the result. */
  get isPure(): boolean {
    const merge = this.effect?.merge;
    const isKept = ({ original }: Input): boolean => !merge?.settledValue(original);
    return merge?.merged.flatMap(({ cells }) => cells).length === 1 && this.inputs.every(isKept);
  }

  get canReturn(): boolean {
    return this.effect !== undefined;
  }

  /** `run` reads the body, with `leave` for its `return`. */
  define(run: (path: Path, leave: NonNullable<CodeContext['leave']>) => void): void {
    const { caller } = this;
    caller.unit.hasLooped = true;
    this.name = caller.unit.symbols.global(caller.around.owner);
    for (let round = 0; round < MOST_ROUNDS; round++) {
      try {
        if (this.read(run)) return;
      } catch (thrown) {
        if (!(thrown instanceof Revision && thrown.of === this)) throw thrown;
        this.effect = undefined;
      }
    }
    caller.refuse('the types in this recursion do not settle');
  }

  call(path: Path, args: readonly SymValue[]): SymValue {
    const given = this.inputs.map(({ cell }, i) => (i < this.count ? args[i] : path.read(cell)));
    const terms = this.inputs.flatMap((input, i) => this.pass(input, given[i], path));
    const code = applied(this.name, terms);
    this.requireApart(given, path);
    if (!this.effect) {
      path.bind(path.unit.symbols.local('done', 'Bool'), code);
      return path.stop('throw');
    }
    const { merge, packing } = this.effect;
    assumeSizes([...this.inputs, ...merge.merged], path);
    const values = merge.values((token) => {
      const i = this.inputs.findIndex(({ tokens }) => tokens.includes(token));
      if (i < 0) return [token];
      return given[i].reference?.[token === this.inputs[i].tokens[0] ? 'own' : 'inner'] ?? [];
    });
    const next = [HOLE];
    path.write(packing.unpack(code, [{ values, body: next }]), next);
    return this.takeEffect(merge, values, given, path);
  }

  /** The body was read as if nothing that it changes were shared. */
  private requireApart(given: readonly SymValue[], path: Path): void {
    const { changed } = path.unit;
    for (const [i, { cell, tokens }] of this.inputs.entries()) {
      const { own = [], inner = [], isTree = true } = given[i].reference ?? {};
      const [isChanged, isChangedInside] = tokens.map((token) => changed.has(token));
      const touched = [...(isChanged ? own : []), ...(isChangedInside ? inner : [])];
      const others = given.flatMap(({ reference }, j) => (j === i ? [] : tokensOf(reference)));
      if (overlap(others, touched) || (isChangedInside && !isTree)) refuseShared(cell, path);
      if (touched.includes(OUTSIDE)) refuseOutside(path);
      for (const token of touched) changed.add(token);
    }
  }

  private countChanged({ unit }: Path): number {
    return this.inputs.flatMap(({ tokens }) => tokens).filter((one) => unit.changed.has(one))
      .length;
  }

  private takeEffect(
    merge: Merge,
    values: SymValue[],
    given: readonly SymValue[],
    path: Path,
  ): SymValue {
    const indexOf = (cell: VariableCell): number =>
      merge.merged.findIndex(({ cells }) => cells.includes(cell));
    const references = given.map(({ reference }) => reference);
    // The body was read as if its inputs had nothing in common.
    const mayShare = (value: SymValue): boolean => {
      const sources = references.filter((one) => overlap(tokensOf(one), tokensOf(value.reference)));
      return !areApart(sources) || sources.some((one) => one?.isTree === false);
    };
    for (const [k, value] of values.entries()) {
      if (value.reference && mayShare(value))
        values[k] = { ...value, reference: { ...value.reference, isTree: false } };
    }
    for (const [i, { cell, original }] of this.inputs.entries()) {
      const [k, old] = [indexOf(original), references[i]];
      if (merge.settledValue(original)?.fault)
        path.refuse(`the changes to ${quoted(cell.name)} in this recursion cannot be followed`);
      if (k < 0 || !old) continue;
      const now = values[k].reference ?? old;
      const touched = now.isChangedInside ? tokensOf(old) : old.own;
      const isShared = references.some((other, j) => j !== i && overlap(tokensOf(other), touched));
      if (isShared || (now.isChangedInside && !old.isTree)) refuseShared(cell, path);
      const reference = { ...now, isChangedInside: now.isChangedInside || old.isChangedInside };
      values[k] = replace(path, given[i], { ...values[k], reference }, touched);
    }
    const outcomeOf = (cell: VariableCell): SymValue | undefined =>
      merge.settledValue(cell) ?? values[indexOf(cell)];
    for (const { cell } of this.inputs.slice(this.count)) {
      const value = outcomeOf(cell);
      if (value) path.slots.set(cell, this.isOwnClosure(value) ? OF_ANOTHER_CALL : value);
    }
    const result = outcomeOf(this.returned) as SymValue;
    return result.fault || result.callee
      ? path.refuse('a recursion that returns a function is not translated')
      : result;
  }

  private pass(input: Input, value: SymValue, path: Path): Sexp[] {
    if (value.callee || input.first.callee) {
      if (!isSameCallee(value.callee, input.first.callee))
        path.refuse('this recursion passes on another function than it was given');
      return [];
    }
    const type = typeFor([value], input.type, path);
    if (type === input.type) return [convert(value, type, path).term];
    input.type = type;
    throw new Revision(this);
  }

  /** All calls have one scope in the model, so a function that one makes cannot go to another. */
  private isOwnClosure({ callee }: SymValue): boolean {
    const { scope } = this.caller.around;
    return typeof callee === 'object' && !!scope && callee.scope?.find(scope.node) === scope;
  }

  private inputFor(cell: VariableCell): Input {
    const { caller } = this;
    const first = caller.read(cell);
    if (this.isOwnClosure(first)) caller.refuse(`${quoted(cell.name)} ${OF_ANOTHER_CALL.fault}`);
    const type = first.callee
      ? first.type
      : typeFor([first], caller.unit.types.unionOf([]), caller);
    return {
      cell,
      original: { name: cell.name },
      tokens: [
        { isFixed: true, mayBeShared: true },
        { isFixed: true, mayBeShared: true },
      ],
      first,
      type,
    };
  }

  /** Whether the body does what its calls were taken to do. */
  private read(run: Parameters<Recursion['define']>[0]): boolean {
    const { unit, around, at } = this.caller;
    const miss = (cell: VariableCell): never => {
      this.inputs.push(this.inputFor(cell));
      throw new Revision(this);
    };
    const start = new Path(unit, { ...around, miss, caught: undefined }, at);
    const parameters: string[] = [];
    for (const { cell, original, tokens, first, type } of this.inputs) {
      const term = first.callee ? undefined : start.unknown(cell.name, type);
      const value = term ? { term, type, reference: referenceTo(type, ...tokens) } : first;
      if (term) parameters.push(term);
      start.slots.set(cell, value);
      if (isMutable(type)) start.slots.set(original, value);
    }
    const outer = this.inputs.slice(this.count).map(({ cell }) => cell);
    this.returned.cells = new Set([...this.inputs.map(({ original }) => original), ...outer]);
    const changed = this.countChanged(start);
    const body = start.fork();
    const code = body.hole;
    follow(() => run(body, (path, value) => path.jump(this.returned, value)));
    const paths = start.exits.map(({ path }) => path);
    const merge =
      paths.length > 0
        ? new Merge(start, paths, { to: this.returned, isSelfContained: true })
        : undefined;
    const effect = merge && { merge, packing: new Packing(start, [{ name: 'return', merge }]) };
    const isSettled = merge?.key === this.effect?.merge.key && changed === this.countChanged(start);
    this.effect = effect;
    if (!isSettled) return false;
    for (const path of paths) effect?.packing.pack(0, path);
    unit.define({
      name: this.name,
      parameters,
      sort: effect?.packing.sort ?? 'Bool',
      body: withoutHoles(code),
      isProgram: true,
      mayDiverge: true,
    });
    return true;
  }
}

function refuseShared({ name }: VariableCell, path: Path): never {
  return path.refuse(`this call changes ${quoted(name)}, which may share an array or an object`);
}
