import {
  apply,
  type BoundNames,
  type Expression,
  isAlike,
  isUseOf,
  rewritten,
  Use,
  type WordApplication,
} from '../expression.js';
import { W } from '../table.js';
import { isPrimitive } from '../types.js';
import type { Word } from '../word.js';
import { BoundNaming, showConstant, usesIndex } from './binding.js';
import { atom, fill, formatOf, Precedence, type Printed } from './format.js';

/** For people. `readProperty` reads it back. */
export function showText(root: Expression, functionName = ''): string {
  const isOwn = (word: Word) => word.longhand && word.text.startsWith(`${functionName}(`);
  const spelled = (part: Expression): Expression => {
    if (part.kind !== 'application') return part;
    // Bytes and other iterables have no `size`.
    if (isUseOf(part, W.setSize) && part.args[0].shape.kind !== 'set')
      return apply(W.length, apply(W.items, spelled(part.args[0])));
    const isByContent = isUseOf(part, W.indexOf, W.lastIndexOf) && !isPrimitive(part.args[1].shape);
    const word =
      isOwn(part.word) || isByContent
        ? { ...part.word, text: part.word.longhand as string }
        : part.word;
    return { ...part, word, args: part.args.map(spelled) };
  };
  return phraseOf(spelled(root), BoundNaming.of(root), true).text;
}

/** A quantifier reaches as far as it can, so it needs no parentheses when nothing follows it. */
function phraseOf(expression: Expression, naming: BoundNaming, isLast: boolean): Printed {
  if (expression.kind === 'name') return atom(naming.nameOf(expression) ?? expression.name);
  if (expression.kind === 'constant') return atom(showConstant(expression.value));
  const { word, args, bound } = expression;
  if (word.script) return word.script.printed;
  if (bound) {
    const phrase = binderPhrase(expression, bound, naming);
    return isLast && phrase.precedence === Precedence.quantifier
      ? { ...phrase, precedence: Precedence.and }
      : phrase;
  }
  const format = formatOf(word.text);
  return fill(format, (slot) => {
    const arg = args[Number(slot.name)];
    const phrase = phraseOf(
      isUseOf(expression, W.member, W.absent, W.subset) && (slot.name === '1' || word === W.subset)
        ? asSet(arg)
        : arg,
      naming,
      isLast && slot === format.pieces.at(-1),
    );
    return isEasilyMisread(format.precedence, phrase.precedence)
      ? atom(`(${phrase.text})`)
      : phrase;
  });
}

/** Few readers know the precedence of the bit operators, or that `∧` binds tighter than `∨`. */
function isEasilyMisread(outer: number, inner: number): boolean {
  const isBitwise =
    outer === Precedence.shift || (outer >= Precedence.bitOr && outer <= Precedence.bitAnd);
  return isBitwise
    ? inner < Precedence.prefix
    : outer === Precedence.or && inner === Precedence.and;
}

/** Where order does not matter, a set stands for its items. */
function asSet(list: Expression): Expression {
  return isUseOf(list, W.items) ? list.args[0] : list;
}

function binderPhrase(binder: WordApplication, bound: BoundNames, outer: BoundNaming): Printed {
  const { word } = binder;
  const [list, body] = binder.args;
  const naming = outer.inside(binder, bound);
  const [element, index] = [bound.element, bound.index].map((name) => naming.nameOf(name));
  const names = usesIndex(binder) ? `(${element}, ${index})` : `${element}`;
  const whole = phraseOf(word.text.includes('∈') ? asSet(list) : list, outer, false);
  if (usesIndex(binder) && (word === W.every || word === W.some)) {
    const indexed = rewritten(body, (part) =>
      part === bound.element ? apply(W.at, list, bound.index) : undefined,
    );
    const limit = phraseOf(apply(W.length, list), outer, false).text;
    return {
      text: `${word.text[0]}${index}<${limit}. ${phraseOf(indexed, naming, true).text}`,
      precedence: Precedence.quantifier,
    };
  }
  const isLambda = !word.text.includes('{e}');
  const callback = isLambda && calleeOf(binder, bound);
  const text = phraseOf(callback || body, naming, true).text;
  const phrases: Record<string, Printed> = {
    e: atom(names),
    0: whole,
    1: { text: isLambda && !callback ? `${names} => ${text}` : text, precedence: Precedence.atom },
  };
  return fill(formatOf(word.text), ({ name }) => phrases[name]);
}

/** The callback, if the body only hands it what an array's method would. */
function calleeOf(
  { args: [list, body] }: WordApplication,
  { element, index }: BoundNames,
): Expression | undefined {
  if (
    body.kind !== 'application' ||
    body.args[0]?.shape.kind !== 'function' ||
    isUseOf(body, W.string)
  )
    return undefined;
  const [callee, ...given] = body.args;
  const usual = [element, index, list];
  const isUsual =
    callee.shape.kind === 'function' &&
    given.length === callee.shape.parameters.length &&
    given.every((arg, i) => usual[i] && isAlike(arg, usual[i]));
  return isUsual && callee.uses === Use.input && given.length > 0 ? callee : undefined;
}
