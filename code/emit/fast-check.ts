import { posix } from 'node:path';
import { Names } from '../../language/core/names.js';
import { isCodePath } from '../../language/index.js';
import { withSlashes } from '../../language/paths.js';
import type { Result } from '../../language/result.js';
import { spread } from '../../search/lists.js';
import type { Analysis } from '../analysis/analysis.js';
import { REQUIRES } from '../analysis/claims/requires.js';
import { givenScript } from '../analysis/given.js';
import { callerOf } from '../frontend/program/members.js';
import { wordsOf } from '../frontend/signature/atoms.js';
import {
  ingredientsIn,
  isSubjectShape,
  isUndefined,
  optionsOf,
  partsOf,
  shapesIn,
} from '../frontend/signature/shape.js';
import { fastCheckOf, showValue } from '../runtime/values/index.js';
import type { EmittedNames } from '../runtime/values/kind.js';
import { makersIn, samplesOf } from './instances.js';

export const RUNS = 1000;
const RECORDED_CALLS = 60;
const UNCLONED = /^(Buffer|URL|URLSearchParams|Headers)$/;

/** A test file with one test per property, to be saved beside the function's file. */
export function emitFastCheck(analysis: Analysis, answer: Result): string {
  const { member } = analysis.subject;
  const { name, exportedAs } = member?.owner ?? analysis.subject;
  const { signature } = analysis;
  const { input } = analysis.operation;
  const file = posix.basename(withSlashes(input.file ?? ''));
  const supplied = [...ingredientsIn(signature.parameters.map(({ shape }) => shape))];
  const samples = samplesOf(analysis);
  const makers = makersIn(supplied, analysis);
  const isImported =
    exportedAs !== undefined && isCodePath(file) && makers.every(({ line }) => line);
  const vocabulary = analysis.project.vocabulary ? wordsOf(analysis.project) : [];
  const words = vocabulary.map(
    (one) => (one.exportedAs === 'default' ? 'default as ' : '') + one.name,
  );
  const wordsPath = input.vocabulary?.replace(/^(?!\.*\/)/, './');
  const names = new Names(
    [
      ...vocabulary.map((one) => one.name),
      ...(isImported
        ? [name, ...makers.map((one) => one.name)]
        : (input.source.match(/[\p{ID_Continue}$]+/gu) ?? [])),
    ],
    '_',
  );
  const [fc, test, number, fraction, string, inputs, copy, isRegular, outcomeOf, holds] = [
    'fc',
    'test',
    'number',
    'fraction',
    'string',
    'inputs',
    'copy',
    'isRegular',
    'outcomeOf',
    'holds',
  ].map((one) => names.fresh(one));
  const isTaken = name === 'default' || (isImported && vocabulary.some((one) => one.name === name));
  const subject = isTaken ? names.fresh('subject') : name;
  const given = signature.parameters.map((parameter) => parameter.name);
  const passed = signature.parameters.map(({ isRest }, i) => `${isRest ? '...' : ''}args[${i}]`);
  const mayBeAbsent = [...shapesIn([signature.result])].some(isUndefined);
  const isInteger = analysis.runner?.isInteger ?? true;
  const imported = exportedAs === subject ? subject : `${exportedAs} as ${subject}`;
  // `structuredClone` would lose their classes or fail, so the arguments are made twice instead.
  const isMadeTwice = supplied.some(
    (one) =>
      one.kind === 'promise' ||
      (one.kind === 'record' && one.maker) ||
      (one.kind === 'builtin' && UNCLONED.test(one.name)) ||
      (one.kind !== 'union' &&
        partsOf(one)
          .flatMap(optionsOf)
          .some(({ kind }) => kind === 'function')),
  );
  const functionOf = (more: readonly string[], body: string): string =>
    given[0] === 'this'
      ? `(self, ...rest) => function (${[...given.slice(1), ...more].join(', ')}) { ${body} }.call(self, ...rest)`
      : `(${[...given, ...more].join(', ')}) => { ${body} }`;
  // An object of the class may hold anything, and may lead back to itself.
  const givesObject = [...shapesIn([signature.result])].some(isSubjectShape);
  const testOf = (title: string, mark: string, ending: string, code: string) => [
    '',
    `// ${mark}`,
    `${holds}(${JSON.stringify(title)}, '${ending}', ${given[0] === 'this' ? `\n  ${functionOf(['result', 'after'], `return ${code};`)}` : `(${[...given, 'result', 'after'].join(', ')}) =>\n  ${code}`});`,
  ];
  const precondition = input.given && givenScript(input.given, signature, analysis.project);
  const meets = names.fresh('meets');
  const properties = [...answer.properties, ...(answer.tested ?? [])];
  const lines = [
    ...[
      `The specification of ${analysis.subject.name}, as found by tightspec.`,
      ...(answer.assumptions ?? []),
    ].map(commentOf),
    '// Run it with vitest, or with `node --test` where Node reads TypeScript.',
    `import ${fc} from 'fast-check';`,
    isImported
      ? `import { ${imported} } from ${JSON.stringify(`./${file}`)};`
      : `\n// The function could not be imported, so this is a copy of its file.\n${copyOf(input.source, name, subject)}`,
    ...(words.length > 0
      ? [`import { ${words.join(', ')} } from ${JSON.stringify(wordsPath)};`]
      : []),
    ...makers.flatMap((one) =>
      one.line && (isImported ? one.name !== subject : !one.isInScope) ? one.line : [],
    ),
    '',
    `const { test${test === 'test' ? '' : `: ${test}`} } = await import(process.env.VITEST ? 'vitest' : 'node:test');`,
    '',
    ...(answer.assumptions?.includes('Local time is UTC.') ? ["process.env.TZ = 'UTC';"] : []),
    `const ${number} = ${numbersFor(analysis, fc)};`,
    ...(isInteger ? [] : [`const ${fraction} = ${fractionsFor(fc, number)};`]),
    `const ${string} = ${stringsFor(fc)};`,
    `const ${inputs} = ${inputsFor(analysis, answer, { fc, number, string, samples }, fraction)};`,
    ...(precondition
      ? [`const ${meets} = ${functionOf([], `try { return ${precondition}\n} catch {}`)};`]
      : []),
    `const ${copy} = (value) => (typeof value === 'function' ? value : structuredClone(value));`,
    '// The properties speak of the calls that return a value of the declared type.',
    `const ${isRegular} = (value) =>`,
    `  typeof value === 'number'`,
    `    ? ${isInteger ? 'Math.abs(value) <= Number.MAX_SAFE_INTEGER || Math.abs(value) === Infinity' : '!Number.isNaN(value)'}`,
    `    : typeof value === 'object' && value !== null`,
    `      ? (Array.isArray(value) ? [...value] : Object.values(value)).every(${isRegular})`,
    `      : ${mayBeAbsent ? 'true' : 'value !== undefined'};`,
    '',
    `async function ${outcomeOf}(args) {`,
    '  try {',
    `    const result = await ${member ? `(${callerOf(member, subject)})` : subject}(${passed.join(', ')});`,
    `    return { ending: ${givesObject ? "'returns'" : `${isRegular}(result) ? 'returns' : 'irregular'`}, result };`,
    '  } catch {',
    "    return { ending: 'throws' };",
    '  }',
    '}',
    '',
    `function ${holds}(title, kind, property) {`,
    `  ${test}(title, async () => {`,
    ...(isMadeTwice
      ? ['    const isMet = async ([before, args]) => {']
      : ['    const isMet = async (before) => {', `      const args = before.map(${copy});`]),
    ...(precondition ? [`      ${fc}.pre(${meets}(...before));`] : []),
    `      const { ending, result } = await ${outcomeOf}(args);`,
    `      const after = { ${given.map((one, i) => `${one}: args[${i}]`).join(', ')} };`,
    "      if (kind === 'throws') return ending === 'throws' || !property(...before);",
    "      return ending !== 'returns' || property(...before, result, after);",
    '    };',
    `    await ${fc}.assert(${fc}.asyncProperty(${isMadeTwice ? `${fc}.clone(${inputs}, 2)` : inputs}, isMet), { numRuns: ${RUNS} });`,
    '  });',
    '}',
    ...properties.flatMap(({ text, soundness, typescript, precondition }) =>
      typescript
        ? testOf(precondition ? `${REQUIRES} ${text}` : text, soundness, 'returns', typescript)
        : [],
    ),
    ...(answer.throws ?? []).flatMap(({ text, typescript }) =>
      testOf(`throws if ${text}`, 'tested', 'throws', typescript),
    ),
    ...(properties.length === 0 ? testOf('ends', 'nothing more was found', 'returns', 'true') : []),
  ];
  return `${lines.join('\n')}\n`;
}

/** Random inputs, and some that are known to return. A function that may not end gets only those. */
export function inputsFor(
  { signature, oracle, scope, runner }: Analysis,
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
export function numbersFor({ oracle }: Analysis, fc: string): string {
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

export function stringsFor(fc: string): string {
  return `${fc}.oneof(${fc}.string({ maxLength: 8 }), ${fc}.array(${fc}.constantFrom(...'abAB 01'), { maxLength: 8 }).map((cs) => cs.join('')))`;
}

/** Integers, and the hundredths on either side of them. */
export function fractionsFor(fc: string, integer: string): string {
  const parts = `${fc}.tuple(${integer}, ${fc}.integer({ min: -99, max: 99 }))`;
  return `${fc}.oneof(${integer}, ${parts}.map(([n, part]) => (100 * n + part) / 100))`;
}

function copyOf(source: string, name: string, subject: string): string {
  const text = source.replace(/^\uFEFF?(#!.*)?/, '').trim();
  return name === 'default' ? text.replace(/\bexport\s+default\b/, `const ${subject} =`) : text;
}

/** A line break in the text would end the comment, and the rest would run as code. */
export function commentOf(line: string): string {
  return `// ${line.replace(/[\p{Cc}\u2028\u2029]/gu, ' ')}`;
}
