import {
  datatypesInside,
  type Example,
  hidingOf,
  recursesTo,
  shrinkingParameters,
  subterms,
  type Term,
  type Variable,
} from '../../language/index.js';
import { type Gate, reachedFrom, TOO_LARGE } from '../../sygus-templates/circuit/gate.js';
import type { CircuitModel } from '../../sygus-templates/circuit/model.js';
import { Encoding } from '../../sygus-templates/examples/encoding.js';
import { exampleGoal } from '../../sygus-templates/examples/example-query.js';
import { noAnswer, noShorterAnswer } from '../../sygus-templates/examples/hypotheses.js';
import { type ExampleQuestion, seeksNoWitness } from '../../sygus-templates/questions.js';
import { type Answer, mapFound, NONE, type Unknown, unknown } from '../solver.js';
import { smallScopeOf } from './small-scope.js';

/** A way to show that a property is sound, at least within the bounds, without the circuit. */
export interface Induction {
  /** Whether the program and the property recurse only on their data. */
  covers(property: Term): boolean;
  proves(property: Term): boolean;
}

type Sizes = ReadonlyMap<Variable, number>;

/** What a goal may cost before it is split. */
const EFFORT = 3_000_000;
/** What it may cost before induction has a turn. */
const SLIGHT_EFFORT = 150_000;
const SMALL_CASES_EFFORT = 400_000;
const MOST_LEMMAS = 3;
/** A goal's gates times its cases. A hard goal takes about a minute for each million. */
const MOST_WORK = 30_000_000;
const HOPELESS: Unknown = { ...unknown(TOO_LARGE, 'memory'), isFinal: true };

/**
 * Decides a hard question one length of a list at a time. With the length fixed, branches no longer
 * merge, and calls on equal parts become one gate, so the cases together are often far easier.
 */
export class Splitting {
  /** Questions that were hard to refute. Later ones often follow from them. */
  private readonly lemmas: ExampleQuestion[] = [];
  /** Whether induction settled the last hard question, and so gets the next one first. */
  private trustsInduction = false;

  constructor(
    private readonly whole: Encoding,
    private readonly satisfy: (goal: Gate, effort?: number) => Answer<CircuitModel>,
    private readonly induction?: Induction,
    private readonly refusesHopeless = false,
  ) {}

  solve(question: ExampleQuestion): Answer<Example> {
    // The instances of hidden values belong to the whole circuit.
    if (this.whole.hidden?.marker && seeksNoWitness(question, this.whole.problem))
      return this.solveCase(question, new Map());
    return this.byInduction(question) ?? this.byCases(question);
  }

  /**
   * A proof for all sizes makes one within the bounds needless. Easy questions and small
   * counterexamples come first, since a job may fail at only so many proofs, and a false candidate would use them up.
   */
  private byInduction(question: ExampleQuestion): Answer<Example> | undefined {
    const { bounds, fuel, problem } = this.whole;
    const { polarity, accepted, rejected } = question;
    const isSoundness = polarity === 'positive' && accepted.length === 0 && rejected.length === 1;
    const isSized = bounds.maxSize !== undefined;
    if (!isSoundness || !isSized || fuel.isLimited || problem.hidden.length > 0) return undefined;
    const [{ term }] = rejected;
    if (!this.induction?.covers(term)) return undefined;
    if (!this.trustsInduction) {
      const answer = this.solveCase(question, new Map(), SLIGHT_EFFORT);
      if (answer.kind !== 'unknown') return answer;
    }
    const small = smallScopeOf(this.whole);
    const refutation = small && this.solveIn(small, question, SMALL_CASES_EFFORT);
    if (refutation?.kind === 'found') return refutation;
    this.trustsInduction = this.induction.proves(term);
    if (!this.trustsInduction) return undefined;
    if (this.lemmas.length < MOST_LEMMAS) this.lemmas.push(question);
    return NONE;
  }

  private solveIn(encoding: Encoding, question: ExampleQuestion, effort: number): Answer<Example> {
    const { example, goal } = exampleGoal(encoding, question);
    const answer = this.satisfy(encoding.circuit.withOrder(goal), effort);
    return mapFound(answer, (model) => example.decode(model));
  }

  private byCases(question: ExampleQuestion): Answer<Example> {
    const { lists, takenApart } = splittable(this.whole);
    /** Where one case had to be split further, so will the others. Two lists are often compared. */
    let leastSplits = 0;
    const solveWith = (sizes: Sizes): Answer<Example> => {
      const next = lists[sizes.size];
      if (sizes.size >= leastSplits) {
        const answer = this.solveCase(question, sizes, next ? EFFORT * 4 ** sizes.size : undefined);
        if (answer.kind !== 'unknown' || !next || this.whole.fuel.left === 0) return answer;
        if (this.refusesHopeless && this.workOf(question, lists) > MOST_WORK) return HOPELESS;
        leastSplits = Math.max(sizes.size + 1, Math.min(takenApart, 2));
      }
      for (let size = 0; size <= (this.whole.bounds.maxSize ?? 0); size++) {
        const answer = solveWith(new Map([...sizes, [next, size]]));
        if (answer.kind !== 'none') return answer;
      }
      return NONE;
    };
    const answer = solveWith(new Map());
    if (answer.kind === 'none' && leastSplits > 0 && this.lemmas.length < MOST_LEMMAS)
      this.lemmas.push(question);
    return answer;
  }

  private workOf(question: ExampleQuestion, lists: readonly Variable[]): number {
    const cases = ((this.whole.bounds.maxSize ?? 0) + 1) ** lists.length;
    return cases * reachedFrom([exampleGoal(this.whole, question).goal]).size;
  }

  /** Every case with shorter lists must have been refuted. */
  private solveCase(question: ExampleQuestion, sizes: Sizes, effort?: number): Answer<Example> {
    const { whole } = this;
    const encoding =
      sizes.size === 0 ? whole : new Encoding(whole.problem, whole.bounds, sizes, whole.fuel);
    const { circuit } = encoding;
    const { example, goal } = exampleGoal(encoding, question);
    if (goal === circuit.false) return NONE;
    const hypotheses =
      question.polarity === 'positive' && !whole.problem.primal
        ? [
            noShorterAnswer(encoding, question, [...sizes.keys()]),
            ...this.lemmas.map((lemma) => noAnswer(encoding, lemma)),
          ]
        : [];
    const answer = this.satisfy(circuit.withOrder(circuit.all([goal, ...hypotheses])), effort);
    return mapFound(answer, (model) => example.decode(model));
  }
}

/** The inputs that are chains of nodes, those that the program takes apart first. */
function splittable({ forward: dataflow, problem }: Encoding): {
  lists: Variable[];
  takenApart: number;
} {
  const isChain = ({ sort }: Variable): boolean =>
    sort.kind === 'data' &&
    recursesTo(sort, sort) &&
    [...datatypesInside(sort)].every((inner) => inner === sort || !recursesTo(inner, sort)) &&
    sort.constructors.every(
      ({ fields }) => fields.filter((field) => field.sort === sort).length <= 1,
    );
  const takenApart = [...subterms(...dataflow.equations.map(({ value }) => value))].flatMap(
    (term) =>
      term.kind === 'call'
        ? shrinkingParameters(term.definition).map((position) => term.args[position])
        : [],
  );
  const chains = dataflow.inputs.filter(
    (input) => isChain(input) && !hidingOf(problem).lengths.has(input),
  );
  const first = chains.filter((chain) => takenApart.includes(chain));
  return { lists: [...new Set([...first, ...chains])], takenApart: first.length };
}
