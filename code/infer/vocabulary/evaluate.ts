import type { BoundNames, Expression, WordApplication } from './expression.js';
import { W } from './table.js';
import { MISSING, meter, outOfReach, type Word } from './word.js';

/** The value of each name, by its slot. Bodies use the slots after those as scratch space. */
export type Row = unknown[];
type Compiled = (row: Row) => unknown;

/** Only a project's own calls have such lists, and quadratic work on them would take minutes. */
const LONG = 4000;

const compiled = new WeakMap<Expression, Compiled>();

/** The value on one row, or `MISSING`. */
export function evaluate(expression: Expression, row: Row): unknown {
  return compile(expression)(row);
}

/** Whether a property is true of every row. */
export function holdsOn(rows: readonly Row[], property: Expression): boolean {
  return rows.every((row) => evaluate(property, row) === true);
}

/** Whether a property is not true of the row, and no limit of ours is to blame. */
export function surelyFails(property: Expression, row: Row): boolean {
  const { limitsMet } = meter;
  const value = evaluate(property, row);
  return value === false || (value === MISSING && meter.limitsMet === limitsMet);
}

export function compile(expression: Expression): Compiled {
  let run = compiled.get(expression);
  if (!run) {
    run = build(expression);
    compiled.set(expression, run);
  }
  return run;
}

/** Whether the word has no value unless all its operands have one. */
export function isStrict(word: Word): boolean {
  return (
    !word.binds &&
    !word.script &&
    word !== W.and &&
    word !== W.or &&
    word !== W.implies &&
    word !== W.choice
  );
}

/** A strict word's value, on up to three operands. */
export function operate(word: Word, a?: unknown, b?: unknown, c?: unknown): unknown {
  if (a === MISSING || b === MISSING || c === MISSING) return MISSING;
  const { length } = word.takes;
  const value =
    length === 1 ? word.value(a) : length === 2 ? word.value(a, b) : word.value(a, b, c);
  return Number.isNaN(value) ? MISSING : value;
}

function build(expression: Expression): Compiled {
  if (expression.kind === 'constant') {
    const { value } = expression;
    return () => value;
  }
  if (expression.kind === 'name') {
    const { slot } = expression;
    return (row) => row[slot];
  }
  const { word, bound } = expression;
  if (word.script) return word.script.valueOn;
  const args = expression.args.map(compile);
  const [a, b, c] = args;
  if (bound) return looping(expression, bound, a, b);
  if (!isStrict(word)) {
    const whenTrue = word === W.or ? () => true : b;
    const whenFalse = word === W.or ? b : (c ?? (() => word === W.implies));
    return (row) => {
      const test = a(row);
      return test === MISSING ? MISSING : test ? whenTrue(row) : whenFalse(row);
    };
  }
  if (args.length === 1) return (row) => operate(word, a(row));
  if (args.length === 2) return (row) => operate(word, a(row), b(row));
  if (args.length <= 3) return (row) => operate(word, a?.(row), b?.(row), c?.(row));
  return (row) => {
    const values = args.map((arg) => arg(row));
    return values.includes(MISSING) ? MISSING : word.value(...values);
  };
}

function looping(
  { word, args }: WordApplication,
  { element, index }: BoundNames,
  list: Compiled,
  body: Compiled,
): Compiled {
  const decisive = word === W.every ? false : word === W.some ? true : MISSING;
  return (row) => {
    const xs = list(row) as readonly unknown[] | typeof MISSING;
    if (xs === MISSING) return MISSING;
    if (xs.length > LONG && walksLongList(args[1], row)) return outOfReach();
    const outerElement = row[element.slot];
    const outerIndex = row[index.slot];
    const values: unknown[] = [];
    let last: unknown;
    for (let i = 0; i < xs.length && last !== MISSING && last !== decisive; i++) {
      row[element.slot] = xs[i];
      row[index.slot] = i;
      last = body(row);
      values.push(last);
    }
    row[element.slot] = outerElement;
    row[index.slot] = outerIndex;
    meter.steps += values.length;
    return last === MISSING ? MISSING : operate(word, xs, values);
  };
}

function walksLongList(body: Expression, row: Row): boolean {
  if (body.kind === 'constant') return false;
  if (body.kind === 'name') return ((row[body.slot] as unknown[] | undefined)?.length ?? 0) > LONG;
  const isDirect = (body.word === W.at || body.word === W.length) && body.args[0].kind === 'name';
  return body.args.slice(Number(isDirect)).some((part) => walksLongList(part, row));
}
