import type { Args } from '../calls/call.js';
import { partsIn } from '../values/index.js';

/** For each argument: its largest number, its most negative one, and how many parts it has. */
const MEASURES = 3;
const LEVELS = 24;
/** Calls that throw are wanted too, but a few of each size say enough. */
const LEAST_CHANCE_IF_FAILING = 0.12;

interface Tally {
  calls: number;
  cost: number;
  returns: number;
}

/** Learns which sizes of which arguments are costly or seldom return, so that the budget goes to others. */
export class Costs {
  private readonly tallies: (Tally | undefined)[] = [];

  record(args: Args, cost: number, hasReturned: boolean): void {
    const levels = levelsOf(args);
    for (let measure = 0; measure < levels.length; measure++) {
      const at = measure * LEVELS + levels[measure];
      const tally = this.tallies[at] ?? { calls: 0, cost: 0, returns: 0 };
      this.tallies[at] = tally;
      tally.calls++;
      tally.cost += cost;
      tally.returns += Number(hasReturned);
    }
  }

  /** How often such a call is worth making, if calls should cost about `allowance` each. */
  chanceOf(args: Args, allowance: number): number {
    const levels = levelsOf(args);
    let [cheap, returning] = [1, 1];
    for (let measure = 0; measure < levels.length; measure++) {
      // A level that has not been tried is taken to cost what the nearest one below it does.
      let [cheapest, own] = [Number.POSITIVE_INFINITY, 0];
      for (let level = 0; level <= levels[measure]; level++) {
        const tally = this.tallies[measure * LEVELS + level];
        if (!tally) continue;
        own = tally.cost / tally.calls;
        cheapest = Math.min(cheapest, own);
      }
      // What every size costs is not this argument's fault.
      if (own > allowance) cheap = Math.min(cheap, Math.max(allowance, 2 * cheapest) / own);
      const { calls = 0, returns = 0 } = this.tallies[measure * LEVELS + levels[measure]] ?? {};
      returning = Math.min(returning, (4 * returns + 3) / (calls + 3));
    }
    return cheap ** 2 * Math.max(returning, LEAST_CHANCE_IF_FAILING);
  }
}

function levelsOf(args: Args): number[] {
  const sizes: number[] = [];
  for (const arg of args) measure(arg, sizes, sizes.push(0, 0, 0) - MEASURES);
  return sizes.map(levelOf);
}

/** Fine among small sizes, where exponential code turns slow. */
function levelOf(size: number): number {
  if (size === 0) return 0;
  const bits = Math.log2(1 + size);
  return Math.min(LEVELS - 1, Math.ceil(bits <= 6 ? 2 * bits : 12 + (bits - 6) / 2.5));
}

function measure(value: unknown, sizes: number[], at: number): void {
  if (typeof value === 'number' || typeof value === 'bigint') {
    const side = value < 0 ? at + 1 : at;
    sizes[side] = Math.max(sizes[side], Math.abs(Number(value)) || 0);
  } else if (typeof value === 'string') sizes[at + 2] += value.length;
  else {
    const parts = partsIn(value);
    sizes[at + 2] += parts.length;
    for (const part of parts) measure(part, sizes, at);
  }
}
