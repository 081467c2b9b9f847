import { count, fullBits, intersection, members } from '../../../solvers/grammar/clauses/bits.js';
import { arrayOf, NUMBER, type Shape } from '../../frontend/signature/shape.js';
import type { Hints } from '../hints.js';
import { Table } from '../search/table.js';
import { combined, elementOf, TWO, viewsOf, ZERO } from '../templates/views.js';
import type { Row } from '../vocabulary/evaluate.js';
import {
  apply,
  boundOver,
  constant,
  type Expression,
  priced,
  tryApply,
} from '../vocabulary/expression.js';
import { appliedTo, type ContractScope, ownWords } from '../vocabulary/scope.js';
import { W } from '../vocabulary/table.js';
import { MISSING } from '../vocabulary/word.js';

const BITS = priced(constant([0, 1], arrayOf(NUMBER)), 1.5);
const BINARY_DIGITS = apply(W.characters, constant('01'));
const SHORT = priced(apply(W.power, TWO, constant(15)), 1.5);
const COUNTABLE = constant(1000);
const LEAST_ROWS = 24;
const LEAST_SHARE = 0.04;

/** The inputs that an author has in mind: defaults, whole and positive numbers, full matrices. */
export class UsualInputs {
  /** Each has a value on every call. The least plausible are last. */
  readonly conditions: Expression[] = [];
  /** The calls that meet them all. */
  readonly rows: readonly Row[];

  constructor({ inputs, names }: ContractScope, hints: Hints, calls: readonly Row[]) {
    const table = new Table([...calls]);
    const least = Math.max(LEAST_ROWS, LEAST_SHARE * calls.length);
    let inside = fullBits(calls.length);
    for (const condition of [...hints.defaults, ...habitsOf(inputs, hints, names.length)]) {
      const rows = table.where(condition);
      const both = intersection(inside, rows);
      const isTotal = !table.column(condition).includes(MISSING);
      if (!isTotal || count(rows) === calls.length || count(both) < least) continue;
      this.conditions.push(condition);
      inside = both;
    }
    this.rows = members(inside).map((row) => calls[row]);
  }
}

function habitsOf(inputs: readonly Expression[], hints: Hints, freeSlot: number): Expression[] {
  const views = inputs.flatMap(viewsOf);
  const numbers = views.filter(({ shape, cost }) => shape.kind === 'number' && cost < 1.5);
  const lists = views.filter(elementOf);
  const isOmitted = (test: Expression) =>
    test.kind === 'application' && test.word.text.endsWith('= undefined');
  const isOfTree = (list: Expression) =>
    list.kind === 'application' && ownWords(list.args[0].shape).measures.length > 1;
  const ofElements = (list: Expression): Expression[] => {
    const bound = boundOver(elementOf(list) as Shape, freeSlot);
    const bodies = [
      ...appliedTo(bound.element, [W.isInteger]),
      ...combined([W.atLeast], [bound.element], [ZERO]),
      ...combined(
        [W.equal],
        combined([W.length], [bound.element]),
        combined([W.length], combined([W.at], [list], [ZERO])),
      ),
    ];
    return bodies.flatMap((body) => tryApply(W.every, [list, body], bound) ?? []);
  };
  return [
    ...inputs.flatMap((input) => appliedTo(input, ownWords(input.shape).tests)).filter(isOmitted),
    // Most trees that code is given are search trees.
    ...combined([W.sorted], lists.filter(isOfTree)),
    ...combined([W.isInteger], numbers),
    ...combined([W.atLeast], numbers, [ZERO]),
    ...combined([W.below], numbers, hints.hasBits ? [SHORT] : lists.length > 0 ? [] : [COUNTABLE]),
    ...lists.flatMap(ofElements),
    ...combined([W.above], combined([W.length], inputs), [ZERO]),
    ...combined([W.isAscii], views),
    ...(hints.hasBinary ? combined([W.subset], lists, [BITS, BINARY_DIGITS]) : []),
  ];
}
