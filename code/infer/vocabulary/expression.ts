import {
  BIGINT,
  BOOLEAN,
  NUMBER,
  REGEXP,
  type Shape,
  STRING,
} from '../../frontend/signature/shape.js';
import { keyOf } from '../../runtime/values/index.js';
import { W } from './table.js';
import { shapeOf, type Word } from './word.js';

/** What a name stands for. An expression's `uses` is the union of its names'. */
export const Use = { input: 1, output: 2, self: 4, element: 8, index: 16 } as const;

interface Node {
  readonly shape: Shape;
  /** How hard it is to read. */
  readonly cost: number;
  readonly uses: number;
}

export interface Name extends Node {
  readonly kind: 'name';
  readonly name: string;
  /** Where a row of values has it. */
  readonly slot: number;
  /** Its JavaScript, if that is not its name. */
  readonly js?: string;
}

export interface ConstantTerm extends Node {
  readonly kind: 'constant';
  readonly value: unknown;
}

/** The variables of a body. */
export interface BoundNames {
  readonly element: Name;
  readonly index: Name;
}

export interface WordApplication extends Node {
  readonly kind: 'application';
  readonly word: Word;
  readonly args: readonly Expression[];
  readonly bound?: BoundNames;
}

/** A term or a property, in the words of the vocabulary. */
export type Expression = Name | ConstantTerm | WordApplication;

export function name(text: string, shape: Shape, slot: number, uses: number): Name {
  return { kind: 'name', name: text, shape, slot, uses, cost: 1 };
}

/** Bodies that are nested and name each other's variables need different slots. */
export function boundOver(element: Shape, slot: number): BoundNames {
  return {
    element: name('e', element, slot, Use.element),
    index: name('i', NUMBER, slot + 1, Use.index),
  };
}

export function constant(value: unknown, shape = shapeOfConstant(value)): ConstantTerm {
  const length = typeof value === 'string' || value instanceof RegExp ? String(value).length : 0;
  return { kind: 'constant', value, shape, uses: 0, cost: 1 + Math.max(0, length - 8) / 16 };
}

function shapeOfConstant(value: unknown): Shape {
  if (value instanceof RegExp) return REGEXP;
  if (value === null || value === undefined) return { kind: 'constant', value };
  if (typeof value === 'string') return STRING;
  return typeof value === 'boolean' ? BOOLEAN : typeof value === 'bigint' ? BIGINT : NUMBER;
}

/** The application, if the word takes these operands. */
export function tryApply(
  word: Word,
  args: readonly Expression[],
  bound?: BoundNames,
): WordApplication | undefined {
  const shape = shapeOf(
    word,
    args.map((arg) => arg.shape),
  );
  return shape && applied(word, args, shape, bound);
}

export function applied(
  word: Word,
  args: readonly Expression[],
  shape: Shape,
  bound?: BoundNames,
): WordApplication {
  let [cost, uses] = [word.cost ?? (word.text === '{0}' ? 0 : 1), 0];
  for (const arg of args) {
    cost += arg.cost;
    uses |= arg.uses;
  }
  const application = { kind: 'application', word, args, bound, shape, cost, uses } as const;
  return bound ? { ...application, uses: usesOutside(application) } : application;
}

function usesOutside(root: Expression): number {
  return [...freeNames(root)].reduce((uses, one) => uses | one.uses, 0);
}

export class IllTypedError extends Error {}

/** An application that is known to fit. */
export function apply(word: Word, ...args: Expression[]): WordApplication {
  const application = tryApply(word, args);
  if (!application) throw new IllTypedError(`the operands do not fit ${word.text}`);
  return application;
}

export function priced<E extends Expression>(expression: E, cost: number): E {
  return { ...expression, cost };
}

export function isUseOf(
  expression: Expression,
  ...words: Word[]
): expression is WordApplication & { readonly isUse?: true } {
  return expression.kind === 'application' && words.includes(expression.word);
}

