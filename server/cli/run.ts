import { emit } from '../../language/index.js';
import type { SolveEvent } from '../result.js';
import type { Backend, ProblemFlags } from './backend.js';
import { EXIT, interruption } from './exit.js';
import { loadProblem } from './input.js';
import { ProgressDisplay } from './progress.js';
import { closingLines, propertyLine } from './summary.js';

/** Solves one file, and gives the exit status. */
export async function run(file: string, flags: ProblemFlags, backend: Backend): Promise<number> {
  const { json, emit: form } = flags;
  const input = await loadProblem(file, flags);
  if (form === 'tight' && !json) {
    process.stdout.write(emit(form, input));
    return EXIT.best;
  }

  const progress = new ProgressDisplay(process.stderr);
  const printed: string[] = [];
  function onEvent(event: SolveEvent): void {
    if (event.type === 'progress') {
      progress.update(event.data);
      return;
    }
    const line = propertyLine(event.data);
    progress.clear();
    (json || form ? process.stderr : process.stdout).write(`${line}\n`);
    printed.push(line);
  }

  const result = await backend.solve(input, interruption(), onEvent).finally(() => progress.stop());
  if (!json)
    (form ? process.stderr : process.stdout).write(`${closingLines(result, printed).join('\n')}\n`);
  // It is written here, because a service is not told the name of the file that a test must import.
  const emitted = form && emit(form, input, result);
  process.stdout.write(
    json ? `${JSON.stringify({ ...result, emitted }, null, 2)}\n` : (emitted ?? ''),
  );
  return EXIT[result.status];
}
