import {
  type Datatype,
  type Definition,
  shrinkingParameters,
  type Term,
} from '../../language/index.js';
import { type Formula, freeNames, partsOf, printFormula } from './formula.js';
import { Translator } from './translator.js';

/** What is known about the recursive functions: their equations, and the lemmas proved so far. */
export class Theory {
  readonly translator = new Translator();
  /** Where a function is shown to terminate, if not everywhere: a term over its parameters. */
  readonly domains = new Map<Definition, Term>();
  private readonly lemmas: { formula: Formula; symbols: ReadonlySet<object> }[] = [];
  private readonly axioms = new Map<object, readonly Formula[]>();
  private readonly equations = new Map<Formula, Formula>();

  addLemma(formula: Formula): void {
    if (formula !== this.translator.formulas.true)
      this.lemmas.push({ formula, symbols: this.symbolsOf([formula]) });
  }

  /**
   * SMT-LIB that is unsatisfiable only if `goal` follows from the hypotheses. The calls in the
   * goal are unfolded `depth` times; all others, only where an argument is a constructor.
   * Every function in it must have been shown to terminate, or its equation could be false.
   */
  script(goal: Formula, hypotheses: readonly Formula[], depth: number): string {
    const { formulas } = this.translator;
    const facts = [formulas.not(goal), ...hypotheses, ...this.unfoldings(goal, depth)];
    const symbols = this.symbolsOf(facts);
    for (const symbol of symbols) {
      const axioms = this.axiomsOf(symbol as Definition | Datatype);
      facts.push(...axioms);
      for (const used of this.symbolsOf(axioms)) symbols.add(used);
    }
    const isRelevant = (lemma: (typeof this.lemmas)[number]) =>
      [...lemma.symbols].every((symbol) => symbols.has(symbol) || 'constructors' in symbol);
    const lemmas = this.lemmas.filter(isRelevant);
    const collections = new Set(
      lemmas.flatMap((lemma) => [...lemma.symbols]).filter((symbol) => !symbols.has(symbol)),
    );
    facts.push(
      ...lemmas.map(({ formula }) => formula),
      ...[...collections].flatMap((datatype) => this.axiomsOf(datatype as Datatype)),
    );
    return this.print(facts);
  }

  /** SMT-LIB that asserts the facts, and knows nothing of any function. */
  print(facts: readonly Formula[]): string {
    const assertions = facts.map((fact) => `(assert ${printFormula(fact)})\n`);
    const constants = freeNames(...facts).map(
      ({ head, sort }) => `(declare-const ${head} ${sort})\n`,
    );
    return this.translator.signature.printDeclarations() + constants.join('') + assertions.join('');
  }

  /** The functions that the formulas call, and the datatypes whose members they speak of. */
  private symbolsOf(formulas: readonly Formula[]): Set<object> {
    const { collections } = this.translator.signature;
    const symbols = partsOf(...formulas).flatMap(({ meaning, head }): object[] => {
      if (meaning?.kind === 'call') return [meaning.definition];
      return meaning?.kind === 'member' ? [collections.get(head) as Datatype] : [];
    });
    return new Set(symbols);
  }

  private unfoldings(goal: Formula, depth: number): Formula[] {
    const equations = new Set<Formula>();
    let latest = [goal];
    for (let level = 0; level < depth; level++) {
      const constants = new Set(freeNames(...latest));
      latest = partsOf(...latest).flatMap((part) =>
        part.meaning?.kind === 'call' && freeNames(part).every((name) => constants.has(name))
          ? [this.equation(part.meaning.definition, part.args)]
          : [],
      );
      for (const equation of latest) equations.add(equation);
    }
    return [...equations];
  }

  /** Nothing is said of the value where it is undefined, so junk in the body does no harm. */
  private equation(definition: Definition, args: readonly Formula[]): Formula {
    const { translator } = this;
    const { formulas, signature } = translator;
    const call = signature.call(definition, args);
    if (!this.equations.has(call)) {
      const bindings = translator.bind(definition.parameters, args);
      const { value, defined } = translator.translate(definition.body, bindings);
      const isDefined = signature.isDefined(definition, args);
      const definedness =
        isDefined === formulas.true ? isDefined : formulas.equal(isDefined, defined);
      const equation = formulas.and(
        definedness,
        formulas.implies(isDefined, formulas.equal(call, value)),
      );
      const domain = this.domains.get(definition);
      this.equations.set(
        call,
        domain ? formulas.implies(translator.holds(domain, bindings), equation) : equation,
      );
    }
    return this.equations.get(call) as Formula;
  }

  private axiomsOf(symbol: Definition | Datatype): readonly Formula[] {
    if (!this.axioms.has(symbol))
      this.axioms.set(
        symbol,
        'constructors' in symbol ? this.membership(symbol) : this.rewrites(symbol),
      );
    return this.axioms.get(symbol) as Formula[];
  }

  /** The function's equation for each constructor in each argument that it takes apart. */
  private rewrites(definition: Definition): Formula[] {
    const { formulas, signature } = this.translator;
    return shrinkingParameters(definition).flatMap((position) =>
      (definition.parameters[position].sort as Datatype).constructors.map((tag) => {
        const fields = tag.fields.map(({ sort }) => signature.fresh(sort));
        const others = definition.parameters.map(({ sort }) => signature.fresh(sort));
        const args = others.with(position, signature.construct(tag, fields));
        const calls = [signature.call(definition, args), signature.isDefined(definition, args)];
        const triggers = calls.filter((call) => call !== formulas.true).map((call) => [call]);
        return formulas.forall(
          [...fields, ...others.toSpliced(position, 1)],
          triggers,
          this.equation(definition, args),
        );
      }),
    );
  }

  /** Membership by constructor. It fires downwards from a value, and upwards to supply witnesses. */
  private membership(datatype: Datatype): Formula[] {
    const { formulas, signature } = this.translator;
    const element = datatype.constructors
      .flatMap(({ fields }) => fields)
      .find(({ sort }) => sort !== datatype);
    return datatype.constructors.flatMap((tag) => {
      const x = signature.fresh(element?.sort ?? datatype);
      const fields = tag.fields.map(({ sort }) => signature.fresh(sort));
      const value = signature.construct(tag, fields);
      const isIn = (part: Formula, item = x): Formula => signature.member(datatype, item, part);
      const parts = fields.filter((_, i) => tag.fields[i].sort === datatype);
      const own = fields.filter((field) => !parts.includes(field));
      const cases = formulas.or(
        ...own.map((field) => formulas.equal(x, field)),
        ...parts.map((part) => isIn(part)),
      );
      const triggers = [[isIn(value)], ...parts.map((part) => [isIn(part), value])];
      return [
        formulas.forall([x, ...fields], triggers, formulas.equal(isIn(value), cases)),
        formulas.forall(fields, [[value]], formulas.and(...own.map((field) => isIn(value, field)))),
      ];
    });
  }
}
