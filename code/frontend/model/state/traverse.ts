import { plus } from '../logic/terms.js';
import { elementAt } from '../values/elements.js';
import type { ListValue } from '../values/lists.js';
import { integerValue } from '../values/variants.js';
import type { Label } from './flow.js';
import type { Path } from './path.js';
import { type LoopPlan, repeat } from './repeat.js';
import type { SymValue, VariableCell } from './value.js';

export interface Visit {
  readonly element: SymValue;
  readonly index: SymValue;
  readonly array: SymValue;
  /** Where to jump to leave the loop. */
  readonly end: Label;
}

export interface Traversal extends Pick<LoopPlan, 'kind' | 'last' | 'isDead'> {
  readonly over: ListValue;
  /** What the list was taken from, if that is another value. It must not change either. */
  readonly source?: SymValue;
  readonly isBackwards?: boolean;
  /** How many elements are passed over at the start. */
  readonly skipped?: number;
  visit(path: Path, visit: Visit): void;
}

/** A loop with one turn for each element. Gives the value with which it ends. */
export function traverse(path: Path, plan: Traversal): SymValue | undefined {
  const { kind, last, isBackwards, skipped = 0, source } = plan;
  const array = path.name(plan.over, 'items') as ListValue;
  const [held, origin, counter]: VariableCell[] = [
    { name: 'items' },
    { name: 'items' },
    { name: 'index' },
  ];
  const step = isBackwards ? -1 : 1;
  path.slots
    .set(held, array)
    .set(origin, source?.type.kind === 'iterable' ? array : (source ?? array));
  path.slots.set(
    counter,
    integerValue(isBackwards ? plus(['length', array.term], -1 - skipped) : `${skipped}`),
  );
  const before = new Map(path.slots);
  const value = repeat(path, {
    kind,
    last,
    walk: { list: array.term, element: array.type.element, counter, step },
    isDead: (cell) => cell === counter || plan.isDead?.(cell) === true,
    turn(inner, end) {
      const index = inner.read(counter);
      plan.visit(inner, { element: elementAt(array, index.term, inner), index, array, end });
      if ([held, origin].some((cell) => inner.slots.get(cell) !== before.get(cell)))
        inner.refuse('this may change an array or a collection while it goes through it');
      inner.slots.set(counter, integerValue(plus(index.term, step)));
    },
  });
  for (const cell of [held, origin, counter]) path.slots.delete(cell);
  return value;
}

/** A traversal that carries a value from turn to turn, and gives the last one. */
export function fold(
  path: Path,
  plan: Omit<Traversal, 'visit'>,
  first: SymValue,
  next: (total: () => SymValue, visit: Visit, path: Path) => SymValue,
): SymValue {
  const total = { name: 'total' };
  path.slots.set(total, path.name(first, total.name));
  traverse(path, {
    ...plan,
    visit: (inner, visit) =>
      inner.slots.set(
        total,
        inner.name(
          next(() => inner.read(total), visit, inner),
          total.name,
        ),
      ),
  });
  const value = path.read(total);
  path.slots.delete(total);
  return value;
}
