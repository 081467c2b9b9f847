import { cached, type Definition, recursionGroup } from '../../language/index.js';
import type { Evaluated, Results } from './results.js';
import { heightOf, type Symbolic } from './values.js';

/** The calls of one function that are in progress. */
interface Nesting {
  /** How many of them count towards the bound. */
  readonly depth: number;
  /** How many were turns of a loop whose length is fixed. */
  readonly fixedTurns: number;
  /** The least height seen in each argument, and last the least total of them. */
  readonly heights: readonly number[];
  /** Of the innermost call. */
  readonly args: readonly Symbolic[];
  readonly conditions: number;
}

interface Unfolded {
  readonly result: Evaluated;
  /** For a result that was cut off, the nesting at the time of each function in its recursion. */
  readonly cutUnder: readonly (readonly [Definition, Nesting | undefined])[];
}

/** Calls on constants are cheap, so they may nest this deep whatever the bound. */
const CONSTANT_DEPTH = 300;
/** Cutting off a loop of a fixed length would leave no example at all. */
const MOST_FIXED_TURNS = 128;

/** Shares repeated calls, and cuts off a recursion that goes too deep without consuming data. */
export class Unfolder {
  private readonly unfolded = new Map<Definition, Map<string, Unfolded>>();
  private readonly nestings = new Map<Definition, Nesting>();

  constructor(
    private readonly results: Results,
    private readonly maxDepth: number,
    /** Whether no call is free, so that the values alone decide where a run is cut off. */
    private readonly countsEveryCall: boolean,
  ) {}

  /** Whether a call of the function on these arguments would consume data. */
  consumes(definition: Definition, args: readonly Symbolic[]): boolean {
    const outer = this.nestings.get(definition);
    return outer !== undefined && isLower(heightsOf(args), outer);
  }

  unfold(
    definition: Definition,
    args: readonly Symbolic[],
    mayRunAway: boolean,
    body: () => Evaluated,
  ): Evaluated {
    const { circuit, conditions } = this.results;
    const outer = this.nestings.get(definition);
    const { countsEveryCall } = this;
    const nesting = mayRunAway ? nested(outer, args, conditions, !countsEveryCall) : undefined;
    const depth = nesting?.depth ?? 0;

    const calls = cached(this.unfolded, definition, () => new Map<string, Unfolded>());
    const depths = countsEveryCall
      ? [...this.nestings].map(([{ name }, own]) => `${name} ${own.depth}`)
      : [];
    const key = [...args.map((arg) => arg.id), ...depths].join();
    const known = calls.get(key);
    const nestingOf = (f: Definition) => (f === definition ? nesting : this.nestings.get(f));
    if (known?.cutUnder.every(([f, then]) => leavesNoMoreRoom(nestingOf(f), then)))
      return known.result;

    const isConstant = !countsEveryCall && args.every((arg) => arg.kind === 'constant');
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
  return (
    now.depth >= then.depth &&
    now.fixedTurns >= then.fixedTurns &&
    now.heights.every((height, i) => height <= then.heights[i])
  );
}

function heightsOf(args: readonly Symbolic[]): number[] {
  const heights = args.map(heightOf);
  return [...heights, heights.reduce((total, height) => total + height, 0)];
}

function isLower(heights: readonly number[], outer: Nesting): boolean {
  return heights.some((height, i) => height < outer.heights[i]);
}

/**
 * A call is free if it takes its data to a new least height, which can happen only so often. So is
 * one that every example makes, if it moves a counter that is the same for them all.
 */
function nested(
  outer: Nesting | undefined,
  args: readonly Symbolic[],
  conditions: number,
  mayBeFree: boolean,
): Nesting {
  const heights = heightsOf(args);
  if (!outer) return { depth: 0, fixedTurns: 0, heights, args, conditions };
  const consumes = isLower(heights, outer);
  const isFixed =
    !consumes &&
    conditions === outer.conditions &&
    outer.fixedTurns < MOST_FIXED_TURNS &&
    args.some((arg, i) => arg.kind === 'constant' && arg !== outer.args[i]);
  return {
    depth: outer.depth + Number(!mayBeFree || (!consumes && !isFixed)),
    fixedTurns: outer.fixedTurns + Number(isFixed),
    heights: heights.map((height, i) => Math.min(height, outer.heights[i])),
    args,
    conditions,
  };
}
