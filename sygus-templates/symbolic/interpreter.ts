import {
  type Application,
  binaryForm,
  type Definition,
  FAILS,
  isRecursive,
  isStructural,
  type Term,
  type TermOf,
  type Variable,
  variable,
} from '../../language/index.js';
import type { Circuit } from '../circuit/circuit.js';
import type { Gate } from '../circuit/gate.js';
import { byArgument, byValue, isLoopBound } from './cases.js';
import { comprehend } from './comprehensions.js';
import { type Evaluated, Results } from './results.js';
import { Unfolder } from './unfolder.js';
import { type GuardedUnion, type Symbolic, type Values, variantOf } from './values.js';

/** What variables stand for. Holes and whole subterms may be given too. */
type Environment = ReadonlyMap<Term, Evaluated>;

/** Evaluates terms on symbolic values, merging branches, into gates. It agrees with `Evaluator`. */
export class Interpreter {
  readonly circuit: Circuit;
  readonly results: Results;
  private readonly unfolder: Unfolder;
  private openRecursions = 0;

  constructor(
    readonly values: Values,
    maxDepth: number,
    countsEveryCall = false,
  ) {
    this.circuit = values.circuit;
    this.results = new Results(values);
    this.unfolder = new Unfolder(this.results, maxDepth, countsEveryCall);
  }

  /** `memo` keeps the results of subterms for further calls with the same environment. */
  evaluate(term: Term, environment: Environment, memo?: WeakMap<Term, Evaluated>): Evaluated {
    let result = environment.get(term) ?? memo?.get(term);
    if (!result) {
      this.circuit.fuel.spend(1);
      result = this.compute(term, environment, (arg) => this.evaluate(arg, environment, memo));
      memo?.set(term, result);
    }
    return result;
  }

  private compute(
    term: Term,
    environment: Environment,
    operand: (arg: Term) => Evaluated,
  ): Evaluated {
    const { circuit, results, values } = this;
    const strictly = (next: (args: Symbolic[]) => Evaluated) =>
      results.strictly(term.args.map(operand), next);
    switch (term.kind) {
      case 'literal':
        return results.of(circuit.constant(term.value, term.sort));
      case 'variable':
      case 'hole':
        throw new Error('a term mentions a variable out of its scope');
      case 'operator':
        if (!term.operator.meaning) return this.connective(term, operand);
        return strictly((args) => this.operator(term, args));
      case 'call':
        return strictly((args) => this.call(term.definition, args));
      case 'construct':
        return strictly((fields) => results.of(values.construct(term.tag, fields)));
      case 'select':
        return strictly(([subject]) => {
          const variant = variantOf(subject, term.tag);
          return results.of(variant?.fields[term.field], variant?.guard);
        });
      case 'test':
        return strictly(([subject]) =>
          results.of(variantOf(subject, term.tag)?.guard ?? circuit.false),
        );
      case 'let': {
        const bound = term.args.slice(0, -1).map(operand);
        const bodyFor = (...given: Evaluated[]) =>
          this.evaluate(term.args[bound.length], extended(environment, term.binders, given));
        const isSplit =
          this.openRecursions === 0 && !circuit.fuel.isLimited && isLoopBound(term, bound[0]);
        const body = isSplit
          ? this.measured(() => byValue(bound[0], results, bodyFor))
          : bodyFor(...bound);
        return { ...body, exceeded: circuit.any([body, ...bound].map((part) => part.exceeded)) };
      }
      case 'match':
        return results.strictly([operand(term.args[0])], ([subject]) =>
          this.match(term, subject as GuardedUnion, environment),
        );
      case 'forall':
      case 'exists':
        return results.strictly([operand(term.args[0])], ([collection]) =>
          this.quantify(term, collection as GuardedUnion, environment),
        );
      case 'each':
        return results.strictly([operand(term.args[0])], ([list]) =>
          this.measured(() =>
            comprehend(term, list as GuardedUnion, results, (...bound) => {
              const values = bound.map((value) => results.of(value));
              return this.evaluate(term.args[1], extended(environment, term.binders, values));
            }),
          ),
        );
    }
  }

  private connective(
    { operator, args }: Application,
    operand: (arg: Term) => Evaluated,
  ): Evaluated {
    const { results } = this;
    if (operator === FAILS) {
      const result = operand(args[0]);
      return {
        ...results.of(this.circuit.not(results.is(true, result))),
        exceeded: result.exceeded,
      };
    }
    if (operator.name === 'ite') {
      return results.strictly([operand(args[0])], ([test]) =>
        this.conditional(test as Gate, args[1], args[2], operand),
      );
    }
    const operands = args.map((arg, i) => {
      const isPremise = operator.name === '=>' && i < args.length - 1;
      return () => (isPremise ? results.negate(operand(arg)) : operand(arg));
    });
    return results.decide(operator.name !== 'and', operands);
  }

