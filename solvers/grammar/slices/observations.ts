import {
  apply,
  cached,
  conjunction,
  freeVariables,
  INT,
  isApplicationOf,
  literal,
  type Nonterminal,
  type Problem,
  Shapes,
  type Term,
  visibleVariables,
} from '../../../language/index.js';
import { type Gate, isNonlinear } from '../../../sygus-templates/circuit/gate.js';
import type { SymbolicExample } from '../../../sygus-templates/examples/symbolic-example.js';
import { hasLargeTable } from '../../../sygus-templates/tables/table-encoding.js';
import type { Decider } from '../../checker/decider.js';
import type { PooledExample } from '../../checker/pool/pool.js';
import { type Answer, found, mapFound } from '../../solver.js';
import { hasHoles, instancesOf } from '../linear/forms.js';
import { summandsOf } from '../linear/polynomial.js';

const EFFORT = 2_000_000;
const MOST_OBSERVED = 12;

/**
 * What the grammar can observe of an example. A negative example that is indistinguishable from a positive one,
 * such as a list of the right length, is beyond every sound property.
 */
export class GrammarObservations {
  /** Absent if the grammar may observe everything. */
  private observed?: readonly Term[];
  private readonly answers = new Map<Gate, Answer<PooledExample> | undefined>();

  constructor(
    private readonly decider: Decider,
    /** No property rejects an example that this accepts. */
    private readonly guard?: Term,
  ) {
    const { problem, circuit } = decider.encoding;
    const observed = observedIn(problem);
    const isUseful =
      !hasLargeTable(decider.encoding) &&
      decider.hasPlainCircuit('positive') &&
      observed.length <= MOST_OBSERVED &&
      !visibleVariables(problem).every((variable) => observed.includes(variable)) &&
      observed.every(
        (term) =>
          term.sort.kind !== 'data' &&
          [...freeVariables(term)].every((name) => problem.variables.includes(name)) &&
          [decider.encoding.any, decider.encoding.positive].every(
            (example) => example.evaluate(term).exceeded === circuit.false,
          ),
      );
    if (isUseful) this.observed = observed;
  }

  /** A negative example that the terms accept. None: no sound property rejects any such. */
  findNegative(accepted: readonly Term[]): Answer<PooledExample> {
    const { decider, observed } = this;
    const rejected = this.guard ? [this.guard] : [];
    const negative = decider.find({ polarity: 'negative', accepted, rejected });
    if (!observed || negative.kind !== 'found') return negative;
    const values = observed.map((term) =>
      decider.pool.judge.evaluate(term, negative.value.example),
    );
    const isAlike = observed.flatMap((term, i) => {
      const value = values[i];
      return value === undefined || typeof value === 'object'
        ? []
        : [apply('=', [term, literal(value, term.sort)])];
    });
    const alike = decider.find({ polarity: 'positive', accepted: [conjunction(isAlike)] });
    if (alike.kind !== 'found') return negative;
    const { circuit, any } = decider.encoding;
    const region = circuit.all([
      ...accepted.map((term) => any.accepts(term)),
      ...rejected.map((term) => any.rejects(term)),
    ]);
    const answer = cached(this.answers, region, () => this.distinguishable(region, observed));
    if (answer?.kind === 'found' || answer?.kind === 'none') return answer;
    // What z3 gives up on once is not worth asking again.
    this.observed = undefined;
    return found(negative.value);
  }

  /** ∃ example ∀ positive example: they can be told apart. */
  private distinguishable(region: Gate, observed: readonly Term[]) {
    const { decider } = this;
    const { circuit, any, positive } = decider.encoding;
    const observationsOf = (example: SymbolicExample): Gate[] =>
      observed.flatMap((term) => {
        const { defined, value } = example.evaluate(term);
        const nothing = circuit.constant(term.sort.kind === 'bool' ? false : 0, term.sort);
        return [defined, circuit.ite(defined, (value ?? nothing) as Gate, nothing)];
      });
    const observations = observationsOf(any).map(({ sort }) => circuit.unknown(sort));
    const shows = (example: SymbolicExample): Gate =>
      circuit.all([
        example.constraint,
        ...observationsOf(example).map((gate, i) => circuit.equal(gate, observations[i])),
      ]);
    const goal = circuit.and(shows(any), region);
    const claim = circuit.not(shows(positive));
    if (isNonlinear(circuit.and(goal, claim))) return undefined;
    const answer = decider.satisfyForAll(goal, claim, observations, EFFORT);
    return mapFound(answer, (model) => decider.pool.learn(any.decode(model)));
  }
}

/** Terms whose values decide every property. */
function observedIn({ grammar }: Problem): Term[] {
  const reached = new Set([grammar.start]);
  const partsOf = (term: Term, holes: readonly Nonterminal[]): Term[] => {
    if (term.kind === 'hole') reached.add(holes[term.index]);
    if (term.kind === 'hole' || freeVariables(term).size + Number(hasHoles(term)) === 0) return [];
    const isArithmetic = summandsOf(term) || isApplicationOf(term, '*');
    const isWhole = !hasHoles(term) || term.args.some(({ sort }) => sort.kind === 'data');
    const instances = isWhole && !(term.sort === INT && isArithmetic) && instancesOf(term, holes);
    return instances || term.args.flatMap((arg) => partsOf(arg, holes));
  };
  const shapes = new Shapes();
  const observed = new Map<number, Term>();
  for (const { rules } of reached)
    for (const rule of rules.filter((one) => one.kind === 'term'))
      for (const term of partsOf(rule.body, rule.holes)) observed.set(shapes.of(term), term);
  return [...observed.values()];
}
