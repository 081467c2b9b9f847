import { type Integer, Integers } from '../../language/index.js';
import type { Gate, Span } from './gate.js';
import { narrow } from './logic.js';

const { add, multiply } = Integers;

/** `offset + Σ weight·gate`, sorted by gate, with no zero weight. */
export interface Linear {
  readonly parts: readonly (readonly [gate: Gate, weight: Integer])[];
  readonly offset: Integer;
}

export function linearOf(gate: Gate): Linear {
  if (gate.kind === 'constant') return { parts: [], offset: gate.value as Integer };
  if (gate.kind !== 'sum') return { parts: [[gate, 1]], offset: 0 };
  return { parts: gate.inputs.map((input, i) => [input, gate.weights[i]]), offset: gate.offset };
}

/** `a + factor·b`. */
export function addScaled(a: Linear, b: Linear, factor: Integer): Linear {
  const weights = new Map(a.parts);
  for (const [gate, weight] of b.parts) {
    weights.set(gate, add(weights.get(gate) ?? 0, multiply(factor, weight)));
  }
  return {
    parts: [...weights].filter(([, weight]) => weight !== 0).sort(([x], [y]) => x.id - y.id),
    offset: add(a.offset, multiply(factor, b.offset)),
  };
}

export const ZERO: Linear = { parts: [], offset: 0 };

export function spanOf({ parts, offset }: Linear): Span | undefined {
  let low = Number(offset);
  let high = low;
  for (const [{ span }, weight] of parts) {
    if (!span || weight > 2 ** 20 || weight < -(2 ** 20)) return undefined;
    const ends = [Number(weight) * span.low, Number(weight) * span.high];
    low += Math.min(...ends);
    high += Math.max(...ends);
  }
  return narrow(low, high);
}

/** The parts divided by the factor that makes them coprime, with the first weight positive. */
export function primitivePart({ parts }: Linear): { factor: Integer; linear: Linear } {
  const divisor = parts.reduce<Integer>((g, [, weight]) => Integers.gcd(g, weight), 0);
  const factor = parts[0][1] < 0 ? Integers.negate(divisor) : divisor;
  const divided = parts.map(([gate, weight]) => [gate, Integers.divide(weight, factor)] as const);
  return { factor, linear: { parts: divided, offset: 0 } };
}
