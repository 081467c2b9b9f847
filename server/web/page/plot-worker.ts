// Evaluates a problem at each point of its plane, away from the page's thread.
import {
  Judge,
  type ProblemInput,
  parseProblem,
  type Value,
  type Variable,
} from '../../../language/index.js';

export interface PlotRequest {
  readonly input: ProblemInput;
  readonly properties: readonly { readonly smtlib: string; readonly text: string }[];
}

export interface Axis {
  readonly name: string;
  readonly values: readonly (number | boolean)[];
  /** What a reader must know about these values. */
  readonly note?: string;
}

export interface Point {
  /** Positions along the axes. */
  readonly column: number;
  readonly row: number;
  /** `extra`: the query rejects it and the answer does not. `unknown`: evaluation ran away. */
  readonly kind: 'query' | 'extra' | 'excluded' | 'unknown';
  /** The positions of the properties that reject it. */
  readonly cutBy: readonly number[];
}

export interface Plane {
  readonly axes: readonly Axis[];
  readonly properties: readonly string[];
  /** Without those that an assumption rules out. */
  readonly points: readonly Point[];
}

/** `incomplete`: its properties may use what a derived grammar defines. */
export type PlotReply = Plane | 'incomplete' | undefined;

const MOST_BITS = 6;
const INT_REACH = 8;

function axisOf({ name, sort }: Variable): Axis | undefined {
  const range = (from: number, length: number) => Array.from({ length }, (_, i) => from + i);
  if (sort.kind === 'bool') return { name, values: [false, true] };
  if (sort.kind === 'int') {
    const note = `Only integers from −${INT_REACH} to ${INT_REACH} are shown and counted.`;
    return { name, values: range(-INT_REACH, 2 * INT_REACH + 1), note };
  }
  if (sort.kind !== 'bitvec' || sort.width > MOST_BITS) return undefined;
  const note = `Unsigned bit-vectors: arithmetic wraps at ${2 ** sort.width}.`;
  return { name, values: range(0, 2 ** sort.width), note };
}

function planeOf({ input, properties }: PlotRequest): PlotReply {
  const problem = parseProblem(input);
  const axes = problem.variables.map(axisOf);
  const [across, up] = axes;
  if (!across || !up || axes.length > 2) return undefined;
  if (!problem.hasGrammar) return 'incomplete';
  const judge = new Judge(problem);
  const terms = properties.map(({ smtlib }) => problem.parseProperty(smtlib));
  const known = problem.known.map(({ term }) => term);

  function classify(example: readonly Value[]): Pick<Point, 'kind' | 'cutBy'> | undefined {
    try {
      if (!judge.isExample(example)) return undefined;
      const cutBy = terms.flatMap((term, i) => (judge.accepts(term, example) ? [] : [i]));
      if (judge.isPositive(example)) return { kind: 'query', cutBy };
      const isAdmitted = cutBy.length === 0 && judge.acceptsAll(known, example);
      return { kind: isAdmitted ? 'extra' : 'excluded', cutBy };
    } catch {
      return { kind: 'unknown', cutBy: [] };
    }
  }

  const points = across.values.flatMap((x, column) =>
    up.values.flatMap((y, row) => {
      const point = classify([x, y]);
      return point ? [{ column, row, ...point }] : [];
    }),
  );
  return { axes: [across, up], properties: properties.map(({ text }) => text), points };
}

addEventListener('message', ({ data }: MessageEvent<PlotRequest>) => {
  try {
    postMessage(planeOf(data));
  } catch {
    // Such as a problem that imports code, which only the service can translate.
    postMessage(undefined);
  }
});
