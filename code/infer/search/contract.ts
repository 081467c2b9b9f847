import { synthesizeAllProperties } from '../../../server/orchestrator/synthesize-all.js';
import type { Expression } from '../vocabulary/expression.js';
import { Attack } from './attack.js';
import type { Candidate } from './candidates.js';
import { Conditions, type Event } from './conditions.js';
import { Hints } from './hints.js';
import { merged, polished } from './merge.js';
import { Miner, type Policy } from './miner.js';
import type { Specimen, Trial } from './specimen.js';
import { isVacuous } from './vacuity.js';

/** The search for one function's contract. It can be asked again after a run has been added. */
export class ContractSearch {
  readonly attack: Attack;
  private readonly conditions: Conditions;
  private readonly miner: Miner;

  constructor(
    private readonly specimen: Specimen,
    seed: number,
  ) {
    const hints = new Hints(specimen.scope, specimen.clues);
    this.attack = new Attack(specimen);
    this.conditions = new Conditions(specimen, hints, this.attack);
    this.miner = new Miner(specimen, hints, this.attack, seed);
  }

  /** Takes in a run that refutes something which had been chosen. */
  learn(trial: Trial): void {
    this.attack.add(trial);
    this.conditions.learn([trial]);
    if (trial.ending === 'returned') this.miner.learn(trial.row);
  }

  /** Whether calls alone are too little to go by. */
  needsProof(property: Expression): boolean {
    return this.miner.needsProof(property);
  }

  /** Whether its own guard makes it true, or is met by no call. */
  isVacuous(property: Expression): boolean {
    const { specimen, attack, miner } = this;
    return isVacuous(property, {
      scope: specimen.scope,
      calls: attack.calls,
      negatives: miner.negatives.rows,
    });
  }

  preconditions(): Expression[] {
    return merged(this.conditions.preconditions());
  }

  avoiding(isOutside: (trial: Trial) => boolean): Expression[] {
    return this.conditions.avoiding(isOutside);
  }

  throwing(): Expression[] {
    return this.conditions.throwing().map(polished);
  }

  /** Conditions on the arguments under which the event happens. `more` may be parts of them. */
  implicants(event: Event, more: readonly Expression[]): Expression[] {
    return this.conditions.implicants(event, more).map(polished);
  }

  /** What is true of the outputs, with the one that says most first. */
  async postconditions(policy: Policy): Promise<Expression[]> {
    const { miner } = this;
    const extended = async (known: readonly Candidate[]): Promise<Candidate[]> => {
      const chosen = [...known];
      await synthesizeAllProperties(
        miner,
        known,
        async ({ property }) => void chosen.push(property),
      );
      return miner.tidied(chosen);
    };
    miner.policy = policy;
    const first = await extended([]);
    const chosen = miner.refine(first) ? await extended(first) : first;
    return merged(chosen.map(({ expression }) => expression)).filter((one) => !this.isVacuous(one));
  }
}
