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
import { gateName, printGate } from '../circuit/print.js';
import type { Encoding } from '../examples/encoding.js';
import { exampleGoal } from '../examples/example-query.js';
import type { SymbolicExample } from '../examples/symbolic-example.js';
import { type Formula, type PrecisionQuestion, type SynthesisQuestion, TOP } from '../questions.js';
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

/** An example with unknowns. */
export interface SymbolicPoint extends Point {
  readonly example: SymbolicExample;
  readonly unknowns: readonly Gate[];
  /** What the unknowns meet. */
  readonly condition: string;
}

/** What Synthesize and CheckPrecision both ask: a term that accepts some points and rejects others. */
export interface Separation {
  readonly grammar: ScalarGrammar;
  readonly points: readonly Point[];
  /** CheckPrecision's negative example, which is sought along with the property. */
  readonly fresh?: SymbolicPoint;
  /** Each stands for all the examples that meet its condition. Their unknowns have `universalName`s. */
  readonly universals: readonly SymbolicPoint[];
  /** The features that may be undefined at some point. */
  readonly partial: ReadonlySet<Term>;
}

const prepare = memoized((problem: Problem) => ({
  grammar: scalarGrammar(problem.grammar),
  judge: new Judge(problem),
}));

export const universalName = (unknown: Gate): string => `q${unknown.id}`;

/**
 * With `isWhole`, the term must be sound, and imply the property that it is to improve on.
 * Throws `Inexpressible` or `TooLarge`.
 */
export function separationOf(
  encoding: Encoding,
  question: SynthesisQuestion | PrecisionQuestion,
  isWhole = false,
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
  const universals = isWhole ? universalPoints(encoding, grammar, question) : [];
  const all = [...points, ...(fresh ? [fresh] : []), ...universals];
  const partial = grammar.features.filter((f) => all.some((p) => p.cellOf(f).defined !== 'true'));
  return { grammar, points, fresh, universals, partial: new Set(partial) };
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

function freshPoint(
  encoding: Encoding,
  grammar: ScalarGrammar,
  { property, context }: PrecisionQuestion,
): SymbolicPoint {
  const negative = exampleGoal(encoding, {
    kind: 'example',
    polarity: 'negative',
    accepted: [property, ...context],
    rejected: [],
  });
  return symbolicPoint(grammar, negative, false, gateName);
}

function universalPoints(
  encoding: Encoding,
  grammar: ScalarGrammar,
  question: SynthesisQuestion | PrecisionQuestion,
): SymbolicPoint[] {
  const each = (polarity: 'positive' | 'negative', rejected: readonly Formula[]) => {
    const examples = exampleGoal(encoding, { kind: 'example', polarity, accepted: [], rejected });
    return symbolicPoint(grammar, examples, polarity === 'positive', universalName);
  };
  const isStronger = question.kind === 'precision' && question.property !== TOP;
  return [each('positive', []), ...(isStronger ? [each('negative', [question.property])] : [])];
}

/**
 * A feature has an arbitrary outcome where it recurses past the bound. That changes no property
 * that stays within the bound, and findings are rechecked.
 */
function symbolicPoint(
  grammar: ScalarGrammar,
  { example, goal }: ReturnType<typeof exampleGoal>,
  isAccepted: boolean,
  nameOf: (unknown: Gate) => string,
): SymbolicPoint {
  const roots = [goal];
  const print = (gate: Gate): string => {
    roots.push(gate);
    return printGate(gate, nameOf);
  };
  const cellOf = tabulate(grammar, (feature) => {
    const { value, defined } = example.evaluate(feature);
    return {
      value: value ? print(value as Gate) : printAnyValue(feature.sort),
      defined: print(defined),
    };
  });
  const unknowns = unknownsOf(roots);
  return { isAccepted, cellOf, example, unknowns, condition: printGate(goal, nameOf) };
}
