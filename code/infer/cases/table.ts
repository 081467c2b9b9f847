import { optionsOf } from '../../frontend/signature/shape.js';
import { normalized } from '../choice/merge.js';
import type { Falsifier } from '../falsifier.js';
import type { Oracle } from '../oracle.js';
import { evaluate, holdsOn, type Row } from '../vocabulary/evaluate.js';
import {
  apply,
  conjunction,
  constant,
  type Expression,
  hasUseOf,
  isUseOf,
  negation,
  partsIn,
  tryApply,
} from '../vocabulary/expression.js';
import { Precedence } from '../vocabulary/print/format.js';
import { showText } from '../vocabulary/print/text.js';
import { PropertyReader } from '../vocabulary/read/reader.js';
import { W } from '../vocabulary/table.js';
import { isPrimitive } from '../vocabulary/types.js';
import { type CodePath, isShort, pathsOf } from './paths.js';
import { showSymbolic, within } from './print.js';
import { ScriptMaker } from './scripts.js';
import { asTest, invoked, member } from './simplify.js';
import { sortIn } from './sorts.js';
import {
  isKnown,
  isWrittenOut,
  literal,
  literalOf,
  named,
  type SymbolicValue,
  signOf,
} from './symbolic.js';

const LONGEST_LINE = 220;
const MOST_LINES = 16;
const FALSY = new Map([
  ['string', constant('')],
  ['number', constant(0)],
]);
const RESULT = named('result');

export interface CaseTable {
  /** Each is true of all calls, and is met by some. */
  readonly lines: readonly Expression[];
  /** Whether they give the whole result of every call. */
  readonly isComplete: boolean;
}

/** The result by the code's own cases, as far as those are short and calls bear them out. */
export function caseTableOf(oracle: Oracle, falsifier: Falsifier): CaseTable {
  const result = oracle.scope.outputs.find(({ name }) => name === 'result');
  const returned = result && oracle.sourceHints.returned?.();
  if (!result || !returned) return { lines: [], isComplete: false };
  const isTruth = result.shape.kind === 'boolean';
  const writer = new CaseWriter(oracle, falsifier, result);
  const cases = pathsOf(returned, isTruth).map((path) => writer.caseOf(path));
  const lines = cases.flatMap((one) => one.lines);
  const covered = new Set(cases.flatMap(({ rows, isWhole }) => (isWhole ? rows : [])));
  return {
    lines: lines.slice(0, MOST_LINES),
    isComplete:
      lines.length > 0 &&
      lines.length <= MOST_LINES &&
      oracle.scope.outputs.length === 1 &&
      falsifier.calls.every((row) => covered.has(row)),
  };
}

export function hasScript(property: Expression): boolean {
  return partsIn(property).some((part) => part.kind === 'application' && part.word.script);
}

/** Says each part of a path in words if they have its value on all calls, and else in JavaScript. */
class CaseWriter {
  private readonly reader: PropertyReader;
  private readonly scripts: ScriptMaker;
  private readonly calls: readonly Row[];

  constructor(
    oracle: Oracle,
    falsifier: Falsifier,
    private readonly result: Expression,
  ) {
    this.reader = new PropertyReader(oracle.scope);
    this.scripts = new ScriptMaker(oracle, this.reader);
    this.calls = falsifier.calls;
  }

  caseOf({ guard, value }: CodePath) {
    const none = { lines: [], rows: [], isWhole: false };
    const isWanted = isShort(value) || isWrittenOut(value) || (isKnown(value) && sortIn(value));
    if (!guard.every(isShort) || !isWanted) return none;
    let rows = this.calls;
    const conditions: Expression[] = [];
    for (const test of guard) {
      const condition = this.condition(test, rows);
      if (!condition) return none;
      conditions.push(condition);
      rows = rows.filter((row) => evaluate(condition, row) === true);
    }
    if (rows.length === 0) return none;
    const lineOf = (fact: Expression | undefined) => {
      if (!fact) return undefined;
      const line = normalized(
        guard.length > 0 ? apply(W.implies, conjunction(conditions), fact) : fact,
      );
      const text = showText(line);
      const isRead = !hasScript(line) || this.scripts.isReadBack(text, this.calls);
      return text.length <= LONGEST_LINE && isRead && holdsOn(this.calls, line) ? line : undefined;
    };
    const linesOf = (subject: SymbolicValue, term: SymbolicValue): (Expression | undefined)[] => {
      const line = isShort(term) ? lineOf(this.equation(subject, term, rows)) : undefined;
      if (line || !isWrittenOut(term) || term.args.length === 0) return [line];
      return term.args.flatMap((part, i) => {
        const [key, item] = term.kind === 'array' ? [literal(i), part] : part.args;
        return linesOf(member(subject, key), item);
      });
    };
    const order = this.order(value).map(lineOf);
    const isOrder = order.length > 0 && !order.includes(undefined);
    const lines =
      isOrder && order.length > 1 ? order : [...(isOrder ? order : []), ...linesOf(RESULT, value)];
    const found = lines.filter((line) => line !== undefined);
    return { lines: found, rows, isWhole: found.length === lines.length };
  }

