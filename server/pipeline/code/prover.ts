// From a proof about the model to one about the function. The function is the authority: each of a
// solver's inputs is run, and a model that disagrees with one is given up.
import {
  awaitsProof,
  type CandidateProperty,
  type OperationSpec,
  type Proposal,
  type Refutation,
} from '../../../code/analysis/proposal.js';
import { derive, type TermRule } from '../../../language/index.js';
import type { Bounds, Obstacle } from '../../../language/result.js';
import { type Conclusion, heldIn, type ProofStatus, within } from '../conclusion.js';
import type { JobContext } from '../job.js';
import { proveAll } from '../solvers/prove.js';
import { dropVacuous, spelledOut } from './bounded.js';
import { examplesIn, forReader, inSession, MODEST_EFFORT, type Statuses } from './obligations.js';
import { extendTo, type UntrustedInputs } from './untrusted.js';
import { validate } from './validation.js';

/** A contract is a handful of properties, and is wanted within seconds. */
export const USUAL_EFFORT = 0.5;

export type CodeConclusion = Proposal &
  Conclusion<Refutation> & {
    /** Whether every input within the bounds is modelled, and takes only confirmed branches. */
    readonly isCovered?: boolean;
  };

export interface ModelProofOptions {
  readonly isExactWanted?: boolean;
  readonly effort?: number;
  /** The candidates for which a proof within bounds will do. */
  readonly onlyBounded?: readonly CandidateProperty[];
  /** Whether any bounds will do, so that little effort goes into raising them. */
  readonly isModest?: boolean;
}

/** Proves the proposals about one operation, which all have the same model. */
export class ModelProver {
  /** What translation validation has left of each part: `null` if nothing, and absent until it is done. */
  private readonly unconfirmed: (UntrustedInputs | null)[] = [];

  constructor(
    readonly job: JobContext,
    readonly operation: OperationSpec,
  ) {}

  async prove(proposal: Proposal, options: ModelProofOptions = {}): Promise<CodeConclusion> {
    const { isExactWanted = false, effort = USUAL_EFFORT, onlyBounded = [], isModest } = options;
    const { job, operation } = this;
    const { candidates, model } = proposal;
    const conclusion = unproved(proposal);
    const { statuses } = conclusion;
    const listed = candidates.filter(awaitsProof);
    // Even a line that is only tested must be true of the solver's inputs for what no call has run.
    const wantsInputs = model?.hasUnreached && candidates.length > 0;
    if (!model || (listed.length === 0 && !wantsInputs)) return conclusion;
    const context = { job, operation, model, isModest };
    // The reader traces its calls during the proofs. A failure of that waits for them to end.
    const { unconfirmed } = this;
    const trace = (part: number) =>
      unconfirmed[part] === null ? null : job.ask('validate', operation, [], part);
    const tracing = trace(0);
    tracing?.catch(() => {});
    const validateOnce = async (): Promise<void> => {
      for (let part = 0; part < model.parts; part++) {
        const branches = await (part === 0 ? tracing : trace(part));
        unconfirmed[part] =
          branches && (unconfirmed[part] ?? (await validate(branches, context, part)));
      }
    };
    if (listed.length === 0) {
      await validateOnce();
      const obstacle = await this.confirm(statuses, []);
      return obstacle ? withoutModel(conclusion, obstacle) : conclusion;
    }

    const found = await inSession(model.problem, job, effort, async (session) => {
      const { problem } = session;
      const proofs = await proveAll(session, {
        properties: problem.grammar.start.rules.slice(1).map((one) => derive(one as TermRule, [])),
        mayMoveBounds: operation.input.maxSize === undefined,
        isExactWanted,
        onlyBounded: onlyBounded.map((candidate) => listed.indexOf(candidate)),
        deepeningShare: isModest ? MODEST_EFFORT / effort : 1,
      });
      return { ...forReader(proofs, problem.variables), problem };
    });
    for (const [i, candidate] of listed.entries()) {
      const status = 'kind' in found ? found : found.statuses[i];
      // Only a real call refutes: the term may be false where the property is not.
      if (status.kind !== 'refuted') statuses.set(candidate, status);
    }
    if ('kind' in found) return conclusion;

    if (heldIn(statuses).length > 0 || wantsInputs) await validateOnce();
    const unmodelled = model.unmodelled && { source: model.declarations, term: model.unmodelled };
    const extensions = unmodelled
      ? [await extendTo(unmodelled, 'unmodelled', statuses, context)]
      : [];
    for (const inputs of unconfirmed)
      if (inputs) extensions.push(await extendTo(inputs, 'branch', statuses, context));

    const examples = [...examplesIn(found), ...extensions.flatMap((one) => one.examples)];
    const obstacle = await this.confirm(statuses, examples);
    if (obstacle) return withoutModel(conclusion, obstacle);

    const bounds = within(found.bounds, ...extensions.map((one) => one.bounds));
    const isWhole = await dropVacuous(statuses, bounds, context);
    if (heldIn(statuses).length === 0) return conclusion;
    const isCovered = extensions.every((one) => one.isEmpty);
    return {
      ...conclusion,
      isCovered,
      bounds: bounds && spelledOut(bounds, found.problem, model),
      exact: found.exact && !(isWhole && isCovered) ? null : found.exact,
    };
  }

  /** The conclusion under bounds that also lie within those of another. */
  async narrowed(conclusion: CodeConclusion, other: Bounds | null): Promise<CodeConclusion> {
    const { job, operation } = this;
    const { model } = conclusion;
    const bounds = within(conclusion.bounds, other);
    const statuses: Statuses = new Map(conclusion.statuses);
    const isLower = (['maxSize', 'maxDepth'] as const).some(
      (name) => bounds?.[name] !== conclusion.bounds?.[name],
    );
    if (model && isLower) await dropVacuous(statuses, bounds, { job, operation, model });
    return { ...conclusion, statuses, bounds };
  }

  /** Runs the examples, and marks what any solver's input so far refutes. Says if the model was given up. */
  private async confirm(
    statuses: Statuses,
    examples: readonly unknown[],
  ): Promise<Obstacle | undefined> {
    const candidates = [...statuses.keys()];
    const texts = candidates.map(({ text }) => text);
    const { refutations, obstacle } = await this.job.ask(
      'confirm',
      this.operation,
      texts,
      examples,
    );
    for (const [i, counterexample] of refutations.entries())
      if (counterexample && !candidates[i].refutation)
        statuses.set(candidates[i], { kind: 'refuted', counterexample });
    return obstacle;
  }
}

/** What is left once the model has been given up: the refutations, which are real calls. */
export function withoutModel(conclusion: CodeConclusion, obstacle: Obstacle): CodeConclusion {
  const statuses: Statuses = new Map(conclusion.statuses);
  for (const [candidate, { kind }] of statuses)
    if (kind !== 'refuted') statuses.set(candidate, untried(candidate));
  return { ...conclusion, statuses, bounds: null, exact: null, obstacle };
}

/** The candidates stand as tested, unless the slow tests have refuted some unknown one of them. */
export function unproved(proposal: Proposal, isFalsified = false) {
  const candidates = isFalsified ? [] : proposal.candidates;
  const statuses: Statuses = new Map(candidates.map((one) => [one, untried(one)]));
  return { ...proposal, statuses, bounds: null, exact: null };
}

function untried({
  refutation,
  isBeyondModel,
  smtlib,
}: CandidateProperty): ProofStatus<Refutation> {
  if (refutation) return { kind: 'refuted', counterexample: refutation };
  return { kind: 'unproved', cause: isBeyondModel && smtlib ? 'unmodelled' : 'term' };
}
