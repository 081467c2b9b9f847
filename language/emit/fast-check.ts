import { posix } from 'node:path';
import { Names } from '../core/names.js';
import type { ProblemInput } from '../core/problem.js';
import { INT } from '../core/sort.js';
import { conjunction } from '../core/term.js';
import { definitionsUsedBy, subterms } from '../core/traverse.js';
import { isTypeScriptPath, type Signature } from '../typescript/translate.js';
import { isNullish, typesIn } from '../typescript/types.js';
import type { Assumption } from '../typescript/unit.js';
import { Arbitraries } from './arbitraries.js';
import type { Specification } from './specification.js';
import { TypeScriptWriter } from './typescript.js';

const RUNS = 1000;
/** Under these, JavaScript goes on with `undefined`, `NaN` or `Infinity` where the problem stops. */
const SILENT: readonly Assumption[] = ['reads', 'writes', 'division', 'extremes', 'narrowing'];

/** A test file with one test per property, to be saved beside the function's file. */
export function emitFastCheck(
  specification: Specification,
  signature: Signature,
  input: ProblemInput,
): string {
  const { problem, clauses, answer } = specification;
  const { assumptions, parameters, exportedAs } = signature;
  const file = posix.basename((input.file ?? '').replaceAll('\\', '/'));
  const isImported = exportedAs !== undefined && isTypeScriptPath(file);
  const names = new Names(
    isImported ? [signature.name] : (input.source.match(/[\p{ID_Continue}$]+/gu) ?? []),
    '_',
  );
  const [fc, test, integer, inputs, admits, isRegular, holds] = [
    'fc',
    'test',
    'integer',
    'inputs',
    'admits',
    'isRegular',
    'holds',
  ].map((name) => names.fresh(name));
  const [args, result, title, property] = ['args', 'result', 'title', 'property'].map((name) =>
    names.fresh(name),
  );
  const subject = signature.name === 'default' ? names.fresh('subject') : signature.name;

  const writer = new TypeScriptWriter(problem, signature);
  const given = parameters.map(({ name }) => name);
  const preconditions = clauses.filter(({ isPrecondition }) => isPrecondition);
  const isSilent = SILENT.some((assumption) => assumptions.has(assumption));
  const mayThrow = isSilent || assumptions.has('throws');
  const maybeAbsent = [...typesIn([signature.result])].some(
    (type) =>
      type.kind === 'union' && type.variants.some((v) => isNullish(v) && v.constant === undefined),
  );
  const arbitraries = new Arbitraries(
    parameters.map(({ type }) => type),
    { fc, integer },
    answer.bounds?.maxSize ?? 6,
  );
  const run = `${subject}(...structuredClone(${args}))`;
  const imported = exportedAs === subject ? subject : `${exportedAs} as ${subject}`;
  const assertion = (body: readonly string[]): string[] => [
    `    ${fc}.assert(`,
    `      ${fc}.property(${inputs}, (${args}) => {`,
    ...body.map((line) => `        ${line}`),
    '      }),',
    `      { numRuns: ${RUNS}, maxSkipsPerRun: 1000 },`,
    '    );',
  ];

  const lines = [
    ...specification.header('//'),
    '// Run it with vitest, or with `node --test` where Node reads TypeScript.',
    `import ${fc} from 'fast-check';`,
    isImported
      ? `import { ${imported} } from ${JSON.stringify(`./${file}`)};`
      : `\n// The function could not be imported, so this is a copy of its file.\n${copyOf(input.source, signature, subject)}`,
    '',
    `const { test${test === 'test' ? '' : `: ${test}`} } = await import(process.env.VITEST ? 'vitest' : 'node:test');`,
    '',
    `const ${integer} = ${integersFor(specification, fc)};`,
    `const ${inputs} = ${arbitraries.tuple()};`,
    `const ${admits} = (${given.join(', ')}) => ${writer.show(conjunction(preconditions.map(({ term }) => term))).text};`,
    '// A result that shows an assumption to be broken says nothing about the properties.',
    `const ${isRegular} = (value) =>`,
    `  typeof value === 'number'`,
    `    ? ${isSilent ? 'Number.isSafeInteger(value)' : '!(Math.abs(value) > Number.MAX_SAFE_INTEGER)'}`,
    `    : typeof value === 'object' && value !== null`,
    `      ? (Array.isArray(value) ? [...value] : Object.values(value)).every(${isRegular})`,
    `      : ${isSilent && !maybeAbsent ? 'value !== undefined' : 'true'};`,
    '',
    `function ${holds}(${title}, ${property}) {`,
    `  ${test}(${title}, () => {`,
    ...assertion([
      `${fc}.pre(${admits}(...${args}));`,
      ...(mayThrow
        ? [
            `let ${result};`,
            'try {',
            `  ${result} = ${run};`,
            '} catch {',
            `  ${fc}.pre(false);`,
            '}',
          ]
        : [`const ${result} = ${run};`]),
      `${fc}.pre(${isRegular}(${result}));`,
      `return ${property}(...${args}, ${result});`,
    ]),
    '  });',
    '}',
    ...clauses
      .filter(({ isPrecondition }) => !isPrecondition)
      .flatMap(({ text, term, label }) => [
        '',
        `// ${label}`,
        `${holds}(${JSON.stringify(text)}, (${[...given, 'result'].join(', ')}) =>`,
        `  ${writer.show(term).text});`,
      ]),
  ];
  if (clauses.length === preconditions.length) lines.push('', `${holds}('returns', () => true);`);
  if (preconditions.length > 0 && mayThrow && !isSilent) {
    const text = `throws unless ${preconditions.map((clause) => clause.text).join(' and ')}`;
    const body = [
      'try {',
      `  ${run};`,
      '} catch {',
      '  return true;',
      '}',
      `return ${admits}(...${args});`,
    ];
    lines.push(
      '',
      `${test}(${JSON.stringify(text)}, () => {`,
      ...assertion(body).map((line) => line.slice(2)),
      '});',
    );
  }
  return `${lines.join('\n')}\n`;
}

function copyOf(source: string, { name }: Signature, subject: string): string {
  const text = source.replace(/^\uFEFF?(#!.*)?/, '').trim();
  return name === 'default' ? text.replace(/\bexport\s+default\b/, `const ${subject} =`) : text;
}

/** Small integers, which often coincide, and those around the program's constants. */
function integersFor({ problem, answer }: Specification, fc: string): string {
  const depth = answer.bounds?.maxDepth;
  const range = (most: number): string => `${fc}.integer({ min: -${most}, max: ${most} })`;
  // An integer may be what a recursion counts, and then a large one could take too long.
  if (depth !== undefined) return `${fc}.oneof(${range(3)}, ${range(depth)})`;
  const bodies = [...definitionsUsedBy(...problem.queries)]
    .filter(({ place }) => place)
    .map(({ body }) => body);
  const values = [...subterms(...bodies)].flatMap((term) =>
    term.kind === 'literal' && term.sort === INT ? [Number(term.value)] : [],
  );
  const notable = [
    ...new Set(values.filter((value) => Math.abs(value) > 3 && Math.abs(value) < 2 ** 24)),
  ];
  const near = `${fc}.tuple(${fc}.constantFrom(${notable.join(', ')}), ${range(1)}).map(([n, step]) => n + step)`;
  return `${fc}.oneof(${[range(3), range(3), range(100), ...(notable.length > 0 ? [near] : [])].join(', ')})`;
}
