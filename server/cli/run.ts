import type { SolveEvent } from '../result.js';
import type { Backend, ProblemFlags } from './backend.js';
import { EXIT, interruption } from './exit.js';
import { loadProblem } from './input.js';
import { ProgressDisplay } from './progress.js';
import { closingLines, propertyLine } from './summary.js';

/** Solves one file, and gives the exit status. */
export async function run(file: string, flags: ProblemFlags, backend: Backend): Promise<number> {
  const { json } = flags;
  const input = await loadProblem(file, flags.maxSize);

  const progress = new ProgressDisplay(process.stderr);
  const printed: string[] = [];
  function onEvent(event: SolveEvent): void {
    if (event.type === 'progress') {
      progress.update(event.data);
      return;
    }
    const line = propertyLine(event.data);
    progress.clear();
    (json ? process.stderr : process.stdout).write(`${line}\n`);
    printed.push(line);
  }

  const result = await backend.solve(input, interruption(), onEvent).finally(() => progress.stop());
  const text = json ? JSON.stringify(result, null, 2) : closingLines(result, printed).join('\n');
  process.stdout.write(`${text}\n`);
  return EXIT[result.status];
}
