import {
  cached,
  type Datatype,
  type Definition,
  isStructural,
  type Library,
  type Sort,
  shrinkingParameters,
  type Term,
} from '../../language/index.js';
import { isOperator, REMAINDER_LAWS } from './arithmetic.js';
import { type Conjecture, quantifiedOver } from './claim.js';
import type { ListLaw } from './lists/laws.js';
import { Lists } from './lists/lists.js';
import { ScriptPrinter } from './printer.js';
import { membership } from './quantifiers.js';
import { freeNames, partsOf, type SmtTerm } from './smt-term.js';
import { Translator } from './translator.js';

/** A function, or the membership relation of a datatype. */
export type Named = Definition | Datatype;

/** What is known about the recursive functions: their equations, and the lemmas proved so far. */
export class Theory {
  private readonly lemmas: { formula: SmtTerm; needs: readonly Named[] }[] = [];
  private readonly axioms = new Map<object, readonly SmtTerm[]>();
  private readonly equations = new Map<SmtTerm, SmtTerm>();

  private readonly printer: ScriptPrinter;
  private readonly symbols = new WeakMap<SmtTerm, ReadonlySet<Named>>();

  constructor(
    readonly translator = new Translator(),
    /** Where a function is shown to terminate, if not everywhere: a term over its parameters. */
    readonly domains = new Map<Definition, Term>(),
    areListsAbstract = false,
  ) {
    this.printer = new ScriptPrinter(translator.signature, areListsAbstract);
  }

  static with(library?: Library, laws?: readonly ListLaw[]): Theory {
    const translator = new Translator();
    if (library) translator.lists = new Lists(library, translator, laws);
    return new Theory(translator);
  }

  fresh(items: readonly { readonly sort: Sort }[]): SmtTerm[] {
    return this.translator.signature.freshFor(items);
  }

  /** `lemma` has been proved. */
  addLemma(lemma: Conjecture): void {
    const { smt, lists } = this.translator;
    const formula = quantifiedOver(lemma, this.translator);
    // A lemma may bring up membership or a bundled function, unless those are what sets it off.
    const triggering = this.symbolsOf(formula.triggers?.[0] ?? []);
    const needs = [...this.symbolsIn(formula)].filter(
      (symbol) => !('constructors' in symbol) && (!lists?.sortOf(symbol) || triggering.has(symbol)),
    );
    if (formula !== smt.true) this.lemmas.push({ formula, needs });
  }

  /**
   * SMT-LIB that is unsatisfiable only if `goal` follows from the hypotheses. The calls in the
   * goal are unfolded `depth` times; all others, only where an argument is a constructor.
   * Every function in it must have been shown to terminate, or be marked as partial.
   */
  script(goal: SmtTerm, hypotheses: readonly SmtTerm[], depth: number): string {
    const facts = [this.translator.smt.not(goal), ...hypotheses, ...this.unfoldings([goal], depth)];
    return this.print([...facts, ...this.background(facts)]);
  }

  /** The axioms, laws and lemmas that bear on the facts. The `opaque` functions get no axioms. */
  background(facts: readonly SmtTerm[], opaque: ReadonlySet<object> = new Set()): SmtTerm[] {
    const found = new Set<SmtTerm>();
    const symbols = this.symbolsOf(facts);
    const add = (formulas: readonly SmtTerm[]): void => {
      for (const formula of formulas.filter((formula) => !found.has(formula))) {
        found.add(formula);
        for (const used of this.symbolsIn(formula)) symbols.add(used);
      }
    };
    for (let before = -1; found.size > before; ) {
      before = found.size;
      for (const symbol of symbols) if (!opaque.has(symbol)) add(this.axiomsOf(symbol));
      add(
        this.lemmas
          .filter((lemma) => lemma.needs.every((symbol) => symbols.has(symbol)))
          .map(({ formula }) => formula),
      );
      add(this.translator.lists?.lawsFor(symbols, this.translator) ?? []);
    }
    return [...found];
  }

  /** SMT-LIB that asserts the facts, and knows nothing of any function. */
  print(facts: readonly SmtTerm[], named?: readonly SmtTerm[]): string {
    return this.printer.script(facts, named);
  }

