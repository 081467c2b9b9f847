// Many words are spelled as JavaScript is, and mean the same only on some operands.
import { isNullish, optionsOf, type Shape } from '../../../frontend/signature/shape.js';
import { type Expression, isUseOf, type WordApplication } from '../expression.js';
import { CONTENTS, ORDERS, W } from '../table.js';
import { isPrimitive } from '../types.js';
import type { Word } from '../word.js';
import { type Dialect, PRINTED_SIGN } from './dialect.js';
import type { Spelling } from './forms.js';

/** One use of a word, before its operands have been made to fit. */
export interface WrittenUse {
  readonly form: Spelling;
  /** The form's own tokens, as the text spells them. */
  readonly signs: readonly string[];
  readonly operands: readonly Expression[];
}

const TESTS = [W.not, W.and, W.or, W.implies, W.truthy, W.every, W.some, W.filter, W.countWhere];
const NEW_ARRAYS = [W.slice, W.sliceFrom, W.map, W.filter, W.split, W.codePoints, W.joined];

/** Keeps a text from being read as words that say something else. */
export class Fidelity {
  private readonly truthy = new WeakSet<Expression>();

  constructor(
    private readonly dialect: Dialect,
    private readonly functionName?: string,
  ) {}

  /** Whether it is a boolean, such as `n && p`, of which JavaScript gives an operand instead. */
  isOnlyTruthy(expression: Expression): boolean {
    return this.truthy.has(expression);
  }

  /** Why the application is not surely what was written. */
  objectionTo(written: WrittenUse, read: WordApplication): string | undefined {
    const reason =
      this.truthiness(written, read) ??
      this.conversion(written, read) ??
      this.identity(written, read) ??
      this.spelling(written, read);
    return reason && `${reason}, so the property has to be run`;
  }

  private truthiness({ signs, operands }: WrittenUse, read: WordApplication): string | undefined {
    const isChoice = read.word === W.choice;
    const values = operands.map((_, i) => i).slice(Number(isChoice));
    const isLoose = (i: number) =>
      this.truthy.has(operands[i]) || coercionsOf(operands[i], read.args[i]).includes(W.truthy);
    if (!values.some(isLoose)) return undefined;
    if (isChoice || signs[0] === '&&' || signs[0] === '||') this.truthy.add(read);
    else if (!TESTS.includes(read.word)) return '`&&`, `||` and `?` give an operand, not a boolean';
    return undefined;
  }

  private conversion(written: WrittenUse, read: WordApplication): string | undefined {
    const { form, signs, operands } = written;
    const isEquality = isUseOf(read, W.equal, W.unequal);
    const isOwn = isNotation(written);
    const isScript = !isOwn && (this.dialect === 'script' || form.spelling !== form.word.text);
    for (const [i, operand] of operands.entries()) {
      const coercions = coercionsOf(operand, read.args[i]);
      const isReceiver = form.spelling.startsWith(`{${i}}.`);
      const isSearched = new RegExp(`[∈∉⊆] ?\\{${i}\\}`).test(form.spelling);
      const isAsked = isReceiver && signs[1] === 'has';
      const isSpread = form.spelling.includes(`...{${i}}`) || signs.includes('Set');
      if (coercions.includes(W.keys) && !isSearched && !(signs[0] === 'in' && i === 1))
        return 'an object is not the list of its keys';
      if (coercions.includes(W.mapKeys) && !isSearched && !isAsked)
        return 'a map is not the list of its keys';
      if (coercions.includes(W.items) && (isEquality || !(isOwn || isAsked || isSpread)))
        return 'a set is not an array';
      const isBorrowed = isReceiver && !isUseOf(read, W.joined, W.startsWith, W.endsWith);
      if (coercions.includes(W.characters) && isScript && !isBorrowed)
        return 'a string is not an array';
      const isWidened = operand.shape.kind === 'number' && read.args[i].shape.kind === 'bigint';
      const isPrinted = isOwn || this.dialect === 'printed';
      if (isWidened && !isPrinted && !ORDERS.includes(read.word)) return 'a number is not a bigint';
    }
    return undefined;
  }

