import { cached } from '../../../language/index.js';
import type { Event } from '../../infer/guards/conditions.js';
import type { Execution, Oracle } from '../../infer/oracle.js';
import type { Args } from '../../runtime/calls/call.js';
import type { RealRuns } from '../oracles/real-runs.js';
import type { DifferenceSearch } from './search.js';
import type { Version } from './version.js';

/** One version's runs, and whether the other version differs on the arguments of each. */
export class ComparedRuns {
  readonly own: RealRuns;
  private readonly verdicts = new WeakMap<Execution, boolean | undefined>();

  constructor(
    private readonly search: DifferenceSearch,
    private readonly version: Version,
  ) {
    this.own = version.analysis.oracle as RealRuns;
  }

  readonly differs: Event = (run) =>
    cached(this.verdicts, run, () => this.search.differs([this.argsOf(run)], this.version)[0]);

  argsOf({ row }: Execution): Args {
    return this.own.callOf(row).args;
  }

  /** For a search that asks of every run whether it differs, which is far quicker for many at once. */
  oracle(hasReserve: boolean): Oracle {
    const { own } = this;
    const compared = (runs: readonly Execution[]): Execution[] => {
      const open = runs.filter((run) => !this.verdicts.has(run));
      const found = this.search.differs(
        open.map((run) => this.argsOf(run)),
        this.version,
      );
      for (const [i, run] of open.entries()) this.verdicts.set(run, found[i]);
      return [...runs];
    };
    return {
      scope: own.scope,
      sourceHints: own.sourceHints,
      seeded: own.seeded,
      executions: compared(own.executions),
      fresh: compared(own.fresh),
      get reserve() {
        return hasReserve ? compared(own.reserve) : [];
      },
      around: (row, count) => compared(own.around(row, count)),
      mutants: () => [],
    };
  }
}
