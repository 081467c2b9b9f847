import { isCode } from '../../language/index.js';
import type { SolveEvent } from '../../language/result.js';
import { classLines } from '../class-summary.js';
import { emitted } from '../pipeline/load.js';
import { closingLines, propertyLine } from '../summary.js';
import type { Backend, ProblemFlags } from './backend.js';
import { withCertificateSaved } from './certificate.js';
import { EXIT, interruption } from './exit.js';
import { loadProblem } from './input.js';
import { ProgressDisplay } from './progress.js';

/** Solves one file, and gives the exit status. */
export async function run(file: string, flags: ProblemFlags, backend: Backend): Promise<number> {
  const { json, emit: form } = flags;
  const input = await loadProblem(file, flags, backend.asker);
  if (form === 'tight' && !json) {
    process.stdout.write(await emitted(form, input, backend.asker, flags.seed));
    return EXIT.best;
  }

  const progress = new ProgressDisplay(process.stderr, !isCode(input));
  const out = json || form ? process.stderr : process.stdout;
  const printed: string[] = [];
  function onEvent(event: SolveEvent): void {
    if (event.type === 'progress') progress.update(event.data);
    // A function's properties come all at once, when the last proof is over.
    if (event.type !== 'property' || isCode(input)) return;
    const line = propertyLine(event.data);
    if (progress.isTerminal && out.isTTY) progress.show(line);
    else {
      progress.clear();
      out.write(`${line}\n`);
      printed.push(line);
    }
  }

  const result = await withCertificateSaved(file, flags, () =>
    backend.solve(input, interruption(), onEvent),
  ).finally(() => progress.stop());
  if (!json)
    out.write(
      `${(result.class ? classLines(result) : closingLines(result, printed)).join('\n')}\n`,
    );
  // It is written here, because a service is not told the name of the file that a test must import.
  const text = form && (await emitted(form, input, backend.asker, flags.seed, result));
  process.stdout.write(
    json ? `${JSON.stringify({ ...result, emitted: text }, null, 2)}\n` : (text ?? ''),
  );
  return EXIT[result.status];
}
