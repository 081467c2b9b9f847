import {
  Divergence,
  type Example,
  Judge,
  memoized,
  type Problem,
  printLiteral,
  type Sort,
  type Term,
} from '../../language/index.js';
import { type Gate, TooLarge, unknownsOf } from '../circuit/gate.js';
import { printGate } from '../circuit/print.js';
import type { Encoding } from '../examples/encoding.js';
import { exampleGoal } from '../examples/example-query.js';
import type { SymbolicExample } from '../examples/symbolic-example.js';
import type { PrecisionQuestion, SynthesisQuestion } from '../questions.js';
import { Inexpressible, type ScalarGrammar, scalarGrammar } from './scalar-grammar.js';

const LONGEST_TEXT = 20_000_000;

/** A term's outcome as solver text. The value means nothing unless it is defined. */
export interface OutcomeText {
  readonly value: string;
  readonly defined: string;
}

/** An example, as the property sought sees it. */
export interface Point {
  readonly isAccepted: boolean;
  readonly cellOf: (feature: Term) => OutcomeText;
}

/** CheckPrecision's negative example, which is sought along with the property. */
export interface FreshPoint extends Point {
  readonly example: SymbolicExample;
  readonly unknowns: readonly Gate[];
  /** That it is negative and still accepted. */
  readonly condition: string;
}

/** What Synthesize and CheckPrecision both ask: a term that accepts some points and rejects others. */
export interface Separation {
  readonly grammar: ScalarGrammar;
  readonly points: readonly Point[];
  readonly fresh?: FreshPoint;
  /** The features that may be undefined at some point. */
  readonly partial: ReadonlySet<Term>;
}

const prepare = memoized((problem: Problem) => ({
  grammar: scalarGrammar(problem.grammar),
  judge: new Judge(problem),
}));

/** Throws `Inexpressible` or `TooLarge`. */
export function separationOf(
  encoding: Encoding,
  question: SynthesisQuestion | PrecisionQuestion,
): Separation {
  const { grammar, judge } = prepare(encoding.problem);
  const pointAt = (example: Example, isAccepted: boolean): Point => ({
    isAccepted,
    cellOf: tabulate(grammar, (feature) => knownCell(judge, feature, example)),
  });
  const points = [
    ...question.positives.map((example) => pointAt(example, true)),
    ...question.negatives.map((example) => pointAt(example, false)),
  ];
  const fresh = question.kind === 'precision' ? freshPoint(encoding, grammar, question) : undefined;
  const all = fresh ? [...points, fresh] : points;
  const partial = grammar.features.filter((f) => all.some((p) => p.cellOf(f).defined !== 'true'));
  return { grammar, points, fresh, partial: new Set(partial) };
}

/** Stands for the value of what is undefined. */
export function printAnyValue(sort: Sort): string {
  return printLiteral(sort.kind === 'bool' ? false : 0, sort);
}

function tabulate(
  { features }: ScalarGrammar,
  cellOf: (feature: Term) => OutcomeText,
): Point['cellOf'] {
  let length = 0;
  const cells = new Map<Term, OutcomeText>();
  for (const feature of features) {
    const cell = cellOf(feature);
    cells.set(feature, cell);
    length += cell.value.length + cell.defined.length;
    if (length > LONGEST_TEXT) throw new TooLarge();
  }
  return (feature) => cells.get(feature) as OutcomeText;
}

function knownCell(judge: Judge, feature: Term, example: Example): OutcomeText {
  try {
    const value = judge.evaluate(feature, example);
    if (value === undefined || typeof value === 'object') {
      return { value: printAnyValue(feature.sort), defined: 'false' };
    }
    return { value: printLiteral(value, feature.sort), defined: 'true' };
  } catch (error) {
    // No fault of the user's yet: every property may guard the call.
    throw error instanceof Divergence ? new Inexpressible(error.message) : error;
  }
}

/**
 * A feature has an arbitrary outcome where it recurses past the bound. That changes no property
 * that stays within the bound, so it can only add findings, and those are rechecked.
 */
function freshPoint(
  encoding: Encoding,
  grammar: ScalarGrammar,
  { property, context }: PrecisionQuestion,
): FreshPoint {
  const { example, goal } = exampleGoal(encoding, {
    kind: 'example',
    polarity: 'negative',
    accepted: [property, ...context],
    rejected: [],
  });
  const roots = [goal];
  const print = (gate: Gate): string => {
    roots.push(gate);
    return printGate(gate);
  };
  const cellOf = tabulate(grammar, (feature) => {
    const { value, defined } = example.evaluate(feature);
    return {
      value: value ? print(value as Gate) : printAnyValue(feature.sort),
      defined: print(defined),
    };
  });
  const unknowns = unknownsOf(roots);
  return { isAccepted: false, cellOf, example, unknowns, condition: printGate(goal) };
}
