import { partsIn } from '../inputs/fits.js';
import type { Args } from './caller.js';

/** For each argument: its largest number, its most negative one, and how many parts it has. */
const MEASURES = 3;
const LEVELS = 24;

/** Learns which sizes of which arguments make calls dear, so that the budget goes to others. */
export class Costs {
  private readonly totals: number[] = [];
  private readonly counts: number[] = [];

  record(args: Args, cost: number): void {
    for (const [measure, level] of levelsOf(args).entries()) {
      const at = measure * LEVELS + level;
      this.totals[at] = (this.totals[at] ?? 0) + cost;
      this.counts[at] = (this.counts[at] ?? 0) + 1;
    }
  }

  /** How often such a call is worth making, if calls should cost about `allowance` each. */
  chanceOf(args: Args, allowance: number): number {
    let chance = 1;
    for (const [measure, level] of levelsOf(args).entries()) {
      // A level that has not been tried is taken to be like the nearest one below it.
      let [cheapest, own] = [Number.POSITIVE_INFINITY, 0];
      for (let lower = 0; lower <= level; lower++) {
        const at = measure * LEVELS + lower;
        if (!this.counts[at]) continue;
        own = this.totals[at] / this.counts[at];
        cheapest = Math.min(cheapest, own);
      }
      // What every size costs is not this argument's fault.
      if (own > allowance) chance = Math.min(chance, Math.max(allowance, 2 * cheapest) / own);
    }
    return chance;
  }
}

function levelsOf(args: Args): number[] {
  const levels: number[] = [];
  for (const arg of args) {
    const measures = Array<number>(MEASURES).fill(0);
    measure(arg, measures);
    for (const size of measures) levels.push(levelOf(size));
  }
  return levels;
}

/** Fine among small sizes, where exponential code turns slow. */
function levelOf(size: number): number {
  const bits = Math.log2(1 + size);
  return Math.min(LEVELS - 1, Math.ceil(bits <= 6 ? 2 * bits : 12 + (bits - 6) / 2.5));
}

function measure(value: unknown, measures: number[]): void {
  if (typeof value === 'number' || typeof value === 'bigint') {
    const side = value < 0 ? 1 : 0;
    measures[side] = Math.max(measures[side], Math.abs(Number(value)) || 0);
  } else if (typeof value === 'string') measures[2] += value.length;
  else {
    const parts = partsIn(value);
    measures[2] += parts.length;
    for (const part of parts) measure(part, measures);
  }
}
