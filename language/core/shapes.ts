import { type Integer, negate } from './integer.js';
import { isApplicationOf, literal, type Term, type Variable } from './term.js';
import { bindersOf } from './traverse.js';

/** Numbers terms, so that two get one number only if they differ in no more than bound names. */
export class Shapes {
  private readonly numbers = new Map<unknown, number>();
  private readonly known = new WeakMap<Term, number>();

  /** `bound` are told apart by their positions, as if the term were a function of them. */
  of = (term: Term, bound: readonly Variable[] = []): number => {
    const known = bound.length === 0 ? this.known.get(term) : undefined;
    if (known !== undefined) return known;
    // A negative number is printed as `(- 1)`, and so is read back as an application.
    const [operand, other] = isApplicationOf(term, '-') ? term.args : [];
    if (operand?.kind === 'literal' && !other)
      return this.of(literal(negate(operand.value as Integer), term.sort));
    const position = bound.lastIndexOf(term as Variable);
    const binders = bindersOf(term);
    const inner = binders.length > 0 ? [...bound, ...binders] : bound;
    const outside = term.kind === 'let' ? binders.length : 1;
    const parts = term.args.map((arg, i) => this.of(arg, i < outside ? bound : inner));
    const labels = position >= 0 ? [position] : labelsOf(term);
    const shape = this.number(`${term.kind} ${[term.sort, ...labels].map(this.number)} ${parts}`);
    if (bound.length === 0) this.known.set(term, shape);
    return shape;
  };

  private number = (thing: unknown): number => {
    if (!this.numbers.has(thing)) this.numbers.set(thing, this.numbers.size);
    return this.numbers.get(thing) as number;
  };
}

/** All that tells a term from another of its kind, sort and arguments. */
function labelsOf(term: Term): readonly unknown[] {
  switch (term.kind) {
    case 'literal':
      return [term.value];
    case 'operator':
      return [term.operator, ...term.indices];
    case 'call':
      return [term.definition];
    case 'construct':
    case 'test':
      return [term.tag];
    case 'select':
      return [term.tag, term.field];
    case 'variable':
    case 'hole':
      return [term];
    case 'match':
      return term.cases.map(({ tag }) => tag);
    case 'each':
      return [term.form, term.binders.length];
    default:
      return [];
  }
}
