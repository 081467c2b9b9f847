import type { TraceableCode } from '../../frontend/model/model.js';
import type { Execution } from '../../infer/oracle.js';
import type { UnconfirmedBranches } from '../proposal.js';
import { type Agreement, CALLS_IF_RARE, type FormalModel } from './formal.js';
import { inSafeRange } from './safe-range.js';
import { Tracer } from './tracer.js';

/** The calls of definitions that one trace may take, and all those of the first runs together. */
const CALLS_PER_TRACE = 4000;
const CALLS_IN_ALL = 250_000;
/** The most branches that a solver is asked about one by one. */
const MOST_GOALS = 24;

/** The function, or the user's predicates beside it, as translation validation sees them. */
export interface ValidatedCode {
  readonly formal: FormalModel;
  readonly code: TraceableCode & { readonly gap?: string };
  /** How many of the problem's variables the code reads. */
  readonly arity: number;
  compare(run: Execution, budget?: number): Agreement;
}

/** Which branches of a model have been confirmed: a real call took them, and the model agreed. */
export class BranchCoverage {
  private readonly unconfirmed: Set<number>;
  /** Those for which a solver's input could not be run or compared. */
  private readonly failed = new Set<number>();
  private readonly tracer: Tracer;

  constructor(private readonly validated: ValidatedCode) {
    const { formal, code, arity } = validated;
    this.unconfirmed = new Set(code.branches.keys());
    this.tracer = new Tracer(formal, code, arity);
  }

  /** Goes through the runs while branches are left. Gives the first with which the model disagrees. */
  cover(runs: readonly Execution[]): Execution | undefined {
    const { tracer, unconfirmed, validated } = this;
    for (const run of runs) {
      if (unconfirmed.size === 0 || tracer.calls > CALLS_IN_ALL) break;
      if (run.ending === 'unfinished') continue;
      const taken = tracer.branchesOf(run, CALLS_PER_TRACE).filter((one) => unconfirmed.has(one));
      const agreement = taken.length > 0 ? validated.compare(run) : 'unknown';
      if (agreement === 'disagrees') return run;
      this.confirm(taken, agreement);
    }
    return undefined;
  }

  /** For the run of a solver's input. */
  record(run: Execution, agreement: Agreement): void {
    if (this.unconfirmed.size === 0) return;
    this.tracer.forget();
    this.confirm(this.tracer.branchesOf(run, CALLS_IF_RARE), agreement);
  }

  /**
   * Most branches that no call takes are dead, so the first goal is any of them. Once that has had
   * an input, each is a goal of its own.
   */
  unconfirmedAfter(tried: readonly (readonly number[])[]): UnconfirmedBranches | null {
    const { unconfirmed, failed } = this;
    const { formal, code } = this.validated;
    for (const [only, other] of tried) if (other === undefined) failed.add(only);
    const isUnmodelled = (branch: number): boolean => code.branches[branch].isUnmodelled;
    const modelled = [...unconfirmed].filter((one) => !isUnmodelled(one));
    // While no call has been unmodelled, the proof that none can be asks for such an input anyway.
    const hasMetUnmodelled = code.branches.some(
      (one, i) => one.isUnmodelled && !unconfirmed.has(i),
    );
    const unmodelled = hasMetUnmodelled ? [...unconfirmed].filter(isUnmodelled) : [];
    const sets = [modelled, unmodelled].flatMap((all) => {
      const open = all.filter((one) => !failed.has(one));
      const isApart = tried.some((set) => set.length > 1 && set.some((one) => open.includes(one)));
      const single = isApart ? open.slice(0, MOST_GOALS) : [];
      return [...single.map((one) => [one]), open.slice(single.length)].filter(
        (set) => set.length > 0,
      );
    });
    if (modelled.length + sets.length === 0) return null;
    const { text, terms } = code.reaching([modelled, ...sets].map((set) => new Set(set)));
    const range = inSafeRange(formal.model);
    const goalFor = (term: string, isOutside = false): string =>
      `(and ${range} ${term} ${isOutside || !code.gap ? 'true' : `(not ${code.gap})`})`;
    return {
      source: formal.withoutQueries(text),
      term: modelled.length > 0 ? goalFor(terms[0]) : undefined,
      goals: sets.map((branches, i) => ({
        term: goalFor(terms[i + 1], isUnmodelled(branches[0])),
        branches,
        isUnmodelled: isUnmodelled(branches[0]),
      })),
      hasFailures: modelled.some((one) => failed.has(one)),
    };
  }

  /** An unmodelled call has been run, but says nothing of the branches on its way there. */
  private confirm(taken: readonly number[], agreement: Agreement): void {
    const { branches } = this.validated.code;
    for (const branch of taken)
      if (agreement === (branches[branch].isUnmodelled ? 'unmodelled' : 'agrees'))
        this.unconfirmed.delete(branch);
  }
}
