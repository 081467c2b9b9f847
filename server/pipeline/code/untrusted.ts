// A proof about the model is one about the function only if it also holds, whatever is returned,
// of the inputs that the model does not cover, and of those on which it has not been validated.
import type { Bounds } from '../../../language/result.js';
import { heldIn, holds } from '../conclusion.js';
import type { ProofList } from '../solvers/prove.js';
import {
  discharge,
  examplesIn,
  type InputObligation,
  MODEST_SHARE,
  type ProofContext,
  type Statuses,
} from './obligations.js';

/** Some inputs of which the model cannot be trusted. */
export interface UntrustedInputs {
  /** The model's declarations, and a term over them that is true of these inputs. */
  readonly source: string;
  readonly term: string;
  /** Present if there is known to be no such input within these bounds. */
  readonly emptyWithin?: Bounds;
}

interface Extension {
  /** Within which the candidates that are now only bounded hold of the inputs. */
  readonly bounds: Bounds | null;
  /** Whether there is no such input, at least within the bounds. */
  readonly isEmpty: boolean;
  /** Some of the inputs, for the reader to run. */
  readonly examples: readonly unknown[];
}

const UNASKED: ProofList<unknown> = { statuses: [], bounds: null, exact: null };

/** Weakens the status of each candidate to what can be shown of it on these inputs. */
export async function extendTo(
  { source, term: condition, emptyWithin }: UntrustedInputs,
  cause: 'unmodelled' | 'branch',
  statuses: Statuses,
  context: ProofContext,
): Promise<Extension> {
  const held = heldIn(statuses);
  if (held.length === 0) return { bounds: null, isEmpty: true, examples: [] };
  // No induction here can lift what is only bounded in the model.
  const isBounded = held.every((candidate) => statuses.get(candidate)?.kind === 'bounded');
  const attempt = (all: readonly InputObligation[], hasInduction: boolean, isModest?: boolean) =>
    discharge(source, all, { hasInduction, deepeningShare: isModest ? MODEST_SHARE : 1 }, context);
  const prove = async (all: readonly InputObligation[]) => {
    const quick = isBounded ? await attempt(all, false, true) : undefined;
    const isSettled = quick?.statuses.every(({ kind }) => kind !== 'unknown');
    return quick && isSettled ? quick : attempt(all, true, context.isModest);
  };
  const lift = async (bounds: Bounds): Promise<ProofList<unknown>> => {
    const lifted = isBounded ? undefined : await attempt([{ condition }], true, true);
    const isSettled = lifted?.statuses.every(({ kind }) => kind === 'proved' || kind === 'refuted');
    return lifted && isSettled ? lifted : { statuses: [{ kind: 'bounded' }], bounds, exact: null };
  };

  // A driver's candidates speak of different inputs, so a hard one must not weaken the others.
  const emptiness = context.operation.isDriver
    ? UNASKED
    : await (emptyWithin ? lift(emptyWithin) : prove([{ condition }]));
  const isEmpty = holds(emptiness.statuses[0]);
  const goals = held.map(
    ({ smtlib, conditions: { ifUnconfirmed, ifUnmodelled } = {} }) =>
      (cause === 'branch' ? ifUnconfirmed : undefined) ?? ifUnmodelled ?? smtlib,
  );
  const proofs = isEmpty ? emptiness : await prove(goals.map((goal) => ({ condition, goal })));
  const kinds = held.map((_, i) => proofs.statuses[isEmpty ? 0 : i].kind);
  for (const [i, candidate] of held.entries()) {
    if (kinds[i] === 'bounded') statuses.set(candidate, { kind: 'bounded' });
    else if (kinds[i] !== 'proved') statuses.set(candidate, { kind: 'unproved', cause });
  }
  return {
    bounds: kinds.includes('bounded') ? proofs.bounds : null,
    isEmpty,
    examples: [...examplesIn(emptiness), ...examplesIn(proofs)],
  };
}
