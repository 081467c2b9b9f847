import {
  type Application,
  bindersOf,
  type Constructor,
  type Datatype,
  type Definition,
  isRecursive,
  printLiteral,
  printOperator,
  type Term,
  type TermOf,
  type Variable,
} from '../../language/index.js';
import { NONLINEAR } from './arithmetic.js';
import type { Lists } from './lists/lists.js';
import { anyOne, type Quantifier, quantifierFrom, soughtBy } from './quantifiers.js';
import { SmtSignature } from './signature.js';
import { type SmtTerm, SmtTerms } from './smt-term.js';

/** A term's value, which means something only where `defined` holds. */
export interface SmtValue {
  readonly value: SmtTerm;
  readonly defined: SmtTerm;
}

export type NameBindings = ReadonlyMap<Term, SmtValue>;

/** A recursive call, and a condition that holds whenever the evaluator reaches it. */
export interface RecursiveCall {
  readonly definition: Definition;
  readonly args: readonly SmtTerm[];
  readonly reached: SmtTerm;
}

/** What to take for a recursive call outside quantifiers, where that is not the call itself. */
export type CallReplacer = (site: RecursiveCall) => Partial<SmtValue> | undefined;

export interface CallScope {
  readonly bindings: NameBindings;
  readonly reached: SmtTerm;
  readonly calls: RecursiveCall[];
  readonly replace?: CallReplacer;
}

/** Translates terms to first-order logic. Recursive functions stay as symbols; others are inlined. */
export class Translator {
  /** Present where the bundled list functions come with their laws. */
  lists?: Lists;

  constructor(
    readonly smt = new SmtTerms(),
    readonly signature = new SmtSignature(smt),
  ) {}

  /** Adds the recursive calls that it meets to `calls`. */
  translate(
    term: Term,
    bindings: NameBindings,
    calls: RecursiveCall[] = [],
    reached = this.smt.true,
  ): SmtValue {
    return this.term(term, { bindings, reached, calls });
  }

  holds(term: Term, bindings: NameBindings, calls?: RecursiveCall[], reached?: SmtTerm): SmtTerm {
    return this.is(true, this.translate(term, bindings, calls, reached));
  }

  bind(
    variables: readonly Variable[],
    values: readonly SmtTerm[],
    outer: NameBindings = new Map(),
  ): Map<Term, SmtValue> {
    const bindings = new Map(outer);
    for (const [i, variable] of variables.entries())
      bindings.set(variable, { value: values[i], defined: this.smt.true });
    return bindings;
  }

  isDefined(definition: Definition, args: readonly SmtTerm[]): SmtTerm {
    return (
      this.lists?.restated('domain', definition, args, this)?.value ??
      this.signature.isDefined(definition, args)
    );
  }

  replacing(term: Term, bindings: NameBindings, replace: CallReplacer): SmtValue {
    return this.term(term, { bindings, reached: this.smt.true, calls: [], replace });
  }

  is(truth: boolean, { value, defined }: SmtValue): SmtTerm {
    return this.smt.and(defined, truth ? value : this.smt.not(value));
  }

  protected select(tag: Constructor, field: number, subject: SmtTerm): SmtTerm {
    return this.signature.select(tag, field, subject);
  }

  protected test(tag: Constructor, subject: SmtTerm): SmtTerm {
    return this.signature.test(tag, subject);
  }

  private under(scope: CallScope, condition: SmtTerm, bindings = scope.bindings): CallScope {
    return { ...scope, bindings, reached: this.smt.and(scope.reached, condition) };
  }

