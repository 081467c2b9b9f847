import {
  construct,
  type Example,
  elementsOf,
  listConstructors,
  listOf as listValue,
  Names,
  type Problem,
  type Sort,
  type Value,
} from '../../language/index.js';
import { fieldsOf, itemsOf, type JsonCodec, record, WireError } from '../wire/codec.js';
import { scalar } from '../wire/examples.js';

/**
 * An example for people to read: an object with a key for each variable. A list is an array, and
 * any other data is an object whose one key is its constructor, as in `{ "node": [ … ] }`.
 */
export function namedExampleCodec({ variables }: Problem): JsonCodec<Example> {
  const names = new Names();
  const keys = variables.map((variable) => names.of(variable));
  const codec = record<Record<string, Value>>(
    Object.fromEntries(variables.map(({ sort }, i) => [keys[i], valueCodec(sort)])),
  );
  return {
    encode: (example) => codec.encode(Object.fromEntries(keys.map((key, i) => [key, example[i]]))),
    decode(json) {
      const values = codec.decode(json);
      return keys.map((key) => values[key]);
    },
  };
}

function valueCodec(sort: Sort): JsonCodec<Value> {
  return { encode: encodeValue, decode: (json) => decodeValue(json, sort) };
}

function encodeValue(value: Value): unknown {
  if (typeof value !== 'object') return typeof value === 'bigint' ? String(value) : value;
  if (listConstructors(value.tag.datatype)) return elementsOf(value).map(encodeValue);
  return { [tagNames(value.tag.datatype)[value.tag.index]]: value.fields.map(encodeValue) };
}

function decodeValue(json: unknown, sort: Sort): Value {
  if (sort.kind !== 'data') return scalar(json, sort);
  const list = listConstructors(sort);
  if (list) {
    const elements = itemsOf(json).map((item) => decodeValue(item, list.cons.fields[0].sort));
    return listValue(elements, list);
  }
  const [[name, fields] = [], other] = Object.entries(fieldsOf(json));
  const tag = sort.constructors[tagNames(sort).indexOf(name as string)];
  if (!tag || other || itemsOf(fields).length !== tag.fields.length)
    throw new WireError(`a constructor of ${sort.name}, with its fields`);
  return construct(
    tag,
    tag.fields.map((field, i) => decodeValue(itemsOf(fields)[i], field.sort)),
  );
}

/** Two rules of a generator may read alike. */
function tagNames({ constructors }: Sort & { kind: 'data' }): string[] {
  const names = new Names();
  return constructors.map((tag) => names.of(tag));
}
