import { cached, type List, listConstructors, type Sort } from '../../../language/index.js';
import type { Formula, Formulas } from '../formula.js';
import type { Signature } from '../signature.js';
import type { ListFunction, Lists } from './lists.js';

/** Where `guard` holds, the list has `value` at `index`. */
export interface Item {
  readonly guard: Formula;
  readonly index: Formula;
  readonly value: Formula;
}

/** One item, or one for each position in `base`, a list of whose making nothing is known. */
interface Piece {
  readonly base?: Formula;
  at(position: Formula): Item;
}

/**
 * The length and the elements of a list, in terms of the lists that it is made from. A solver left
 * to find these by laws shifts indices back and forth without end.
 */
export class Pieces {
  private readonly list: List;
  private readonly lengths = new Map<Formula, Formula>();
  private readonly zero: Formula;
  private readonly one: Formula;

  constructor(
    private readonly sort: Sort,
    private readonly formulas: Formulas,
    private readonly signature: Signature,
    private readonly lists: Lists,
  ) {
    this.list = listConstructors(sort) as List;
    [this.zero, this.one] = [formulas.number(0), formulas.number(1)];
  }

  length(list: Formula): Formula {
    return cached(this.lengths, list, () => this.measure(list));
  }

  has(list: Formula, index: Formula): Formula {
    const { formulas } = this;
    return formulas.and(this.atMost(this.zero, index), this.below(index, this.length(list)));
  }

  /** Any value if the list has no such index. */
  element(list: Formula, index: Formula): Formula {
    const { formulas } = this;
    const [a, b, c] = list.args;
    switch (this.makerOf(list)) {
      case 'ite':
        return formulas.ite(a, this.element(b, index), this.element(c, index));
      case 'cons':
        if (this.makerOf(b) === 'nil') return a;
        return formulas.ite(
          formulas.equal(index, this.zero),
          a,
          this.element(b, this.minus(index, this.one)),
        );
      case 'append':
        return formulas.ite(
          this.below(index, this.length(a)),
          this.element(a, index),
          this.element(b, this.minus(index, this.length(a))),
        );
      case 'take':
        return this.element(a, index);
      case 'drop':
        return this.element(a, this.plus(index, this.natural(b)));
      case 'reverse':
        return this.element(a, this.mirrored(a, index));
      case 'replace-at':
        return formulas.ite(formulas.equal(index, b), c, this.element(a, index));
      default:
        return this.call('nth', list, index);
    }
  }

  drop(list: Formula, count: Formula): Formula {
    if (this.makerOf(list) !== 'drop') return this.call('drop', list, count);
    return this.call(
      'drop',
      list.args[0],
      this.plus(this.natural(list.args[1]), this.natural(count)),
    );
  }

  /** Any value if the index is neither one of the list's nor its length. */
  put(list: Formula, index: Formula, value: Formula): Formula {
    const { formulas, signature } = this;
    const only = signature.construct(this.list.cons, [
      value,
      signature.construct(this.list.nil, []),
    ]);
    return formulas.ite(
      formulas.equal(index, this.length(list)),
      this.call('append', list, only),
      this.call('replace-at', list, index, value),
    );
  }

