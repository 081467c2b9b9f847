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
import { type Formula, freeNames, partsOf } from './formula.js';
import type { Law } from './lists/laws.js';
import { Lists } from './lists/lists.js';
import { Printer } from './printer.js';
import { membership } from './quantifiers.js';
import { Translator } from './translator.js';

/** A function, or the membership relation of a datatype. */
export type Named = Definition | Datatype;

/** What is known about the recursive functions: their equations, and the lemmas proved so far. */
export class Theory {
  private readonly lemmas: { formula: Formula; needs: readonly Named[] }[] = [];
  private readonly axioms = new Map<object, readonly Formula[]>();
  private readonly equations = new Map<Formula, Formula>();

  private readonly printer: Printer;
  private readonly symbols = new WeakMap<Formula, ReadonlySet<Named>>();

  constructor(
    readonly translator = new Translator(),
    /** Where a function is shown to terminate, if not everywhere: a term over its parameters. */
    readonly domains = new Map<Definition, Term>(),
    areListsAbstract = false,
  ) {
    this.printer = new Printer(translator.signature, areListsAbstract);
  }

  static with(library?: Library, laws?: readonly Law[]): Theory {
    const translator = new Translator();
    if (library) translator.lists = new Lists(library, translator, laws);
    return new Theory(translator);
  }

  fresh(items: readonly { readonly sort: Sort }[]): Formula[] {
    return this.translator.signature.freshFor(items);
  }

  /** `lemma` has been proved. */
  addLemma(lemma: Conjecture): void {
    const { formulas, lists } = this.translator;
    const formula = quantifiedOver(lemma, this.translator);
    // A lemma may bring up membership or a bundled function, unless those are what sets it off.
    const triggering = this.symbolsOf(formula.triggers?.[0] ?? []);
    const needs = [...this.symbolsIn(formula)].filter(
      (symbol) => !('constructors' in symbol) && (!lists?.sortOf(symbol) || triggering.has(symbol)),
    );
    if (formula !== formulas.true) this.lemmas.push({ formula, needs });
  }

  /**
   * SMT-LIB that is unsatisfiable only if `goal` follows from the hypotheses. The calls in the
   * goal are unfolded `depth` times; all others, only where an argument is a constructor.
   * Every function in it must have been shown to terminate, or be marked as partial.
   */
  script(goal: Formula, hypotheses: readonly Formula[], depth: number): string {
    const facts = [
      this.translator.formulas.not(goal),
      ...hypotheses,
      ...this.unfoldings([goal], depth),
    ];
    return this.print([...facts, ...this.background(facts)]);
  }

  /** The axioms, laws and lemmas that bear on the facts. The `opaque` functions get no axioms. */
  background(facts: readonly Formula[], opaque: ReadonlySet<object> = new Set()): Formula[] {
    const found = new Set<Formula>();
    const symbols = this.symbolsOf(facts);
    const add = (formulas: readonly Formula[]): void => {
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
  print(facts: readonly Formula[], named?: readonly Formula[]): string {
    return this.printer.script(facts, named);
  }

  /** The same, but it knows what the operators mean. */
  printAlone(fact: Formula): string {
    const operators = [...this.symbolsIn(fact)].filter(
      (symbol) => 'body' in symbol && isOperator(symbol),
    );
    return this.print([fact, ...operators.flatMap((operator) => this.axiomsOf(operator))]);
  }

  /** The functions that the formulas call, and the datatypes whose members they speak of. */
  private symbolsOf(formulas: readonly Formula[]): Set<Named> {
    const { collections } = this.translator.signature;
    const symbols = partsOf(...formulas).flatMap(({ meaning, head }): Named[] => {
      if (meaning?.kind === 'call') return [meaning.definition];
      return meaning?.kind === 'member' ? [collections.get(head) as Datatype] : [];
    });
    return new Set(symbols);
  }

  private symbolsIn(formula: Formula): ReadonlySet<Named> {
    return cached(this.symbols, formula, () => this.symbolsOf([formula]));
  }

  /** The equations of the calls in the formulas, and so on down to `depth`. */
  private unfoldings(roots: readonly Formula[], depth: number): Formula[] {
    const equations = new Set<Formula>();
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
  protected equation(definition: Definition, args: readonly Formula[]): Formula {
    const { translator } = this;
    const { formulas, signature } = translator;
    const call = signature.call(definition, args);
    return cached(this.equations, call, () => {
      const bindings = translator.bind(definition.parameters, args);
      const { value, defined } = translator.translate(definition.body, bindings);
      const isDefined = translator.isDefined(definition, args);
      const definedness =
        isDefined === formulas.true ? isDefined : formulas.equal(isDefined, defined);
      const equation = formulas.and(
        definedness,
        formulas.implies(isDefined, formulas.equal(call, value)),
      );
      const domain = this.domains.get(definition);
      return domain ? formulas.implies(translator.holds(domain, bindings), equation) : equation;
    });
  }

  /** Whether the axioms apply the function's equation wherever that can help. */
  protected isRewritten(definition: Definition): boolean {
    return isOperator(definition) || isStructural(definition);
  }

  protected axiomsOf(symbol: Named): readonly Formula[] {
    return cached(this.axioms, symbol, () => {
      if ('constructors' in symbol) return membership(symbol, this.translator);
      return isOperator(symbol) ? this.arithmetic(symbol) : this.rewrites(symbol);
    });
  }

  private arithmetic(operator: Definition): Formula[] {
    const { formulas, signature } = this.translator;
    if (operator.name === 'mod')
      return REMAINDER_LAWS.map((law) => quantifiedOver(law, this.translator));
    const factors = signature.freshFor(operator.parameters);
    const product = signature.call(operator, factors);
    const commuted = signature.call(operator, factors.toReversed());
    const fact = formulas.and(
      formulas.equal(product, formulas.apply('*', factors)),
      formulas.equal(product, commuted),
    );
    return [formulas.forall(factors, [[product]], fact)];
  }

  /** The function's equation for each constructor in each argument that it takes apart. */
  private rewrites(definition: Definition): Formula[] {
    const { formulas, signature } = this.translator;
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
        return formulas.forall(
          [...fields, ...others.toSpliced(position, 1)],
          triggers,
          this.equation(definition, args),
        );
      }),
    );
  }
}
