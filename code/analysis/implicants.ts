// When does a call end in some way? The answer is a list of conditions on the arguments.
import { ProblemError } from '../../language/index.js';
import { Falsifier } from '../infer/falsifier.js';
import type { Event } from '../infer/guards/conditions.js';
import { conditionsIn } from '../infer/guards/implicants.js';
import type { Execution } from '../infer/oracle.js';
import type { Analysis } from './analysis.js';
import { claimOf, type ExecutableClaim, readClaim, readCondition } from './claims/claim.js';
import { RealRuns } from './oracles/real-runs.js';
import type { Proposal } from './proposal.js';
import type { CodeProposer } from './proposer.js';

const THROWS = 'throws';
const ONLY_ENDING = 'The conditions speak of the calls that end, without running out of stack.';

/** The model's queries hold of the calls that return. Each other call is in its `stops`. */
export class ImplicantSearch {
  private readonly analysis: Analysis;
  /** Absent if the question is when the call throws. */
  private readonly outcome?: ExecutableClaim;
  private readonly event: Event;
  /** What holds of a call that returns, if it ends so. Absent if the logic cannot say that. */
  private readonly goal?: string;

  /** The input's `when` is `throws`, or a property in any form that `readClaim` takes. */
  constructor(private readonly proposer: CodeProposer) {
    const { analysis } = proposer;
    const { when = THROWS } = analysis.operation.input;
    this.analysis = analysis;
    this.outcome = when.trim() === THROWS ? undefined : readEnding(when, analysis);
    this.event = remembered(this.outcome ? returning(this.outcome, analysis) : throwing(analysis));
    this.goal = this.outcome ? this.outcome.candidate.smtlib : 'false';
  }

  /**
   * The conditions under which the call ends so. Then, unless a real call says otherwise, their
   * converse: one candidate, which says that no other call does.
   */
  async propose(): Promise<Proposal[]> {
    const { proposer, analysis, outcome, event, goal } = this;
    const contract = outcome ? await proposer.postconditions() : [];
    const conditions = proposer.search
      .implicants(event, conditionsIn(contract, outcome?.expression))
      .map((one) => claimOf(one, analysis));
    const isMissed = (run: Execution) =>
      event(run) === true && conditions.every((one) => one.isFalseOf(run));
    const missed = proposer.search.falsifier.first(isMissed);
    const proposal = {
      ...this.proposalOf(conditions.map((one) => this.implicant(one))),
      findings: analysis.runner?.findings() ?? [],
    };
    if (missed) {
      const { call, outcome: end } = analysis.refutationBy(missed, isMissed);
      const lack = `No short condition covers ${conditions.length > 0 ? 'every such' : 'this'} call`;
      return [{ ...proposal, warnings: [`${lack}: ${call} ${end}.`] }];
    }
    const terms = conditions.map(({ candidate }) => candidate.smtlib);
    const any = `(or false false ${terms.join(' ')})`;
    const otherwise =
      outcome && analysis.formal?.ifUnmodelled({ ...outcome.candidate, smtlib: `(not ${goal})` });
    const candidate = {
      text: 'no other call ends so',
      ...(goal && !terms.includes(undefined) && { smtlib: `(or (not ${goal}) ${any})` }),
      conditions: {
        instance: 'true',
        ifUnmodelled: otherwise ? `(or ${otherwise} ${any})` : any,
        ...(!outcome && { onReturn: 'true' }),
      },
    };
    const converse = { candidate, isFalseOf: isMissed, isOfAnyEnding: true };
    return [proposal, proposer.proposalOf([converse], outcome ? 'gap' : 'stops')];
  }

  /** One of the user's conditions, with its refutation if runs give one. */
  examine(text: string): Proposal {
    const { analysis, event } = this;
    const condition = readCondition(text, analysis);
    const claim = this.implicant(condition);
    const falsifier = new Falsifier(analysis.oracle);
    const near =
      condition.expression && falsifier.within(condition.expression, (one) => event(one) === false);
    const run = near && claim.isFalseOf(near) ? near : falsifier.first(claim.isFalseOf);
    const refutation = run && analysis.refutationBy(run, claim.isFalseOf);
    return this.proposalOf([{ ...claim, candidate: { ...claim.candidate, refutation } }]);
  }

  private implicant({ candidate, isFalseOf }: ExecutableClaim): ExecutableClaim {
    const { goal, event } = this;
    const never = `(not ${candidate.smtlib})`;
    const conditions = {
      onReturn: `(or ${never} ${goal})`,
      ifUnmodelled: never,
      instance: candidate.smtlib,
    };
    return {
      candidate: {
        ...candidate,
        isPrecondition: false,
        ...(goal ? { conditions } : { smtlib: undefined }),
      },
      isFalseOf: (run) => !isFalseOf(run) && event(run) === false,
      isOfAnyEnding: true,
    };
  }

  private proposalOf(implicants: readonly ExecutableClaim[]): Proposal {
    const proposal = this.proposer.proposalOf(implicants, this.outcome ? 'stops' : 'gap');
    const own = this.outcome?.candidate.assumptions ?? [];
    return {
      ...proposal,
      assumptions: [...proposal.assumptions, ...own, ONLY_ENDING],
      warnings: [],
    };
  }
}

function readEnding(text: string, analysis: Analysis): ExecutableClaim {
  try {
    return readClaim(text, analysis);
  } catch (error) {
    if (!(error instanceof ProblemError) || error.place?.file !== 'property') throw error;
    throw new ProblemError(error.code, error.message, { ...error.place, file: 'when' });
  }
}

/** A call that returns `undefined` or `NaN` against its type is one that a user may ask about. */
function returning({ candidate, isFalseOf }: ExecutableClaim, { oracle }: Analysis): Event {
  return (run) => {
    if (run.ending === 'unfinished') return undefined;
    if (run.ending === 'returned') return !isFalseOf(run);
    if (run.ending === 'threw' || !(oracle instanceof RealRuns) || !candidate.typescript)
      return false;
    return oracle.runner.verdicts([candidate.typescript], oracle.callOf(run.row))[0] === 'true';
  };
}

function throwing({ runner }: Analysis): Event {
  if (!runner) throw new ProblemError('unsupported', 'to see when it throws, the code must be run');
  return ({ ending }) => (ending === 'unfinished' ? undefined : ending === 'threw');
}

function remembered(event: Event): Event {
  const known = new WeakMap<Execution, boolean | undefined>();
  return (run) => {
    if (!known.has(run)) known.set(run, event(run));
    return known.get(run);
  };
}
