import { axis, dot, opposite, primitive, type Vector } from './linear.js';

interface Edge {
  readonly vector: Vector;
  /** A bit for each cut that it lies on. */
  readonly tight: bigint;
}

/**
 * The vectors `v` with `v·c ≥ 0` for each cut `c`, by the double description method. They are the
 * sums of any multiples of `lines` and of positive multiples of `edges`.
 */
export class Cone {
  lines: readonly Vector[];
  readonly cuts: Vector[] = [];
  private extremes: readonly Edge[] = [];

  /** Starts as the whole space. */
  constructor(dimension: number) {
    this.lines = Array.from({ length: dimension }, (_, i) => axis(dimension, i));
  }

  get edges(): Vector[] {
    return this.extremes.map(({ vector }) => vector);
  }

  /** Vectors whose positive multiples add up to the cone. */
  get generators(): Vector[] {
    return [...this.lines.flatMap((line) => [line, opposite(line)]), ...this.edges];
  }

  cut(normal: Vector): void {
    const { extremes } = this;
    const bit = 1n << BigInt(this.cuts.length);
    this.cuts.push(normal);
    /** The point on the cut between a vector on its good side and any other. */
    const meet = (inside: Vector, other: Vector): Vector => {
      const [a, b] = [dot(inside, normal), dot(other, normal)];
      return primitive(other.map((n, i) => n * a - inside[i] * b));
    };
    const crossing = this.lines.find((line) => dot(line, normal) !== 0n);
    if (crossing) {
      const half = dot(crossing, normal) > 0n ? crossing : opposite(crossing);
      this.lines = this.lines.filter((line) => line !== crossing).map((line) => meet(half, line));
      this.extremes = [
        ...extremes.map(({ vector, tight }) => ({
          vector: meet(half, vector),
          tight: tight | bit,
        })),
        { vector: half, tight: bit - 1n },
      ];
      return;
    }
    const heights = extremes.map(({ vector }) => dot(vector, normal));
    const inside = extremes.filter((_, i) => heights[i] > 0n);
    const outside = extremes.filter((_, i) => heights[i] < 0n);
    const on = extremes.filter((_, i) => heights[i] === 0n);
    const between = inside.flatMap((a) =>
      outside.flatMap((b) =>
        this.areAdjacent(a, b)
          ? { vector: meet(a.vector, b.vector), tight: a.tight & b.tight }
          : [],
      ),
    );
    const touching = [...on, ...between].map(({ vector, tight }) => ({
      vector,
      tight: tight | bit,
    }));
    this.extremes = [...inside, ...touching];
  }

  /** Keeps only the vectors on the cut. */
  flatten(normal: Vector): void {
    this.cut(normal);
    this.cut(opposite(normal));
  }

  private areAdjacent(a: Edge, b: Edge): boolean {
    const common = a.tight & b.tight;
    return !this.extremes.some((c) => c !== a && c !== b && (c.tight & common) === common);
  }
}
