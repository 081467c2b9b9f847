import type { Sexp } from '../../../../language/print/sexp.js';
import { isSame, not } from '../logic/terms.js';
import { CODE, isMutable, type Type, type TypeVariant } from '../types/types.js';
import { commonType, convert } from '../values/conversions.js';
import { inFull } from '../values/lists.js';
import { construct } from '../values/variants.js';
import type { Bound } from './facts.js';
import type { Label } from './flow.js';
import { boundsAmong, type CommonBound, measureOf } from './measures.js';
import type { Path } from './path.js';
import type { AliasToken, PartKey, Reference } from './references.js';
import { isSameCallee, type SymValue, type VariableCell } from './value.js';

/** Cells that get one new value where paths meet: there are several only if they hold one object. */
interface Merged {
  readonly cells: readonly VariableCell[];
  readonly type: Type;
  readonly variants: readonly TypeVariant[];
  /** Present if it is an array that is being filled to this size on every path. */
  readonly size?: Sexp;
  /** Its value on each path. */
  readonly values: readonly SymValue[];
}

/** What holds on all of some paths that have come from one start. */
export class Merge {
  readonly merged: Merged[] = [];
  private readonly cells: readonly VariableCell[];
  /** Cells that have changed, but whose value needs no new term. */
  private readonly settled = new Map<VariableCell, SymValue>();
  /** For each merged value, what it and what its inside may be. A string names a new token. */
  private readonly tokens: (readonly [Set<AliasToken | string>, Set<AliasToken | string>])[];
  private bounds: readonly CommonBound[] = [];

  constructor(
    private readonly start: Path,
    private readonly paths: readonly Path[],
    /** Where the paths go, and whether no value may be taken over from the start. */
    { to, isSelfContained = false }: { to?: Label; isSelfContained?: boolean } = {},
  ) {
    const brings = to && paths.every(({ slots }) => slots.has(to));
    this.cells = [...start.slots.keys()].filter((cell) => to?.cells?.has(cell) ?? true);
    const earlier = new Set(isSelfContained ? [] : start.slots.values());
    const kept = new Set<AliasToken>();
    for (const cell of brings ? [to, ...this.cells] : this.cells) {
      const values = paths.map(({ slots }) => slots.get(cell) as SymValue);
      const [first] = values;
      const isAgreed = values.every((value) => value === first);
      if (isAgreed && (first === start.slots.get(cell) || earlier.has(first))) {
        if (first !== start.slots.get(cell)) this.settled.set(cell, first);
        for (const token of [first.reference?.own, first.reference?.inner].flat())
          if (token) kept.add(token);
      } else this.add(cell, values);
    }
    this.tokens = this.merged.map(() => [new Set(), new Set()]);
    for (const i of paths.keys()) this.groupTokens(i, kept);
  }

  /** Two merges from one start have the same key if they say the same. */
  get key(): string {
    const { types } = this.start.unit;
    const id = (thing: unknown) => (typeof thing === 'string' ? thing : types.idOf(thing));
    return JSON.stringify([
      [...this.settled].map(([cell, { fault, type }]) => [id(cell), fault ? '' : id(type)]),
      this.merged.map(({ cells, type, variants, size }, i) => [
        cells.map(id),
        size !== undefined,
        id(this.placeOf(this.merged[i])?.[0]),
        id(type),
        variants.map(id).sort(),
        this.tokens[i].map((tokens) => [...tokens].map(id).sort()),
        this.flagsOf(i),
      ]),
      this.bounds,
    ]);
  }

  get sorts(): Sexp[] {
    return this.merged.map(({ type }) => this.start.unit.sortOf(type));
  }

  /** What a path brings along. That may write checks on it. */
  termsOn(path: Path): Sexp[] {
    return this.merged.map(({ cells, type, size }) => {
      const value = path.slots.get(cells[0]) as SymValue;
      return convert(size ? value : inFull(value, path), type, path).term;
    });
  }

  /** Finds how the merged integers and lengths compare. A loop's first path is its entry. */
  withBounds(isLoop: boolean): this {
    this.bounds = boundsAmong(this.merged, this.start, this.paths, isLoop);
    return this;
  }

  /** New values for what is merged, whose symbols the caller will bind. */
  values(outer: (token: AliasToken) => readonly AliasToken[] = (token) => [token]): SymValue[] {
    const made = new Map<string, AliasToken>();
    const tokensFor = (token: AliasToken | string): readonly AliasToken[] => {
      if (typeof token !== 'string') return outer(token);
      if (!made.has(token)) made.set(token, {});
      return [made.get(token) as AliasToken];
    };
    return this.merged.map(({ cells, type, size }, i) => {
      const [own, inner] = this.tokens[i].map((tokens) => [
        ...new Set([...tokens].flatMap(tokensFor)),
      ]);
      const reference: Reference | undefined = isMutable(type)
        ? { own, inner, ...this.flagsOf(i) }
        : undefined;
      const { name } = cells.find(({ declaration }) => declaration) ?? cells[0];
      return {
        term: this.start.unknown(name === 'return' ? 'returned' : name, type),
        type,
        size,
        reference,
      };
    });
  }

