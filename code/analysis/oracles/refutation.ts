import type { Execution, Oracle } from '../../infer/oracle.js';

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
  const real = oracle instanceof RealRuns ? oracle : undefined;
  const call = real?.runner.shrink(real.callOf(run.row), (other) =>
    real.executionsOf([other]).some(fails),
  );
  const { row } = real && call ? real.executionsOf([call])[0] : run;
  const args = scope.inputs.map(({ slot }) => row[slot]);
  const ending = call?.outcome ?? { kind: 'returned' };
  // A record of a call has lost the sign of zero, by which a property may have failed.
  const isMinusZero =
    call &&
    row[scope.inputs.length] === 0 &&
    real?.runner.verdictOnRerun('Object.is(result, -0)', call) === 'true';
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
    unfinished: 'does not end within the limits of the sandbox',
    excluded: 'is outside the assumptions',
  };
  const shown = [...scope.inputs, ...(ending.kind === 'returned' ? scope.outputs : [])];
  return {
    call: real?.runner.show(args) ?? `${callee}(${args.map(showValue).join(', ')})`,
    outcome: outcomes[ending.kind],
    counterexample: Object.fromEntries(shown.map(({ name, slot }) => [name, show(slot)])),
  };
}
