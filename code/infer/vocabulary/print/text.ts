import {
  type Application,
  apply,
  type Bound,
  type Expression,
  isAlike,
  isUseOf,
  rewritten,
  Use,
} from '../expression.js';
import { W } from '../table.js';
import { isPrimitive } from '../types.js';
import type { Word } from '../word.js';
import { Naming, showConstant, usesIndex } from './binding.js';
import { atom, fill, Level, type Phrase, templateOf } from './template.js';

/** For people. `readProperty` reads it back. */
export function showText(root: Expression, functionName = ''): string {
  const isOwn = (word: Word) => word.longhand && word.text.startsWith(`${functionName}(`);
  const spelled = (part: Expression): Expression => {
    if (part.kind !== 'application') return part;
    const isByContent = isUseOf(part, W.indexOf, W.lastIndexOf) && !isPrimitive(part.args[1].shape);
    const word =
      isOwn(part.word) || isByContent
        ? { ...part.word, text: part.word.longhand as string }
        : part.word;
    return { ...part, word, args: part.args.map(spelled) };
  };
  return phraseOf(spelled(root), Naming.of(root), true).text;
}

/** A quantifier reaches as far as it can, so it needs no parentheses when nothing follows it. */
function phraseOf(expression: Expression, naming: Naming, isLast: boolean): Phrase {
  if (expression.kind === 'name') return atom(naming.nameOf(expression) ?? expression.name);
  if (expression.kind === 'constant') return atom(showConstant(expression.value));
  const { word, args, bound } = expression;
  if (bound) {
    const phrase = binderPhrase(expression, bound, naming);
    return isLast && phrase.level === Level.quantifier ? { ...phrase, level: Level.and } : phrase;
  }
  const template = templateOf(word.text);
  return fill(template, (slot) => {
    const arg = args[Number(slot.name)];
    const phrase = phraseOf(
      isUseOf(expression, W.member, W.absent, W.subset) && (slot.name === '1' || word === W.subset)
        ? asSet(arg)
        : arg,
      naming,
      isLast && slot === template.pieces.at(-1),
    );
    return isEasilyMisread(template.level, phrase.level) ? atom(`(${phrase.text})`) : phrase;
  });
}

/** Few readers know the precedence of the bit operators, or that `∧` binds tighter than `∨`. */
function isEasilyMisread(outer: number, inner: number): boolean {
  const isBitwise = outer === Level.shift || (outer >= Level.bitOr && outer <= Level.bitAnd);
  return isBitwise ? inner < Level.prefix : outer === Level.or && inner === Level.and;
}

/** Where order does not matter, a set stands for its items. */
function asSet(list: Expression): Expression {
  return isUseOf(list, W.items) ? list.args[0] : list;
}

function binderPhrase(binder: Application, bound: Bound, outer: Naming): Phrase {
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
      level: Level.quantifier,
    };
  }
  const isLambda = !word.text.includes('{e}');
  const callback = isLambda && calleeOf(binder, bound);
  const text = phraseOf(callback || body, naming, true).text;
  const phrases: Record<string, Phrase> = {
    e: atom(names),
    0: whole,
    1: { text: isLambda && !callback ? `${names} => ${text}` : text, level: Level.atom },
  };
  return fill(templateOf(word.text), ({ name }) => phrases[name]);
}

/** The callback, if the body only hands it what an array's method would. */
function calleeOf(
  { args: [list, body] }: Application,
  { element, index }: Bound,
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
