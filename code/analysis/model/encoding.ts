// JavaScript data as values of the logic, and back.
import { integer } from '../../../language/core/integer.js';
import type { Problem } from '../../../language/core/problem.js';
import type { Datatype, Sort } from '../../../language/core/sort.js';
import { construct, type DataValue, type Value } from '../../../language/core/value.js';
import type { Model } from '../../frontend/model/model.js';
import { byDetail, itemsIn, partsIn } from '../../frontend/model/types/data.js';
import { type CallbackType, isTable, type Type } from '../../frontend/model/types/types.js';
import { Callback, type CallbackEntry, defaultCallbacks } from '../../runtime/values/callback.js';
import { keyOf } from '../../runtime/values/index.js';

const CODE_UNITS = 2 ** 16;

/** As a value of the variable at `index` of the model's problem, unless it has no image there. */
export function encode(model: Model, problem: Problem, index: number, data: unknown) {
  return imageOf(data, model.types[index], problem.variables[index].sort);
}

export function decode(model: Model, index: number, value: Value): unknown {
  return dataOf(value, model.types[index]);
}

function listValue(items: readonly (Value | undefined)[], sort: Sort): Value | undefined {
  const [nil, cons] = (sort as Datatype).constructors;
  if (items.includes(undefined)) return undefined;
  return items.reduceRight<Value>(
    (rest, item) => construct(cons, [item as Value, rest]),
    construct(nil, []),
  );
}

function imageOf(data: unknown, type: Type, sort: Sort): Value | undefined {
  switch (type.kind) {
    case 'number':
      return Number.isSafeInteger(data) ? (data as number) + 0 : undefined;
    case 'bigint':
      return typeof data === 'bigint' ? integer(data) : undefined;
    case 'boolean':
      return typeof data === 'boolean' ? data : undefined;
    case 'string':
      return typeof data === 'string'
        ? listValue(
            data.split('').map((unit) => unit.charCodeAt(0)),
            sort,
          )
        : undefined;
    case 'callback':
      // A parameter's default runs in the sandbox, so nothing records what it was asked.
      return data instanceof Callback && !defaultCallbacks.has(data)
        ? encodeCallback(data, type, sort as Datatype)
        : undefined;
    case 'union':
      for (const variant of byDetail(type.variants)) {
        const tag = (sort as Datatype).constructors[type.variants.indexOf(variant)];
        const fields = partsIn(data, variant)?.map((part, i) =>
          imageOf(part, variant.fields[i].type, tag.fields[i].sort),
        );
        if (fields && !fields.includes(undefined)) return construct(tag, fields as Value[]);
      }
      return undefined;
    default: {
      if (!('element' in type)) return undefined;
      const items = itemsIn(data, type);
      return (
        items &&
        listValue(
          items.map((item) => imageOf(item, type.element, (sort as Datatype).parameters[0])),
          sort,
        )
      );
    }
  }
}

/** A case whose arguments have no image is left out, since the logic can never ask for it. */
function encodeCallback(
  { entries, arity }: Callback,
  type: CallbackType,
  sort: Datatype,
): Value | undefined {
  const [byDefault, inCase] = sort.constructors;
  const resultSort = byDefault.fields[0].sort;
  const results = entries.map(({ value }) => imageOf(value, type.result, resultSort));
  if (results.includes(undefined)) return undefined;
  let table = construct(byDefault, [results.at(-1) ?? anyValueOf(resultSort)]);
  if (!inCase || arity === 0) return table;
  const { parameters } = type;
  for (const [k, { args }] of [...entries.entries()].reverse()) {
    const keys = parameters.map((one, i) =>
      i < arity ? imageOf(args[i], one, inCase.fields[i].sort) : anyValueOf(inCase.fields[i].sort),
    );
    const counted = parameters.length > 1 ? [Math.min(arity, parameters.length)] : [];
    if (!keys.includes(undefined))
      table = construct(inCase, [...(keys as Value[]), ...counted, results[k] as Value, table]);
  }
  return table;
}

function anyValueOf(sort: Sort): Value {
  if (sort.kind !== 'data') return sort.kind === 'bool' ? false : 0;
  const [tag] = sort.constructors;
  return construct(
    tag,
    tag.fields.map((field) => anyValueOf(field.sort)),
  );
}

function elementsIn(list: Value): Value[] {
  const elements: Value[] = [];
  for (let rest = list as DataValue; rest.fields.length > 0; rest = rest.fields[1] as DataValue)
    elements.push(rest.fields[0]);
  return elements;
}

function dataOf(value: Value, type: Type): unknown {
  switch (type.kind) {
    case 'number':
      return Number(value);
    case 'bigint':
      return BigInt(value as number);
    case 'string':
      return elementsIn(value)
        .map((unit) => String.fromCharCode(Number(BigInt(unit as number) % BigInt(CODE_UNITS))))
        .join('');
    case 'callback':
      return decodeCallback(value as DataValue, type);
    case 'union': {
      const { tag, fields } = value as DataValue;
      const variant = type.variants[tag.index];
      const parts = variant.fields.map((field, i) => dataOf(fields[i], field.type));
      if (variant.form !== 'object')
        return variant.form === 'tuple'
          ? parts
          : variant.form === 'plain'
            ? parts[0]
            : variant.constant;
      const isOptional = (key: string) =>
        variant.shape?.fields.some(({ name, isOptional }) => name === key && isOptional);
      const entries = variant.fields.map(({ name }, i) => [name, parts[i]] as const);
      return Object.fromEntries([
        ...variant.tags,
        ...entries.filter(([key, part]) => part !== undefined || !isOptional(key)),
      ]);
    }
    default: {
      if (!('element' in type)) return value;
      const items = elementsIn(value).map((item) => dataOf(item, type.element));
      if (!isTable(type)) return type.kind === 'set' ? new Set(items) : items;
      const pairs = items as [string, unknown][];
      return type.kind === 'map' ? new Map(pairs) : Object.fromEntries(pairs);
    }
  }
}

function decodeCallback(table: DataValue, { parameters, result }: CallbackType): Callback {
  const cases: CallbackEntry[] = [];
  let rest = table;
  for (; rest.tag.index > 0; rest = rest.fields.at(-1) as DataValue) {
    const { fields } = rest;
    const count = parameters.length > 1 ? Math.max(1, Number(fields[parameters.length])) : 1;
    const args = parameters.slice(0, count).map((type, i) => dataOf(fields[i], type));
    cases.push({ args, value: dataOf(fields.at(-2) as Value, result) });
  }
  const otherwise = dataOf(rest.fields[0], result);
  const arity = Math.max(0, ...cases.map(({ args }) => args.length));
  if (cases.every(({ args }) => args.length === arity))
    return Callback.ofTable(arity, cases, otherwise);
  return new Callback(arity, (given) => {
    const found = cases.find(({ args }) => keyOf(args) === keyOf(given.slice(0, args.length)));
    return found ? found.value : otherwise;
  });
}