  private term(term: Term, scope: CallScope): SmtValue {
    const { smt, signature } = this;
    const total = (value: SmtTerm): SmtValue => ({ value, defined: smt.true });
    const strictly = (
      args: readonly Term[],
      next: (values: SmtTerm[], inner: CallScope) => SmtValue,
    ): SmtValue => {
      const operands = args.map((arg) => this.term(arg, scope));
      const given = smt.and(...operands.map(({ defined }) => defined));
      const { value, defined } = next(
        operands.map((operand) => operand.value),
        this.under(scope, given),
      );
      return { value, defined: smt.and(given, defined) };
    };
    switch (term.kind) {
      case 'literal':
        return total(smt.apply(printLiteral(term.value, term.sort), []));
      case 'variable':
      case 'hole':
        return scope.bindings.get(term) as SmtValue;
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

  protected operator({ operator, indices, args }: Application, values: SmtTerm[]): SmtValue {
    const { smt } = this;
    const { name } = operator;
    const zero = smt.number(0);
    const divisors = name === 'div' || name === 'mod' ? values.slice(1) : [];
    const defined = smt.and(
      ...divisors.map((divisor) =>
        /^[1-9]/.test(divisor.head) ? smt.true : smt.not(smt.equal(divisor, zero)),
      ),
    );
    const isNonlinear = values.length === 2 && !values.slice(name === '*' ? 0 : 1).some(isNumeral);
    const named = this.lists && isNonlinear ? NONLINEAR.get(name) : undefined;
    if (named) return { value: this.signature.call(named, values), defined };
    if (name === 'not') return { value: smt.not(values[0]), defined };
    if (operator.arity === 'left' && args.length === 1) return { value: values[0], defined };
    if (operator.arity === 'left' && args[0].sort.kind === 'bitvec')
      return { value: values.reduce((a, b) => smt.apply(name, [a, b])), defined };
    if (name !== 'divisible')
      return { value: smt.apply(printOperator(name, indices), values), defined };
    const remainder = smt.apply('mod', [values[0], smt.number(indices[0])]);
    return { value: smt.equal(remainder, zero), defined };
  }

  private connective({ operator: { name }, args }: Application, scope: CallScope): SmtValue {
    const { smt } = this;
    const decisions: SmtTerm[] = [];
    const definitions = args.map((arg, i) => {
      const operand = this.term(arg, this.under(scope, smt.not(smt.or(...decisions))));
      decisions.push(this.is(name === '=>' ? i === args.length - 1 : name === 'or', operand));
      return operand.defined;
    });
    const decided = smt.or(...decisions);
    return {
      value: name === 'and' ? smt.not(decided) : decided,
      defined: smt.or(decided, smt.and(...definitions)),
    };
  }

  private choose(
    test: SmtTerm,
    scope: CallScope,
    whenTrue: (scope: CallScope) => SmtValue,
    whenFalse: (scope: CallScope) => SmtValue,
  ): SmtValue {
    const { smt } = this;
    if (test === smt.true) return whenTrue(scope);
    if (test === smt.false) return whenFalse(scope);
    const [yes, no] = [
      whenTrue(this.under(scope, test)),
      whenFalse(this.under(scope, smt.not(test))),
    ];
    return {
      value: smt.ite(test, yes.value, no.value),
      defined: smt.ite(test, yes.defined, no.defined),
    };
  }

  protected call(definition: Definition, args: SmtTerm[], scope: CallScope): SmtValue {
    const { lists } = this;
    const restated = lists?.restated('value', definition, args, this);
    if (restated) return restated;
    const permutes = lists?.permutation(definition, args, this);
    if (permutes) return { value: permutes, defined: this.smt.true };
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

  private match(
    term: TermOf<'match'>,
    subject: SmtTerm,
    scope: CallScope,
    index: number,
  ): SmtValue {
    const { tag, binders } = term.cases[index];
    const taken = (inner: CallScope): SmtValue => {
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

  /** A real quantifier over members or indices, so that the solver sees at once that `∀x<3` implies `∀x<5`. */
  protected quantify(term: Quantifier, collection: SmtTerm, scope: CallScope): SmtValue {
    // Indices run up to the length, and so an induction on the list is in order.
    if (term.kind === 'each' && this.lists)
      this.call(this.lists.function('len', term.args[0].sort), [collection], scope);
    const { smt, signature } = this;
    const inner = { ...scope, replace: undefined };
    const sought = soughtBy(term);
    const item = sought && this.term(sought, inner);
    if (item?.defined === smt.true) {
      const value = signature.member(term.args[0].sort as Datatype, item.value, collection);
      return { value, defined: smt.true };
    }
    const onOne = (calls: RecursiveCall[]) => {
      const one = anyOne(term, collection, this);
      const bindings = this.bind(bindersOf(term), one.values, scope.bindings);
      const body = this.term(term.args[1], this.under({ ...inner, calls }, one.given, bindings));
      return { ...one, body };
    };
    // A call site outlives the quantifier, so it speaks of a member whose name nothing binds.
    onOne(scope.calls);
    const { name, trigger, given, body } = onOne([]);
    const every = (condition: (body: SmtValue) => SmtTerm): SmtTerm =>
      smt.forall([name], [[trigger]], smt.implies(given, condition(body)));
    return quantifierFrom(term, every, this);
  }
}

function isNumeral({ head, args }: SmtTerm): boolean {
  return /^(\d|\(- \d)/.test(head) || (head === '-' && args.length === 1 && isNumeral(args[0]));
}
