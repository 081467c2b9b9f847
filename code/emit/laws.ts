import { posix } from 'node:path';
import { Names } from '../../language/core/names.js';
import { isCodePath } from '../../language/index.js';
import { withSlashes } from '../../language/paths.js';
import type { Result } from '../../language/result.js';
import { LawProposer } from '../analysis/laws/driver.js';
import type { OperationSpec } from '../analysis/proposal.js';
import type { Project } from '../frontend/program/project.js';
import { ingredientsIn } from '../frontend/signature/shape.js';
import { commentOf, fractionsFor, inputsFor, numbersFor, RUNS, stringsFor } from './fast-check.js';
import { makersIn, samplesOf } from './instances.js';

/** A test file with one test per law, to be saved beside the file of the functions. */
export async function emitLaws(
  project: Project,
  operation: OperationSpec,
  answer: Result,
): Promise<string> {
  const { source, file = '' } = operation.input;
  const base = posix.basename(withSlashes(file));
  const pool = new Names(source.match(/[\p{ID_Continue}$]+/gu) ?? [], '_');
  const [fc, test, number, fraction, string, inputs] = [
    'fc',
    'test',
    'number',
    'fraction',
    'string',
    'inputs',
  ].map((one) => pool.fresh(one));
  const imports = new Set<string>();
  const makers = new Set<string>();
  const tests: string[] = [];
  for (const { text, typescript, soundness } of answer.laws ?? []) {
    const { analysis, law } = await LawProposer.open(text, project, {
      ...operation,
      isOnlyTested: true,
    });
    for (const [name, { exportedAs }] of law.callees)
      imports.add(exportedAs === name ? name : `${exportedAs} as ${name}`);
    const shapes = analysis.signature.parameters.map(({ shape }) => shape);
    for (const { line, isInScope } of makersIn([...ingredientsIn(shapes)], analysis))
      if (line && (isCodePath(base) || !isInScope)) makers.add(line);
    const names = { fc, number, string, samples: samplesOf(analysis) };
    tests.push(
      '',
      `// ${soundness}`,
      `${test}(${JSON.stringify(text)}, () => {`,
      `  const ${number} = ${numbersFor(analysis, fc)};`,
      ...(analysis.runner?.isInteger ? [] : [`  const ${fraction} = ${fractionsFor(fc, number)};`]),
      `  const ${inputs} = ${inputsFor(analysis, answer, names, fraction)};`,
      `  ${fc}.assert(${fc}.property(${inputs}, ([${law.variables.map(({ name }) => name).join(', ')}]) =>`,
      `    ${typescript}), { numRuns: ${RUNS} });`,
      '});',
    );
    analysis.close();
  }
  const lines = [
    ...['Laws, as found by tightspec.', ...(answer.assumptions ?? [])].map(commentOf),
    '// Run it with vitest, or with `node --test` where Node reads TypeScript.',
    `import ${fc} from 'fast-check';`,
    isCodePath(base)
      ? `import { ${[...imports].join(', ')} } from ${JSON.stringify(`./${base}`)};`
      : `\n// The functions could not be imported, so this is a copy of their file.\n${source.replace(/^\uFEFF?(#!.*)?/, '').trim()}`,
    ...makers,
    '',
    `const { test${test === 'test' ? '' : `: ${test}`} } = await import(process.env.VITEST ? 'vitest' : 'node:test');`,
    '',
    ...(answer.assumptions?.includes('Local time is UTC.') ? ["process.env.TZ = 'UTC';"] : []),
    `const ${string} = ${stringsFor(fc)};`,
    ...tests,
  ];
  return `${lines.join('\n')}\n`;
}
