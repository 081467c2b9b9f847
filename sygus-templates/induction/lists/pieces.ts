import { cached, type List, listConstructors, type Sort } from '../../../language/index.js';
import type { SmtSignature } from '../signature.js';
import type { SmtTerm, SmtTerms } from '../smt-term.js';
import type { ListFunction, Lists } from './lists.js';

/** Where `guard` holds, the list has `value` at `index`. */
export interface Item {
  readonly guard: SmtTerm;
  readonly index: SmtTerm;
  readonly value: SmtTerm;
}

/** One item, or one for each position in `base`, a list of whose making nothing is known. */
interface Piece {
  readonly base?: SmtTerm;
  at(position: SmtTerm): Item;
}

/**
 * The length and the elements of a list, in terms of the lists that it is made from. A solver left
 * to find these by laws shifts indices back and forth without end.
 */
export class Pieces {
  private readonly list: List;
  private readonly lengths = new Map<SmtTerm, SmtTerm>();
  private readonly zero: SmtTerm;
  private readonly one: SmtTerm;

  constructor(
    private readonly sort: Sort,
    private readonly smt: SmtTerms,
    private readonly signature: SmtSignature,
    private readonly lists: Lists,
  ) {
    this.list = listConstructors(sort) as List;
    [this.zero, this.one] = [smt.number(0), smt.number(1)];
  }

  length(list: SmtTerm): SmtTerm {
    return cached(this.lengths, list, () => this.measure(list));
  }

  has(list: SmtTerm, index: SmtTerm): SmtTerm {
    const { smt } = this;
    return smt.and(this.atMost(this.zero, index), this.below(index, this.length(list)));
  }

  /** Any value if the list has no such index. */
  element(list: SmtTerm, index: SmtTerm): SmtTerm {
    const { smt } = this;
    const [a, b, c] = list.args;
    switch (this.makerOf(list)) {
      case 'ite':
        return smt.ite(a, this.element(b, index), this.element(c, index));
      case 'cons':
        if (this.makerOf(b) === 'nil') return a;
        return smt.ite(
          smt.equal(index, this.zero),
          a,
          this.element(b, this.minus(index, this.one)),
        );
      case 'append':
        return smt.ite(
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
        return smt.ite(smt.equal(index, b), c, this.element(a, index));
      default:
        return this.call('nth', list, index);
    }
  }

  drop(list: SmtTerm, count: SmtTerm): SmtTerm {
    if (this.makerOf(list) !== 'drop') return this.call('drop', list, count);
    return this.call(
      'drop',
      list.args[0],
      this.plus(this.natural(list.args[1]), this.natural(count)),
    );
  }

  /** Any value if the index is neither one of the list's nor its length. */
  put(list: SmtTerm, index: SmtTerm, value: SmtTerm): SmtTerm {
    const { smt, signature } = this;
    const only = signature.construct(this.list.cons, [
      value,
      signature.construct(this.list.nil, []),
    ]);
    return smt.ite(
      smt.equal(index, this.length(list)),
      this.call('append', list, only),
      this.call('replace-at', list, index, value),
    );
  }

  /** Together they have each of the list's indices. */
  of(list: SmtTerm): Piece[] {
    const { smt } = this;
    const [a, b, c] = list.args;
    const changed = (part: SmtTerm, change: (item: Item) => Partial<Item>): Piece[] =>
      this.of(part).map(({ base, at }) => ({
        base,
        at(position) {
          const item = at(position);
          const { guard = smt.true, ...others } = change(item);
          return { ...item, ...others, guard: smt.and(item.guard, guard) };
        },
      }));
    const shifted = (part: SmtTerm, by: SmtTerm) =>
      changed(part, ({ index }) => ({ index: this.plus(index, by) }));
    switch (this.makerOf(list)) {
      case 'ite':
        return [...changed(b, () => ({ guard: a })), ...changed(c, () => ({ guard: smt.not(a) }))];
      case 'nil':
        return [];
      case 'cons':
        return [
          { at: () => ({ guard: smt.true, index: this.zero, value: a }) },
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
          ...changed(a, ({ index }) => ({ guard: smt.not(smt.equal(index, b)) })),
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
    list: SmtTerm,
    weight: (element: SmtTerm) => SmtTerm,
    whole: (list: SmtTerm) => SmtTerm,
  ): SmtTerm {
    const { smt } = this;
    const [a, b, c] = list.args;
    const of = (part: SmtTerm): SmtTerm => this.total(part, weight, whole);
    switch (this.makerOf(list)) {
      case 'ite':
        return smt.ite(a, of(b), of(c));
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
          smt.ite(this.has(a, b), this.minus(weight(c), weight(this.element(a, b))), this.zero),
        );
      default:
        return whole(list);
    }
  }

  call(name: ListFunction, ...args: readonly SmtTerm[]): SmtTerm {
    return this.signature.call(this.lists.function(name, this.sort), args);
  }

  below(a: SmtTerm, b: SmtTerm): SmtTerm {
    return this.smt.apply('<', [a, b]);
  }

  private measure(list: SmtTerm): SmtTerm {
    const { smt } = this;
    const [a, b] = list.args;
    const maker = this.makerOf(list);
    if (maker === 'replace-at') return this.length(a);
    if (maker !== 'take' && maker !== 'drop')
      return this.total(
        list,
        () => this.one,
        (part) => (part === list ? this.call('len', part) : this.length(part)),
      );
    const taken = smt.ite(this.atMost(this.length(a), b), this.length(a), this.natural(b));
    return maker === 'take' ? taken : this.minus(this.length(a), taken);
  }

  private makerOf({ head, meaning }: SmtTerm): string | undefined {
    if (meaning?.kind === 'construct') return meaning.tag === this.list.nil ? 'nil' : 'cons';
    if (meaning?.kind !== 'call') return head === 'ite' ? head : undefined;
    return this.lists.sortOf(meaning.definition) === this.sort
      ? meaning.definition.name
      : undefined;
  }

  private atMost(a: SmtTerm, b: SmtTerm): SmtTerm {
    return this.smt.not(this.below(b, a));
  }

  private natural(n: SmtTerm): SmtTerm {
    return /^\d/.test(n.head) ? n : this.smt.ite(this.below(n, this.zero), this.zero, n);
  }

  private mirrored(list: SmtTerm, index: SmtTerm): SmtTerm {
    return this.minus(this.minus(this.length(list), this.one), index);
  }

  private plus(a: SmtTerm, b: SmtTerm): SmtTerm {
    if (a === this.zero) return b;
    return b === this.zero ? a : this.smt.apply('+', [a, b]);
  }

  private minus(a: SmtTerm, b: SmtTerm): SmtTerm {
    return b === this.zero ? a : this.smt.apply('-', [a, b]);
  }
}
