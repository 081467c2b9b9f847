import { quoted } from '../../../language/errors.js';
import type { TokenCursor } from './cursor.js';
import { fail, notTranslated } from './tokens.js';
import type { Expr } from './tree.js';

/** From the loosest to the tightest, as in C. */
const LEVELS = ['||', '&&', '|', '^', '&', '== !=', '< <= > >=', '<< >>', '+ -', '* / %'];
const PRECEDENCE = new Map(
  LEVELS.flatMap((level, i) => level.split(' ').map((operator) => [operator, i] as const)),
);
const MOST_BITS = 64;

/** In a rule, `|` ends the expression, as it stands between the alternatives. */
export function readExpression(cursor: TokenCursor, isInRule = false): Expr {
  if (seesLambda(cursor)) {
    const at = cursor.next();
    const names = cursor.list(')', () => cursor.name());
    cursor.expect('->');
    return { kind: 'lambda', at, names, parts: [readExpression(cursor, isInRule)] };
  }
  const test = readBinary(cursor, 0, isInRule);
  const at = cursor.take('?');
  if (!at) return test;
  const yes = cursor.before(':', () => readExpression(cursor));
  return { kind: 'conditional', at, parts: [test, yes, readExpression(cursor, isInRule)] };
}

export function readWhole(cursor: TokenCursor, what: string, least: number, most: number): number {
  const { kind, text } = cursor.peek();
  const value = kind === 'number' ? Number(text) : NaN;
  if (!(Number.isInteger(value) && value >= least && value <= most))
    cursor.unexpected(`${what} from ${least} to ${most}`);
  cursor.next();
  return value;
}

function seesLambda(cursor: TokenCursor): boolean {
  if (!cursor.sees('(')) return false;
  let ahead = 1;
  while (cursor.peek(ahead).kind === 'name' || cursor.sees(',', ahead)) ahead++;
  return cursor.sees(')', ahead) && cursor.sees('->', ahead + 1);
}

function readBinary(cursor: TokenCursor, loosest: number, isInRule: boolean): Expr {
  for (let left = readUnary(cursor); ; ) {
    const level = PRECEDENCE.get(cursor.peek().text) ?? -1;
    if (level < loosest || (isInRule && cursor.sees('|'))) return left;
    const at = cursor.next();
    left = { kind: 'binary', at, parts: [left, readBinary(cursor, level + 1, isInRule)] };
  }
}

function readUnary(cursor: TokenCursor): Expr {
  if (cursor.sees('(') && cursor.sees('int', 1) && cursor.sees(')', 2)) {
    const [, at] = [cursor.next(), cursor.next(), cursor.next()];
    return { kind: 'unary', at, parts: [readUnary(cursor)] };
  }
  const at = cursor.take('-') ?? cursor.take('!') ?? cursor.take('~');
  return at ? { kind: 'unary', at, parts: [readUnary(cursor)] } : readPostfix(cursor);
}

function readPostfix(cursor: TokenCursor): Expr {
  for (let whole = readPrimary(cursor); ; ) {
    if (cursor.take('.')) {
      whole = { kind: 'field', at: cursor.name('a field'), parts: [whole] };
      continue;
    }
    const step = cursor.take('++') ?? cursor.take('--');
    if (step) return { kind: 'step', at: step, parts: [whole] };
    const at = cursor.take('[');
    if (!at) return whole;
    const parts: Expr[] = [whole, readExpression(cursor)];
    if (cursor.take('::')) parts.push(readExpression(cursor));
    cursor.expect(']');
    whole = { kind: parts.length > 2 ? 'slice' : 'index', at, parts };
  }
}

function readPrimary(cursor: TokenCursor): Expr {
  const at = cursor.peek();
  const items = (close: string) => cursor.list(close, () => readExpression(cursor));
  if (cursor.take('(')) return cursor.before(')', () => readExpression(cursor));
  if (cursor.take('??')) {
    if (!cursor.take('(')) return { kind: 'hole', at };
    const bits = cursor.before(')', () => readWhole(cursor, 'a number of bits', 1, MOST_BITS));
    return { kind: 'hole', at, bits };
  }
  if (cursor.take('{')) {
    if (cursor.sees('|')) notTranslated(at, 'a choice `{| … |}`');
    return { kind: 'array', at, parts: items('}') };
  }
  if (cursor.take('new')) return readNew(cursor);
  if (cursor.take('null')) return { kind: 'null', at };
  if (cursor.take('true') || cursor.take('false')) return { kind: 'truth', at };
  if (at.kind === 'number') {
    if (!/^(0|[1-9]\d*|0x[\da-f]+)$/i.test(cursor.next().text))
      fail(at, 'unsupported', `${quoted(at.text)} is no decimal or hexadecimal integer`);
    return { kind: 'number', at, value: BigInt(at.text) };
  }
  cursor.name('an expression');
  return cursor.take('(') ? { kind: 'call', at, parts: items(')') } : { kind: 'name', at };
}

function readNew(cursor: TokenCursor): Expr {
  const at = cursor.before('(', () => cursor.name('a struct'));
  const fields = cursor.list(')', () => {
    const name = cursor.before('=', () => cursor.name('a field'));
    return { name, value: readExpression(cursor) };
  });
  const [names, parts] = [fields.map(({ name }) => name), fields.map(({ value }) => value)];
  return { kind: 'new', at, names, parts };
}
