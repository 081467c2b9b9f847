import { BOOL, INT } from '../core/sort.js';
import {
  apply,
  call,
  conjunction,
  type Definition,
  disjunction,
  FALSE,
  isApplicationOf,
  isPartial,
  literal,
  not,
  quantified,
  quantifierOf,
  type Term,
  type TermOf,
  TRUE,
  testTerm,
} from '../core/term.js';
import {
  conjunctsOf,
  definitionsUsedBy,
  isRecursive,
  substitute,
  subterms,
} from '../core/traverse.js';

/** Where each variable of a `let` has a value. */
type Conditions = ReadonlyMap<Term, Term>;

/**
 * Other languages have no undefined value. This gives a formula that is true exactly where a
 * property is, and that tests, from left to right, whether each of its parts has a value.
 */
export class Totality {
  private readonly companions = new Map<Definition, Definition>();

  holds(term: Term, truth = true, given: Conditions = new Map()): Term {
    const { args } = term;
    const plain = truth ? term : not(term);
    if (this.isTotal(term, given)) return plain;
    const each = (parts: readonly Term[], value: boolean) =>
      parts.map((part) => this.holds(part, value, given));
    if (isApplicationOf(term, 'not')) return this.holds(args[0], !truth, given);
    if (isApplicationOf(term, 'and')) return (truth ? all : disjunction)(each(args, truth));
    if (isApplicationOf(term, 'or')) return (truth ? disjunction : all)(each(args, truth));
    if (isApplicationOf(term, '=>')) {
      const [premises, conclusion] = [args.slice(0, -1), each(args.slice(-1), truth)];
      if (!truth) return all([...each(premises, true), ...conclusion]);
      if (premises.every((part) => this.isTotal(part, given)))
        return apply('=>', [...premises, ...conclusion]);
      return disjunction([...each(premises, false), ...conclusion]);
    }
    const quantifier = quantifierOf(term);
    if (!quantifier) return all([this.defined(term, given), plain]);
    const form = (quantifier === 'forall') === truth ? 'forall' : 'exists';
    return all([
      this.defined(args[0], given),
      quantified(form, term, this.holds(args[1], truth, given)),
    ]);
  }

  defined(term: Term, given: Conditions = new Map()): Term {
    if (this.isTotal(term, given)) return TRUE;
    const { args } = term;
    const of = (part: Term): Term => this.defined(part, given);
    switch (term.kind) {
      case 'variable':
        return given.get(term) ?? TRUE;
      case 'let': {
        const inner = new Map([
          ...given,
          ...term.binders.map((b, i): [Term, Term] => [b, of(args[i])]),
        ]);
        return {
          ...term,
          sort: BOOL,
          args: [...args.slice(0, -1), this.defined(args[args.length - 1], inner)],
        };
      }
      case 'match':
        return all([
          of(args[0]),
          { ...term, sort: BOOL, args: [args[0], ...args.slice(1).map(of)] },
        ]);
      case 'select':
        return all([of(args[0]), isPartial(term) ? testTerm(term.tag, args[0]) : TRUE]);
      case 'call':
        return all([...args.map(of), this.returns(term.definition, args)]);
      default:
    }
    if (isApplicationOf(term, 'ite'))
      return all([of(args[0]), apply('ite', [args[0], of(args[1]), of(args[2])])]);
    const isLazy =
      quantifierOf(term) !== undefined || (term.kind === 'operator' && !term.operator.meaning);
    if (isLazy) return disjunction([true, false].map((truth) => this.holds(term, truth, given)));
    if (term.kind === 'each') return all([of(args[0]), this.bodyDefined(term, given)]);
    const divisors = isPartial(term) ? args.slice(1) : [];
    return all([...args.map(of), ...divisors.map((d) => apply('distinct', [d, literal(0, INT)]))]);
  }

  /** Whether a comprehension's body has a value for each element that it is asked about. */
  private bodyDefined(term: TermOf<'each'>, given: Conditions): Term {
    const [list, body] = term.args;
    const defined = this.defined(body, given);
    if (defined === TRUE) return TRUE;
    if (term.form !== 'index') return quantified('forall', term, defined);
    const first = (test: Term): Term => ({ ...term, args: [list, test] });
    const [yes, no] = [true, false].map((truth) => this.holds(body, truth, given));
    return apply('=', [first(yes), first(not(no))]);
  }

  private returns(definition: Definition, args: readonly Term[]): Term {
    const { parameters, body, name, place } = definition;
    if (!mayBeUndefined(definition)) return TRUE;
    if (!place && /^(remainder|trunc-div|floor-div)$/.test(name)) {
      const [, divisor] = args;
      if (divisor.kind === 'literal') return divisor.value === 0 ? FALSE : TRUE;
      return apply('distinct', [divisor, literal(0, INT)]);
    }
    if (!isRecursive(definition)) {
      return this.defined(substitute(body, new Map(parameters.map((p, i) => [p, args[i]]))));
    }
    let companion = this.companions.get(definition);
    if (!companion) {
      companion = { name: `${name}-defined`, parameters, sort: BOOL, body: TRUE, place };
      this.companions.set(definition, companion);
      companion.body = this.defined(body);
    }
    return call(companion, args);
  }

  private isTotal(term: Term, given: Conditions): boolean {
    return [...subterms(term)].every((part) => {
      if (part.kind === 'call') return this.returns(part.definition, part.args) === TRUE;
      return !isPartial(part) && (given.get(part) ?? TRUE) === TRUE;
    });
  }
}

function all(terms: readonly Term[]): Term {
  return conjunction(terms.flatMap(conjunctsOf).filter((term) => term !== TRUE));
}

function mayBeUndefined(definition: Definition): boolean {
  // The library's `sorted` takes a head only where there is one.
  return [definition, ...definitionsUsedBy(definition.body)].some(
    ({ body, place, name }) => (place || name !== 'sorted') && [...subterms(body)].some(isPartial),
  );
}
