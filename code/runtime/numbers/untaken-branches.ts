// The branches of the code that no call has taken, as the sandbox's probes tell.
import type TS from 'typescript';
import { ts } from '../../frontend/program/compiler.js';
import type { Caller, TracedCall } from '../calls/caller.js';
import { wasHit } from '../sandbox/probes.js';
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
    ...[...scripts.flatMap((script) => fallThroughs(script, covered)), ...answers].filter(
      (isTaken) => !runs.some(isTaken),
    ),
  ];
}

function unhitProbes(script: ProbedScript, covered: Counters): BranchTest[] {
  return [...script.probes].flatMap(([node, probe]): BranchTest[] => {
    const outer = wasHit(probe, covered) ? undefined : probeAround(node, script);
    const isMet = outer !== undefined && wasHit(outer, covered);
    return isMet ? [({ reply }) => wasHit(probe, reply.meter)] : [];
  });
}

/**
 * What follows `if (…) return` has no probe of its own. A call has run it if it entered the block,
 * and left by none of the exits so far.
 */
function fallThroughs(script: ProbedScript, covered: Counters): BranchTest[] {
  const probes = [...script.probes];
  const exits = probes.filter(([node]) => ts.isIfStatement(node.parent) && isExit(node));
  return exits.flatMap(([{ parent: statement }, probe]): BranchTest[] => {
    const block = ts.findAncestor(statement, (up) => !ts.isIfStatement(up));
    const outer = block && (script.probes.get(block) ?? probeAround(block, script));
    if (!block || outer === undefined || !wasHit(probe, covered)) return [];
    if ((statement as TS.IfStatement).elseStatement) return [];
    const isRunLater = probes.some(
      ([node, later]) =>
        node.pos >= statement.end && node.end <= block.end && wasHit(later, covered),
    );
    if (isRunLater) return [];
    const earlier = exits.filter(([node]) => node.pos >= block.pos && node.end <= statement.end);
    return [
      ({ reply: { meter } }) =>
        wasHit(outer, meter) && !earlier.some(([, exit]) => wasHit(exit, meter)),
    ];
  });
}

function probeAround(node: TS.Node, { probes }: ProbedScript): number | undefined {
  const outer = ts.findAncestor(node.parent, (up) => probes.has(up));
  return outer && probes.get(outer);
}
