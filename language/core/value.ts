import { ValueTooLarge } from '../errors.js';
import { LIMITS } from '../limits.js';
import type { Integer } from './integer.js';
import type { Constructor, List } from './sort.js';

export interface DataValue {
  readonly tag: Constructor;
  readonly fields: readonly Value[];
  readonly hash: number;
}

/** A bit-vector is the integer that it denotes when unsigned. */
export type Value = boolean | Integer | DataValue;

/** The result of a term, which is `undefined` where the term is. */
export type Outcome = Value | undefined;

/** A value for each of a problem's variables, in their order. */
export type Example = readonly Value[];

export function construct(tag: Constructor, fields: readonly Value[]): DataValue {
  return { tag, fields, hash: hashValues(fields, tag.index + 1) };
}

export function listOf(elements: readonly Value[], { nil, cons }: List): Value {
  return elements.reduceRight((rest, first) => construct(cons, [first, rest]), construct(nil, []));
}

function hashValue(value: Outcome): number {
  switch (typeof value) {
    case 'number':
      return value ^ (value / 2 ** 32);
    case 'object':
      return value.hash;
    case 'bigint':
      return Number(value % 2_147_483_587n);
    case 'boolean':
      return value ? 1 : 0;
    default:
      return 0x2f6b3a59;
  }
}

export function hashValues(values: readonly Outcome[], seed = 0x1b873593): number {
  let hash = Math.imul(seed, 0x85ebca6b);
  for (const value of values) {
    hash = Math.imul(hash ^ hashValue(value), 0x9e3779b1);
    hash = (hash ^ (hash >>> 15)) + 0x7f4a7c15;
  }
  return hash | 0;
}

/** A tree that shares its subtrees can have exponentially more nodes than it takes memory. */
function checkNodeCount(count: number): void {
  if (count <= LIMITS.valueNodes) return;
  throw new ValueTooLarge(`a value of more than ${LIMITS.valueNodes.toLocaleString('en')} nodes`);
}

export function sameValue(a: Outcome, b: Outcome): boolean {
  if (a === b) return true;
  if (typeof a !== 'object' || typeof b !== 'object' || a.hash !== b.hash) return false;
  // An explicit stack, because a list may be longer than the call stack is deep.
  const pending = [a, b];
  for (let visited = 0; pending.length > 0; visited++) {
    checkNodeCount(visited);
    const left = pending.pop() as DataValue;
    const right = pending.pop() as DataValue;
    if (left.tag !== right.tag) return false;
    for (let i = 0; i < left.fields.length; i++) {
      const field = left.fields[i];
      if (field === right.fields[i]) continue;
      if (typeof field !== 'object') return false;
      pending.push(field, right.fields[i] as DataValue);
    }
  }
  return true;
}

export function sameValues(a: readonly Outcome[], b: readonly Outcome[]): boolean {
  return a.length === b.length && a.every((value, i) => sameValue(value, b[i]));
}

/** What a list or a tree holds, in the order of the fields. */
export function elementsOf(collection: DataValue): Value[] {
  const { datatype } = collection.tag;
  const elements: Value[] = [];
  const pending: Value[] = [collection];
  for (let visited = 0; pending.length > 0; visited++) {
    checkNodeCount(visited);
    const next = pending.pop() as Value;
    if (typeof next !== 'object' || next.tag.datatype !== datatype) elements.push(next);
    else for (let i = next.fields.length - 1; i >= 0; i--) pending.push(next.fields[i]);
  }
  return elements;
}

/** A map whose keys are sequences of values, compared by content. */
export class ValuesMap<T> {
  private readonly buckets = new Map<number, { key: readonly Outcome[]; item: T }[]>();
  size = 0;

  find(key: readonly Outcome[]): { item: T } | undefined {
    return this.buckets.get(hashValues(key) >> 1)?.find((entry) => sameValues(entry.key, key));
  }

  /** `key` is new, and is not changed afterwards. */
  add(key: readonly Outcome[], item: T): void {
    const hash = hashValues(key) >> 1;
    const bucket = this.buckets.get(hash);
    if (bucket) bucket.push({ key, item });
    else this.buckets.set(hash, [{ key, item }]);
    this.size++;
  }

  clear(): void {
    this.buckets.clear();
    this.size = 0;
  }
}
