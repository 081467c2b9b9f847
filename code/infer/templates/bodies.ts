import {
  apply,
  type BoundNames,
  conjunction,
  type Expression,
  freeNames,
  hasUseOf,
  isUseOf,
  negation,
  priced,
  Use,
  withoutRepeats,
} from '../vocabulary/expression.js';
import { appliedTo, ownWords } from '../vocabulary/scope.js';
import { W } from '../vocabulary/table.js';
import {
  callsOn,
  combined,
  costing,
  instances,
  isCondition,
  isList,
  isNumber,
  ONE,
  type Operands,
  quantified,
  type Templates,
} from './template.js';
import { variablesOf } from './variables.js';

function bodyOperands(list: Expression, { element, index }: BoundNames, inputs: Operands) {
  const scalars = inputs.all.filter((one) => one.shape.kind !== 'function' && !isList(one));
  const calls = isUseOf(list, W.keys, W.mapKeys)
    ? callsByKey(inputs, element)
    : callsOn(inputs.callbacks, element, [index, list]);
  return {
    ...inputs,
    list,
    element,
    index,
    freeSlot: index.slot + 1,
    others: inputs.lists.filter((other) => other !== list),
    scalars,
    plain: scalars.filter(({ cost }) => cost < 1.5),
    /** The element, and a character as a string too. */
    spelled: [element, ...appliedTo(element, [W.string])],
    parts: variablesOf(element)
      .slice(1, 6)
      .filter((part) => !isUseOf(part, W.characters)),
    calls,
    keys: calls.filter((call) => !isCondition(call)),
  };
}

type BodyTemplates = Templates<ReturnType<typeof bodyOperands>>;

/** Conditions on an element, and terms that it is mapped to. Negations come free. */
export const BODIES: BodyTemplates = {
  callback: ({ calls }) => calls,
  source: ({ hints, element, index }) => hints.bodies({ element, index }),
  /** By a callback's keys, or by a callback that compares. */
  inOtherListBy: ({ others, callbacks, element, keys, freeSlot }) =>
    others.flatMap((other) => {
      const images = quantified(W.map, [other], freeSlot, (inner) =>
        callsOn(callbacks, inner.element, [inner.index, other]),
      );
      const matches = quantified(W.some, [other], freeSlot, ({ element: inner }) =>
        callsOn(callbacks, element, [inner]).filter((call) => freeNames(call).has(inner)),
      );
      return [...combined([W.member], keys, images), ...matches];
    }),
  compared: ({ element, spelled, keys, parts, plain }) => [
    ...combined([W.equal], [...spelled, ...keys, ...parts], plain),
    ...combined([W.below, W.atMost], [element], plain.filter(isNumber)),
  ],
  inOtherList: ({ spelled, index, others }) => combined([W.member], [...spelled, index], others),
  truthyKey: ({ others, keys }) => (others.length === 0 ? combined([W.truthy], keys) : []),
  pointwise: ({ element, index, others }) =>
    combined(
      [W.equal, W.times, W.plus, W.minus],
      [element],
      costing(2, combined([W.at], others, [index])),
    ),
  /** Neither `null` nor `undefined`. */
  present({ element }) {
    const tests = appliedTo(element, ownWords(element.shape).tests).filter(({ word }) =>
      / = (null|undefined)$/.test(word.text),
    );
    return tests.length > 0 ? [priced(conjunction(tests.map(negation)), 3)] : [];
  },
  truthy: ({ element, hints }) =>
    hints.mentions(/^(!|Boolean)?\(?\$1\)?$/) ? appliedTo(element, [W.truthy]) : [],
  /** The code's conditions, on the sum so far. */
  runningSum({ list, index, hints, freeSlot }) {
    const prefix = list.uses === Use.input ? [apply(W.take, list, apply(W.plus, index, ONE))] : [];
    return costing(4, combined([W.sum], prefix))
      .flatMap((sum) => hints.conditionsOn([sum], freeSlot))
      .filter((body) => !hasUseOf(body, [W.length]));
  },
  /** The code's conditions, on this element and a later one. */
  laterElement({ list, element, index, hints, freeSlot }) {
    const rest = list.uses === Use.input ? [apply(W.drop, list, apply(W.plus, index, ONE))] : [];
    return quantified(W.some, costing(3, rest), freeSlot, (later) =>
      hints.conditionsOn([element, later.element], later.index.slot + 1),
    );
  },
  part: ({ parts }) => parts,
  namedField({ element, parts, scalars }) {
    const keys = scalars.flatMap((key) => [key, ...appliedTo(key, ownWords(key.shape).narrowings)]);
    return combined([W.get], [element, ...parts], keys);
  },
  asIndex: ({ element, others }) => combined([W.at, W.sliceFrom], others, [element]).slice(0, 1),
};

export const COUNTER_BODIES: BodyTemplates = {
  source: ({ calls, hints, element, index }) => [...calls, ...hints.bodies({ element, index })],
  divisor: ({ element, plain }) => combined([W.divides], [element], plain),
  prime: ({ element }) => [apply(W.isPrime, element)],
};

/** What can be said of one element of a list. A condition's negation is not listed. */
export function bodiesOver(list: Expression, bound: BoundNames, inputs: Operands) {
  const templates = isUseOf(list, W.range) ? COUNTER_BODIES : BODIES;
  const all = withoutRepeats(instances(templates, bodyOperands(list, bound, inputs)));
  return {
    conditions: [bound.element, ...all].filter(isCondition),
    images: all.filter((body) => !isCondition(body)),
  };
}

/** Each callback on a key and its value in a table of the inputs, in either order. */
export function callsByKey({ all, callbacks }: Operands, key: Expression): Expression[] {
  const calls = combined([W.get, W.mapGet], all, [key]).flatMap((value) => [
    ...callsOn(callbacks, value, [key, value.args[0]]),
    ...callsOn(callbacks, key, [value, value.args[0]]),
  ]);
  return costing(1.25, calls.length > 0 ? calls : callsOn(callbacks, key));
}
