import {
  apply,
  conjunction,
  type Definition,
  definitionsUsedBy,
  freeVariables,
  INT,
  isRecursive,
  isStructural,
  literal,
  recursionGroup,
  substitute,
  subterms,
  type Term,
  TRUE,
} from '../../language/index.js';
import type { Formula } from '../../sygus-templates/induction/formula.js';
import type { Theory } from '../../sygus-templates/induction/theory.js';
import type { CallSite } from '../../sygus-templates/induction/translator.js';
import type { Budget } from './budget.js';

const ZERO = literal(0, INT);
const MOST_MEASURES = 12;

/** Shows that recursive functions terminate: by their structure, or by an integer that decreases. */
export class Termination {
  /** For a function that is not structural, a term over its parameters that each call lowers. */
  readonly measures = new Map<Definition, Term>();
  private readonly verdicts = new Map<Definition, boolean>();

  constructor(
    private readonly theory: Theory,
    private readonly budget: Budget,
    /** If so, a function that may not end is covered too, as one that is undefined where it does not. */
    private readonly mayDiverge = false,
  ) {}

  /** Whether every function that the terms use terminates, on its domain in `theory.domains`. */
  coversAll(terms: readonly Term[]): boolean {
    return [...definitionsUsedBy(...terms)]
      .filter(isRecursive)
      .every((definition) => this.covers(definition));
  }

  /** Whether an induction can follow the function's calls, other than by their structure. */
  isCounted(definition: Definition): boolean {
    return this.measures.has(definition) || (this.mayDiverge && !isStructural(definition));
  }

  /** Whether `given` keeps each of the calls within its function's domain. */
  staysInDomains(calls: readonly CallSite[], given: Formula): boolean {
    const { translator, domains } = this.theory;
    const { formulas } = translator;
    const demands = calls.map(({ definition, args, reached }) =>
      formulas.implies(
        reached,
        translator.holds(
          domains.get(definition) ?? TRUE,
          translator.bind(definition.parameters, args),
        ),
      ),
    );
    return this.isValid(formulas.implies(given, formulas.and(...demands)));
  }

  private covers(definition: Definition): boolean {
    if (!this.verdicts.has(definition)) {
      const group = [...recursionGroup(definition)];
      const callees = [...definitionsUsedBy(definition.body)].filter(
        (other) => isRecursive(other) && !group.includes(other),
      );
      if (this.mayDiverge) return this.coverAsPartial(group, callees);
      const verdict =
        callees.every((callee) => this.covers(callee)) &&
        (isStructural(definition) || this.findMeasure(group)) &&
        group.every((member) => {
          const { calls, inDomain } = this.bodyOf(member, this.theory.domains.get(member) ?? TRUE);
          return this.staysInDomains(calls, inDomain);
        });
      for (const member of group) this.verdicts.set(member, verdict);
      if (verdict) this.settleTotality(group);
    }
    return this.verdicts.get(definition) as boolean;
  }

  private coverAsPartial(group: readonly Definition[], callees: readonly Definition[]): boolean {
    const { signature } = this.theory.translator;
    for (const callee of callees) this.covers(callee);
    if (callees.some((callee) => signature.isPartial(callee)))
      for (const member of group) signature.setPartial(member, true);
    if (isStructural(group[0]) || this.findMeasure(group)) this.settleTotality(group);
    else for (const member of group) signature.setPartial(member, true);
    for (const member of group) this.verdicts.set(member, true);
    return true;
  }

  /** By induction on the calls, which end: if each body is defined when its own calls are, all are. */
  private settleTotality(group: readonly Definition[]): void {
    const { signature, formulas } = this.theory.translator;
    if (!group.some((member) => signature.isPartial(member))) return;
    for (const member of group) signature.setPartial(member, false);
    if (this.isValid(formulas.and(...group.map((member) => this.bodyOf(member, TRUE).defined))))
      return;
    for (const member of group) signature.setPartial(member, true);
  }

