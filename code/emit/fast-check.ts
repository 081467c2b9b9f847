import type { Result } from '../../language/result.js';
import type { Analysis } from '../analysis/analysis.js';
import { exportsIn } from '../analysis/claims/exports.js';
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
import { inputsFor, RUNS } from './arbitraries.js';
import { makersIn } from './instances.js';
import { type TestedExport, TestFile } from './test-file.js';

const UNCLONED = /^(Buffer|URL|URLSearchParams|Headers)$/;

/** A test file with one test per property. */
export function emitFastCheck(analysis: Analysis, answer: Result): string {
  const { signature, project } = analysis;
  const { member } = analysis.subject;
  const own = member?.owner ?? analysis.subject;
  const { input } = analysis.operation;
  const supplied = [...ingredientsIn(signature.parameters.map(({ shape }) => shape))];
  const given = signature.parameters.map((parameter) => parameter.name);
  const hidden = [...given, ...wordsOf(project).map(({ name }) => name)];
  const used = new Map<string, TestedExport>([[own.name, own]]);
  for (const [name, exportedAs] of exportsIn([input.given ?? ''], project))
    if (!hidden.includes(name) && !used.has(name)) used.set(name, { name, exportedAs });
  const file = new TestFile(project, used, makersIn(supplied, analysis));
  const { fc, test, names } = file;
  const subject = file.variableOf(own.name);
  const [copy, isRegular, outcomeOf, holds, meets] = [
    'copy',
    'isRegular',
    'outcomeOf',
    'holds',
    'meets',
  ].map(file.fresh);
  const passed = signature.parameters.map(({ isRest }, i) => `${isRest ? '...' : ''}args[${i}]`);
  const mayBeAbsent = [...shapesIn([signature.result])].some(isUndefined);
  const isInteger = analysis.runner?.isInteger ?? true;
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
  const propertyOf = (code: string): string =>
    given[0] === 'this'
      ? `\n  ${functionOf(['result', 'after'], `return ${code};`)}`
      : `(${[...given, 'result', 'after'].join(', ')}) =>\n  ${code}`;
  const testOf = (title: string, mark: string, ending: string, code: string) => [
    '',
    `// ${mark}`,
    `${holds}(${JSON.stringify(title)}, '${ending}', ${file.code(propertyOf(code))});`,
  ];
  const precondition = input.given && givenScript(input.given, signature, project);
  const properties = [...answer.properties, ...(answer.tested ?? [])];
  const helpers = [
    ...inputsFor(analysis, answer, names),
    ...(precondition
      ? [
          `const ${meets} = ${file.code(functionOf([], `try { return (${precondition}\n); } catch {}`))};`,
        ]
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
    `    await ${fc}.assert(${fc}.asyncProperty(${isMadeTwice ? `${fc}.clone(${names.inputs}, 2)` : names.inputs}, isMet), { numRuns: ${RUNS} });`,
    '  });',
    '}',
  ];
  const tests = [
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
  return file.text(`The specification of ${analysis.subject.name}`, answer, helpers, tests);
}
