import {
  cached,
  call,
  type Datatype,
  type Definition,
  INT,
  isLibraryList,
  type Library,
  memoized,
  type Sort,
  type Term,
  type TermOf,
  type Variable,
  variable,
} from '../../../language/index.js';
import type { Conjecture } from '../claim.js';
import { freeNames, partsOf, type SmtTerm } from '../smt-term.js';
import type { Translator } from '../translator.js';
import { DOMAINS, LAWS, type ListLaw, SYNONYMS } from './laws.js';

const NAMES = /(?<=\()[a-z-]+/g;
const KNOWN = new Set([
  'permutation',
  'unique',
  ...SYNONYMS.keys(),
  ...DOMAINS.keys(),
  ...LAWS.flatMap(({ triggers }) => triggers.join().match(NAMES) ?? []),
]);
/** The facts that two translators state differently. */
const ELEMENTS = /\((member|forall-in|exists-in|sorted) /;
/** What triggers name besides the functions that a formula can have. */
const BUILT_IN = new Set(['cons', 'tail', 'only']);

/** The bundled list functions, for whoever writes terms with them. */
export type ListLibrary = Pick<Lists, 'function' | 'on' | 'read' | 'sortOf' | 'variablesOf'>;

/** The laws of the bundled list functions, as formulas. Each is read only once it is needed. */
export class Lists {
  private readonly variables = new Map<Sort, readonly Variable[]>();
  private readonly terms = new Map<Sort, Map<string, Term | undefined>>();
  private readonly stated = new Map<Translator, Map<Term, SmtTerm>>();
  private readonly sorts = new Map<Definition, Sort | undefined>();
  private readonly equalLengths = new Map<SmtTerm, SmtTerm>();
  private readonly summaries = new Map<Definition, readonly Conjecture[]>();

  constructor(
    private readonly library: Library,
    private readonly plain: Translator,
    private readonly laws: readonly ListLaw[] = LAWS,
  ) {}

  /** The variables of the laws of one sort of list. */
  variablesOf(list: Sort): readonly Variable[] {
    const [element] = (list as Datatype).parameters;
    const named = (names: string, sort: Sort) => [...names].map((name) => variable(name, sort));
    return cached(this.variables, list, () => [
      ...named('labc', list),
      ...named('xy', element),
      ...named('ijn', INT),
    ]);
  }

  /** A term over those variables, unless the problem's libraries lack its functions. */
  read(text: string, list: Sort): Term | undefined {
    const known = cached(this.terms, list, () => new Map<string, Term | undefined>());
    return cached(known, text, () => this.library.read(text, this.variablesOf(list)));
  }

  /** One of the functions that every problem with these laws has. */
  function(name: ListFunction, list: Sort): Definition {
    return (this.read(CALLS[name], list) as TermOf<'call'>).definition;
  }

  /** A call of one of those that take a list first. */
  on(name: ListFunction, list: Term, ...others: readonly Term[]): Term {
    return call(this.function(name, list.sort), [list, ...others]);
  }

  /** The sort of list that a function is about, if it is a bundled one that has laws. */
  sortOf(definition: Definition): Sort | undefined {
    return cached(this.sorts, definition, () => {
      const { place, parameters, sort, name } = definition;
      const usage = `(${name} ${parameters.map((parameter) => parameter.name).join(' ')})`;
      const own = !place && KNOWN.has(name) ? this.library.read(usage, parameters) : undefined;
      if (own?.kind !== 'call' || own.definition !== definition) return undefined;
      return [...parameters.map((p) => p.sort), sort].find(isLibraryList);
    });
  }

  /** What a call amounts to, or where it is defined, if the table has that. */
  restated(
    what: 'value' | 'domain',
    definition: Definition,
    args: readonly SmtTerm[],
    translator: Translator,
  ) {
    const row = (what === 'value' ? SYNONYMS : DOMAINS).get(definition.name);
    const list = row && this.sortOf(definition);
    const [call, term] = list ? row.map((text) => this.read(text, list)) : [];
    if (call?.kind !== 'call' || call.definition !== definition || !term) return undefined;
    return translator.translate(term, translator.bind(call.args as Variable[], args));
  }

  /**
   * `permutation` counts only the members of its first list. Since the lengths are equal, those
   * counts exhaust the second too, and so every other value occurs in neither.
   */
  permutation(
    definition: Definition,
    sides: readonly SmtTerm[],
    translator: Translator,
  ): SmtTerm | undefined {
    const list = definition.name === 'permutation' ? this.sortOf(definition) : undefined;
    if (!list) return undefined;
    const { smt, signature } = translator;
    const [, a, b, , x] = this.variablesOf(list);
    const value = signature.fresh(x.sort);
    const bindings = translator.bind([a, b, x], [...sides, value]);
    const [lengths, counts] = ['(= (len a) (len b))', '(= (count x a) (count x b))'].map((text) =>
      translator.holds(this.read(text, list) as Term, bindings),
    );
    const triggers = partsOf(counts).filter(
      ({ meaning, args }) => meaning?.kind === 'call' && args[0] === value,
    );
    const same = smt.forall(
      [value],
      triggers.map((count) => [count]),
      counts,
    );
    this.equalLengths.set(same, lengths);
    return smt.and(lengths, same);
  }

  /** Of each permutation in a goal, that equal counts make equal lengths. */
  shortcutsIn(goal: SmtTerm): SmtTerm[] {
    return partsOf(goal).flatMap((part) => {
      const lengths = this.equalLengths.get(part);
      return lengths ? this.plain.smt.implies(part, lengths) : [];
    });
  }

  /** The laws that say what any call of a bundled function returns, in terms of elements. */
  summariesOf(definition: Definition): readonly Conjecture[] {
    const list = this.sortOf(definition);
    if (!list) return [];
    return cached(this.summaries, definition, () => {
      const own = this.laws.filter(
        (law) => isSummary(law) && !law.beside && needsOf(law)[0][0] === definition.name,
      );
      return own.flatMap(({ triggers: [[text]], fact }) => {
        const [call, conclusion] = [text, fact].map((part) => this.read(part, list) as Term);
        const variables = call.args as Variable[];
        return { variables, equations: [], premises: [], conclusion, trigger: [call] };
      });
    });
  }

  /** The laws that the functions and the memberships can set off. */
  lawsFor(symbols: ReadonlySet<Definition | Datatype>, translator: Translator): SmtTerm[] {
    const used = new Map<Sort, Set<string>>();
    for (const symbol of symbols) {
      const isSort = 'constructors' in symbol;
      const list = isSort ? [symbol].find(isLibraryList) : this.sortOf(symbol);
      if (list)
        used.set(list, (used.get(list) ?? new Set(BUILT_IN)).add(isSort ? 'member' : symbol.name));
    }
    const isPlain = translator === this.plain;
    return [...used].flatMap(([list, names]) =>
      this.laws
        .filter((law) => isPlain || !isSummary(law))
        .filter((law) => needsOf(law).some((needs) => needs.every((name) => names.has(name))))
        .map((law) => this.formulaOf(law, list, translator)),
    );
  }

  private formulaOf(law: ListLaw, list: Sort, user: Translator): SmtTerm {
    const read = (text: string) => this.read(text, list) as Term;
    const known = cached(this.stated, user, () => new Map<Term, SmtTerm>());
    return cached(known, read(law.fact), () => {
      const { plain } = this;
      const variables = this.variablesOf(list);
      const bindings = plain.bind(variables, plain.signature.freshFor(variables));
      const triggers = law.triggers.map((terms) =>
        terms.map((text) => plain.translate(read(text), bindings).value),
      );
      const fact = (ELEMENTS.test(law.fact) ? user : plain).holds(read(law.fact), bindings);
      return plain.smt.forall(freeNames(...triggers[0]), triggers, fact);
    });
  }
}

function isSummary({ triggers: [[call, other]], fact }: ListLaw): boolean {
  return !other && call.lastIndexOf('(') === 0 && ELEMENTS.test(fact);
}

const CALLS = {
  len: '(len l)',
  nth: '(nth l i)',
  count: '(count x l)',
  append: '(append a b)',
  take: '(take l n)',
  drop: '(drop l n)',
  'replace-at': '(replace-at l i x)',
  sum: '(sum l)',
  unique: '(unique l)',
} as const;

export type ListFunction = keyof typeof CALLS;

/** For each trigger, the functions that must be in use. */
const needsOf = memoized(({ triggers, beside }: ListLaw): string[][] =>
  triggers.map((terms) => [...(terms.join().match(NAMES) ?? []), ...(beside?.split(' ') ?? [])]),
);
