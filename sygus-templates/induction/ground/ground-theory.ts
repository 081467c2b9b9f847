import { isRecursiveSort, type Term } from '../../../language/index.js';
import { type Conjecture, instanceOf } from '../claim.js';
import { type Formula, partsOf } from '../formula.js';
import { Theory } from '../theory.js';
import { UnfoldingTranslator } from './unfolding-translator.js';

const ROUNDS = 6;
const MOST_FACTS = 400;

type Match = ReadonlyMap<Term, Formula>;

/**
 * The same functions as another theory's, with equations and lemmas applied here and not by the
 * solver. Its scripts have no quantifiers, so a proof that fails ends at once, with a model.
 * The terms that it is given must have none either.
 */
export class GroundTheory extends Theory {
  declare readonly translator: UnfoldingTranslator;
  /** The calls in the latest script, inner ones first. Only the theory changes this. */
  latestCalls: readonly Formula[] = [];
  private readonly laws: Conjecture[] = [];

  constructor({ translator: { formulas, signature }, domains }: Theory) {
    super(new UnfoldingTranslator(formulas, signature), domains);
  }

  /** Its trigger is one call, which mentions all of its variables. */
  override addLemma(lemma: Conjecture): void {
    this.laws.push(lemma);
  }

  override background(facts: readonly Formula[]): Formula[] {
    const found = new Set<Formula>();
    const seen = new Set<Formula>();
    let latest = facts;
    for (let round = 0; round < ROUNDS && latest.length > 0; round++) {
      latest = partsOf(...latest)
        .filter((part) => !seen.has(part) && seen.add(part))
        .flatMap((part) => (found.size < MOST_FACTS ? this.factsAbout(part) : []))
        .filter((fact) => found.size < MOST_FACTS && !found.has(fact) && found.add(fact));
    }
    this.latestCalls = [...seen].filter(({ meaning }) => meaning?.kind === 'call');
    return [...found];
  }

  private factsAbout(call: Formula): Formula[] {
    if (call.meaning?.kind !== 'call') return [];
    const instances = this.laws.flatMap((law) =>
      this.matches(law.trigger[0], call, new Map()).map((match) =>
        instanceOf(
          law,
          law.variables.map((name) => match.get(name) as Formula),
          this.translator,
        ),
      ),
    );
    // To take apart a value of unknown shape would only lead to another such value.
    const own = new Set(partsOf(call));
    const isGuess = (part: Formula): boolean =>
      part.meaning?.kind === 'select' &&
      isRecursiveSort(part.meaning.tag.datatype) &&
      !own.has(part);
    return [this.equation(call.meaning.definition, call.args), ...instances].filter(
      (fact) => fact !== this.translator.formulas.true && !partsOf(fact).some(isGuess),
    );
  }

  /** A wrong match only wastes effort: every instance of a law is true. */
  private matches(pattern: Term, value: Formula, match: Match): Match[] {
    if (pattern.kind === 'variable')
      return (match.get(pattern) ?? value) === value ? [new Map(match).set(pattern, value)] : [];
    if (pattern.kind !== 'call') return [];
    return [value, ...this.translator.sourcesOf(value)]
      .filter(
        ({ meaning }) => meaning?.kind === 'call' && meaning.definition === pattern.definition,
      )
      .flatMap(({ args }) =>
        pattern.args.reduce(
          (sofar, arg, i) => sofar.flatMap((partial) => this.matches(arg, args[i], partial)),
          [match],
        ),
      );
  }
}
