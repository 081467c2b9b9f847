import type TS from 'typescript';
import { ts } from '../program/compiler.js';
import {
  arrayOf,
  BIGINT,
  BOOLEAN,
  DATE,
  isNullish,
  NULL,
  NUMBER,
  REGEXP,
  recordOf,
  type Shape,
  STRING,
  TABLE,
  UNDEFINED,
  unionOf,
} from './shape.js';

const ERROR: Shape = {
  ...recordOf({ name: STRING, message: STRING }),
  name: 'Error',
  maker: { id: '#Error', parameters: [STRING], methods: [], isOpen: false },
};

const MIXED_TABLE: Shape = { kind: 'dictionary', key: STRING, value: unionOf([NUMBER, STRING]) };

/** By the word that the test has. */
const TESTED = new Map<string, readonly Shape[]>([
  ['number', [NUMBER]],
  ['string', [STRING]],
  ['boolean', [BOOLEAN]],
  ['bigint', [BIGINT]],
  ['undefined', [UNDEFINED]],
  ['null', [NULL]],
  ['object', [TABLE, NULL]],
  ['function', [{ kind: 'function', parameters: [NUMBER], result: NUMBER }]],
  ['Array', [arrayOf(NUMBER)]],
  ['Date', [DATE]],
  ['RegExp', [REGEXP]],
  ['Error', [ERROR]],
  ...['URL', 'URLSearchParams', 'Headers', 'ArrayBuffer', 'Uint8Array'].map(
    (name): [string, Shape[]] => [name, [{ kind: 'builtin', name }]],
  ),
  ['Set', [{ kind: 'set', element: NUMBER }]],
  ['Map', [{ kind: 'map', key: STRING, value: NUMBER }]],
]);

export const ANY_DATA = 'number string boolean undefined object Array'.split(' ').flatMap(typesOf);

/** The types that this use of a value tells from others, as `typeof x === 'string'` does. */
export function typesTestedBy(use: TS.Node): readonly Shape[] {
  const { parent } = use;
  if (ts.isCallExpression(parent))
    return parent.expression.getText() === 'Array.isArray' ? typesOf('Array') : [];
  const side = ts.isTypeOfExpression(parent) ? parent : use;
  const test = side.parent;
  if (ts.isSwitchStatement(test) && side !== use) {
    const cases = test.caseBlock.clauses.filter(ts.isCaseClause);
    return cases.flatMap(({ expression }) => typesOf(expression.getText().slice(1, -1)));
  }
  // What `typeof` gives may be kept, and compared later.
  if (!ts.isBinaryExpression(test)) return side === use || ts.isTemplateSpan(test) ? [] : ANY_DATA;
  const operator = test.operatorToken.getText();
  const other = (test.left === side ? test.right : test.left).getText();
  if (side !== use) return typesOf(other.slice(1, -1));
  if (operator === 'instanceof') return typesOf(other);
  if (!/^[=!]==?$/.test(operator) || !/^(null|undefined)$/.test(other)) return [];
  return operator.length === 2 ? [NULL, UNDEFINED] : typesOf(other);
}

/** For a part of an argument: code that asks what type a value has expects several. */
export function withTested(guess: Shape, uses: readonly TS.Node[]): Shape {
  const tested = uses.flatMap(typesTestedBy);
  if (tested.length === 0) return guess;
  const own = guess.kind === 'unknown' ? NUMBER : guess;
  const others = tested.every(isNullish)
    ? tested
    : [NUMBER, STRING, ...tested.map((one) => (one === TABLE ? MIXED_TABLE : one))];
  return unionOf([own, ...others.filter((one) => one.kind !== own.kind || isNullish(one))]);
}

function typesOf(word: string): readonly Shape[] {
  return TESTED.get(word) ?? [];
}
