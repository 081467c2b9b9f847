import {
  type FunctionShape,
  optionsOf,
  partsOf,
  type Shape,
} from '../../frontend/signature/shape.js';
import { type Expression, type Name, tryApply, type WordApplication } from './expression.js';
import { typeKey } from './types.js';
import type { Word } from './word.js';
import { builtinWords } from './words/builtins.js';
import { narrowingWords, testWords } from './words/options.js';
import { callWord, partWords } from './words/structure.js';
import { treeWords } from './words/trees.js';

/** What the properties of one function can name. */
export interface ContractScope {
  readonly inputs: readonly Name[];
  /** The result, and the arguments that calls change. */
  readonly outputs: readonly Name[];
  /** Those that a property may call on other arguments. The first is the one that it is about. */
  readonly operations?: readonly Name[];
  /** Those, and any others that may be read. A row has a slot for each. */
  readonly names: readonly Name[];
}

/** The words that are made for one type. */
export interface OwnWords {
  readonly parts: readonly Word[];
  readonly tests: readonly Word[];
  readonly narrowings: readonly Word[];
  readonly measures: readonly Word[];
}

const known = new WeakMap<Shape, OwnWords>();
const calls = new WeakMap<Shape, Word[]>();

export function ownWords(shape: Shape): OwnWords {
  let words = known.get(shape);
  if (!words) {
    words = {
      parts: [...partWords(shape).values(), ...builtinWords(shape)],
      tests: shape.kind === 'union' ? testWords(shape) : [],
      narrowings: narrowingWords(shape),
      measures: treeWords(shape),
    };
    known.set(shape, words);
  }
  return words;
}

/** A callback looks at no more than its type declares, so a call passes all of that. */
export function callWords(callee: FunctionShape, isSelf: boolean): Word[] {
  let words = calls.get(callee);
  if (!words) {
    const { parameters, rest } = callee;
    // A property is one expression, which cannot wait for a promise.
    const isAsync = optionsOf(callee.result).some(({ kind }) => kind === 'promise');
    const more = isAsync ? [] : rest ? [[rest], [rest, rest]] : [[]];
    words = more.map((extra) => callWord(callee, [...parameters, ...extra], isSelf));
    calls.set(callee, words);
  }
  return words;
}

/** Each of the words on the one operand, where it fits. */
export function appliedTo(operand: Expression, words: readonly Word[]): WordApplication[] {
  return words.flatMap((word) => tryApply(word, [operand]) ?? []);
}

/** All that are made for a type which occurs in the scope. */
export function wordsOf({ names, operations = [] }: ContractScope): Word[] {
  const shapes = new Map(
    names.map(({ shape }) => [shape.kind === 'function' ? shape : typeKey(shape), shape]),
  );
  const words: Word[] = [];
  for (const shape of shapes.values()) {
    const { parts, tests, narrowings, measures } = ownWords(shape);
    words.push(
      ...parts,
      ...tests,
      ...tests.flatMap((test) => test.opposite?.() ?? []),
      ...measures,
    );
    const isOperation = operations.some((one) => one.shape === shape);
    if (shape.kind === 'function') words.push(...callWords(shape, isOperation));
    for (const inner of [
      ...partsOf(shape),
      ...[...parts, ...narrowings].map((word) => word.gives.shape({})),
    ]) {
      const key = inner.kind === 'function' ? inner : typeKey(inner);
      if (!shapes.has(key)) shapes.set(key, inner);
    }
  }
  return words;
}
