import {
  type Application,
  bindersOf,
  type Constructor,
  cached,
  type Definition,
  INT,
  isLibraryList,
  type List,
  listConstructors,
  quantifierOf,
  type Sort,
} from '../../../language/index.js';
import { type Formula, partsOf } from '../formula.js';
import type { Quantifier } from '../quantifiers.js';
import { type Scope, type Translated, Translator } from '../translator.js';
import type { Lists } from './lists.js';
import { type Item, Pieces } from './pieces.js';

/** Speaks of the bundled lists by length and index, as loops do, and not by their constructors. */
export class IndexedTranslator extends Translator {
  /** The equations between lists that have been made, with their sorts. */
  readonly listEquations = new Map<Formula, Sort>();
  private readonly bySort = new Map<Sort, Pieces>();

  constructor(
    plain: Translator,
    override readonly lists: Lists,
  ) {
    super(plain.formulas, plain.signature);
  }

  /** That two lists are equal just if their lengths and their elements are. */
  extensionality(equation: Formula): Formula {
    const { formulas } = this;
    const sort = this.listEquations.get(equation) as Sort;
    const pieces = this.pieces(sort);
    const [a, b] = equation.args;
    const agrees = (own: Formula, other: Formula): Formula =>
      this.every(own, sort, ({ index, value }) =>
        formulas.equal(value, pieces.element(other, index)),
      );
    const areAsLong = formulas.equal(pieces.length(a), pieces.length(b));
    return formulas.ite(
      equation,
      formulas.and(areAsLong, agrees(a, b), agrees(b, a)),
      formulas.not(formulas.and(areAsLong, agrees(a, b))),
    );
  }

  protected override call(definition: Definition, args: Formula[], scope: Scope): Translated {
    const sort = this.lists.sortOf(definition);
    const value = sort && this.restated(definition.name, args, sort);
    return value
      ? { value, defined: this.isDefined(definition, args) }
      : super.call(definition, args, scope);
  }

  private restated(name: string, [a, b, c]: readonly Formula[], sort: Sort): Formula | undefined {
    const { formulas } = this;
    const pieces = this.pieces(sort);
    const pairwise = (relation: string): Formula =>
      formulas.byCases(a, (list) =>
        this.every(list, sort, (first) =>
          this.every(list, sort, (second) =>
            formulas.implies(
              pieces.below(first.index, second.index),
              formulas.apply(relation, [first.value, second.value]),
            ),
          ),
        ),
      );
    switch (name) {
      case 'len':
        return pieces.length(a);
      case 'nth':
        return pieces.element(a, b);
      case 'drop':
        return pieces.drop(a, b);
      case 'put':
        return pieces.put(a, b, c);
      case 'sum':
        return pieces.total(
          a,
          (element) => element,
          (list) => pieces.call('sum', list),
        );
      case 'count':
        return pieces.total(
          b,
          (element) =>
            formulas.ite(formulas.equal(element, a), formulas.number(1), formulas.number(0)),
          (list) => pieces.call('count', a, list),
        );
      case 'sorted':
        return pairwise('<=');
      case 'is-descending':
        return pairwise('>=');
      case 'unique':
        return pairwise('distinct');
      default:
        return undefined;
    }
  }

  protected override select(tag: Constructor, field: number, whole: Formula): Formula {
    return this.formulas.byCases(whole, (subject) => {
      if (!isLibraryList(tag.datatype) || subject.meaning?.kind === 'construct')
        return super.select(tag, field, subject);
      const pieces = this.pieces(tag.datatype);
      const index = this.formulas.number(field);
      return field === 0 ? pieces.element(subject, index) : pieces.drop(subject, index);
    });
  }

  protected override test(tag: Constructor, whole: Formula): Formula {
    const { formulas } = this;
    return formulas.byCases(whole, (subject) => {
      if (!isLibraryList(tag.datatype) || subject.meaning?.kind === 'construct')
        return super.test(tag, subject);
      const pieces = this.pieces(tag.datatype);
      const hasAny = pieces.below(formulas.number(0), pieces.length(subject));
      return tag.fields.length > 0 ? hasAny : formulas.not(hasAny);
    });
  }

  protected override operator(term: Application, values: Formula[]): Translated {
    const { name } = term.operator;
    const [{ sort }] = term.args;
    if ((name !== '=' && name !== 'distinct') || values.length !== 2 || !isLibraryList(sort))
      return super.operator(term, values);
    const equation = this.formulas.equal(values[0], values[1]);
    if (equation !== this.formulas.true) this.listEquations.set(equation, sort);
    return {
      value: name === '=' ? equation : this.formulas.not(equation),
      defined: this.formulas.true,
    };
  }

  protected override quantify(term: Quantifier, list: Formula, scope: Scope): Translated {
    const { formulas, signature } = this;
    const { sort } = term.args[0];
    const form = quantifierOf(term);
    if (!form || !isLibraryList(sort)) return super.quantify(term, list, scope);
    const { nil, cons } = listConstructors(sort) as List;
    const empty = signature.construct(nil, []);
    const every = (condition: (body: Translated) => Formula): Formula =>
      this.every(list, sort, ({ value, index }) => {
        const fact = condition(
          this.translate(term.args[1], this.bind(bindersOf(term), [value, index], scope.bindings)),
        );
        // An element that is not named, or only by an inner quantifier, sets off no trigger; a false case can name it.
        const parts = partsOf(fact);
        const isHidden =
          fact !== formulas.true &&
          (!parts.includes(value) || parts.some(({ binders }) => binders));
        return isHidden
          ? formulas.or(fact, formulas.equal(signature.construct(cons, [value, empty]), empty))
          : fact;
      });
    const undecided = every((body) => formulas.not(this.is(form === 'exists', body)));
    const defined = formulas.or(
      formulas.not(undecided),
      every((body) => body.defined),
    );
    return { value: form === 'forall' ? undecided : formulas.not(undecided), defined };
  }

  private every(list: Formula, sort: Sort, condition: (item: Item) => Formula): Formula {
    const { formulas, signature } = this;
    const pieces = this.pieces(sort);
    const facts = pieces.of(list).map(({ base, at }) => {
      const position = signature.fresh(INT);
      const item = at(position);
      const fact = formulas.implies(item.guard, condition(item));
      return base
        ? formulas.forall([position], [[pieces.call('nth', base, position)]], fact)
        : fact;
    });
    return formulas.and(...facts);
  }

  pieces(sort: Sort): Pieces {
    const { formulas, signature, lists } = this;
    return cached(this.bySort, sort, () => new Pieces(sort, formulas, signature, lists));
  }
}
