import { partsOf, type Shape, shapesIn } from '../../frontend/signature/shape.js';

export function canMake(shape: Shape): boolean {
  return Number.isFinite(heightOf(shape));
}

export function isRecursive(shape: Shape): boolean {
  return shapesIn(partsOf(shape)).has(shape);
}

const heights = new WeakMap<Shape, number>();

/** How deep its smallest value is. Infinite if it has none. */
export function heightOf(root: Shape): number {
  const known = heights.get(root);
  if (known !== undefined) return known;
  const open = [...shapesIn([root])].filter((shape) => !heights.has(shape)).reverse();
  const of = (shape: Shape): number => heights.get(shape) ?? Number.POSITIVE_INFINITY;
  const estimate = (shape: Shape): number => {
    if (shape.kind === 'opaque') return Number.POSITIVE_INFINITY;
    if (shape.kind === 'union') return Math.min(...shape.options.map(of));
    // A method may give the record that it is a field of, which is made only when it is called.
    if (shape.kind === 'function') return shape.result.kind === 'record' ? 1 : of(shape.result);
    if ('element' in shape) return shape.element.kind === 'opaque' ? of(shape.element) : 1;
    if ('key' in shape) return shape.value.kind === 'opaque' ? of(shape.value) : 1;
    if (shape.kind === 'record' && shape.maker) return 2;
    return Math.max(-1, ...partsOf(shape).map(of)) + 1;
  };
  for (let isChanging = true; isChanging; ) {
    isChanging = false;
    for (const shape of open) {
      const height = estimate(shape);
      isChanging ||= height < of(shape);
      heights.set(shape, height);
    }
  }
  return of(root);
}
