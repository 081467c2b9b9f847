import { cached, type Definition } from '../../language/index.js';
import { type Conjecture, instanceOf } from './claim.js';
import { IndexedTranslator } from './lists/indexed-translator.js';
import type { Lists } from './lists/lists.js';
import { freeNames, partsOf, type SmtTerm } from './smt-term.js';
import { type Named, Theory } from './theory.js';

/** `Pieces` and the laws say all that a proof by index needs of these. */
const BY_INDEX = new Set(['take', 'drop', 'replace-at', 'replicate', 'put']);
const ROUNDS = 3;

/** The same functions as another theory's, with lists spoken of by index. */
export class IndexedTheory extends Theory {
  declare readonly translator: IndexedTranslator;
  /** Lemmas about any call of a function. They are applied here, where its arguments can be seen into. */
  private readonly summaries = new Map<Definition, Conjecture[]>();
  private readonly consequences = new Map<SmtTerm, readonly SmtTerm[]>();

  /** `plain` has the laws of lists. */
  constructor({ translator, domains }: Theory) {
    super(new IndexedTranslator(translator, translator.lists as Lists), domains, true);
  }

  override addLemma(lemma: Conjecture): void {
    const [call, other] = lemma.trigger;
    const isSummary =
      call.kind === 'call' &&
      !other &&
      lemma.variables.length === call.args.length &&
      lemma.variables.every((name, i) => call.args[i] === name);
    if (isSummary) cached(this.summaries, call.definition, (): Conjecture[] => []).push(lemma);
    else super.addLemma(lemma);
    this.consequences.clear();
  }

  /** All that bears on the facts. The calls among `sealed` are not unfolded, nor their functions rewritten. */
  support(facts: readonly SmtTerm[], sealed: ReadonlySet<SmtTerm>): SmtTerm[] {
    const found = new Set<SmtTerm>();
    let latest = facts;
    for (let round = 0; round < ROUNDS && latest.length > 0; round++) {
      const constants = new Set(freeNames(...latest));
      const closed = partsOf(...latest).filter(
        (part) =>
          (part.meaning?.kind === 'call' || this.translator.listEquations.has(part)) &&
          freeNames(part).every((name) => constants.has(name)),
      );
      latest = closed
        .flatMap((part) => [
          ...this.consequencesOf(part),
          ...(!sealed.has(part) && (round === 0 || freeNames(part).length === 0)
            ? this.unfolded(part)
            : []),
        ])
        .filter((fact) => !found.has(fact) && found.add(fact));
    }
    const loops = [...sealed].flatMap(({ meaning }) =>
      meaning?.kind === 'call' ? [meaning.definition] : [],
    );
    return [...found, ...this.background([...facts, ...found], new Set(loops))];
  }

  protected override axiomsOf(symbol: Named): readonly SmtTerm[] {
    const isByIndex =
      !('constructors' in symbol) &&
      this.translator.lists.sortOf(symbol) &&
      BY_INDEX.has(symbol.name);
    return isByIndex ? [] : super.axiomsOf(symbol);
  }

  private unfolded({ meaning, args }: SmtTerm): SmtTerm[] {
    if (meaning?.kind !== 'call' || this.translator.lists.sortOf(meaning.definition)) return [];
    return this.isRewritten(meaning.definition) ? [] : [this.equation(meaning.definition, args)];
  }

  private consequencesOf(part: SmtTerm): readonly SmtTerm[] {
    const { translator } = this;
    const { meaning, args } = part;
    return cached(this.consequences, part, () => {
      if (meaning?.kind !== 'call') return [translator.extensionality(part)];
      const own = this.summaries.get(meaning.definition) ?? [];
      const lemmas = [...translator.lists.summariesOf(meaning.definition), ...own];
      return lemmas.map((lemma) => instanceOf(lemma, args, translator));
    });
  }
}