  /** `ite(c, f(a), f(b))` unfolds once, as `f(ite(c, a, b))`; else a loop would double at each step. */
  private conditional(
    test: Gate,
    yes: Term,
    no: Term,
    operand: (arg: Term) => Evaluated,
  ): Evaluated {
    const { results } = this;
    const choose = (a: Term, b: Term) =>
      results.choose(
        test,
        () => operand(a),
        () => operand(b),
      );
    if (yes.kind !== 'call' || no.kind !== 'call') return choose(yes, no);
    const { definition } = yes;
    if (definition !== no.definition || isStructural(definition)) return choose(yes, no);
    const args = yes.args.map((arg, i) => choose(arg, no.args[i]));
    const consumes = (given: readonly Evaluated[]): boolean =>
      given.every(({ value }) => value) &&
      this.unfolder.consumes(
        definition,
        given.map(({ value }) => value as Symbolic),
      );
    // A merged argument is as high as the higher one, which would hide what a branch consumes.
    const hides = () => [yes, no].some((branch) => consumes(branch.args.map(operand)));
    const hasData = args.some(({ value }) => value?.kind === 'union');
    if (hasData && test.kind !== 'constant' && !consumes(args) && hides()) return choose(yes, no);
    return results.strictly(args, (merged) => this.call(definition, merged));
  }

  private operator(term: Application, args: readonly Symbolic[]): Evaluated {
    const { circuit, results } = this;
    const { operator, indices, sort } = term;
    if (args.length > 2 || (args.length === 1 && operator.arity === 'left')) {
      const names = term.args.map((arg) => variable('operand', arg.sort));
      const operands = args.map((arg) => results.of(arg));
      return this.evaluate(
        binaryForm({ ...term, args: names }),
        extended(new Map(), names, operands),
      );
    }
    if (args[0].kind === 'union') {
      const equal = this.values.equal(args[0], args[1]);
      return results.of(operator.name === '=' ? equal : circuit.not(equal));
    }
    const gates = args as readonly Gate[];
    const divides = operator.name === 'div' || operator.name === 'mod';
    const defined = divides
      ? circuit.not(circuit.equal(gates[1], circuit.integer(0)))
      : circuit.true;
    return results.of(circuit.apply(operator, indices, gates, sort), defined);
  }

  private call(definition: Definition, args: readonly Symbolic[]): Evaluated {
    const recurses = isRecursive(definition);
    const isLoop = recurses && !isStructural(definition);
    const split = isLoop && byArgument(args, this.results, (own) => this.call(definition, own));
    if (split) return split;
    return this.unfolder.unfold(definition, args, isLoop, () => {
      const bound = args.map((arg) => this.results.of(arg));
      const body = () =>
        this.evaluate(
          definition.shortcut ?? definition.body,
          extended(new Map(), definition.parameters, bound),
        );
      return recurses ? this.measured(body) : body();
    });
  }

  /** The integer that an outermost recursive call returns is a measure. */
  private measured(recursion: () => Evaluated): Evaluated {
    this.openRecursions++;
    try {
      const result = recursion();
      const { value } = result;
      if (this.openRecursions === 1 && value && value.kind !== 'union' && value.span)
        this.circuit.measure(value);
      return result;
    } finally {
      this.openRecursions--;
    }
  }

  private match(term: TermOf<'match'>, subject: GuardedUnion, environment: Environment): Evaluated {
    return this.byVariant(subject, ({ tag, fields }) => {
      const index = term.cases.findIndex((option) => !option.tag || option.tag === tag);
      const { tag: matched, binders } = term.cases[index];
      const bound = (matched ? fields : [subject]).map((value) => this.results.of(value));
      return this.evaluate(term.args[index + 1], extended(environment, binders, bound));
    });
  }

  private quantify(
    term: TermOf<'forall' | 'exists'>,
    collection: GuardedUnion,
    environment: Environment,
  ): Evaluated {
    const { results } = this;
    const seen = new Map<Symbolic, Evaluated>();
    const over = (part: Symbolic, isElement: boolean): Evaluated => {
      const result =
        seen.get(part) ??
        (isElement
          ? this.evaluate(term.args[1], extended(environment, [term.binder], [results.of(part)]))
          : this.byVariant(part as GuardedUnion, ({ tag, fields }) =>
              results.decide(
                term.kind === 'exists',
                fields.map((field, i) => () => over(field, tag.fields[i].sort !== tag.datatype)),
              ),
            ));
      seen.set(part, result);
      return result;
    };
    return over(collection, false);
  }

  private byVariant(
    { variants }: GuardedUnion,
    resultFor: (variant: GuardedUnion['variants'][number]) => Evaluated,
  ): Evaluated {
    const from = (i: number): Evaluated =>
      i === variants.length - 1
        ? resultFor(variants[i])
        : this.results.choose(
            variants[i].guard,
            () => resultFor(variants[i]),
            () => from(i + 1),
          );
    return from(0);
  }
}

function extended(
  environment: Environment,
  variables: readonly Variable[],
  bound: readonly Evaluated[],
): Environment {
  const result = new Map(environment);
  variables.forEach((name, i) => {
    result.set(name, bound[i]);
  });
  return result;
}
