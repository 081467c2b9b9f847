import {
  cartesian,
  type Datatype,
  isRecursiveSort,
  type List,
  listConstructors,
  recursesTo,
  type Sort,
} from '../../language/index.js';
import type { Gate } from '../circuit/gate.js';
import type { OneHotCircuit } from '../circuit/one-hot-circuit.js';
import type { FreshValues } from '../symbolic/fresh.js';
import { type GuardedUnion, type Symbolic, type Values, variantOf } from '../symbolic/values.js';

/**
 * What is left of a table without its contents: the length of a list, the value of a counter, or the
 * layout of each field of a record. `null` leaves a part open.
 */
export type TableLayout = number | null | readonly TableLayout[];

/** A value has the layout exactly when the guard holds. */
export interface GuardedLayout {
  /** The layout as text. */
  readonly name: string;
  readonly layout: TableLayout;
  readonly guard: Gate;
}

export function isRecord(sort: Sort): sort is Datatype {
  return sort.kind === 'data' && sort.constructors.length === 1 && !recursesTo(sort, sort);
}

/** Whether a layout bounds a value's size: it is lists of entries of a fixed size, and other such fields. */
export function hasLayouts(sort: Sort): boolean {
  if (isRecord(sort)) return sort.constructors[0].fields.every((field) => hasLayouts(field.sort));
  return !isRecursiveSort(listConstructors(sort)?.cons.fields[0].sort ?? sort);
}

/** Every layout that the value can have, and perhaps others. */
export function layoutsOf(value: Symbolic, circuit: OneHotCircuit): GuardedLayout[] {
  return casesOf(value, circuit).map((own) => ({ ...own, name: JSON.stringify(own.layout) }));
}

type LayoutCase = Omit<GuardedLayout, 'name'>;

function casesOf(value: Symbolic, circuit: OneHotCircuit): LayoutCase[] {
  const open = [{ layout: null, guard: circuit.true }];
  if (value.kind !== 'union')
    return value.span
      ? [...circuit.oneHot(value)].map(([layout, guard]) => ({ layout, guard }))
      : open;
  const [{ tag, fields }] = value.variants;
  if (isRecord(tag.datatype))
    return cartesian(fields.map((field) => casesOf(field, circuit))).map((parts) => ({
      layout: parts.map(({ layout }) => layout),
      guard: circuit.all(parts.map(({ guard }) => guard)),
    }));
  const list = listConstructors(tag.datatype);
  return list ? lengthsOf(value, list, circuit) : open;
}

function lengthsOf(whole: GuardedUnion, { nil, cons }: List, circuit: OneHotCircuit) {
  const lengths: LayoutCase[] = [];
  let isReached = circuit.true;
  for (let rest: Symbolic | undefined = whole, length = 0; rest; length++) {
    const end = variantOf(rest, nil);
    if (end) lengths.push({ layout: length, guard: circuit.and(isReached, end.guard) });
    isReached = circuit.and(isReached, circuit.not(end?.guard ?? circuit.false));
    rest = variantOf(rest, cons)?.fields[1];
  }
  return lengths;
}

/** Any value of the layout. */
export function freshWith(
  layout: TableLayout,
  sort: Sort,
  fresh: FreshValues,
  values: Values,
): Symbolic {
  if (layout === null) return fresh.makeNonempty(sort);
  if (sort.kind !== 'data') return values.circuit.integer(layout as number);
  if (typeof layout === 'number') return fresh.makeExactly(sort, layout) as Symbolic;
  const [tag] = sort.constructors;
  return values.construct(
    tag,
    layout.map((part, i) => freshWith(part, tag.fields[i].sort, fresh, values)),
  );
}
