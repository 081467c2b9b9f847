import type { Result } from '../../language/result.js';
import type { Analysis } from '../analysis/analysis.js';
import { LawProposer } from '../analysis/laws/driver.js';
import type { OperationSpec } from '../analysis/proposal.js';
import type { Project } from '../frontend/program/project.js';
import { ingredientsIn } from '../frontend/signature/shape.js';
import { inputsFor, RUNS } from './arbitraries.js';
import { makersIn } from './instances.js';
import { TestFile } from './test-file.js';

/** A test file with one test per law. */
export async function emitLaws(
  project: Project,
  operation: OperationSpec,
  answer: Result,
): Promise<string> {
  const { laws = [] } = answer;
  const opened: LawProposer[] = [];
  try {
    for (const { text } of laws)
      opened.push(await LawProposer.open(text, project, { ...operation, isOnlyTested: true }));
    const makers = opened.flatMap(({ analysis }) => makersFor(analysis));
    const file = new TestFile(project, new Map(opened.flatMap(({ law }) => [...law.callees])), [
      ...new Map(makers.map((one) => [one.name, one])).values(),
    ]);
    const { fc, test, names } = file;
    const tests = opened.flatMap(({ analysis, law }, i) => {
      const { text, typescript, soundness } = laws[i];
      const variables = law.variables.map(({ name }) => name).join(', ');
      return [
        '',
        `// ${soundness}`,
        `${test}(${JSON.stringify(text)}, () => {`,
        ...inputsFor(analysis, answer, names).map((line) => `  ${line}`),
        `  ${fc}.assert(${fc}.property(${names.inputs}, ${file.code(`([${variables}]) =>\n    ${typescript}`)}), { numRuns: ${RUNS} });`,
        '});',
      ];
    });
    return file.text('Laws', answer, [], tests);
  } finally {
    for (const { analysis } of opened) analysis.close();
  }
}

function makersFor(analysis: Analysis) {
  const shapes = analysis.signature.parameters.map(({ shape }) => shape);
  return makersIn([...ingredientsIn(shapes)], analysis);
}
