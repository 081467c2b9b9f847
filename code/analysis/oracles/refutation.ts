import type { Execution, Oracle } from '../../infer/oracle.js';
import type { RealCall } from '../../runtime/calls/call.js';
import { showValue } from '../../runtime/values/index.js';
import type { Refutation } from '../proposal.js';
import { RealRuns } from './real-runs.js';

/** The smallest run of the function that `fails` as this one does, in words. */
export function refutationOf(
  callee: string,
  oracle: Oracle,
  run: Execution,
  fails: (run: Execution) => boolean,
): Refutation {
  const { scope } = oracle;
  const { row, call } =
    oracle instanceof RealRuns ? shrunk(oracle, run, fails) : { row: run.row, call: undefined };
  const args = scope.inputs.map(({ slot }) => row[slot]);
  const ending = call?.outcome ?? { kind: 'returned' };
  // A record of a call has lost the sign of zero, by which a property may have failed.
  const isMinusZero =
    oracle instanceof RealRuns &&
    call &&
    row[scope.inputs.length] === 0 &&
    oracle.runner.verdictOnRerun('Object.is(result, -0)', call) === 'true';
  const show = (slot: number) =>
    isMinusZero && slot === scope.inputs.length ? '-0' : showValue(row[slot]);
  const changes = scope.outputs.map(({ name, slot }) =>
    name === 'result'
      ? `returns ${show(slot)}`
      : `leaves ${name.replace('after.', '')} as ${showValue(row[slot])}`,
  );
  const outcomes = {
    returned: changes.join(' and ') || 'returns',
    threw: `throws ${'message' in ending ? ending.message : ''}`,
    mistyped: `returns ${showValue('value' in ending ? ending.value : undefined)}`,
    unfinished: 'does not end',
    excluded: 'is outside the assumptions',
  };
  const shown = [...scope.inputs, ...(ending.kind === 'returned' ? scope.outputs : [])];
  return {
    call:
      oracle instanceof RealRuns
        ? oracle.runner.show(args)
        : `${callee}(${args.map(showValue).join(', ')})`,
    outcome: outcomes[ending.kind],
    counterexample: Object.fromEntries(shown.map(({ name, slot }) => [name, show(slot)])),
  };
}

function shrunk(
  runs: RealRuns,
  { row }: Execution,
  fails: (run: Execution) => boolean,
): { row: unknown[]; call: RealCall } {
  const call = runs.runner.shrink(runs.callOf(row), (other) =>
    runs.executionsOf([other]).some(fails),
  );
  return { row: runs.executionsOf([call])[0].row, call };
}