  private identity(
    { form, signs, operands }: WrittenUse,
    read: WordApplication,
  ): string | undefined {
    const shapes = operands.map(({ shape }) => shape);
    if (/^[=!]==?$/.test(signs[0])) {
      if (shapes.length === 2 && !shapes.some(isPrimitive))
        return `\`${signs[0]}\` compares arrays and objects by identity, where \`=\` compares content`;
      const isNullTest = signs[1] === 'null' || signs[1] === 'undefined';
      if (signs[0].length === 2 && mayConvert(shapes, isNullTest))
        return `\`${signs[0]}\` converts values of different types`;
    }
    const [first, second] = read.args.map(({ shape }) => shape);
    // Beside printed signs, `indexOf` has always been read by content, and snapshots rely on that.
    const sought =
      read.word === W.member && !isNotation({ form, signs, operands })
        ? first
        : isUseOf(read, W.indexOf, W.lastIndexOf) && signs[0] === '.' && this.dialect !== 'printed'
          ? second
          : signs.includes('Set') && first.kind === 'array' && first.element;
    return sought && !isPrimitive(sought) ? 'arrays and objects are sought by identity' : undefined;
  }

  private spelling({ signs, operands }: WrittenUse, read: WordApplication): string | undefined {
    const [first, second] = operands;
    if (read.word === W.joined && signs[0] === '+' && read.shape.kind !== 'string')
      return '`+` turns arrays into strings';
    if (read.word === W.joined && signs[0] === '[' && read.shape.kind === 'string')
      return 'a string is not an array';
    if (signs[0] === '.' && signs[1] === 'reverse' && !isUseOf(first, ...NEW_ARRAYS, ...CONTENTS))
      return '`reverse` changes its array';
    if (read.word === W.member && signs[0] === 'in' && !isOwnKey(first, second.shape))
      return '`in` finds indices and inherited keys, where `∈` finds members';
    if (
      /^(has|charAt|substring)$/.test(signs[1]) &&
      operands[Number(signs[1] === 'has')].shape.kind === 'array'
    )
      return `an array has no \`${signs[1]}\``;
    if (this.dialect !== 'script') return undefined;
    if (
      read.word === W.splitBy &&
      (second.kind !== 'constant' || /\((?!\?[:=!])/.test(`${second.value}`))
    )
      return '`split` gives `undefined` for a group that does not match';
    if (read.word === W.setSize && first.shape.kind !== 'set') return 'an iterable has no `size`';
    const isCall = signs[0] === this.functionName && signs[1] === '(';
    return isCall ? `\`${signs[0]}\` is the function itself` : undefined;
  }
}

/** Whether operands that do not fit are a slip, as in `n = xs`, and not just beyond the words. */
export function isMistake(written: WrittenUse): boolean {
  const shapes = written.operands.map(({ shape }) => shape);
  const isComparison = /^[=≠∈∉⊆]$/.test(written.signs[0]);
  const isConnective = /^[¬∧∨⇒⇔]$/.test(written.signs[0]);
  const isPlain = shapes.every(({ kind }) => kind !== 'union' && kind !== 'unknown');
  return (
    isNotation(written) && !isConnective && isPlain && (!isComparison || shapes.some(isPrimitive))
  );
}

/** Whether it is spelled in a way of the vocabulary's own, such as `a ∈ xs` or `sum(xs)`. */
function isNotation({ form, signs }: WrittenUse): boolean {
  return (
    /^(?!parseInt)[a-z]\w*\(/.test(form.spelling) || signs.some((one) => PRINTED_SIGN.test(one))
  );
}

/** The words that were put around an operand to make it fit. */
function coercionsOf(operand: Expression, fitted: Expression): Word[] {
  return fitted === operand || fitted.kind !== 'application'
    ? []
    : [fitted.word, ...coercionsOf(operand, fitted.args[0])];
}

/** Whether `==` may hold of values of these shapes where `===` does not. */
function mayConvert(shapes: readonly Shape[], isNullTest: boolean): boolean {
  const types = new Set(
    shapes
      .flatMap(optionsOf)
      .map((one) =>
        one.kind !== 'constant' ? one.kind : one.value == null ? `${one.value}` : typeof one.value,
      ),
  );
  const nullish = ['null', 'undefined'].filter((type) => types.has(type)).length;
  const isAgainstNull = isNullTest || shapes.some(isNullish);
  return nullish === 2 || (!isAgainstNull && types.size - nullish > 1);
}

function isOwnKey(key: Expression, holder: Shape): boolean {
  const isInherited = key.kind === 'constant' ? `${key.value}` in {} : true;
  return holder.kind === 'dictionary' && holder.key.kind === 'string' && !isInherited;
}
