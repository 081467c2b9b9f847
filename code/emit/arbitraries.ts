// The arguments of an emitted test, as fast-check arbitraries.
import type { Result } from '../../language/result.js';
import { spread } from '../../search/lists.js';
import type { Analysis } from '../analysis/analysis.js';
import { shapesIn } from '../frontend/signature/shape.js';
import { fastCheckOf, showValue } from '../runtime/values/index.js';
import type { EmittedNames } from '../runtime/values/kind.js';
import { samplesOf } from './instances.js';

export const RUNS = 1000;
const RECORDED_CALLS = 60;

export type ArbitraryNames = Readonly<
  Record<'fc' | 'number' | 'fraction' | 'string' | 'inputs', string>
>;

/** The declaration of `names.inputs`, after those that it needs. */
export function inputsFor(analysis: Analysis, answer: Result, names: ArbitraryNames): string[] {
  const { fc, number, fraction, string, inputs } = names;
  const isInteger = analysis.runner?.isInteger ?? true;
  const calls = callsFor(analysis, answer, { ...names, samples: samplesOf(analysis) }, fraction);
  return [
    `const ${number} = ${numbersFor(analysis, fc)};`,
    ...(isInteger ? [] : [`const ${fraction} = ${fractionsFor(fc, number)};`]),
    `const ${string} = ${stringsFor(fc)};`,
    `const ${inputs} = ${calls};`,
  ];
}

/** Random inputs, and some that are known to return. A function that may not end gets only those. */
function callsFor(
  { signature, oracle, scope, runner, operation }: Analysis,
  answer: Result,
  names: EmittedNames,
  fraction: string,
): string {
  const { fc } = names;
  const shapes = signature.parameters.map(({ shape }) => shape);
  const arbitraries = shapes.map((shape, i) =>
    fastCheckOf(shape, runner?.fractional.includes(i) ? { ...names, number: fraction } : names),
  );
  const random = `${fc}.tuple(${arbitraries.join(', ')})`;
  const isData = ![...shapesIn(shapes)].some(
    (shape) => shape.kind === 'function' || (shape.kind === 'record' && shape.maker),
  );
  const ended = oracle.executions.filter(
    ({ ending }) => ending === 'returned' || ending === 'threw',
  );
  const mayNotEnd =
    answer.findings?.some(({ kind }) => kind === 'no-end') ||
    oracle.executions.slice(0, 100).some(({ ending }) => ending === 'unfinished');
  const isRare =
    operation.input.given !== undefined ||
    oracle.executions.filter(({ ending }) => ending === 'returned').length <
      0.6 * oracle.executions.length;
  if (!isData || ended.length === 0 || !(mayNotEnd || isRare)) return random;
  const calls = spread(ended.slice(0, 4 * RECORDED_CALLS), RECORDED_CALLS).map(
    ({ row }) => `  ${showValue(row.slice(0, scope.inputs.length))},\n`,
  );
  const recorded = `${fc}.constantFrom(\n${calls.join('')})`;
  return mayNotEnd ? recorded : `${fc}.oneof(${random}, ${recorded})`;
}

/** Small numbers, which often coincide, and those around the code's constants. */
function numbersFor({ oracle }: Analysis, fc: string): string {
  const range = (most: number): string => `${fc}.integer({ min: -${most}, max: ${most} })`;
  // A number may be what a loop counts, and then a large one could take too long.
  const isCounted = [...oracle.executions, ...oracle.fresh].some(
    ({ ending }) => ending === 'unfinished',
  );
  const notable = oracle.sourceHints.constants
    .flatMap((n) => (typeof n === 'number' ? [Math.round(n)] : []))
    .filter((n) => Math.abs(n) > 3 && Math.abs(n) < (isCounted ? 20 : 2 ** 24));
  const near = `${fc}.tuple(${fc}.constantFrom(${notable.join(', ')}), ${range(1)}).map(([n, step]) => n + step)`;
  const choices = [
    range(3),
    range(3),
    range(isCounted ? 8 : 100),
    ...(notable.length > 0 ? [near] : []),
  ];
  return `${fc}.oneof(${choices.join(', ')})`;
}

function stringsFor(fc: string): string {
  return `${fc}.oneof(${fc}.string({ maxLength: 8 }), ${fc}.array(${fc}.constantFrom(...'abAB 01'), { maxLength: 8 }).map((cs) => cs.join('')))`;
}

/** Integers, and the hundredths on either side of them. */
function fractionsFor(fc: string, integer: string): string {
  const parts = `${fc}.tuple(${integer}, ${fc}.integer({ min: -99, max: 99 }))`;
  return `${fc}.oneof(${integer}, ${parts}.map(([n, part]) => (100 * n + part) / 100))`;
}
