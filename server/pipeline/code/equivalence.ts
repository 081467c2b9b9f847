// The solvers' part in a comparison: that two versions are the same, or when they are not.
import type { PairedProposals } from '../../../code/analysis/comparison/equivalence.js';
import type {
  CandidateProperty,
  OperationSpec,
  Refutation,
} from '../../../code/analysis/proposal.js';
import type { Comparison, DifferenceCondition } from '../../../language/comparison.js';
import type { Bounds, Obstacle } from '../../../language/result.js';
import { causeOf, holds, isRefuted, type ProofStatus, within } from '../conclusion.js';
import type { JobContext } from '../job.js';
import { type CodeConclusion, ModelProver } from './prover.js';

/** Each round learns a solver's counterexamples to the conditions of the one before. */
const ROUNDS = 4;

type Soundness = DifferenceCondition['soundness'];
type PairStatus = ProofStatus<Refutation>;

interface SideConditions {
  readonly bounds?: Bounds | null;
  readonly assumptions?: readonly string[];
}

/** Adds what the solvers can to a verdict from real calls. Their inputs are run, and may change it. */
export async function withProofs(
  tested: Comparison,
  operation: OperationSpec,
  job: JobContext,
): Promise<Comparison> {
  const prover = new PairProver(operation, job);
  const proof = tested.verdict === 'same' && (await proveSameness(prover));
  const comparison = proof ? await job.ask('verdict') : tested;
  const more =
    comparison.verdict === 'differs'
      ? await findConditions(prover)
      : comparison.verdict === 'same' && proof;
  if (!more) return comparison;
  const assumptions = [comparison, more].flatMap((one) => one.assumptions ?? []);
  return { ...comparison, ...more, assumptions: [...new Set(assumptions)] };
}

async function proveSameness(
  prover: PairProver,
): Promise<SideConditions & { soundness: Soundness; obstacle?: Obstacle }> {
  const paired = await prover.job.ask('sameness');
  const { unmodelledObservable } = paired;
  const conclusions = await prover.prove(paired, unmodelledObservable !== undefined);
  const [status] = weakestIn(conclusions);
  if (holds(status) && !unmodelledObservable)
    return { soundness: status.kind, ...sideConditionsOf(conclusions) };
  const obstacle = conclusions.find((one) => one.obstacle)?.obstacle;
  const text = whyUnproved(status, conclusions[0].candidates[0], unmodelledObservable);
  return { soundness: 'tested', obstacle: obstacle ?? { kind: 'unproved', text } };
}

function whyUnproved(
  status: PairStatus,
  { smtlib }: CandidateProperty,
  unmodelledObservable?: string,
): string {
  if (status.kind === 'refuted') {
    const { call, outcome } = status.counterexample;
    return `in just one version, ${call} ${outcome}`;
  }
  if (!smtlib) return 'the versions have different types';
  if (unmodelledObservable) return `a proof cannot see ${unmodelledObservable}`;
  if (status.kind === 'unproved' && status.cause === 'term')
    return 'the models differ on an input on which no real call did';
  return `the claim that nothing differs ${causeOf(status)}`;
}

async function findConditions(
  prover: PairProver,
): Promise<SideConditions & { when: DifferenceCondition[]; exact: boolean }> {
  for (let round = 1; ; round++) {
    const paired = await prover.job.ask('differences');
    if (paired.proposals.length === 0) return { when: [], exact: false };
    const conclusions = await prover.prove(paired);
    if (conclusions.some(isRefuted) && round < ROUNDS) continue;
    const statuses = weakestIn(conclusions);
    const { candidates } = conclusions[0];
    const when = candidates.flatMap(({ text, typescript }, i) => {
      const status = statuses[i];
      const soundness: Soundness = holds(status) ? status.kind : 'tested';
      return typescript && status.kind !== 'refuted' ? { text, typescript, soundness } : [];
    });
    const hasConverse = candidates.some(({ typescript }) => !typescript);
    const exact = hasConverse && !paired.unmodelledObservable && statuses.every(holds);
    return { when, exact, ...(statuses.some(holds) && sideConditionsOf(conclusions)) };
  }
}

class PairProver {
  private readonly provers;

  constructor(
    operation: OperationSpec,
    readonly job: JobContext,
  ) {
    this.provers = {
      before: new ModelProver(job, { ...operation, side: 'before' }),
      after: new ModelProver(job, { ...operation, side: 'after' }),
    };
  }

  /** If `isSearch`, only the solvers' inputs are wanted. */
  async prove({ proposals }: PairedProposals, isSearch = false): Promise<CodeConclusion[]> {
    const conclusions: CodeConclusion[] = [];
    for (const { side, proposal } of proposals) {
      const onlyBounded: readonly CandidateProperty[] = isSearch ? proposal.candidates : [];
      conclusions.push(await this.provers[side].prove(proposal, { onlyBounded }));
      // The second version cannot mend what the first has refuted.
      if ([...conclusions[0].statuses.values()].every(({ kind }) => kind === 'refuted')) break;
    }
    return conclusions;
  }
}

/** For each candidate, the weaker of its statuses. */
function weakestIn(conclusions: readonly CodeConclusion[]): PairStatus[] {
  const rank = ({ kind }: PairStatus) =>
    kind === 'refuted' ? -2 : ['bounded', 'proved'].indexOf(kind);
  const columns = conclusions.map(({ statuses }) => [...statuses.values()]);
  return columns[0].map(
    (_, i) => columns.map((all) => all[i]).sort((a, b) => rank(a) - rank(b))[0],
  );
}

function sideConditionsOf(conclusions: readonly CodeConclusion[]): SideConditions {
  const parts = conclusions.flatMap((one) => [one, ...one.candidates]);
  const isBounded = ({ statuses }: CodeConclusion) =>
    [...statuses.values()].some(({ kind }) => kind === 'bounded');
  return {
    bounds: within(...conclusions.filter(isBounded).map(({ bounds }) => bounds)),
    assumptions: [...new Set(parts.flatMap(({ assumptions = [] }) => assumptions))],
  };
}
