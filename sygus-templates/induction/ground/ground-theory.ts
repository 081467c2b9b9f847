import { isRecursiveSort, type Term } from '../../../language/index.js';
import { type Conjecture, instanceOf } from '../claim.js';
import { partsOf, type SmtTerm } from '../smt-term.js';
import { Theory } from '../theory.js';
import { UnfoldingTranslator } from './unfolding-translator.js';

const ROUNDS = 6;
const MOST_FACTS = 400;

type Match = ReadonlyMap<Term, SmtTerm>;

/**
 * The same functions as another theory's, with equations and lemmas applied here and not by the
 * solver. Its scripts have no quantifiers, so a proof that fails ends at once, with a model.
 * The terms that it is given must have none either.
 */
export class GroundTheory extends Theory {
  declare readonly translator: UnfoldingTranslator;
  /** The calls in the latest script, inner ones first. Only the theory changes this. */
  latestCalls: readonly SmtTerm[] = [];
  private readonly laws: Conjecture[] = [];

  constructor({ translator: { smt, signature }, domains }: Theory) {
    super(new UnfoldingTranslator(smt, signature), domains);
  }

  /** Its trigger is one call, which mentions all of its variables. */
  override addLemma(lemma: Conjecture): void {
    this.laws.push(lemma);
  }

  override background(facts: readonly SmtTerm[]): SmtTerm[] {
    const found = new Set<SmtTerm>();
    const seen = new Set<SmtTerm>();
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

  private factsAbout(call: SmtTerm): SmtTerm[] {
    if (call.meaning?.kind !== 'call') return [];
    const instances = this.laws.flatMap((law) =>
      this.matches(law.trigger[0], call, new Map()).map((match) =>
        instanceOf(
          law,
          law.variables.map((name) => match.get(name) as SmtTerm),
          this.translator,
        ),
      ),
    );
    // To take apart a value of unknown shape would only lead to another such value.
    const own = new Set(partsOf(call));
    const isGuess = (part: SmtTerm): boolean =>
      part.meaning?.kind === 'select' &&
      isRecursiveSort(part.meaning.tag.datatype) &&
      !own.has(part);
    return [this.equation(call.meaning.definition, call.args), ...instances].filter(
      (fact) => fact !== this.translator.smt.true && !partsOf(fact).some(isGuess),
    );
  }

  /** A wrong match only wastes effort: every instance of a law is true. */
  private matches(pattern: Term, value: SmtTerm, match: Match): Match[] {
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
