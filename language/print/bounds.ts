import type { Bounds } from '../result.js';

/** The bounds in words, for the command line and the playground. */
export function showBounds(bounds: Bounds, isCode: boolean, separator = ', '): string {
  const { maxSize, maxDepth, sized, counted } = bounds;
  const also = (more: readonly string[] = []): string =>
    more.length > 0 ? ` (which also limits ${more.join(', ')})` : '';
  const depth = isCode
    ? `loops and recursion up to ${maxDepth} steps`
    : `calls up to depth ${maxDepth}`;
  return [
    ...(maxSize === undefined ? [] : [`inputs up to size ${maxSize}${also(sized)}`]),
    ...(maxDepth === undefined ? [] : [depth + also(counted)]),
  ].join(separator);
}
