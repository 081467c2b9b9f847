import { type Definition, recursionGroup } from '../../language/index.js';
import type { Circuit } from '../circuit/circuit.js';
import type { Evaluated } from './results.js';
import { heightOf, type Symbolic } from './values.js';

/** The calls of one function that are in progress. */
interface Nesting {
  /** How many of them consumed no data. */
  readonly depth: number;
  /** The least height seen in each argument. */
  readonly heights: readonly number[];
}

interface Unfolded {
  readonly result: Evaluated;
  /** For a result that was cut off, the nesting at the time of each function in its recursion. */
  readonly cutUnder: readonly (readonly [Definition, Nesting | undefined])[];
}

/** Calls on constants are cheap, so they may nest this deep whatever the bound. */
const CONSTANT_DEPTH = 300;

/** Shares repeated calls, and cuts off a recursion that goes too deep without consuming data. */
export class Unfolder {
  private readonly unfolded = new Map<Definition, Map<string, Unfolded>>();
  private readonly nestings = new Map<Definition, Nesting>();

  constructor(
    private readonly circuit: Circuit,
    private readonly maxDepth: number,
  ) {}

  unfold(
    definition: Definition,
    args: readonly Symbolic[],
    mayRunAway: boolean,
    body: () => Evaluated,
  ): Evaluated {
    const { circuit } = this;
    const outer = this.nestings.get(definition);
    const nesting = mayRunAway ? nested(outer, args) : undefined;
    const depth = nesting?.depth ?? 0;

    const calls = this.unfolded.get(definition) ?? new Map<string, Unfolded>();
    this.unfolded.set(definition, calls);
    const key = args.map((arg) => arg.id).join();
    const known = calls.get(key);
    const nestingOf = (f: Definition) => (f === definition ? nesting : this.nestings.get(f));
    if (known?.cutUnder.every(([f, then]) => leavesNoMoreRoom(nestingOf(f), then)))
      return known.result;

    const isConstant = args.every((arg) => arg.kind === 'constant');
    if (depth > Math.max(this.maxDepth, isConstant ? CONSTANT_DEPTH : 0)) {
      return { defined: circuit.false, exceeded: circuit.true };
    }
    if (nesting) this.nestings.set(definition, nesting);
    try {
      const result = body();
      const group = result.exceeded === circuit.false ? [] : [...recursionGroup(definition)];
      calls.set(key, { result, cutUnder: group.map((f) => [f, nestingOf(f)]) });
      return result;
    } finally {
      if (outer) this.nestings.set(definition, outer);
      else this.nestings.delete(definition);
    }
  }
}

/** A result that was cut off serves only calls that would be cut off as soon. */
function leavesNoMoreRoom(now: Nesting | undefined, then: Nesting | undefined): boolean {
  if (!then || !now) return !then;
  return now.depth >= then.depth && now.heights.every((height, i) => height <= then.heights[i]);
}

/** A call is free if it takes an argument to a new least height, which can happen only so often. */
function nested(outer: Nesting | undefined, args: readonly Symbolic[]): Nesting {
  const heights = args.map(heightOf);
  if (!outer) return { depth: 0, heights };
  const consumes = heights.some((height, i) => height < outer.heights[i]);
  return {
    depth: outer.depth + (consumes ? 0 : 1),
    heights: heights.map((height, i) => Math.min(height, outer.heights[i])),
  };
}
