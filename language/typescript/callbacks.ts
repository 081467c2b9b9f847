import type { Node } from '@babel/types';
import type { Sexp } from '../print/sexp.js';
import { argumentsOf } from './calls.js';
import { rejoin } from './choices.js';
import { constantValue, convert, truthOf } from './conversions.js';
import { natural, readAs } from './expressions.js';
import type { Frame, Value } from './frame.js';
import { callFunction, readBody } from './functions.js';
import { Lifted, matchList } from './lifting.js';
import { arrayIn } from './literals.js';
import { elementOf } from './members.js';
import type { Method, Site } from './methods.js';
import { AND_THEN, OR_ELSE } from './strictness.js';
import { type FunctionNode, isFunction, refuse } from './syntax.js';
import { BOOLEAN, isPrimitive, NUMBER, type Type } from './types.js';

/** A method with a callback, as a recursion on the rest of the array. */
class Traversal {
  readonly element: Value;
  readonly index: Value;
  /** The code of one turn. */
  readonly turn: Frame;
  private readonly lifted: Lifted;
  private readonly callback: Node;
  private readonly rest: Sexp;
  private readonly others: Sexp;
  private readonly isIndexed: boolean;

  /** `before` is how many arguments of the callback come before the element. */
  constructor(
    private readonly site: Site,
    kind: string,
    before = 0,
  ) {
    const { array, call, frame } = site;
    [this.callback] = argumentsOf(call, 1, 1 + before);
    this.lifted = new Lifted(kind, frame, call);
    this.rest = this.lifted.parameter('rest', array.type).term;
    this.isIndexed = kind === 'findIndex' || this.target().node.params.length > before + 1;
    this.index = natural(this.isIndexed ? this.lifted.parameter('index', NUMBER).term : '0');
    this.element = frame.unknown('element', array.type.element);
    this.others = frame.unknown('others', array.type).term;
    this.turn = frame.fork();
  }

  accumulator(type: Type): Value {
    return this.lifted.parameter('total', type);
  }

  /** What the callback gives for the element. */
  apply(wanted?: Type, ...first: readonly Value[]): Value {
    const { array, frame } = this.site;
    const index = { ...this.index, indexes: { array: array.term, element: this.element.term } };
    const { node, named } = this.target();
    const args = [...first, this.element, index, { ...array, isOwned: false }].slice(
      0,
      node.params.length,
    );
    if (named) {
      const value = callFunction(named, args, this.turn, this.callback);
      rejoin(frame, this.turn.slots, this.callback);
      return convert(value, wanted ?? value.type, this.turn, this.callback);
    }
    const type = node.returnType ? frame.unit.annotations.read(node.returnType) : wanted;
    const { value, exits } = readBody(node, args, this.turn, { node, type });
    for (const { slots } of exits) rejoin(frame, slots, node);
    return convert(value, wanted ?? value.type, this.turn, node);
  }

  test(): Sexp {
    return truthOf(this.apply(), this.turn);
  }

  next(...totals: readonly Sexp[]): Sexp {
    const index = this.isIndexed ? [['+', this.index.term, '1']] : [];
    return this.lifted.again([this.others, ...index, ...totals]);
  }

  /** `skipped` elements have gone into `totals` already. */
  finish(
    type: Type,
    whenEmpty: Sexp,
    step: Sexp,
    totals: readonly Sexp[] = [],
    skipped = 0,
  ): Value {
    const { array, frame } = this.site;
    const body = matchList(
      this.rest,
      whenEmpty,
      this.element.term,
      this.others,
      this.turn.wrap(step),
    );
    const list = skipped > 0 ? ['drop', array.term, `${skipped}`] : array.term;
    const args = [list, ...(this.isIndexed ? [`${skipped}`] : []), ...totals];
    return { term: this.lifted.define(frame.sortOf(type), body, args), type };
  }

  private target() {
    const { callback } = this;
    if (isFunction(callback)) return { node: callback as FunctionNode };
    const named =
      callback.type === 'Identifier' ? this.site.frame.around.scope.find(callback.name) : undefined;
    if (named?.kind === 'function') return { node: named.node, named };
    return refuse(callback, 'write the callback in place, or name a function of this file');
  }
}

const mapping =
  (kind: 'map' | 'flatMap'): Method =>
  (site) => {
    const { frame, hint, call } = site;
    const each = new Traversal(site, kind);
    const wanted = arrayIn(hint, frame);
    const image = each.apply(kind === 'map' ? wanted?.element : wanted);
    const type = kind === 'map' ? frame.unit.types.arrayOf(image.type) : image.type;
    if (type.kind !== 'array')
      refuse(call, 'the callback of `flatMap` must return an array', 'sort');
    const step = [kind === 'map' ? 'cons' : 'append', image.term, each.next()];
    return { ...each.finish(type, frame.list(type, []), step), isOwned: true };
  };

export const CALLBACK_METHODS: Readonly<Record<string, Method>> = {
  map: mapping('map'),
  flatMap: mapping('flatMap'),
  filter(site) {
    const { type } = site.array;
    const each = new Traversal(site, 'filter');
    const step = ['ite', each.test(), ['cons', each.element.term, each.next()], each.next()];
    return { ...each.finish(type, site.frame.list(type, []), step), isOwned: true };
  },
  some(site) {
    const each = new Traversal(site, 'some');
    return each.finish(BOOLEAN, 'false', [OR_ELSE, each.test(), each.next()]);
  },
  every(site) {
    const each = new Traversal(site, 'every');
    return each.finish(BOOLEAN, 'true', [AND_THEN, each.test(), each.next()]);
  },
  findIndex(site) {
    const each = new Traversal(site, 'findIndex');
    return each.finish(NUMBER, '-1', ['ite', each.test(), each.index.term, each.next()]);
  },
  find(site) {
    const { array, call, frame } = site;
    const type = frame.unit.types.optional(array.type.element);
    const each = new Traversal(site, 'find');
    const step = [
      'ite',
      each.test(),
      convert(each.element, type, each.turn, call).term,
      each.next(),
    ];
    return each.finish(type, constantValue(undefined, frame, type).term, step);
  },
  reduce(site) {
    const { array, call, frame, hint } = site;
    const [callback, initial] = argumentsOf(call, 1, 2);
    const { annotations, assumptions } = frame.unit;
    const [argument] = call.typeParameters?.params ?? [];
    const first = isFunction(callback) ? callback.params[0] : undefined;
    const declared = argument ? annotations.read(argument) : first && annotations.on(first);
    const wanted = declared ?? (hint && !isPrimitive(hint) ? hint : undefined);
    if (!initial) assumptions.add('throws');
    const start = initial
      ? readAs(initial, wanted, frame)
      : elementOf(array, natural('0'), frame, call);
    const each = new Traversal(site, 'reduce', 1);
    const total = each.accumulator(start.type);
    const step = each.next(each.apply(start.type, total).term);
    return each.finish(start.type, total.term, step, [start.term], initial ? 0 : 1);
  },
};