  /** Together they have each of the list's indices. */
  of(list: Formula): Piece[] {
    const { formulas } = this;
    const [a, b, c] = list.args;
    const changed = (part: Formula, change: (item: Item) => Partial<Item>): Piece[] =>
      this.of(part).map(({ base, at }) => ({
        base,
        at(position) {
          const item = at(position);
          const { guard = formulas.true, ...others } = change(item);
          return { ...item, ...others, guard: formulas.and(item.guard, guard) };
        },
      }));
    const shifted = (part: Formula, by: Formula) =>
      changed(part, ({ index }) => ({ index: this.plus(index, by) }));
    switch (this.makerOf(list)) {
      case 'ite':
        return [
          ...changed(b, () => ({ guard: a })),
          ...changed(c, () => ({ guard: formulas.not(a) })),
        ];
      case 'nil':
        return [];
      case 'cons':
        return [
          { at: () => ({ guard: formulas.true, index: this.zero, value: a }) },
          ...shifted(b, this.one),
        ];
      case 'append':
        return [...this.of(a), ...shifted(b, this.length(a))];
      case 'take':
        return changed(a, ({ index }) => ({ guard: this.below(index, b) }));
      case 'drop':
        return changed(a, ({ index }) => ({
          guard: this.atMost(b, index),
          index: this.minus(index, this.natural(b)),
        }));
      case 'reverse':
        return changed(a, ({ index }) => ({ index: this.mirrored(a, index) }));
      case 'replace-at':
        return [
          ...changed(a, ({ index }) => ({ guard: formulas.not(formulas.equal(index, b)) })),
          { at: () => ({ guard: this.has(a, b), index: b, value: c }) },
        ];
      default:
        return [
          {
            base: list,
            at: (index) => ({
              guard: this.has(list, index),
              index,
              value: this.call('nth', list, index),
            }),
          },
        ];
    }
  }

  /** The sum of `weight` over the elements. `whole` gives it for a list that cannot be taken apart. */
  total(
    list: Formula,
    weight: (element: Formula) => Formula,
    whole: (list: Formula) => Formula,
  ): Formula {
    const { formulas } = this;
    const [a, b, c] = list.args;
    const of = (part: Formula): Formula => this.total(part, weight, whole);
    switch (this.makerOf(list)) {
      case 'ite':
        return formulas.ite(a, of(b), of(c));
      case 'nil':
        return this.zero;
      case 'cons':
        return this.plus(weight(a), of(b));
      case 'append':
        return this.plus(of(a), of(b));
      case 'reverse':
        return of(a);
      case 'replace-at':
        return this.plus(
          of(a),
          formulas.ite(
            this.has(a, b),
            this.minus(weight(c), weight(this.element(a, b))),
            this.zero,
          ),
        );
      default:
        return whole(list);
    }
  }

  call(name: ListFunction, ...args: readonly Formula[]): Formula {
    return this.signature.call(this.lists.function(name, this.sort), args);
  }

  below(a: Formula, b: Formula): Formula {
    return this.formulas.apply('<', [a, b]);
  }

  private measure(list: Formula): Formula {
    const { formulas } = this;
    const [a, b] = list.args;
    const maker = this.makerOf(list);
    if (maker === 'replace-at') return this.length(a);
    if (maker !== 'take' && maker !== 'drop')
      return this.total(
        list,
        () => this.one,
        (part) => (part === list ? this.call('len', part) : this.length(part)),
      );
    const taken = formulas.ite(this.atMost(this.length(a), b), this.length(a), this.natural(b));
    return maker === 'take' ? taken : this.minus(this.length(a), taken);
  }

  private makerOf({ head, meaning }: Formula): string | undefined {
    if (meaning?.kind === 'construct') return meaning.tag === this.list.nil ? 'nil' : 'cons';
    if (meaning?.kind !== 'call') return head === 'ite' ? head : undefined;
    return this.lists.sortOf(meaning.definition) === this.sort
      ? meaning.definition.name
      : undefined;
  }

  private atMost(a: Formula, b: Formula): Formula {
    return this.formulas.not(this.below(b, a));
  }

  private natural(n: Formula): Formula {
    return /^\d/.test(n.head) ? n : this.formulas.ite(this.below(n, this.zero), this.zero, n);
  }

  private mirrored(list: Formula, index: Formula): Formula {
    return this.minus(this.minus(this.length(list), this.one), index);
  }

  private plus(a: Formula, b: Formula): Formula {
    if (a === this.zero) return b;
    return b === this.zero ? a : this.formulas.apply('+', [a, b]);
  }

  private minus(a: Formula, b: Formula): Formula {
    return b === this.zero ? a : this.formulas.apply('-', [a, b]);
  }
}
