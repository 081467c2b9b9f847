import { hasUnknown } from '../signature/rewrite.js';
import { type Shape, shapesIn, showShape } from '../signature/shape.js';
import type { Signature } from '../signature/signature.js';
import type { Exactness } from './caller.js';

export interface Reading {
  readonly declared: Signature;
  readonly settled: Signature;
  /** What each type parameter stands for. */
  readonly standIns: ReadonlyMap<string, string>;
  readonly isInteger: boolean;
  readonly exactness: Exactness;
  /** Whether some call was left out for a number beyond 2^53. */
  readonly overflows?: boolean;
  readonly keepsState: boolean;
}

/** How the types were read, in sentences. */
export function assumptionsOf(reading: Reading): string[] {
  const { declared, settled, standIns, isInteger, exactness } = reading;
  const given = settled.parameters.map(({ shape }) => shape);
  const has = (kind: Shape['kind'], roots: readonly Shape[]): boolean =>
    [...shapesIn(roots)].some((shape) => shape.kind === kind);
  const sentences: string[] = [];
  const range = `${exactness === 'all' ? 'that the code computes' : 'in the result'} is beyond ±2^53`;
  if (has('number', given) && isInteger) {
    const rest = exactness === 'none' ? '' : `, and no number ${range}`;
    sentences.push(`Number arguments are integers in the safe range${rest}.`);
  } else if (has('number', given)) sentences.push('Number arguments are finite.');
  else if (exactness !== 'none' && (reading.overflows || has('number', [settled.result]))) {
    sentences.push(`No number ${range}.`);
  }
  const meanings = new Map<string, string[]>();
  for (const [name, type] of standIns) meanings.set(type, [...(meanings.get(type) ?? []), name]);
  for (const [type, names] of meanings) {
    sentences.push(`${joined(names)} ${names.length > 1 ? 'stand' : 'stands'} for ${type}.`);
  }
  for (const [i, { name, shape }] of settled.parameters.entries()) {
    const isOpen = declared.overloads.length === 0 && hasUnknown(declared.parameters[i].shape);
    if (isOpen) sentences.push(`The type of ${name} is taken to be ${showShape(shape)}.`);
  }
  for (const shape of shapesIn(given)) {
    if (shape.kind === 'record' && shape.isGuessed)
      sentences.push(`${shape.name} stands for ${showShape({ ...shape, name: undefined })}.`);
  }
  if (showShape(settled.result) !== showShape(declared.result)) {
    sentences.push(`The type of the result is taken to be ${showShape(settled.result)}.`);
  }
  if (has('function', given)) sentences.push('Callbacks are pure, and do not throw.');
  if (has('date', [...given, settled.result])) sentences.push('Local time is UTC.');
  if (reading.keepsState) {
    sentences.push('The function keeps state between calls, and was tried in one order of them.');
  }
  return sentences;
}

function joined(names: readonly string[]): string {
  return names.length > 1 ? `${names.slice(0, -1).join(', ')} and ${names.at(-1)}` : names[0];
}