export function partsIn(root: Expression): Expression[] {
  const parts: Expression[] = [];
  const visit = (part: Expression): void => {
    parts.push(part);
    if (part.kind === 'application') part.args.forEach(visit);
  };
  visit(root);
  return parts;
}

export function hasUseOf(root: Expression, words: readonly Word[]): boolean {
  return (
    root.kind === 'application' &&
    (words.includes(root.word) || root.args.some((arg) => hasUseOf(arg, words)))
  );
}

export function freeNames(root: Expression): Set<Name> {
  const names = new Set<Name>();
  const visit = (part: Expression, bound: readonly Name[]): void => {
    if (part.kind === 'name' && !bound.includes(part)) names.add(part);
    if (part.kind !== 'application') return;
    const inner = part.bound ? [...bound, part.bound.element, part.bound.index] : bound;
    for (let i = 0; i < part.args.length; i++) visit(part.args[i], i === 0 ? bound : inner);
  };
  visit(root, []);
  return names;
}

/** Replaces the parts for which `change` gives something. */
export function rewritten(
  root: Expression,
  change: (part: Expression) => Expression | undefined,
): Expression {
  const changed = change(root);
  if (changed || root.kind !== 'application') return changed ?? root;
  const args = root.args.map((arg) => rewritten(arg, change));
  if (args.every((arg, i) => arg === root.args[i])) return root;
  return priced(applied(root.word, args, root.shape, root.bound), root.cost);
}

/** Whether two expressions are written alike. */
export function isAlike(a: Expression, b: Expression): boolean {
  if (a.kind === 'name') return b.kind === 'name' && a.slot === b.slot;
  if (a.kind === 'constant') return b.kind === 'constant' && keyOf(a.value) === keyOf(b.value);
  return (
    b.kind === 'application' &&
    a.word.text === b.word.text &&
    a.args.length === b.args.length &&
    a.args.every((arg, i) => isAlike(arg, b.args[i]))
  );
}

export function withoutRepeats(all: readonly Expression[]): Expression[] {
  return all.filter((one, i) => all.findIndex((other) => isAlike(other, one)) === i);
}

const PAIRS = [
  [W.equal, W.unequal],
  [W.below, W.atLeast],
  [W.above, W.atMost],
  [W.member, W.absent],
];
const OPPOSITES = new Map(
  PAIRS.flatMap(([a, b]): [Word, Word][] => [
    [a, b],
    [b, a],
  ]),
);

/** The negation, as a person would write it. */
export function negation(root: Expression): Expression {
  if (root.kind !== 'application') return priced(apply(W.not, root), root.cost + 0.25);
  const { word, args, bound, cost } = root;
  const like = (other: Word, parts: readonly Expression[]) =>
    priced(applied(other, parts, BOOLEAN, bound), cost);
  if (word === W.not) return args[0];
  if (word === W.and || word === W.or)
    return like(word === W.or ? W.and : W.or, args.map(negation));
  if (word === W.implies) return like(W.and, [args[0], negation(args[1])]);
  if (word === W.every || word === W.some) {
    return like(word === W.some ? W.every : W.some, [args[0], negation(args[1])]);
  }
  if (word === W.equal && isUseOf(args[0], W.length) && isAlike(args[1], constant(0)))
    return like(W.above, args);
  if (word === W.above && isUseOf(args[0], W.length) && isAlike(args[1], constant(0)))
    return like(W.equal, args);
  const opposite = word.opposite?.() ?? OPPOSITES.get(word);
  return opposite ? like(opposite, args) : priced(apply(W.not, root), cost + 0.25);
}

export function conjunction(parts: readonly Expression[]): Expression {
  return parts.reduce((a, b) => apply(W.and, a, b));
}

export function conjunctsOf(root: Expression): Expression[] {
  return isUseOf(root, W.and) ? root.args.flatMap(conjunctsOf) : [root];
}
