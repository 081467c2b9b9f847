import { count, groupBy, showBounds } from '../../language/index.js';
import { ExternalSolver } from '../../solvers/certificate/external-solver.js';
import type { UncertifiedClaim } from '../../solvers/certificate/format.js';
import { otherFilesOf } from '../../solvers/certificate/problem-files.js';
import {
  type ReplayedClaim,
  replay as replayStored,
  type StoredCertificate,
} from '../../solvers/certificate/replay.js';
import { findProgram } from '../../solvers/process/programs.js';
import { readCertificate } from '../certificate/folder.js';
import { UsageError } from '../options.js';
import { EXIT, interruption } from './exit.js';
import type { ReplayFlags } from './flags.js';

/** Checks a certificate with the user's solver, and gives the exit status. */
export async function replay(folder: string, flags: ReplayFlags): Promise<number> {
  const stored = readCertificate(folder);
  const { problem, uncertified, translationOf, assumptions = [] } = stored.index;
  const solver = await ExternalSolver.open(solverPath(flags.solver));
  const print = (line: string): void => {
    // The index is untrusted, so its control characters must not reach the terminal.
    if (!flags.json) process.stdout.write(`${line.replace(/[\p{Cc}\p{Bidi_Control}]/gu, ' ')}\n`);
  };
  const { claims, bounds, faults } = await replayStored(stored, {
    solver,
    seconds: flags.timeout,
    signal: interruption(),
    onClaim({ outcome, statement, reason }: ReplayedClaim) {
      print(`${(outcome === 'failed' ? 'FAILED' : outcome).padEnd(11)}${statement}`);
      if (reason) print(`${''.padEnd(11)}${reason}`);
    },
  });
  const having = (outcome: ReplayedClaim['outcome']) =>
    claims.filter((claim) => claim.outcome === outcome).length;
  for (const fault of faults) print(`FAILED     ${fault}`);
  if (claims.length + faults.length === 0) print('The certificate has nothing to check.');
  print('');
  print(`checked: ${having('confirmed')} of ${count(claims.length, 'claim')} confirmed`);
  print(`solver:  ${solver.name}`);
  const limits = showBounds(bounds, false);
  if (limits && claims.some(({ claim }) => claim !== 'proved')) print(`bounds:  ${limits}`);
  for (const { file, use } of otherFilesOf(problem)) print(`reads:   ${file} ${use}`);
  for (const [reason, some] of groupBy(uncertified, (claim) => claim.reason))
    print(`no certificate for ${listed(some)}: ${reason}`);
  const notes = notesOn(stored);
  for (const note of notes) print(`note:    ${note}`);
  for (const assumption of assumptions) print(`assumes: ${assumption}`);
  if (flags.json) {
    const context = { problem, translationOf, assumptions, notes };
    const report = { solver: solver.name, claims, uncertified, faults, bounds, ...context };
    process.stdout.write(`${JSON.stringify(report, null, 2)}\n`);
  }
  if (faults.length + having('failed') > 0) return EXIT.refuted;
  return having('unknown') > 0 || claims.length === 0 ? EXIT.partial : 0;
}

/** What else a reader of `problem.tight` must know, to take the claims as they were checked. */
function notesOn({ index, scripts }: StoredCertificate): string[] {
  const { problem, translationOf, tightspec } = index;
  return [
    problem.goal && `The goal is ${problem.goal}, whatever the problem says.`,
    problem.disjuncts && `A derived property joins up to ${count(problem.disjuncts, 'atom')}.`,
    translationOf,
    !scripts &&
      `tightspec ${tightspec} wrote it, so its files were derived anew, and not compared.`,
  ].filter((note) => typeof note === 'string');
}

/** Such as "`proved` of 2 properties and `exact`". */
function listed(claims: readonly UncertifiedClaim[]): string {
  const kinds = groupBy(claims, ({ claim, property }) => `${claim} ${property === undefined}`);
  const phrases = [...kinds.values()].map(([{ claim, property }, ...others]) => {
    const subject = others.length > 0 ? `${others.length + 1} properties` : property;
    return `\`${claim}\`${property === undefined ? '' : ` of ${subject}`}`;
  });
  return phrases.join(' and ');
}

function solverPath(name?: string): string {
  const path = name === undefined ? (findProgram('z3') ?? findProgram('cvc5')) : findProgram(name);
  if (path) return path;
  const missing =
    name === undefined ? 'neither z3 nor cvc5 is on the PATH' : `${name} is not a program`;
  throw new UsageError(
    `${missing}; install one (on Debian: apt install z3), or give its path with --solver`,
  );
}
