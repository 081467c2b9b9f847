import {
  type Constructor,
  construct,
  type Example,
  type Integer,
  Integers,
  type Sort,
  type Value,
} from '../../language/index.js';
import { BOOLEAN, itemAt, itemsOf, type JsonCodec, WireError } from './codec.js';

export const INTEGER: JsonCodec<Integer> = {
  encode: (value) => (typeof value === 'bigint' ? String(value) : value),
  decode(json) {
    if (Number.isSafeInteger(json)) return (json as number) + 0;
    if (typeof json === 'string' && /^-?\d+$/.test(json)) return Integers.integer(BigInt(json));
    throw new WireError('an integer');
  },
};

/**
 * An example is one flat array: its values in prefix order, with a constructor as its index.
 * Nothing here recurses, because a list may be longer than the call stack is deep.
 */
export function exampleCodec(sorts: readonly Sort[]): JsonCodec<Example> {
  return { encode: flatten, decode: (json) => rebuild(itemsOf(json), sorts) };
}

function flatten(example: Example): unknown[] {
  const tokens: unknown[] = [];
  const pending = example.toReversed();
  for (let value = pending.pop(); value !== undefined; value = pending.pop()) {
    if (typeof value === 'object') {
      tokens.push(value.tag.index);
      pending.push(...value.fields.toReversed());
    } else tokens.push(typeof value === 'boolean' ? value : INTEGER.encode(value));
  }
  return tokens;
}

function rebuild(tokens: readonly unknown[], sorts: readonly Sort[]): Example {
  const expected = sorts.toReversed();
  const parts = tokens.map((token): Exclude<Value, object> | Constructor => {
    const sort = expected.pop();
    if (!sort) throw new WireError('the end of an example');
    if (sort.kind !== 'data') return scalar(token, sort);
    const tag = itemAt(sort.constructors, token, 'a constructor');
    expected.push(...tag.fields.map((field) => field.sort).reverse());
    return tag;
  });
  if (expected.length > 0) throw new WireError('a value for each variable');
  const values: Value[] = [];
  for (const part of parts.reverse()) {
    if (typeof part !== 'object') values.push(part);
    else values.push(construct(part, values.splice(values.length - part.fields.length).reverse()));
  }
  return values.reverse();
}

export function scalar(token: unknown, sort: Sort): boolean | Integer {
  if (sort.kind === 'bool') return BOOLEAN.decode(token);
  const value = INTEGER.decode(token);
  if (sort.kind === 'bitvec' && BigInt(value) >> BigInt(sort.width) !== 0n) {
    throw new WireError(`a value of ${sort.width} bits`);
  }
  return value;
}