  /** What a sort by a key means. Where further keys break ties, it does not tell the whole result. */
  private order(value: SymbolicValue): (Expression | undefined)[] {
    const sort = sortIn(value);
    if (!sort) return [];
    const keys = showSymbolic(invoked(RESULT, 'map', sort.key)).text;
    const list = within(showSymbolic(sort.list), Precedence.shift);
    return [
      `${sort.isDescending ? 'descending' : 'sorted'}(${keys})`,
      ...(sort.breaksTies ? [] : [`result is a permutation of ${list}`]),
    ].map(
      (text) =>
        this.reader.term(text) ?? this.scripts.of({ text, precedence: Precedence.relation }),
    );
  }

  /** It has a value on all the rows. */
  private condition(test: SymbolicValue, rows: readonly Row[]): Expression | undefined {
    const [sign, printed] = [signOf(test), showSymbolic(test)];
    const words = this.reader.exactTerm(printed.text, 'script');
    const isTotal = (one: Expression) =>
      rows.every((row) => typeof evaluate(one, row) === 'boolean');
    const falsy = words && FALSY.get(words.shape.kind);
    const plain = words && falsy ? tryApply(W.unequal, [words, falsy]) : words;
    const isPlain =
      plain?.shape.kind === 'boolean' && !(sign === '!' && hasUseOf(plain, [W.truthy]));
    if (isPlain && isTotal(plain)) return plain;
    if (sign !== '!' && sign !== '&&' && sign !== '||') {
      const script = this.scripts.of(printed);
      return script && isTotal(script) ? script : undefined;
    }
    const first = this.condition(test.args[0], rows);
    if (!first || sign === '!') return first && negation(first);
    const reached = rows.filter((row) => evaluate(first, row) === (sign === '&&'));
    const second = this.condition(test.args[1], reached);
    return second && apply(sign === '&&' ? W.and : W.or, first, second);
  }

  /** It is true on all the rows. */
  private equation(subject: SymbolicValue, value: SymbolicValue, rows: readonly Row[]) {
    const { reader, scripts, result } = this;
    const holds = (one: Expression | undefined) => one !== undefined && holdsOn(rows, one);
    if (subject === RESULT && result.shape.kind === 'boolean') {
      if (value.kind === 'literal') return literalOf(value) ? result : negation(result);
      const condition = this.condition(asTest(value), rows);
      return condition && tryApply(W.iff, [result, condition]);
    }
    const left = showSymbolic(subject).text;
    const right = within(showSymbolic(value), Precedence.shift);
    const words = reader.exactTerm(`${left} = ${right}`, 'script');
    if (holds(words)) return words;
    // The host's `Math` may differ from the sandbox's in the last bit.
    const near = words && isUseOf(words, W.equal) ? tryApply(W.near, words.args) : undefined;
    if (holds(near)) return near;
    const shape = reader.term(left)?.shape;
    const isPlain = shape !== undefined && optionsOf(shape).every(isPrimitive);
    // Where the words have no value, only `===` makes the reader go on as JavaScript does.
    const text = `${left} ${words && isPlain ? '===' : '='} ${right}`;
    const js = isPlain ? `${left} === ${right}` : text;
    const script = scripts.of({ text, precedence: Precedence.relation }, js);
    return holds(script) ? script : undefined;
  }
}
