// Evaluates a problem at each point of its plane, away from the page's thread.
import {
  between,
  Domain,
  type Example,
  Judge,
  type ProblemInput,
  parseProblem,
  type Term,
  type Variable,
  visiblePart,
} from '../../../language/index.js';
import { witnessSearch } from './plot-witnesses.js';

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

export interface PlotPoint {
  /** Positions along the axes. */
  readonly column: number;
  readonly row: number;
  /**
   * `extra`: the query rejects it, and the consequences do not. `missed`: the query allows it, and no
   * implicant covers it. `unknown`: evaluation ran away, or the hidden values were too many to try.
   */
  readonly kind: 'query' | 'extra' | 'covered' | 'missed' | 'excluded' | 'unknown';
  /** The positions of the consequences that reject it, or of the implicants that accept it. */
  readonly decidedBy: readonly number[];
}

export interface Plane {
  readonly axes: readonly Axis[];
  readonly hasImplicants: boolean;
  readonly properties: readonly string[];
  /** Without those that an assumption rules out. */
  readonly points: readonly PlotPoint[];
}

/** `incomplete`: its properties may use what a derived grammar defines. */
export type PlotReply = Plane | 'incomplete' | undefined;

const MOST_BITS = 6;
const INT_REACH = 8;

function axisOf(variable: Variable, domain: Domain): Axis | undefined {
  const { name, sort } = variable;
  if (sort.kind === 'bool') return { name, values: [false, true] };
  if (sort.kind === 'int') {
    if (domain.size([variable]) <= 2 ** MOST_BITS)
      return { name, values: domain.list([variable]).map(([value]) => Number(value)) };
    const note = `Only integers from −${INT_REACH} to ${INT_REACH} are shown and counted.`;
    return { name, values: between(-INT_REACH, INT_REACH), note };
  }
  if (sort.kind !== 'bitvec' || sort.width > MOST_BITS) return undefined;
  const note = `Unsigned bit-vectors: arithmetic wraps at ${2 ** sort.width}.`;
  return { name, values: between(0, 2 ** sort.width - 1), note };
}

function planeOf({ input, properties }: PlotRequest): PlotReply {
  const problem = parseProblem(input);
  const axes = visiblePart(problem, problem.variables).map((one) =>
    axisOf(one, new Domain(problem.assumptions)),
  );
  const [across, up] = axes;
  if (!across || !up || axes.length > 2) return undefined;
  if (!problem.hasGrammar) return 'incomplete';
  const judge = new Judge(problem);
  const terms = properties.map(({ smtlib }) => problem.parseProperty(smtlib));
  const known = problem.known.map(({ term }) => term);

  const hasImplicants = problem.goal === 'implicants';
  const hasWitness = witnessSearch(judge, across.values.length * up.values.length);

  function classify(example: Example): Pick<PlotPoint, 'kind' | 'decidedBy'> | undefined {
    try {
      if (!judge.isExample(example)) return undefined;
      const decides = (term: Term): boolean => judge.accepts(term, example) === hasImplicants;
      const decidedBy = terms.flatMap((term, i) => (decides(term) ? [i] : []));
      // The answer is proved, which saves a search for hidden values.
      if (decidedBy.length > 0 || known.some(decides))
        return { kind: hasImplicants ? 'covered' : 'excluded', decidedBy };
      const [yes, no] = hasImplicants
        ? (['missed', 'excluded'] as const)
        : (['query', 'extra'] as const);
      const isPositive = hasWitness(example);
      return { kind: isPositive === undefined ? 'unknown' : isPositive ? yes : no, decidedBy };
    } catch {
      return { kind: 'unknown', decidedBy: [] };
    }
  }

  const points = across.values.flatMap((x, column) =>
    up.values.flatMap((y, row) => {
      const point = classify([x, y]);
      return point ? [{ column, row, ...point }] : [];
    }),
  );
  return {
    axes: [across, up],
    hasImplicants,
    properties: properties.map(({ text }) => text),
    points,
  };
}

addEventListener('message', ({ data }: MessageEvent<PlotRequest>) => {
  try {
    postMessage(planeOf(data));
  } catch {
    // Such as a problem that imports code, which only the service can translate.
    postMessage(undefined);
  }
});
