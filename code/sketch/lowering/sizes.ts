import { rangeOf } from '../syntax/ranges.js';
import { fail } from '../syntax/tokens.js';
import { type Expr, partsOf, type Struct, type TypedName } from '../syntax/tree.js';

/** A field that is the length of an array in the same struct, less a constant. */
export interface Size {
  readonly array: TypedName;
  readonly offset: bigint;
}

/** These fields are not stored. So no example has a size that disagrees with its array. */
export function sizesIn({ fields }: Struct): Map<TypedName, Size> {
  const sizes = new Map<TypedName, Size>();
  for (const [i, array] of fields.entries()) {
    const { length } = array.type;
    if (!length) continue;
    requireArithmetic(length);
    const isSum = length.kind === 'binary' && length.at.text === '+';
    const parts = isSum ? length.parts : [length];
    const name = parts.find(({ kind }) => kind === 'name');
    const other = parts.find((part) => part !== name);
    const offset = other ? rangeOf(other)?.low : 0n;
    const field = fields.slice(0, i).find(({ at }) => at.text === name?.at.text);
    const isInteger = field?.type.at.text === 'int' && !field.type.length;
    if (isInteger && offset !== undefined && !sizes.has(field)) sizes.set(field, { array, offset });
  }
  return sizes;
}

/** Anything else could have another value each time that it is evaluated. */
function requireArithmetic(node: Expr): void {
  if (!/^(number|name|unary|binary)$/.test(node.kind))
    fail(
      node.at,
      'unsupported',
      'the length of a field must be arithmetic on the fields before it',
    );
  partsOf(node).forEach(requireArithmetic);
}
