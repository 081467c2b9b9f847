import {
  apply,
  call,
  conjunction,
  type Definition,
  INT,
  literal,
  type Problem,
  selectTerm,
  substitute,
  type Term,
  variable,
} from '../../../language/index.js';
import type { Claim } from '../../../sygus-templates/induction/claim.js';
import { Experiment } from '../experiments.js';
import { argumentsFor, functionsOf, sizeAmong, termsOf } from './functions.js';
import type { GroundLemmas } from './ground-lemmas.js';
import { Lockstep } from './lockstep.js';
import { nestingLaws, rangeLaws } from './nesting-laws.js';

const ROUNDS = 4;

/**
 * Proves claims about generated containers without induction, from laws of just those calls that
 * a failed attempt has met, and from invariants of the containers' fields.
 */
export class ContainerProver {
  private readonly lockstep: Lockstep;
  private invariants?: readonly Term[];

  constructor(
    private readonly lemmas: GroundLemmas,
    private readonly generated: Problem['generated'],
  ) {
    this.lockstep = new Lockstep(lemmas.theory, lemmas.budget);
  }

  /** The claim has the generated values as inputs. It is proved only of those that can be built. */
  proves(claim: Claim): boolean {
    const builds = this.generated.map(({ build }) => build.body);
    const functions = functionsOf([...termsOf(claim), ...builds]);
    const follows = (): boolean => {
      const premises = [...claim.premises, ...(this.invariants ?? [])];
      return this.withLaws(functions, () => this.lockstep.proves([{ ...claim, premises }], [[]]));
    };
    if (follows()) return true;
    if (this.invariants) return false;
    this.invariants = this.generated.flatMap(({ build, variable: value }) =>
      this.invariantsOf(build, value, functions),
    );
    return this.invariants.length > 0 && follows();
  }

  private withLaws(functions: readonly Definition[], attempt: () => boolean): boolean {
    const { theory, budget } = this.lemmas;
    for (let round = 0; round < ROUNDS && !budget.isSpent; round++) {
      if (attempt()) return true;
      const known = theory.lawCount;
      this.learnFromCalls(functions);
      if (theory.lawCount === known) break;
    }
    return false;
  }

  private learnFromCalls(functions: readonly Definition[]): void {
    const { lemmas } = this;
    const { theory, evaluator, budget } = lemmas;
    for (const { meaning, args } of theory.latestCalls) {
      if (meaning?.kind !== 'call' || budget.isSpent) continue;
      const outer = meaning.definition;
      const isSize = sizeAmong([outer], outer.parameters[0].sort) !== undefined;
      if (theory.translator.signature.isPartial(outer) && lemmas.isNew('range', outer))
        for (const law of rangeLaws(outer, functions, evaluator)) lemmas.adopt(law);
      for (const [position, arg] of args.entries()) {
        if (arg.meaning?.kind !== 'call' || arg.meaning.definition.sort.kind !== 'data') continue;
        const inner = arg.meaning.definition;
        if (isSize) lemmas.ofSizes(outer, [inner]);
        else if (lemmas.isNew(`nesting ${position}`, outer, inner))
          for (const law of nestingLaws({ outer, position, inner }, functions, evaluator))
            lemmas.adopt(law);
      }
    }
  }

  /** How the counters of a record and the sizes of its other fields compare, such as a fill and a capacity. */
  private invariantsOf(build: Definition, value: Term, functions: readonly Definition[]): Term[] {
    if (build.sort.kind !== 'data' || build.sort.constructors.length !== 1) return [];
    const [tag] = build.sort.constructors;
    const record = variable('record', build.sort);
    const quantities = tag.fields.flatMap(({ sort }, i) => {
      const [field, size] = [selectTerm(tag, i, record), sizeAmong(functions, sort)];
      return sort === INT ? [field] : size ? [call(size, [field])] : [];
    });
    const variables = argumentsFor(build);
    const built = call(build, variables);
    const about = (other: Term, fact: Term): Term => substitute(fact, new Map([[record, other]]));
    const experiment = new Experiment(variables, this.lemmas.evaluator);
    const guesses = [literal(0, INT), ...quantities]
      .flatMap((a) => quantities.flatMap((b) => (a === b ? [] : [apply('<=', [a, b])])))
      .filter((guess) => experiment.neverFails(about(built, guess)));
    const isKept = (facts: readonly Term[]): boolean => {
      const equations = [{ variable: record, value: built }];
      const claim = { variables, equations, premises: [], conclusion: conjunction(facts) };
      return this.withLaws(functions, () => this.lockstep.proves([claim], [[0]]));
    };
    if (guesses.length === 0) return [];
    const kept = isKept(guesses)
      ? guesses
      : guesses.filter((guess) => guesses.length > 1 && isKept([guess]));
    return kept.map((fact) => about(value, fact));
  }
}