  private findMeasure(group: readonly Definition[]): boolean {
    const [first] = group;
    const isAlike = ({ parameters }: Definition): boolean =>
      parameters.length === first.parameters.length &&
      parameters.every(({ sort }, i) => sort === first.parameters[i].sort);
    if (!group.every(isAlike)) return false;
    const renamed = (term: Term, { parameters }: Definition): Term =>
      substitute(term, new Map(first.parameters.map((parameter, i) => [parameter, parameters[i]])));

    const integers = first.parameters.filter(({ sort }) => sort === INT);
    const areNatural = conjunction(integers.map((parameter) => apply('>=', [parameter, ZERO])));
    const measures = candidateMeasures(first);
    // `sum(n)` that stops at `n = 0` terminates only from `n ≥ 0`.
    const attempts = [
      ...measures.map((measure) => ({ measure, domain: TRUE })),
      ...(this.mayDiverge ? [] : measures).flatMap((measure) =>
        [apply('>=', [measure, ZERO]), areNatural].map((domain) => ({ measure, domain })),
      ),
    ];
    const success = attempts.find(({ measure, domain }) =>
      group.every((member) =>
        this.decreases(
          member,
          group,
          (callee) => renamed(measure, callee),
          (callee) => renamed(domain, callee),
        ),
      ),
    );
    for (const member of success ? group : []) {
      this.measures.set(member, renamed(success?.measure ?? ZERO, member));
      if (success && success.domain !== TRUE)
        this.theory.domains.set(member, renamed(success.domain, member));
    }
    return success !== undefined;
  }

  private decreases(
    caller: Definition,
    group: readonly Definition[],
    measureOf: (f: Definition) => Term,
    domainOf: (f: Definition) => Term,
  ): boolean {
    const { translator } = this.theory;
    const { formulas } = translator;
    const { calls, inDomain, bindings } = this.bodyOf(caller, domainOf(caller));
    const before = translator.translate(measureOf(caller), bindings).value;
    const steps = calls
      .filter(({ definition }) => group.includes(definition))
      .map(({ definition, args, reached }) => {
        const inner = translator.bind(definition.parameters, args);
        const after = translator.translate(measureOf(definition), inner).value;
        return formulas.implies(
          reached,
          formulas.and(
            isBelow(after, before, this.theory),
            translator.holds(domainOf(definition), inner),
          ),
        );
      });
    return this.isValid(formulas.implies(inDomain, formulas.and(...steps)));
  }

  private bodyOf({ parameters, body }: Definition, domain: Term) {
    const { translator } = this.theory;
    const bindings = translator.bind(
      parameters,
      parameters.map(({ sort }) => translator.signature.fresh(sort)),
    );
    const calls: CallSite[] = [];
    const { defined } = translator.translate(body, bindings, calls);
    return { calls, defined, bindings, inDomain: translator.holds(domain, bindings) };
  }

  /** No function's equation is used, for none is known to be true yet. */
  private isValid(formula: Formula): boolean {
    const { formulas } = this.theory.translator;
    return (
      formula === formulas.true ||
      this.budget.refutesEasily(this.theory.printAlone(formulas.not(formula)))
    );
  }
}

/** A well-founded order on the integers: a step down from one that is not negative. */
export function isBelow(
  after: Formula,
  before: Formula,
  { translator: { formulas } }: Theory,
): Formula {
  return formulas.and(
    formulas.apply('<', [after, before]),
    formulas.apply('>=', [before, formulas.apply('0', [])]),
  );
}

/** The gap in each comparison of parameters, then each integer parameter, its size, and their sum. */
function candidateMeasures(definition: Definition): Term[] {
  const { parameters, body } = definition;
  const group = recursionGroup(definition);
  const isPlain = (term: Term): boolean =>
    [...freeVariables(term)].every((used) => parameters.includes(used)) &&
    ![...definitionsUsedBy(term)].some((used) => group.has(used));
  const gaps = [...subterms(body)]
    .filter(
      (term) =>
        term.kind === 'operator' &&
        ['<', '<=', '>', '>=', '=', 'distinct'].includes(term.operator.name),
    )
    .filter((term) => term.args.length === 2 && term.args[0].sort === INT && isPlain(term))
    .flatMap(({ args }) => [apply('-', args), apply('-', args.toReversed())]);
  const integers = parameters.filter(({ sort }) => sort === INT);
  const sizes = integers.map((parameter) => apply('abs', [parameter]));
  const sum = integers.length > 1 ? [apply('+', integers)] : [];
  return [...gaps.slice(0, MOST_MEASURES / 2), ...sizes, ...sum].slice(0, MOST_MEASURES);
}
