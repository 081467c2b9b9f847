// The branches of the code that no call has taken, as the sandbox's probes tell.
import type TS from 'typescript';
import { ts } from '../../frontend/program/compiler.js';
import type { Caller, TracedCall } from '../calls/caller.js';
import { isImplicitElse, wasHit } from '../sandbox/probes.js';
import type { Counters } from '../sandbox/protocol.js';
import type { ProbedScript } from '../sandbox/scripts.js';
import { isExit } from './guards.js';

/** Whether a call took one branch. */
export type BranchTest = (run: TracedCall) => boolean;

/** Those that the runs came up to, and did not take. `covered` has the probes of them all. */
export function untakenBranches(
  caller: Caller,
  runs: readonly TracedCall[],
  covered: Counters,
): BranchTest[] {
  const scripts = [...caller.sandbox.scripts.made.values()];
  // A test that answers without a branch, as `return x * x < x` does, has two all the same.
  const answers = (caller.signature.result.kind === 'boolean' ? [true, false] : []).map(
    (answer): BranchTest =>
      ({ reply }) =>
        reply.values[0] === answer,
  );
  return [
    ...scripts.flatMap((script) => unhitProbes(script, covered)),
    ...answers.filter((isTaken) => !runs.some(isTaken)),
  ];
}

function unhitProbes(script: ProbedScript, covered: Counters): BranchTest[] {
  return [...script.probes].flatMap(([node, probe]): BranchTest[] => {
    // A missing `else` has code of its own only after `if (…) return`.
    if (isImplicitElse(node) && !isExit((node.parent as TS.IfStatement).thenStatement)) return [];
    const outer = wasHit(probe, covered) ? undefined : probeAround(node, script);
    const isMet = outer !== undefined && wasHit(outer, covered);
    return isMet ? [({ reply }) => wasHit(probe, reply.meter)] : [];
  });
}

function probeAround(node: TS.Node, { probes }: ProbedScript): number | undefined {
  const outer = ts.findAncestor(node.parent, (up) => probes.has(up));
  return outer && probes.get(outer);
}
