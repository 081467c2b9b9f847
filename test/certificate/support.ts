import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { readCertificate } from '../../server/certificate/folder.js';
import { ExternalSolver } from '../../solvers/certificate/external-solver.js';
import { INDEX } from '../../solvers/certificate/format.js';
import { Obligations } from '../../solvers/certificate/obligations/obligations.js';
import { InvalidCertificate } from '../../solvers/certificate/obligations/script.js';
import { readProblemFiles } from '../../solvers/certificate/problem-files.js';
import { replay } from '../../solvers/certificate/replay.js';
import { folderWith } from '../server/cli/command.js';
import { ROOT } from '../support/checkout.js';
import { solve } from '../support/code.js';

export const fileOf = (path) => readFileSync(join(ROOT, path), 'utf8');
export const indexOf = (files) => JSON.parse(files['index.json']);

export async function certificateOf(input) {
  return (await solve(input, { certificate: true })).certificate;
}

/** What the command would report, and its `outcomes` in short. */
export async function replayed(files, name = 'z3', seconds = 30) {
  const solver = await ExternalSolver.open(name);
  const options = { solver, seconds, signal: new AbortController().signal };
  const report = await replay(readCertificate(folderWith(files)), options);
  const outcomes = [
    ...report.claims.map(({ outcome }) => outcome),
    ...report.faults.map(() => 'failed'),
  ];
  return { ...report, outcomes: [...new Set(outcomes)].sort() };
}

export function withIndex(files, change) {
  const index = indexOf(files);
  change(index);
  return { ...files, 'index.json': JSON.stringify(index) };
}

/** With the obligations that its problem and its index give, as a careful forger would leave it. */
export function forged(files) {
  const index = INDEX.decode(indexOf(files));
  try {
    const problem = readProblemFiles(index.problem, '.', (file) => files[file]);
    const obligations = new Obligations(problem, index);
    const claims = index.claims.map((claim) => ({ ...claim, files: obligations.of(claim).files }));
    const others = Object.entries(files).filter(([name]) => !name.endsWith('.smt2'));
    const text = JSON.stringify({ ...index, claims });
    return { ...Object.fromEntries([...others, ...obligations.files]), 'index.json': text };
  } catch (error) {
    if (error instanceof InvalidCertificate) return files;
    throw error;
  }
}
