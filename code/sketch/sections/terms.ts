// An expression of a section becomes a term, not code: its calls stay calls, so that a property
// reads as it was written, and it is undefined where one of them fails an assertion.
import { quoted } from '../../../language/errors.js';
import type { Sexp } from '../../../language/print/sexp.js';
import { substitute } from '../../frontend/model/logic/code.js';
import { and, ite, or } from '../../frontend/model/logic/terms.js';
import type { SymValue } from '../../frontend/model/state/value.js';
import { BOOLEAN, NUMBER, type Type } from '../../frontend/model/types/types.js';
import { integerValue, truthValue } from '../../frontend/model/values/variants.js';
import { type Frame, unknown } from '../lowering/frame.js';
import { binary, operandTypeOf, sharedType, unary } from '../lowering/operators.js';
import { anyOf, rangeOf } from '../syntax/ranges.js';
import { fail, notTranslated, type Token } from '../syntax/tokens.js';
import { type Expr, partsOf, type TypeName } from '../syntax/tree.js';
import { callTerm } from './calls.js';
import { mayFail, strictly } from './failures.js';

/** The names of one section. */
export interface SectionNames {
  readonly known: readonly string[];
  readonly hasHoles: boolean;
  /** In a property, `&&` and `||` are the logic's, which either operand can decide. */
  readonly isOfProperties?: boolean;
  /** Gives a variable what a call leaves in a `ref` argument. Without this, calls get copies. */
  assign?(target: Expr, value: SymValue): void;
  /** Nothing if the section has no such name. A `choice` may be another term at each of its uses. */
  meaningOf(at: Token): (SymValue & { readonly isChoice?: boolean }) | undefined;
}

/** Reads one alternative of a rule, or one line of the relation. */
export class TermTranslator {
  /** Each use of a choice is a symbol of its own at first, so that `I - I` is not taken for 0. */
  private readonly choices = new Map<string, Sexp>();
  /** What the lambdas that became quantifiers bind. */
  private bound: ReadonlyMap<string, SymValue> = new Map();
  /** Whether what is being read may not be evaluated at all. */
  isConditional = false;

  constructor(
    readonly frame: Frame,
    readonly vocabulary: SectionNames,
    /** All that is being read. */
    readonly whole: readonly Expr[],
  ) {}

  /** One alternative of a rule. */
  static alternative(frame: Frame, vocabulary: SectionNames, node: Expr, type: Type): Sexp {
    const terms = new TermTranslator(frame, vocabulary, [node]);
    return substitute(terms.as(node, type), terms.choices);
  }

  as(node: Expr, type: Type): Sexp {
    return this.frame.types.coerce(this.value(node, type), type, node.at).term;
  }

  under(name: string, value: SymValue, node: Expr): Sexp {
    const outer = this.bound;
    this.bound = new Map(outer).set(name, value);
    const term = this.as(node, BOOLEAN);
    this.bound = outer;
    return term;
  }

  conditionally<Result>(read: () => Result): Result {
    const outer = this.isConditional;
    this.isConditional = true;
    const result = read();
    this.isConditional = outer;
    return result;
  }

  value(node: Expr, expected?: Type): SymValue {
    const { at } = node;
    const { types } = this.frame;
    const parts = partsOf(node);
    types.unit.step(at);
    if (node.kind === 'hole' && !this.vocabulary.hasHoles)
      fail(at, 'unsupported', '`??` is read only in the rules of the grammar and of the examples');
    if (node.kind === 'hole' && expected === BOOLEAN && (node.bits ?? 1) === 1)
      return this.choice({ term: ['Constant', 'Bool'], type: BOOLEAN });
    const range = this.vocabulary.hasHoles ? rangeOf(node) : undefined;
    if (range && range.low < range.high) return this.choice(integerValue(anyOf(range)));
    switch (node.kind) {
      case 'number':
        return integerValue(`${node.value}`);
      case 'truth':
        return truthValue(at.text);
      case 'null':
        return types.null;
      case 'name':
        return this.named(at);
      case 'unary':
        return unary(
          at,
          this.value(parts[0], at.text === '!' || at.text === '~' ? BOOLEAN : NUMBER),
          types,
        );
      case 'binary':
        if (at.text === '&&' || at.text === '||') return this.shortCircuit(at, parts);
        return strictly(this.pair(parts, operandTypeOf(at)), types.unit, (operands) =>
          binary(node, operands, types),
        );
      case 'conditional': {
        const test = this.as(parts[0], BOOLEAN);
        const arms = this.conditionally(() => this.pair(parts.slice(1), expected));
        const type = expected ?? sharedType(arms[0], arms[1], types);
        const [yes, no] = arms.map((arm, i) => types.coerce(arm, type, parts[i + 1].at).term);
        return { term: this.branch(test, yes, no), type };
      }
      case 'call':
        return callTerm(at, parts, this);
      case 'lambda':
        return fail(at, 'unsupported', 'a lambda can only be the argument for a `fun` parameter');
      case 'step':
        return notTranslated(at, `${quoted(at.text)} in a section`);
      default:
        return fail(
          at,
          'unsupported',
          'a section cannot reach into a struct or an array, or make one; call a function that does',
        );
    }
  }

  private shortCircuit(at: Token, [left, right]: readonly Expr[]): SymValue {
    const [a, b] = [this.as(left, BOOLEAN), this.conditionally(() => this.as(right, BOOLEAN))];
    const isAnd = at.text === '&&';
    if (this.vocabulary.isOfProperties || !mayFail(a, this.frame.types.unit))
      return truthValue(isAnd ? and(a, b) : or(a, b));
    return truthValue(isAnd ? ['ite', a, b, 'false'] : ['ite', a, 'true', b]);
  }

  private branch(test: Sexp, yes: Sexp, no: Sexp): Sexp {
    return mayFail(test, this.frame.types.unit) ? ['ite', test, yes, no] : ite(test, yes, no);
  }

  /** A hole has the type of what it is compared with. */
  private pair([left, right]: readonly Expr[], expected?: Type): SymValue[] {
    if (left.kind === 'hole' && right.kind !== 'hole')
      return this.pair([right, left], expected).reverse();
    const first = this.value(left, expected);
    return [first, this.value(right, expected ?? first.type)];
  }

  private named(at: Token): SymValue {
    const { vocabulary, frame } = this;
    const meaning = this.bound.get(at.text) ?? vocabulary.meaningOf(at);
    if (meaning) return 'isChoice' in meaning ? this.choice(meaning) : meaning;
    const { constants } = frame.program;
    const { type, value } = constants.get(at.text) ?? unknown('name', at, vocabulary.known);
    const range = value && !type.length && rangeOf(value);
    if (!range || range.low < range.high)
      return fail(
        at,
        'unsupported',
        `${quoted(at.text)} is global, and a section can use only a global number`,
      );
    return frame.types.coerce(integerValue(`${range.low}`), frame.types.of(type), at);
  }

  private choice({ term, type }: SymValue): SymValue {
    const symbol = this.frame.types.unit.local('choice', type);
    this.choices.set(symbol, term);
    return { term: symbol, type };
  }
}

/** The type of a variable or a nonterminal. */
export function plainType(name: TypeName, { types }: Frame): Type {
  if (name.length)
    fail(name.at, 'unsupported', 'an array cannot stand in a section; put it in a struct');
  return types.of(name);
}
