import {
  type Application,
  type Constructor,
  type Definition,
  isRecursive,
  printLiteral,
  printOperator,
  type Term,
  type TermOf,
  type Variable,
} from '../../language/index.js';
import { NONLINEAR } from './arithmetic.js';
import { type Formula, Formulas } from './formula.js';
import type { Lists } from './lists/lists.js';
import { type Quantifier, quantify } from './quantifiers.js';
import { Signature } from './signature.js';

/** A term's value, which means something only where `defined` holds. */
export interface Translated {
  readonly value: Formula;
  readonly defined: Formula;
}

export type Bindings = ReadonlyMap<Term, Translated>;

/** A recursive call, and a condition that holds whenever the evaluator reaches it. */
export interface CallSite {
  readonly definition: Definition;
  readonly args: readonly Formula[];
  readonly reached: Formula;
}

/** What to take for a recursive call outside quantifiers, where that is not the call itself. */
export type Replace = (site: CallSite) => Partial<Translated> | undefined;

export interface Scope {
  readonly bindings: Bindings;
  readonly reached: Formula;
  readonly calls: CallSite[];
  readonly replace?: Replace;
}

/** Translates terms to first-order logic. Recursive functions stay as symbols; others are inlined. */
export class Translator {
  /** Present where the bundled list functions come with their laws. */
  lists?: Lists;

  constructor(
    readonly formulas = new Formulas(),
    readonly signature = new Signature(formulas),
  ) {}

  /** Adds the recursive calls that it meets to `calls`. */
  translate(
    term: Term,
    bindings: Bindings,
    calls: CallSite[] = [],
    reached = this.formulas.true,
  ): Translated {
    return this.term(term, { bindings, reached, calls });
  }

  holds(term: Term, bindings: Bindings, calls?: CallSite[], reached?: Formula): Formula {
    return this.is(true, this.translate(term, bindings, calls, reached));
  }

  bind(
    variables: readonly Variable[],
    values: readonly Formula[],
    outer: Bindings = new Map(),
  ): Map<Term, Translated> {
    const bindings = new Map(outer);
    for (const [i, variable] of variables.entries())
      bindings.set(variable, { value: values[i], defined: this.formulas.true });
    return bindings;
  }

  isDefined(definition: Definition, args: readonly Formula[]): Formula {
    return (
      this.lists?.restated('domain', definition, args, this)?.value ??
      this.signature.isDefined(definition, args)
    );
  }

  replacing(term: Term, bindings: Bindings, replace: Replace): Translated {
    return this.term(term, { bindings, reached: this.formulas.true, calls: [], replace });
  }

  is(truth: boolean, { value, defined }: Translated): Formula {
    return this.formulas.and(defined, truth ? value : this.formulas.not(value));
  }

  protected select(tag: Constructor, field: number, subject: Formula): Formula {
    return this.signature.select(tag, field, subject);
  }

  protected test(tag: Constructor, subject: Formula): Formula {
    return this.signature.test(tag, subject);
  }

  private under(scope: Scope, condition: Formula, bindings = scope.bindings): Scope {
    return { ...scope, bindings, reached: this.formulas.and(scope.reached, condition) };
  }

  private term(term: Term, scope: Scope): Translated {
    const { formulas, signature } = this;
    const total = (value: Formula): Translated => ({ value, defined: formulas.true });
    const strictly = (
      args: readonly Term[],
      next: (values: Formula[], inner: Scope) => Translated,
    ): Translated => {
      const operands = args.map((arg) => this.term(arg, scope));
      const given = formulas.and(...operands.map(({ defined }) => defined));
      const { value, defined } = next(
        operands.map((operand) => operand.value),
        this.under(scope, given),
      );
      return { value, defined: formulas.and(given, defined) };
    };
    switch (term.kind) {
      case 'literal':
        return total(formulas.apply(printLiteral(term.value, term.sort), []));
      case 'variable':
      case 'hole':
        return scope.bindings.get(term) as Translated;
      case 'operator':
        if (term.operator.meaning)
          return strictly(term.args, (values) => this.operator(term, values));
        if (term.operator.name !== 'ite') return this.connective(term, scope);
        return strictly(term.args.slice(0, 1), ([test], inner) =>
          this.choose(
            test,
            inner,
            (yes) => this.term(term.args[1], yes),
            (no) => this.term(term.args[2], no),
          ),
        );
      case 'call':
        return strictly(term.args, (values, inner) => this.call(term.definition, values, inner));
      case 'construct':
        return strictly(term.args, (fields) => total(signature.construct(term.tag, fields)));
      case 'select':
        return strictly(term.args, ([subject]) => ({
          value: this.select(term.tag, term.field, subject),
          defined: this.test(term.tag, subject),
        }));
      case 'test':
        return strictly(term.args, ([subject]) => total(this.test(term.tag, subject)));
      case 'let': {
        const bound = term.binders.map(
          (binder, i) => [binder, this.term(term.args[i], scope)] as const,
        );
        return this.term(term.args[bound.length], {
          ...scope,
          bindings: new Map([...scope.bindings, ...bound]),
        });
      }
      case 'match':
        return strictly(term.args.slice(0, 1), ([subject], inner) =>
          this.match(term, subject, inner, 0),
        );
      case 'forall':
      case 'exists':
      case 'each':
        return strictly(term.args.slice(0, 1), ([collection], inner) =>
          this.quantify(term, collection, inner),
        );
    }
  }

