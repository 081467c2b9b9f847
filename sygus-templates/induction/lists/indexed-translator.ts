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
  type Sort,
} from '../../../language/index.js';
import { type Quantifier, quantifierFrom } from '../quantifiers.js';
import { partsOf, type SmtTerm } from '../smt-term.js';
import { type CallScope, type SmtValue, Translator } from '../translator.js';
import type { Lists } from './lists.js';
import { type Item, Pieces } from './pieces.js';

/** Speaks of the bundled lists by length and index, as loops do, and not by their constructors. */
export class IndexedTranslator extends Translator {
  /** The equations between lists that have been made, with their sorts. */
  readonly listEquations = new Map<SmtTerm, Sort>();
  private readonly bySort = new Map<Sort, Pieces>();

  constructor(
    plain: Translator,
    override readonly lists: Lists,
  ) {
    super(plain.smt, plain.signature);
  }

  /** That two lists are equal just if their lengths and their elements are. */
  extensionality(equation: SmtTerm): SmtTerm {
    const { smt } = this;
    const sort = this.listEquations.get(equation) as Sort;
    const pieces = this.pieces(sort);
    const [a, b] = equation.args;
    const agrees = (own: SmtTerm, other: SmtTerm): SmtTerm =>
      this.every(own, sort, ({ index, value }) => smt.equal(value, pieces.element(other, index)));
    const areAsLong = smt.equal(pieces.length(a), pieces.length(b));
    return smt.ite(
      equation,
      smt.and(areAsLong, agrees(a, b), agrees(b, a)),
      smt.not(smt.and(areAsLong, agrees(a, b))),
    );
  }

  protected override call(definition: Definition, args: SmtTerm[], scope: CallScope): SmtValue {
    const sort = this.lists.sortOf(definition);
    const value = sort && this.restated(definition.name, args, sort);
    return value
      ? { value, defined: this.isDefined(definition, args) }
      : super.call(definition, args, scope);
  }

  private restated(name: string, [a, b, c]: readonly SmtTerm[], sort: Sort): SmtTerm | undefined {
    const { smt } = this;
    const pieces = this.pieces(sort);
    const pairwise = (relation: string): SmtTerm =>
      smt.byCases(a, (list) =>
        this.every(list, sort, (first) =>
          this.every(list, sort, (second) =>
            smt.implies(
              pieces.below(first.index, second.index),
              smt.apply(relation, [first.value, second.value]),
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
          (element) => smt.ite(smt.equal(element, a), smt.number(1), smt.number(0)),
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

  protected override select(tag: Constructor, field: number, whole: SmtTerm): SmtTerm {
    return this.smt.byCases(whole, (subject) => {
      if (!isLibraryList(tag.datatype) || subject.meaning?.kind === 'construct')
        return super.select(tag, field, subject);
      const pieces = this.pieces(tag.datatype);
      const index = this.smt.number(field);
      return field === 0 ? pieces.element(subject, index) : pieces.drop(subject, index);
    });
  }

  protected override test(tag: Constructor, whole: SmtTerm): SmtTerm {
    const { smt } = this;
    return smt.byCases(whole, (subject) => {
      if (!isLibraryList(tag.datatype) || subject.meaning?.kind === 'construct')
        return super.test(tag, subject);
      const pieces = this.pieces(tag.datatype);
      const hasAny = pieces.below(smt.number(0), pieces.length(subject));
      return tag.fields.length > 0 ? hasAny : smt.not(hasAny);
    });
  }

  protected override operator(term: Application, values: SmtTerm[]): SmtValue {
    const { name } = term.operator;
    const [{ sort }] = term.args;
    if ((name !== '=' && name !== 'distinct') || values.length !== 2 || !isLibraryList(sort))
      return super.operator(term, values);
    const equation = this.smt.equal(values[0], values[1]);
    if (equation !== this.smt.true) this.listEquations.set(equation, sort);
    return {
      value: name === '=' ? equation : this.smt.not(equation),
      defined: this.smt.true,
    };
  }

  protected override quantify(term: Quantifier, list: SmtTerm, scope: CallScope): SmtValue {
    const { smt, signature } = this;
    const { sort } = term.args[0];
    if (!isLibraryList(sort)) return super.quantify(term, list, scope);
    const { nil, cons } = listConstructors(sort) as List;
    const empty = signature.construct(nil, []);
    const every = (condition: (body: SmtValue) => SmtTerm): SmtTerm =>
      this.every(list, sort, ({ value, index }) => {
        const fact = condition(
          this.translate(term.args[1], this.bind(bindersOf(term), [value, index], scope.bindings)),
        );
        // An element that is not named, or only by an inner quantifier, sets off no trigger; a false case can name it.
        const parts = partsOf(fact);
        const isHidden =
          fact !== smt.true && (!parts.includes(value) || parts.some(({ binders }) => binders));
        return isHidden
          ? smt.or(fact, smt.equal(signature.construct(cons, [value, empty]), empty))
          : fact;
      });
    return quantifierFrom(term, every, this);
  }

  private every(list: SmtTerm, sort: Sort, condition: (item: Item) => SmtTerm): SmtTerm {
    const { smt, signature } = this;
    const pieces = this.pieces(sort);
    const facts = pieces.of(list).map(({ base, at }) => {
      const position = signature.fresh(INT);
      const item = at(position);
      const fact = smt.implies(item.guard, condition(item));
      return base ? smt.forall([position], [[pieces.call('nth', base, position)]], fact) : fact;
    });
    return smt.and(...facts);
  }

  pieces(sort: Sort): Pieces {
    const { smt, signature, lists } = this;
    return cached(this.bySort, sort, () => new Pieces(sort, smt, signature, lists));
  }
}
