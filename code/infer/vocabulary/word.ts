import type { Handle, Model } from '../../frontend/model/model.js';
import type { Shape } from '../../frontend/signature/shape.js';
import type { Printed } from './print/format.js';
import type { TypeBinding, WordType } from './types.js';

/** The value of an operation outside its domain, such as `[][0]`. It is never true. */
export const MISSING: unique symbol = Symbol('missing');
export type MissingValue = typeof MISSING;

/** How the data of one problem is written in the logic. */
export interface ContractTheory
  extends Pick<
    Model,
    'call' | 'sortOf' | 'constant' | 'part' | 'is' | 'narrow' | 'elements' | 'lookup' | 'apply'
  > {
  /** Adds a command to the problem, once for each key, and gives the names that it defines. */
  define(key: string, wanted: readonly string[], command: (names: string[]) => string): string[];
}

/** Gives nothing if the logic has no term for it. */
export type LogicTranslation = (
  args: readonly Handle[],
  theory: ContractTheory,
) => Handle | string | undefined;

/**
 * In a template, `{0}` is the first operand. In `js`, `{=0}` is a form of it that `===` compares
 * by content, and `{*0}` is the same for each of its elements. In a word that binds, `{1}` is the
 * body and `{e}` its variables.
 */
export interface WordForms {
  /** For people. It is read back too. */
  readonly text: string;
  /** Printed in place of `text` if the user's function has its name, or it would compare by identity. */
  readonly longhand?: string;
  /** Other spellings that are read. */
  readonly also?: readonly string[];
  /** `text`, if that is JavaScript already. */
  readonly js?: string;
  /** Wherever this term is defined, it has the word's value. */
  readonly logic?: string | LogicTranslation;
  /** What it adds to the size of a term. Without it, only a template or the code can suggest the word. */
  readonly cost?: number;
  readonly commutes?: boolean;
  /** Its negation, for a word that is made for one type. */
  readonly opposite?: () => Word;
  /** Its second operand is a body, which is evaluated for each element of the first. */
  readonly binds?: boolean;
}

/** One row of the vocabulary. */
export interface Word extends WordForms {
  readonly takes: readonly WordType<unknown>[];
  readonly gives: WordType<unknown>;
  /** No operand is `MISSING`. A word that binds gets the body's value for each element. */
  readonly value: (...args: unknown[]) => unknown;
  /** For a condition that only JavaScript can say. It is printed as it is, and its operands are the names in it. */
  readonly script?: {
    readonly printed: Printed;
    readonly js: Printed;
    valueOn(row: unknown[]): unknown;
  };
}

type Values<Types> = { [I in keyof Types]: Types[I] extends WordType<infer Value> ? Value : never };

export function word<const Takes extends readonly WordType<unknown>[], Value>(
  takes: Takes,
  gives: WordType<Value>,
  value: (...args: Values<Takes>) => NoInfer<Value> | MissingValue,
  forms: WordForms,
): Word {
  return { takes, gives, value: value as unknown as Word['value'], ...forms };
}

/** What the word gives for operands of these shapes, if it takes them. */
export function shapeOf({ takes, gives }: Word, shapes: readonly Shape[]): Shape | undefined {
  const binding: TypeBinding = {};
  const fits =
    shapes.length === takes.length && takes.every((type, i) => type.accepts(shapes[i], binding));
  return fits ? gives.shape(binding) : undefined;
}

/** Counts the steps of long operations, so that a search can stop without looking at a clock. */
export const meter = { steps: 0, limitsMet: 0 };

/** For a value that may well exist, but is too much work to compute. */
export function outOfReach(): MissingValue {
  meter.limitsMet++;
  return MISSING;
}

/** No operation makes a longer list or string. */
export const LONGEST = 100_000;