  /** The same, but it knows what the operators mean. */
  printAlone(fact: SmtTerm): string {
    const operators = [...this.symbolsIn(fact)].filter(
      (symbol) => 'body' in symbol && isOperator(symbol),
    );
    return this.print([fact, ...operators.flatMap((operator) => this.axiomsOf(operator))]);
  }

  /** The functions that the formulas call, and the datatypes whose members they speak of. */
  private symbolsOf(formulas: readonly SmtTerm[]): Set<Named> {
    const { collections } = this.translator.signature;
    const symbols = partsOf(...formulas).flatMap(({ meaning, head }): Named[] => {
      if (meaning?.kind === 'call') return [meaning.definition];
      return meaning?.kind === 'member' ? [collections.get(head) as Datatype] : [];
    });
    return new Set(symbols);
  }

  private symbolsIn(formula: SmtTerm): ReadonlySet<Named> {
    return cached(this.symbols, formula, () => this.symbolsOf([formula]));
  }

  /** The equations of the calls in the formulas, and so on down to `depth`. */
  private unfoldings(roots: readonly SmtTerm[], depth: number): SmtTerm[] {
    const equations = new Set<SmtTerm>();
    let latest = roots;
    for (let level = 0; level < depth; level++) {
      const constants = new Set(freeNames(...latest));
      latest = partsOf(...latest).flatMap((part) =>
        part.meaning?.kind === 'call' &&
        !isOperator(part.meaning.definition) &&
        freeNames(part).every((name) => constants.has(name))
          ? [this.equation(part.meaning.definition, part.args)]
          : [],
      );
      for (const equation of latest) equations.add(equation);
    }
    return [...equations];
  }

  /** Nothing is said of the value where it is undefined, so junk in the body does no harm. */
  protected equation(definition: Definition, args: readonly SmtTerm[]): SmtTerm {
    const { translator } = this;
    const { smt, signature } = translator;
    const call = signature.call(definition, args);
    return cached(this.equations, call, () => {
      const bindings = translator.bind(definition.parameters, args);
      const { value, defined } = translator.translate(definition.body, bindings);
      const isDefined = translator.isDefined(definition, args);
      const definedness = isDefined === smt.true ? isDefined : smt.equal(isDefined, defined);
      const equation = smt.and(definedness, smt.implies(isDefined, smt.equal(call, value)));
      const domain = this.domains.get(definition);
      return domain ? smt.implies(translator.holds(domain, bindings), equation) : equation;
    });
  }

  /** Whether the axioms apply the function's equation wherever that can help. */
  protected isRewritten(definition: Definition): boolean {
    return isOperator(definition) || isStructural(definition);
  }

  protected axiomsOf(symbol: Named): readonly SmtTerm[] {
    return cached(this.axioms, symbol, () => {
      if ('constructors' in symbol) return membership(symbol, this.translator);
      return isOperator(symbol) ? this.arithmetic(symbol) : this.rewrites(symbol);
    });
  }

  private arithmetic(operator: Definition): SmtTerm[] {
    const { smt, signature } = this.translator;
    if (operator.name === 'mod')
      return REMAINDER_LAWS.map((law) => quantifiedOver(law, this.translator));
    const factors = signature.freshFor(operator.parameters);
    const product = signature.call(operator, factors);
    const commuted = signature.call(operator, factors.toReversed());
    const fact = smt.and(smt.equal(product, smt.apply('*', factors)), smt.equal(product, commuted));
    return [smt.forall(factors, [[product]], fact)];
  }

  /** The function's equation for each constructor in each argument that it takes apart. */
  private rewrites(definition: Definition): SmtTerm[] {
    const { smt, signature } = this.translator;
    return shrinkingParameters(definition).flatMap((position) =>
      (definition.parameters[position].sort as Datatype).constructors.map((tag) => {
        const fields = signature.freshFor(tag.fields);
        const others = signature.freshFor(definition.parameters);
        const args = others.with(position, signature.construct(tag, fields));
        const calls = [
          signature.call(definition, args),
          this.translator.isDefined(definition, args),
        ];
        const triggers = calls
          .filter(({ meaning }) => meaning?.kind === 'call')
          .map((call) => [call]);
        return smt.forall(
          [...fields, ...others.toSpliced(position, 1)],
          triggers,
          this.equation(definition, args),
        );
      }),
    );
  }
}
