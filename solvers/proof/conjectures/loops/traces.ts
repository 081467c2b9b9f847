import {
  CallStack,
  type CompiledFunction,
  construct,
  type Dataflow,
  type DataValue,
  type Definition,
  Divergence,
  Evaluator,
  elementsOf,
  INT,
  type List,
  listConstructors,
  type Outcome,
  type Problem,
  type Value,
} from '../../../../language/index.js';
import { Random } from '../../../../search/random.js';
import type { Fuel } from '../../../../sygus-templates/fuel.js';
import type { ListLibrary } from '../../../../sygus-templates/induction/lists/lists.js';
import { type LoopSite, withInner } from '../../../../sygus-templates/induction/loops/site.js';
import { notableIntegers } from '../../../checker/pool/constants.js';
import { ValueMaker } from '../../../checker/pool/value-maker.js';
import { Experiment } from '../experiments.js';
import { LoopState } from './state.js';

const RUNS = 110;
const CALLS_PER_RUN = 1_500;
const MOST_STATES = 220;
/** With fewer traced turns, nearly any guess would pass. */
const FEWEST_STATES = 10;
const MOST_PER_RUN = 10;

/** One turn of a loop, as it happened. */
interface Turn {
  readonly definition: Definition;
  readonly entry: readonly Value[];
  readonly args: readonly Value[];
  readonly count: number;
  readonly outer?: Turn;
}

/** Notes the turns of the loops as the evaluator makes them. */
class Tracer extends CallStack {
  turns: Turn[] = [];
  private current?: Turn;

  constructor(private readonly loops: ReadonlySet<Definition>) {
    super();
    this.budget = CALLS_PER_RUN;
  }

  override call(routine: CompiledFunction, args: Value[]): Outcome {
    const { definition } = routine;
    if (!this.loops.has(definition)) return super.call(routine, args);
    const before = this.current;
    const own = args.slice(0, definition.parameters.length);
    this.current =
      before?.definition === definition
        ? { ...before, args: own, count: before.count + 1 }
        : { definition, entry: own, args: own, count: 0, outer: before };
    if (!this.isResuming) this.turns.push(this.current);
    try {
      return super.call(routine, args);
    } finally {
      this.current = before;
    }
  }
}

/** For each site, the values of its variables in turns of runs on random inputs. */
export function traces(
  problem: Problem,
  dataflow: Dataflow,
  sites: readonly LoopSite[],
  lists: ListLibrary,
  fuel: Fuel,
): LoopState[] {
  const all = withInner(sites);
  const tracer = new Tracer(new Set(all.map(({ loop }) => loop.definition)));
  const evaluator = new Evaluator(tracer);
  const { inputs, equations, assumptions, conditions } = dataflow;
  const variables = [...inputs, ...equations.map(({ variable }) => variable)];
  const steps = equations.map(({ value }) => evaluator.compile(value, variables));
  const quiet = Experiment.evaluator(fuel);
  const tests = [...assumptions, ...conditions].map((term) => quiet.compile(term, variables));
  const states = new Map(all.map((site): [LoopSite, Value[][]] => [site, []]));
  const random = new Random(1);
  const notable = notableIntegers(problem).filter((n) => n > -200 && n < 200);

  for (let run = 0; run < RUNS; run++) {
    const style = {
      magnitude: run % 11 === 10 ? 70 : 2 + (run % 7),
      sizes: [run % 3, 2 + (run % 5)] as const,
      notable: run % 4 ? [] : notable,
    };
    const maker = new ValueMaker(random, style);
    // Order is the commonest premise that chance does not meet.
    const given = inputs
      .map(({ sort }) => maker.make(sort))
      .map((value) => (run % 3 === 1 ? ascending(value) : value));
    const values: Outcome[] = [...given, ...equations.map(() => undefined)];
    tracer.turns = [];
    try {
      for (const [i, step] of steps.entries()) values[given.length + i] = step(values);
      if (values.includes(undefined) || tests.some((test) => test(values) !== true)) continue;
    } catch (error) {
      if (error instanceof Divergence) continue;
      throw error;
    }
    for (const site of all) {
      const own = tracer.turns
        .map((turn) => stateOf(site, turn))
        .filter((state) => state !== undefined);
      const kept =
        own.length > MOST_PER_RUN
          ? [own[0], ...some(own, MOST_PER_RUN, random), ...own.slice(-1)]
          : own;
      states.get(site)?.push(...kept.map((state) => [...given, ...state]));
    }
  }
  return [...states].flatMap(([site, seen]) => {
    const experiment = new Experiment(site.variables, quiet, some(seen, MOST_STATES, random));
    return seen.length < FEWEST_STATES ? [] : new LoopState(site, experiment, lists);
  });
}

/** The values of a site's variables but for the inputs, if the turn may be one of that site's. */
function stateOf({ loop, around, depth }: LoopSite, turn: Turn | undefined): Value[] | undefined {
  if (turn?.definition !== loop.definition) return undefined;
  const outer = depth > 1 ? stateOf(around as LoopSite, turn.outer) : turn.outer ? undefined : [];
  return (
    outer && [...outer, ...turn.entry, ...turn.args.filter((_, i) => loop.changes[i]), turn.count]
  );
}

/** In random order, so that a false guess fails early. */
function some<T>(items: readonly T[], most: number, random: Random): T[] {
  return items
    .map((item) => ({ item, rank: random.fraction() }))
    .sort((a, b) => a.rank - b.rank)
    .slice(0, most)
    .map(({ item }) => item);
}

function ascending(value: Value): Value {
  const list = typeof value === 'object' ? listConstructors(value.tag.datatype) : undefined;
  if (list?.cons.fields[0].sort !== INT) return value;
  const { nil, cons } = list as List;
  return elementsOf(value as DataValue)
    .sort((a, b) => Number(b) - Number(a))
    .reduce((rest, element) => construct(cons, [element, rest]), construct(nil, []));
}
