import type { Node } from '@babel/types';
import { quoted } from '../errors.js';
import type { Sexp } from '../print/sexp.js';
import { ownerOf, store } from './assignments.js';
import { CALLBACK_METHODS } from './callbacks.js';
import { argumentsOf, type Call } from './calls.js';
import { convert, explicit } from './conversions.js';
import { borrowArray, natural, read, readAs, variableOf } from './expressions.js';
import type { Frame, Value } from './frame.js';
import { readItems } from './literals.js';
import { dropping, elementOf } from './members.js';
import { isFunction, isNamed, keyOf, type NodeOf, refuse } from './syntax.js';
import { type ArrayType, BOOLEAN, isPrimitive, NUMBER, type Type } from './types.js';

/** A call of a method on an array. */
export interface Site {
  /** Held. */
  readonly array: Value & { readonly type: ArrayType };
  readonly call: Call;
  readonly frame: Frame;
  readonly hint?: Type;
}

export type Method = (site: Site) => Value;

/** A method that changes the array. It gives the new array, and its own value unless that is it. */
type Mutator = (site: Site) => { readonly changed: Sexp; readonly value?: Value };

function created({ array }: Site, term: Sexp): Value {
  return { term, type: array.type, isOwned: true };
}

/** An argument that counts from the end if it is negative. */
function positionOf(node: Node, { array, frame }: Site): Sexp {
  const { term, isNatural } = readAs(node, NUMBER, frame);
  return frame.hold({ term: isNatural ? term : ['position', array.term, term], type: NUMBER }).term;
}

function sought({ array, call, frame }: Site): Sexp {
  if (!isPrimitive(array.type.element)) {
    refuse(call, 'this compares arrays or records by identity; use `some` or `findIndex`');
  }
  return readAs(argumentsOf(call, 1)[0], array.type.element, frame).term;
}

function optionalAt({ array, call, frame }: Site, index: Sexp): Value {
  return explicit(elementOf(array, { term: index, type: NUMBER }, frame, call), frame, call);
}

function added({ array, frame }: Site, items: readonly Node[]): Sexp {
  return readItems(items, array.type.element, frame).term;
}

function sorted({ array, call }: Site): Sexp {
  const [order] = call.arguments;
  if (
    array.type.element === NUMBER &&
    isFunction(order) &&
    order.body.type === 'BinaryExpression'
  ) {
    const { operator, left, right } = order.body;
    const [a, b] = order.params.map((parameter) => keyOf(parameter) ?? '');
    const isDifference = (x: string, y: string) =>
      operator === '-' && isNamed(left, x) && isNamed(right, y);
    if (isDifference(a, b)) return ['ascending', array.term];
    if (isDifference(b, a)) return ['reverse', ['ascending', array.term]];
  }
  return refuse(
    call,
    'sorting is supported for numbers, with `(a, b) => a - b` or `(a, b) => b - a`',
  );
}

const METHODS: Readonly<Record<string, Method>> = {
  includes: (site) => ({ term: ['member', sought(site), site.array.term], type: BOOLEAN }),
  indexOf: (site) => ({ term: ['index-of', site.array.term, sought(site)], type: NUMBER }),
  lastIndexOf: (site) => ({ term: ['last-index-of', site.array.term, sought(site)], type: NUMBER }),
  at(site) {
    const { term } = site.frame.hold(readAs(argumentsOf(site.call, 1)[0], NUMBER, site.frame));
    return optionalAt(site, [
      'ite',
      ['<', term, '0'],
      ['+', ['length', site.array.term], term],
      term,
    ]);
  },
  slice(site) {
    const [from = '0', to] = argumentsOf(site.call, 0, 2).map((node) => positionOf(node, site));
    return created(site, dropping(to ? ['take', site.array.term, to] : site.array.term, from));
  },
  concat(site) {
    const { array, call, frame } = site;
    const parts = call.arguments.map((node) => {
      const isLiteral = node.type === 'ArrayExpression';
      const value =
        variableOf(node, frame)?.type === array.type
          ? borrowArray(node, frame)
          : read(node, frame, isLiteral ? array.type : undefined);
      const variants = frame.unit.types.variantsOf(value.type);
      const isSpread = variants.some(
        ({ form, fields }) =>
          form === 'tuple' || (form === 'plain' && fields[0].type.kind === 'array'),
      );
      if (isSpread) return convert(value, array.type, frame, node).term;
      return frame.list(array.type, [convert(value, array.type.element, frame, node).term]);
    });
    return created(
      site,
      [array.term, ...parts].reduceRight((b, a) => ['append', a, b]),
    );
  },
  toReversed: (site) => created(site, ['reverse', site.array.term]),
  toSorted: (site) => created(site, sorted(site)),
};

function grown({ array, frame }: Site, term: Sexp): ReturnType<Mutator> {
  const changed = frame.hold({ term, type: array.type }, 'array').term;
  return { changed, value: natural(['length', changed]) };
}

const MUTATORS: Readonly<Record<string, Mutator>> = {
  push: (site) => grown(site, ['append', site.array.term, added(site, site.call.arguments)]),
  unshift: (site) => grown(site, ['append', added(site, site.call.arguments), site.array.term]),
  pop(site) {
    const last = ['-', ['length', site.array.term], '1'];
    return { changed: ['take', site.array.term, last], value: optionalAt(site, last) };
  },
  shift: (site) => ({ changed: dropping(site.array.term, '1'), value: optionalAt(site, '0') }),
  splice(site) {
    const { array, call, frame } = site;
    const [first, second, ...items] = argumentsOf(call, 1, 100);
    const start = positionOf(first, site);
    const removed = second
      ? frame.hold(readAs(second, NUMBER, frame)).term
      : ['length', array.term];
    const rest = dropping(array.term, start);
    const after = ['append', added(site, items), dropping(rest, removed)];
    return {
      changed: ['append', ['take', array.term, start], after],
      value: created(site, ['take', rest, removed]),
    };
  },
  reverse: ({ array }) => ({ changed: ['reverse', array.term] }),
  sort: (site) => ({ changed: sorted(site) }),
};

export function readMethod(
  callee: NodeOf<'MemberExpression'>,
  name: string,
  call: Call,
  frame: Frame,
  hint?: Type,
): Value {
  const methods = new Map(Object.entries({ ...METHODS, ...CALLBACK_METHODS }));
  const mutators = new Map(Object.entries(MUTATORS));
  const [method, mutator] = [methods.get(name), mutators.get(name)];
  const array = borrowArray(callee.object, frame);
  const site = { array, call, frame, hint };
  if (method) return method(site);
  if (!mutator) {
    const known = `the array methods are ${[...methods.keys(), ...mutators.keys()].sort().join(', ')}`;
    return refuse(callee.property, `${quoted(name)} is not supported here; ${known}`, 'name');
  }
  const { changed, value } = mutator(site);
  // An array that was made on the spot has no other reference.
  if (array.isOwned) return value ?? created(site, changed);
  const owner = ownerOf(callee.object, frame);
  const stored = store(owner, created(site, changed), frame, call);
  if (value) return value;
  frame.share(owner);
  return { ...stored, isOwned: false };
}
