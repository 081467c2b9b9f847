import type { Execution } from '../infer/oracle.js';
import type { Unreached } from './draft.js';
import { CALLS_IF_RARE, type Comparison, type Formal } from './formal.js';
import { inSafeRange } from './safe-range.js';
import { Tracer } from './tracer.js';

/** The calls of definitions that one trace may take, and all those of the first trials together. */
const CALLS_PER_TRACE = 4000;
const CALLS_IN_ALL = 250_000;
/** The most branches that a solver is asked about one by one. */
const MOST_GOALS = 24;

/** Which branches of a model have been confirmed: a real call took them, and the model agreed. */
export class BranchCoverage {
  private readonly unreached: Set<number>;
  /** Those for which a solver's input could not be run or compared. */
  private readonly failed = new Set<number>();
  private readonly tracer: Tracer;

  constructor(private readonly formal: Formal) {
    this.unreached = new Set(formal.model.branches.keys());
    this.tracer = new Tracer(formal);
  }

  /** Goes through the trials while branches are left. Gives the first with which the model disagrees. */
  cover(trials: readonly Execution[]): Execution | undefined {
    const { tracer, unreached, formal } = this;
    for (const trial of trials) {
      if (unreached.size === 0 || tracer.calls > CALLS_IN_ALL) break;
      if (trial.ending === 'unfinished') continue;
      const taken = tracer.branchesOf(trial, CALLS_PER_TRACE).filter((one) => unreached.has(one));
      const comparison = taken.length > 0 ? formal.compare(trial) : 'unknown';
      if (comparison === 'disagrees') return trial;
      this.confirm(taken, comparison);
    }
    return undefined;
  }

  /** For the run of a solver's input. */
  record(trial: Execution, comparison: Comparison): void {
    if (this.unreached.size === 0) return;
    this.tracer.forget();
    this.confirm(this.tracer.branchesOf(trial, CALLS_IF_RARE), comparison);
  }

  /**
   * Most branches that no call takes are dead, so the first goal is any of them. Once that has had
   * an input, each is a goal of its own.
   */
  unreachedAfter(tried: readonly (readonly number[])[]): Unreached | undefined {
    const { formal, unreached, failed } = this;
    const { model } = formal;
    for (const [only, other] of tried) if (other === undefined) failed.add(only);
    const isUnmodelled = (branch: number): boolean => model.branches[branch].isUnmodelled;
    const modelled = [...unreached].filter((one) => !isUnmodelled(one));
    // While no call has come to any gap, the proof that there is none asks for such an input anyway.
    const hasMetGap = model.branches.some((one, i) => one.isUnmodelled && !unreached.has(i));
    const unmodelled = hasMetGap ? [...unreached].filter(isUnmodelled) : [];
    const sets = [modelled, unmodelled].flatMap((all) => {
      const open = all.filter((one) => !failed.has(one));
      const isApart = tried.some((set) => set.length > 1 && set.some((one) => open.includes(one)));
      const single = isApart ? open.slice(0, MOST_GOALS) : [];
      return [...single.map((one) => [one]), open.slice(single.length)].filter(
        (set) => set.length > 0,
      );
    });
    if (modelled.length + sets.length === 0) return undefined;
    const { text, terms } = model.reaching([modelled, ...sets].map((set) => new Set(set)));
    const range = inSafeRange(model);
    const goalFor = (term: string, isInGap = false): string =>
      `(and ${range} ${term} ${isInGap || !model.gap ? 'true' : `(not ${model.gap})`})`;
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

  /** A call in a gap has been run, but says nothing of the branches on its way there. */
  private confirm(taken: readonly number[], comparison: Comparison): void {
    const { branches } = this.formal.model;
    for (const branch of taken)
      if (comparison === (branches[branch].isUnmodelled ? 'unmodelled' : 'agrees'))
        this.unreached.delete(branch);
  }
}
