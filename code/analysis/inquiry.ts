// When does a call end in some way? The answer is a list of conditions on the arguments.
import { ProblemError } from '../../language/index.js';
import { Falsifier } from '../infer/falsifier.js';
import type { Event } from '../infer/guards/conditions.js';
import { conditionsIn } from '../infer/guards/implicants.js';
import type { Execution } from '../infer/oracle.js';
import { attempt } from './attempt.js';
import { type Claim, claimOf, readClaim, readCondition } from './claim.js';
import type { Draft } from './draft.js';
import type { Drafter } from './drafter.js';
import { RealRuns } from './real-runs.js';
import type { Study } from './study.js';

const THROWS = 'throws';
const ONLY_ENDING = 'The conditions speak of the calls that end, without running out of stack.';

export interface Implicants {
  /** Under each entry, the call ends so. */
  readonly conditions: Draft;
  /** Its one entry says that no other call does. Absent if a real call says otherwise. */
  readonly converse?: Draft;
}

/** The model's queries hold of the calls that return. Each other call is in its `stops`. */
export class Inquiry {
  private readonly study: Study;
  /** Absent if the question is when the call throws. */
  private readonly outcome?: Claim;
  private readonly event: Event;
  /** What holds of a call that returns, if it ends so. Absent if the logic cannot say that. */
  private readonly goal?: string;

  /** `when` is `throws`, or a property in any form that `readClaim` takes. */
  constructor(
    private readonly drafter: Drafter,
    when = THROWS,
  ) {
    const { study } = drafter;
    this.study = study;
    this.outcome = when.trim() === THROWS ? undefined : readEnding(when, study);
    this.event = remembered(this.outcome ? returning(this.outcome, study) : throwing(study));
    this.goal = this.outcome ? this.outcome.entry.smtlib : 'false';
  }

  async answer(): Promise<Implicants> {
    const { drafter, study, outcome, event, goal } = this;
    const contract = outcome ? await drafter.postconditions() : [];
    const conditions = drafter.search
      .implicants(event, conditionsIn(contract, outcome?.expression))
      .map((one) => claimOf(one, study));
    const isMissed = (trial: Execution) =>
      event(trial) === true && conditions.every((one) => one.isFalseOf(trial));
    const missed = drafter.search.falsifier.first(isMissed);
    const draft = {
      ...this.draftOf(conditions.map((one) => this.implicant(one))),
      findings: study.runner?.findings() ?? [],
    };
    if (missed) {
      const { call, outcome: end } = study.refutationBy(missed, isMissed);
      const lack = `No short condition covers ${conditions.length > 0 ? 'every such' : 'this'} call`;
      return { conditions: { ...draft, warnings: [`${lack}: ${call} ${end}.`] } };
    }
    const terms = conditions.map(({ entry }) => entry.smtlib);
    const any = `(or false false ${terms.join(' ')})`;
    const otherwise = outcome && study.formal?.inGap({ ...outcome.entry, smtlib: `(not ${goal})` });
    const entry = {
      text: 'no other call ends so',
      isPrecondition: false,
      ...(goal && !terms.includes(undefined) && { smtlib: `(or (not ${goal}) ${any})` }),
      duties: {
        instance: 'true',
        inGap: otherwise ? `(or ${otherwise} ${any})` : any,
        ...(!outcome && { onReturn: 'true' }),
      },
    };
    const converse = { entry, isFalseOf: isMissed, isOfAnyEnding: true };
    return { conditions: draft, converse: drafter.draftOf([converse], outcome ? 'gap' : 'stops') };
  }

  /** One of the user's conditions, with its refutation if runs give one. */
  examine(text: string): Draft {
    const { study, event } = this;
    const condition = readCondition(text, study);
    const claim = this.implicant(condition);
    const attack = new Falsifier(study.specimen);
    const near =
      condition.expression && attack.within(condition.expression, (one) => event(one) === false);
    const trial = near && claim.isFalseOf(near) ? near : attack.first(claim.isFalseOf);
    const refutation = trial && study.refutationBy(trial, claim.isFalseOf);
    return this.draftOf([{ ...claim, entry: { ...claim.entry, refutation } }]);
  }

  private implicant({ entry, isFalseOf }: Claim): Claim {
    const { goal, event } = this;
    const never = `(not ${entry.smtlib})`;
    const duties = { onReturn: `(or ${never} ${goal})`, inGap: never, instance: entry.smtlib };
    return {
      entry: { ...entry, isPrecondition: false, ...(goal ? { duties } : { smtlib: undefined }) },
      isFalseOf: (trial) => !isFalseOf(trial) && event(trial) === false,
      isOfAnyEnding: true,
    };
  }

  private draftOf(implicants: readonly Claim[]): Draft {
    const draft = this.drafter.draftOf(implicants, this.outcome ? 'stops' : 'gap');
    const own = this.outcome?.entry.assumptions ?? [];
    return { ...draft, assumptions: [...draft.assumptions, ...own, ONLY_ENDING], warnings: [] };
  }
}

function readEnding(text: string, study: Study): Claim {
  const claim = attempt(() => readClaim(text, study));
  if (!(claim instanceof ProblemError)) return claim;
  const { code, message, place } = claim;
  throw place?.file === 'property'
    ? new ProblemError(code, message, { ...place, file: 'when' })
    : claim;
}

/** A call that returns `undefined` or `NaN` against its type is one that a user may ask about. */
function returning({ entry, isFalseOf }: Claim, { specimen }: Study): Event {
  return (trial) => {
    if (trial.ending === 'unfinished') return undefined;
    if (trial.ending === 'returned') return !isFalseOf(trial);
    if (trial.ending === 'threw' || !(specimen instanceof RealRuns) || !entry.typescript)
      return false;
    return specimen.runner.verdicts([entry.typescript], specimen.callOf(trial.row))[0] === 'true';
  };
}

function throwing({ runner }: Study): Event {
  if (!runner) throw new ProblemError('unsupported', 'to see when it throws, the code must be run');
  return ({ ending }) => (ending === 'unfinished' ? undefined : ending === 'threw');
}

function remembered(event: Event): Event {
  const known = new WeakMap<Execution, boolean | undefined>();
  return (trial) => {
    if (!known.has(trial)) known.set(trial, event(trial));
    return known.get(trial);
  };
}
