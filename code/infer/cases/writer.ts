import { isNullish, optionsOf } from '../../frontend/signature/shape.js';
import { normalized } from '../choice/merge.js';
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
  tryApply,
} from '../vocabulary/expression.js';
import { Precedence } from '../vocabulary/print/format.js';
import { showText } from '../vocabulary/print/text.js';
import { PropertyReader } from '../vocabulary/read/reader.js';
import { W } from '../vocabulary/table.js';
import { isPrimitive } from '../vocabulary/types.js';
import { componentsOf } from './components.js';
import { type CodePath, isAmong, isReadable, isShort } from './paths.js';
import { lengthOf, showSymbolic, within } from './print.js';
import { hasScript, ScriptMaker } from './scripts.js';
import { asTest, invoked, not } from './simplify.js';
import { sortIn } from './sorts.js';
import { isSame, isWrittenOut, literalOf, named, type SymbolicValue, signOf } from './symbolic.js';

const SHORT_LINE = 230;
const LONGEST_LINE = 340;
const FALSY = new Map([
  ['string', constant('')],
  ['number', constant(0)],
]);
const RESULT = named('result');

/** Says each part of a path in words if they have its value on all calls, and else in JavaScript. */
export class CaseWriter {
  private readonly reader: PropertyReader;
  private readonly scripts: ScriptMaker;

  constructor(
    oracle: Oracle,
    private readonly calls: readonly Row[],
    private readonly result: Expression,
    private readonly allowsLong = false,
  ) {
    this.reader = new PropertyReader(oracle.scope);
    this.scripts = new ScriptMaker(oracle, this.reader);
  }

  caseOf({ guard, value }: CodePath) {
    const none = { lines: [], rows: [], isWhole: false };
    const isWanted = this.fits(value) || componentsOf(RESULT, value).length > 0 || sortIn(value);
    if (!guard.every(isShort) || !isWanted) return none;
    let rows = this.calls;
    const conditions: Expression[] = [];
    for (const test of guard.filter((one) => !this.followsFromType(one))) {
      const condition = this.condition(test, rows);
      if (!condition) return none;
      if (condition.uses !== 0) conditions.push(condition);
      rows = rows.filter((row) => evaluate(condition, row) === true);
    }
    if (rows.length === 0) return none;
    const longest = this.allowsLong ? LONGEST_LINE : SHORT_LINE;
    const lineOf = (fact: Expression | undefined) => {
      if (!fact) return undefined;
      const line = normalized(
        conditions.length > 0 ? apply(W.implies, conjunction(conditions), fact) : fact,
      );
      const text = showText(line);
      const isRead = !hasScript(line) || this.scripts.isReadBack(text, this.calls);
      return lengthOf(text) <= longest && isRead && holdsOn(this.calls, line) ? line : undefined;
    };
    const linesOf = (subject: SymbolicValue, term: SymbolicValue): (Expression | undefined)[] => {
      const isSaid = componentsOf(subject, term).length > 0 ? isShort(term) : this.fits(term);
      const line = isSaid ? lineOf(this.equation(subject, term, rows)) : undefined;
      const parts = line ? [] : componentsOf(subject, term);
      if (parts.length === 0) return [line];
      return [...parts.flatMap((part) => linesOf(...part)), ...(isWrittenOut(term) ? [] : [line])];
    };
    const order = this.order(value).map(lineOf);
    const isOrder = order.length > 0 && !order.includes(undefined);
    const lines =
      isOrder && order.length > 1 ? order : [...(isOrder ? order : []), ...linesOf(RESULT, value)];
    const found = lines.filter((line) => line !== undefined);
    return { lines: found, rows, isWhole: found.length === lines.length };
  }

  /** That the result is one of the constants which the code returns, if its type allows others. */
  rangeOf(returned: SymbolicValue): Expression[] {
    const values = leavesOf(returned).filter(
      (one, i, all) => !all.slice(0, i).some((other) => isSame(one, other)),
    );
    const isWider = /^(string|number)$/.test(this.result.shape.kind);
    const isListed = values.length > 1 && values.every(({ kind }) => kind === 'literal');
    const test = isAmong(RESULT, values);
    const line = isWider && isListed && isShort(test) && this.condition(test, this.calls);
    return line && holdsOn(this.calls, line) ? [line] : [];
  }

  private fits(value: SymbolicValue): boolean {
    return this.allowsLong ? isReadable(value) : isShort(value);
  }

  /** What a sort by a key means. Where further keys break ties, it does not tell the whole result. */
  private order(value: SymbolicValue): (Expression | undefined)[] {
    const sort = sortIn(value);
    if (!sort || !isShort(sort.key)) return [];
    const keys = showSymbolic(invoked(RESULT, 'map', sort.key)).text;
    const list = within(showSymbolic(sort.list), Precedence.shift);
    return [
      `${sort.isDescending ? 'descending' : 'sorted'}(${keys})`,
      ...(sort.breaksTies || !isShort(sort.list) ? [] : [`result is a permutation of ${list}`]),
    ].map(
      (text) =>
        this.reader.term(text) ?? this.scripts.of({ text, precedence: Precedence.relation }),
    );
  }

  /** As `x !== null` does where `x` is a string. A helper is often written for more types than it gets. */
  private followsFromType(test: SymbolicValue): boolean {
    const [sign, [subject, other]] = [signOf(test), test.args];
    const isTypeOf = sign === '===' && signOf(subject) === 'typeof';
    const isPresence = /^!==?$/.test(sign) && other.kind === 'literal' && other.value == null;
    const isMethod =
      test.kind === 'member' && typeof Object('')[`${literalOf(other)}`] === 'function';
    const own = isTypeOf ? subject.args[0] : isPresence || isMethod ? subject : undefined;
    const shape = own?.kind === 'name' ? this.reader.term(own.name)?.shape : undefined;
    if (!shape) return false;
    if (isMethod) return shape.kind === 'string';
    return isTypeOf
      ? shape.kind === literalOf(other)
      : optionsOf(shape).every((one) => !isNullish(one) && one.kind !== 'unknown');
  }

  /** It has a value on all the rows. */
  private condition(test: SymbolicValue, rows: readonly Row[]): Expression | undefined {
    const [sign, printed] = [signOf(test), showSymbolic(test)];
    if (sign === '||' && this.followsFromType(not(test.args[0])))
      return this.condition(test.args[1], rows);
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

function leavesOf(tree: SymbolicValue): SymbolicValue[] {
  return tree.kind === 'choice' ? tree.args.slice(1).flatMap(leavesOf) : [tree];
}
