import { isCode } from '../../language/index.js';
import { verdictLines } from '../summary.js';
import type { Backend, ProblemFlags } from './backend.js';
import { withCertificateSaved } from './certificate.js';
import { EXIT, interruption } from './exit.js';
import { loadProblem } from './input.js';

export interface CheckFlags extends ProblemFlags {
  readonly property: string;
}

const STATUSES = {
  proved: 0,
  bounded: 0,
  tested: 0,
  false: EXIT.refuted,
  unknown: EXIT.partial,
} as const;

/** Checks one property of a file, and gives the exit status. */
export async function check(file: string, flags: CheckFlags, backend: Backend): Promise<number> {
  const input = await loadProblem(file, flags, backend.asker);
  const verdict = await withCertificateSaved(file, flags, () =>
    backend.check(input, flags.property, interruption()),
  );
  const text = flags.json
    ? JSON.stringify(verdict, null, 2)
    : verdictLines(verdict, isCode(input)).join('\n');
  process.stdout.write(`${text}\n`);
  return STATUSES[verdict.verdict];
}
