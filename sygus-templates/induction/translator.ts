import {
  type Application,
  type Datatype,
  type Definition,
  freeVariables,
  isApplicationOf,
  isRecursive,
  printLiteral,
  printOperator,
  type Term,
  type TermOf,
  type Variable,
} from '../../language/index.js';
import { type Formula, Formulas } from './formula.js';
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

interface Scope {
  readonly bindings: Bindings;
  readonly reached: Formula;
  readonly calls: CallSite[];
}

/** Translates terms to first-order logic. Recursive functions stay as symbols; others are inlined. */
export class Translator {
  readonly formulas = new Formulas();
  readonly signature = new Signature(this.formulas);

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

  private is(truth: boolean, { value, defined }: Translated): Formula {
    return this.formulas.and(defined, truth ? value : this.formulas.not(value));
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
          value: signature.select(term.tag, term.field, subject),
          defined: signature.test(term.tag, subject),
        }));
      case 'test':
        return strictly(term.args, ([subject]) => total(signature.test(term.tag, subject)));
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
        return strictly(term.args.slice(0, 1), ([collection], inner) =>
          this.quantify(term, collection, inner),
        );
      case 'each':
        throw new Error('a comprehension has not been lifted');
    }
  }

  private operator({ operator, indices, args }: Application, values: Formula[]): Translated {
    const { formulas } = this;
    const { name } = operator;
    const zero = formulas.apply('0', []);
    const divisors = name === 'div' || name === 'mod' ? values.slice(1) : [];
    const defined = formulas.and(
      ...divisors.map((divisor) =>
        /^[1-9]/.test(divisor.head) ? formulas.true : formulas.not(formulas.equal(divisor, zero)),
      ),
    );
    if (name === 'not') return { value: formulas.not(values[0]), defined };
    if (operator.arity === 'left' && args.length === 1) return { value: values[0], defined };
    if (operator.arity === 'left' && args[0].sort.kind === 'bitvec')
      return { value: values.reduce((a, b) => formulas.apply(name, [a, b])), defined };
    if (name !== 'divisible')
      return { value: formulas.apply(printOperator(name, indices), values), defined };
    return {
      value: formulas.equal(
        formulas.apply('mod', [values[0], formulas.apply(`${indices[0]}`, [])]),
        zero,
      ),
      defined,
    };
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

  private call(definition: Definition, args: Formula[], scope: Scope): Translated {
    if (!isRecursive(definition))
      return this.term(definition.body, {
        ...scope,
        bindings: this.bind(definition.parameters, args),
      });
    scope.calls.push({ definition, args, reached: scope.reached });
    return {
      value: this.signature.call(definition, args),
      defined: this.signature.isDefined(definition, args),
    };
  }

  private match(term: TermOf<'match'>, subject: Formula, scope: Scope, index: number): Translated {
    const { signature } = this;
    const { tag, binders } = term.cases[index];
    const taken = (inner: Scope): Translated => {
      const values = tag
        ? binders.map((_, field) => signature.select(tag, field, subject))
        : [subject];
      return this.term(term.args[index + 1], {
        ...inner,
        bindings: this.bind(binders, values, inner.bindings),
      });
    };
    if (!tag || index === term.cases.length - 1) return taken(scope);
    return this.choose(signature.test(tag, subject), scope, taken, (inner) =>
      this.match(term, subject, inner, index + 1),
    );
  }

  /** A real quantifier over members, so that the solver sees at once that `∀x<3` implies `∀x<5`. */
  private quantify(
    term: TermOf<'forall' | 'exists'>,
    collection: Formula,
    scope: Scope,
  ): Translated {
    const { formulas, signature } = this;
    const sought =
      term.kind === 'exists' && isApplicationOf(term.args[1], '=')
        ? term.args[1].args.filter((side) => side !== term.binder)
        : [];
    if (
      sought.length === 1 &&
      term.args[1].args.length === 2 &&
      !freeVariables(sought[0]).has(term.binder)
    ) {
      const { value, defined } = this.term(sought[0], scope);
      const isMember = signature.member(term.args[0].sort as Datatype, value, collection);
      if (defined === formulas.true) return { value: isMember, defined };
    }
    const onMember = (calls: CallSite[]) => {
      const element = signature.fresh(term.binder.sort);
      const isMember = signature.member(term.args[0].sort as Datatype, element, collection);
      const bindings = this.bind([term.binder], [element], scope.bindings);
      const body = this.term(term.args[1], this.under({ ...scope, calls }, isMember, bindings));
      return { element, isMember, body };
    };
    // A call site outlives the quantifier, so it speaks of a member whose name nothing binds.
    onMember(scope.calls);
    const { element, isMember, body } = onMember([]);
    const every = (condition: Formula): Formula =>
      formulas.forall([element], [[isMember]], formulas.implies(isMember, condition));
    const undecided = every(formulas.not(this.is(term.kind === 'exists', body)));
    const defined = formulas.or(formulas.not(undecided), every(body.defined));
    return { value: term.kind === 'forall' ? undecided : formulas.not(undecided), defined };
  }
}