  protected operator({ operator, indices, args }: Application, values: Formula[]): Translated {
    const { formulas } = this;
    const { name } = operator;
    const zero = formulas.number(0);
    const divisors = name === 'div' || name === 'mod' ? values.slice(1) : [];
    const defined = formulas.and(
      ...divisors.map((divisor) =>
        /^[1-9]/.test(divisor.head) ? formulas.true : formulas.not(formulas.equal(divisor, zero)),
      ),
    );
    const isNonlinear = values.length === 2 && !values.slice(name === '*' ? 0 : 1).some(isNumeral);
    const named = this.lists && isNonlinear ? NONLINEAR.get(name) : undefined;
    if (named) return { value: this.signature.call(named, values), defined };
    if (name === 'not') return { value: formulas.not(values[0]), defined };
    if (operator.arity === 'left' && args.length === 1) return { value: values[0], defined };
    if (operator.arity === 'left' && args[0].sort.kind === 'bitvec')
      return { value: values.reduce((a, b) => formulas.apply(name, [a, b])), defined };
    if (name !== 'divisible')
      return { value: formulas.apply(printOperator(name, indices), values), defined };
    const remainder = formulas.apply('mod', [values[0], formulas.number(indices[0])]);
    return { value: formulas.equal(remainder, zero), defined };
  }

  private connective({ operator: { name }, args }: Application, scope: Scope): Translated {
    const { formulas } = this;
    const decisions: Formula[] = [];
    const definitions = args.map((arg, i) => {
      const operand = this.term(arg, this.under(scope, formulas.not(formulas.or(...decisions))));
      decisions.push(this.is(name === '=>' ? i === args.length - 1 : name === 'or', operand));
      return operand.defined;
    });
    const decided = formulas.or(...decisions);
    return {
      value: name === 'and' ? formulas.not(decided) : decided,
      defined: formulas.or(decided, formulas.and(...definitions)),
    };
  }

  private choose(
    test: Formula,
    scope: Scope,
    whenTrue: (scope: Scope) => Translated,
    whenFalse: (scope: Scope) => Translated,
  ): Translated {
    const { formulas } = this;
    if (test === formulas.true) return whenTrue(scope);
    if (test === formulas.false) return whenFalse(scope);
    const [yes, no] = [
      whenTrue(this.under(scope, test)),
      whenFalse(this.under(scope, formulas.not(test))),
    ];
    return {
      value: formulas.ite(test, yes.value, no.value),
      defined: formulas.ite(test, yes.defined, no.defined),
    };
  }

  protected call(definition: Definition, args: Formula[], scope: Scope): Translated {
    const { lists } = this;
    const restated = lists?.restated('value', definition, args, this);
    if (restated) return restated;
    const permutes = lists?.permutation(definition, args, this);
    if (permutes) return { value: permutes, defined: this.formulas.true };
    if (!isRecursive(definition))
      return this.term(definition.body, {
        ...scope,
        bindings: this.bind(definition.parameters, args),
      });
    const site = { definition, args, reached: scope.reached };
    scope.calls.push(site);
    const value = this.signature.call(definition, args);
    return { value, defined: this.isDefined(definition, args), ...scope.replace?.(site) };
  }

  private match(term: TermOf<'match'>, subject: Formula, scope: Scope, index: number): Translated {
    const { tag, binders } = term.cases[index];
    const taken = (inner: Scope): Translated => {
      const values = tag ? binders.map((_, field) => this.select(tag, field, subject)) : [subject];
      return this.term(term.args[index + 1], {
        ...inner,
        bindings: this.bind(binders, values, inner.bindings),
      });
    };
    if (!tag || index === term.cases.length - 1) return taken(scope);
    return this.choose(this.test(tag, subject), scope, taken, (inner) =>
      this.match(term, subject, inner, index + 1),
    );
  }

  protected quantify(term: Quantifier, collection: Formula, scope: Scope): Translated {
    // Indices run up to the length, and so an induction on the list is in order.
    if (term.kind === 'each' && this.lists)
      this.call(this.lists.function('len', term.args[0].sort), [collection], scope);
    return quantify(term, collection, this, (part, { names = [], values = [], given, isReal }) => {
      const bindings = this.bind(names, values, scope.bindings);
      const calls = isReal ? scope.calls : [];
      return this.term(
        part,
        this.under({ ...scope, calls, replace: undefined }, given ?? this.formulas.true, bindings),
      );
    });
  }
}

function isNumeral({ head, args }: Formula): boolean {
  return /^(\d|\(- \d)/.test(head) || (head === '-' && args.length === 1 && isNumeral(args[0]));
}
