import { isCode } from '../../language/index.js';
import type { Result } from '../../language/result.js';
import { lawLines } from '../law-summary.js';
import { UsageError } from '../options.js';
import { emitted } from '../pipeline/load.js';
import { printable } from '../summary.js';
import type { Backend, ProblemFlags } from './backend.js';
import { EXIT, interruption } from './exit.js';
import { loadProblem } from './input.js';
import { ProgressDisplay } from './progress.js';

/** Finds the laws of each file in turn, and gives the exit status. */
export async function laws(
  files: readonly string[],
  flags: ProblemFlags,
  backend: Backend,
): Promise<number> {
  const { json, emit: form } = flags;
  if (form && files.length > 1) throw new UsageError('--emit writes the tests of one file');
  const signal = interruption();
  const results = new Map<string, Result>();
  for (const file of new Set(files)) {
    if (!isCode({ file }) && file !== '-')
      throw new UsageError(`${file} is no TypeScript or JavaScript file`);
    const input = await loadProblem(file, { ...flags, language: 'typescript' }, backend.asker);
    const progress = new ProgressDisplay(process.stderr, false);
    const result = await backend
      .solve(input, signal, (event) => event.type === 'progress' && progress.update(event.data))
      .finally(() => progress.stop());
    const heading =
      files.length > 1 ? [...(results.size > 0 ? [''] : []), `${printable(file)}:`] : [];
    const out = form ? process.stderr : process.stdout;
    if (!json) out.write(`${[...heading, ...lawLines(result)].join('\n')}\n`);
    const text = form && (await emitted(form, input, backend.asker, flags.seed, result));
    if (text && !json) process.stdout.write(text);
    results.set(file, { ...result, emitted: text });
    if (signal.aborted) break;
  }
  if (json) process.stdout.write(`${JSON.stringify(reportOf(results), null, 2)}\n`);
  return Math.max(...[...results.values()].map(({ status }) => EXIT[status]));
}

/** The laws and findings of all files, each with its `file`, and the rest of each file's result. */
function reportOf(results: ReadonlyMap<string, Result>) {
  const all = [...results];
  return {
    laws: all.flatMap(([file, { laws = [] }]) => laws.map((one) => ({ file, ...one }))),
    findings: all.flatMap(([file, { findings = [] }]) => findings.map((one) => ({ file, ...one }))),
    files: all.map(([file, { laws, findings, properties, exact, ...rest }]) => ({ file, ...rest })),
  };
}
