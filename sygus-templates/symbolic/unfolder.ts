import type { Definition } from '../../language/index.js';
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

/** Calls on constants are cheap, so they may nest this deep whatever the bound. */
const CONSTANT_DEPTH = 300;

/** Shares repeated calls, and cuts off a recursion that goes too deep without consuming data. */
export class Unfolder {
  private readonly unfolded = new Map<
    Definition,
    Map<string, { result: Evaluated; depth: number }>
  >();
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

    const calls = this.unfolded.get(definition) ?? new Map();
    this.unfolded.set(definition, calls);
    const key = args.map((arg) => arg.id).join();
    const known = calls.get(key);
    // A result that was cut off serves only calls that have no more depth left than it had.
    if (known && (known.result.exceeded === circuit.false || known.depth <= depth))
      return known.result;

    const isConstant = args.every((arg) => arg.kind === 'constant');
    if (depth > Math.max(this.maxDepth, isConstant ? CONSTANT_DEPTH : 0)) {
      return { defined: circuit.false, exceeded: circuit.true };
    }
    if (nesting) this.nestings.set(definition, nesting);
    try {
      const result = body();
      calls.set(key, { result, depth });
      return result;
    } finally {
      if (outer) this.nestings.set(definition, outer);
      else this.nestings.delete(definition);
    }
  }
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
