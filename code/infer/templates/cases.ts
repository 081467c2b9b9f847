import type { Hints } from '../hints.js';
import {
  apply,
  boundOver,
  constant,
  type Expression,
  isUseOf,
  priced,
  tryApply,
  Use,
  type WordApplication,
} from '../vocabulary/expression.js';
import { appliedTo, ownWords } from '../vocabulary/scope.js';
import { W } from '../vocabulary/table.js';
import { isNumeric } from '../vocabulary/types.js';
import { indicesOf } from './terms.js';
import { combined, elementOf, ONE, TWO, ZERO } from './views.js';

const MOST_COMPARED = 6;
const INT32 = priced(apply(W.power, TWO, constant(31)), 1.5);

function pairsOf(
  views: readonly Expression[],
  words: Parameters<typeof combined>[0],
): WordApplication[] {
  return views.flatMap((a, i) => combined(words, [a], views.slice(i + 1)));
}

/** The conditions on some values by which a contract may tell cases apart. Negations come free. */
export function casesOf(
  views: readonly Expression[],
  hints: Hints,
  freeSlot: number,
): Expression[] {
  const numbers = views.filter(({ shape }) => isNumeric(shape));
  const free = numbers.filter((view) => !isUseOf(view, W.length, W.mapSize, W.setSize));
  const lists = views.filter((view) => elementOf(view) && !isUseOf(view, W.characters));
  const strings = views.filter(({ shape }) => shape.kind === 'string');
  const signs = [ZERO, priced(ONE, 1.25), constant(0n)];
  const indices = free.filter(({ uses }) => uses === Use.index);
  const limits = free.filter(({ uses, cost }) => uses === Use.input && cost < 1.5).slice(0, 3);
  const isComparable = ({ word, args: [a, b] }: WordApplication) =>
    word !== W.equal || free.includes(a) === free.includes(b);
  return [
    ...views.filter(({ shape }) => shape.kind === 'boolean'),
    ...views.flatMap((view) => appliedTo(view, ownWords(view.shape).tests)),
    ...combined([W.above, W.atLeast, W.equal], numbers, signs),
    ...combined([W.above], free.length <= 2 && lists.length === 0 ? free : [], [priced(TWO, 1.5)]),
    ...combined([W.fromAndBelow], limits, indices, limits).map((one) => priced(one, 3.5)),
    ...pairsOf(numbers.slice(0, MOST_COMPARED), [W.atMost, W.below, W.equal])
      .filter(isComparable)
      .map((one) => priced(one, one.cost + 0.25)),
    ...combined([W.remainder], free, [TWO]).map((parity) => apply(W.equal, parity, ZERO)),
    ...free.flatMap((view) => appliedTo(view, [W.isInteger])).map((one) => priced(one, 3)),
    ...(hints.hasBits ? combined([W.below], [...free, ...combined([W.abs], free)], [INT32]) : []),
    ...combined(
      [W.member],
      views.filter((view) => !numbers.includes(view) || free.includes(view)),
      lists,
    ),
    ...combined(
      [W.member],
      hints.constants,
      lists.filter((list) => isUseOf(list, W.keys)),
    ),
    ...lists.flatMap((list) => appliedTo(list, [W.sorted, W.unique])).map((one) => priced(one, 3)),
    ...pairsOf([...lists, ...strings], [W.equal]),
    ...combined([W.contains], strings, strings),
    ...strings.flatMap((view) => appliedTo(view, [W.isAscii])).map((one) => priced(one, 4)),
    ...lists.flatMap((list) => uniformities(list, freeSlot)),
    ...lists.flatMap((list) => graphCases(list, freeSlot)),
  ];
}

/** Of lists of neighbours: that there is no edge, that all lead to a node, and that one is a loop. */
function graphCases(list: Expression, freeSlot: number): Expression[] {
  const bound = boundOver(elementOf(list) as Expression['shape'], freeSlot);
  const loops = list.kind === 'name' ? combined([W.member], [bound.index], [bound.element]) : [];
  const ends = loops.length > 0 ? combined([W.flat], [list]) : [];
  return [
    ...combined([W.equal], combined([W.length], ends), [ZERO]),
    ...combined([W.subset], ends, indicesOf([list])),
    ...loops.flatMap((loop) => tryApply(W.some, [list, loop], bound) ?? []),
  ];
}

/** That no element is negative, or that all rows are as long. */
function uniformities(list: Expression, freeSlot: number): Expression[] {
  const bound = boundOver(elementOf(list) as Expression['shape'], freeSlot);
  const widths = combined([W.length], [bound.element]);
  const usual = combined([W.length], [...combined([W.at], [list], [ZERO]), list]);
  const bodies = [
    ...combined([W.atLeast, W.above], [bound.element], [ZERO]),
    ...combined([W.equal], widths, usual),
  ];
  return bodies.flatMap((body) => tryApply(W.every, [list, body], bound) ?? []);
}