  /** Gives the merged state to a path that has the state of the start. */
  enter(path: Path, values: readonly SymValue[]): void {
    for (const [cell, value] of this.settled) path.slots.set(cell, value);
    for (const [i, { cells }] of this.merged.entries())
      for (const cell of cells) path.slots.set(cell, values[i]);
    for (const [i, merged] of this.merged.entries()) {
      const { cells, type, variants } = merged;
      const [holder, spot] = this.placeOf(merged) ?? [];
      const [whole, { reference }] = [holder && path.slots.get(holder), values[i]];
      if (whole?.reference && !whole.size && spot && reference) {
        const placed = { ...values[i], reference: { ...reference, place: { ...spot, whole } } };
        for (const cell of cells) path.slots.set(cell, placed);
      }
      if (type.kind !== 'union') continue;
      for (const other of type.variants.filter((variant) => !variants.includes(variant)))
        path.assume(not(path.unit.datatypes.test(type, other, values[i].term)));
    }
    const termOf = (side: number | Sexp): Sexp =>
      typeof side === 'number' ? (measureOf(values[side], path) as Sexp) : side;
    path.facts = path.facts.bounding(
      this.bounds.map(([a, b, by]): Bound => [termOf(a), termOf(b), by]),
    );
  }

  settledValue(cell: VariableCell): SymValue | undefined {
    return this.settled.get(cell);
  }

  private flagsOf(i: number) {
    const references = this.merged[i].values.flatMap(({ reference }) => reference ?? []);
    return {
      isTree: references.every(({ isTree }) => isTree),
      isChangedInside: references.some(({ isChangedInside }) => isChangedInside),
    };
  }

  private add(cell: VariableCell, given: readonly SymValue[]): void {
    const [{ size: first }] = given;
    const size =
      first && this.start.isOld(first) && given.every((one) => one.size && isSame(one.size, first))
        ? first
        : undefined;
    const values = size ? given : given.map((value, k) => inFull(value, this.paths[k]));
    const settled = values.find(({ fault }) => fault) ?? functionAmong(values);
    if (settled) return void this.settled.set(cell, settled);
    const twin = this.merged.find((other) =>
      other.values.every((value, i) => value.reference && value.reference === values[i].reference),
    );
    if (twin) return void (twin.cells as VariableCell[]).push(cell);
    const { type, variants } = commonType(values, this.paths);
    const [only, other] = type.kind === 'union' ? type.variants : [];
    if (only?.form === 'constant' && !other && !values.some(({ present }) => present))
      this.settled.set(cell, construct(type, only, [], this.start.unit));
    else this.merged.push({ cells: [cell], type, variants, size, values });
  }

  /** Where a merged object lies on every path, as a spot in what a cell holds. */
  private placeOf({ values }: Merged): readonly [VariableCell, PartKey] | undefined {
    const places = values.map(({ reference }) => reference?.place);
    const [spot] = places;
    if (!spot || !this.start.isOld(spot.key) || spot.isUnsure) return undefined;
    const cell = this.cells.find((one) =>
      places.every(
        (place, k) =>
          place &&
          !place.isUnsure &&
          isSame(place.key, spot.key) &&
          this.paths[k].slots.get(one)?.reference === place.whole.reference,
      ),
    );
    return cell && [cell, spot];
  }

  /** A token is named after those that hold it, so that what is shared on no path stays apart. */
  private groupTokens(path: number, kept: ReadonlySet<AliasToken>): void {
    const holders = new Map<AliasToken, (readonly [number, number])[]>();
    for (const [i, { values }] of this.merged.entries()) {
      const { own = [], inner = [] } = values[path].reference ?? {};
      for (const [level, tokens] of [own, inner].entries())
        for (const token of tokens) holders.set(token, [...(holders.get(token) ?? []), [i, level]]);
    }
    for (const [token, all] of holders) {
      const name = token.isFixed || kept.has(token) ? token : all.join(' ');
      for (const [i, level] of all) this.tokens[i][level].add(name);
    }
  }
}

function functionAmong(values: readonly SymValue[]): SymValue | undefined {
  const [first] = values;
  if (!values.some(({ callee }) => callee)) return undefined;
  if (values.every(({ callee }) => isSameCallee(callee, first.callee))) return first;
  return { term: 'true', type: CODE, fault: 'may be one of several functions' };
}
