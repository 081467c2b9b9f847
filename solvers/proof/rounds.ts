import {
  bySimplicity,
  type Dataflow,
  isLibraryList,
  isRecursive,
  type Term,
} from '../../language/index.js';
import { type Fuel, OutOfFuel } from '../../sygus-templates/fuel.js';
import { claimOf } from '../../sygus-templates/induction/claim.js';
import type { Lemmas } from './lemmas.js';
import type { LoopProver } from './loops/loop-prover.js';

/** How many times its equal share of the effort a property may take. */
const HEAD_START = 1.8;

export interface Means {
  readonly loops: LoopProver;
  readonly lemmas: Lemmas;
  readonly fuel: Fuel;
  readonly dataflow: Dataflow;
  /** Grows by `record`, and by what `byInduction` and `together` prove. */
  readonly proved: ReadonlySet<Term>;
  record(property: Term): void;
  byInduction(property: Term): void;
  together(properties: readonly Term[]): void;
  unfolds(property: Term): boolean;
}

/** Every property gets the likeliest kind of proof before any gets the next. */
export function proveInRounds(properties: readonly Term[], means: Means): void {
  const { loops, lemmas, fuel, proved, record } = means;
  const open = (): Term[] => properties.filter((property) => !proved.has(property));
  const each = (attempt: (property: Term) => void): void => {
    const waiting = open().sort(bySimplicity);
    for (const [i, property] of waiting.entries()) {
      // One that is hard leaves some effort for those after it.
      const share = Math.min(1, HEAD_START / (waiting.length - i));
      fuel.within(fuel.left * share, () => unlessExhausted(() => attempt(property)));
    }
  };
  const byIndex = (others?: readonly Term[]) => (property: Term) => {
    lemmas.ofKnownShapes(property, loops);
    if (loops.proves(property, others ? [...proved] : [], others)) record(property);
  };
  const byUnfolding = (property: Term): void => {
    if (means.unfolds(property)) record(property);
  };
  const byCalls = (property: Term): void => {
    const claim = claimOf(property, means.dataflow);
    const value = claim.equations.at(0)?.value;
    if (value?.kind !== 'call' || !isRecursive(value.definition) || !isLibraryList(value.sort))
      return;
    lemmas.ofKnownShapes(property, loops);
    if (!loops.provesOfCalls(claim)) return;
    record(property);
    loops.learn({ ...claim, trigger: [value] });
  };

  // One property of a recursion may rest on another.
  for (let known = -1; !loops.hasLoops && known < proved.size; ) {
    known = proved.size;
    each(byCalls);
  }
  if (loops.hasLoops) {
    if (!loops.walksLists) each(byUnfolding);
    loops.prepare();
    each(byIndex());
  }
  if (!loops.walksLists) {
    each(means.byInduction);
    if (!loops.hasLoops) each(byIndex());
    fuel.within(fuel.left / 2, () => means.together(open()));
  }
  each(loops.hasLoops ? byIndex(properties) : byUnfolding);
}

export function unlessExhausted(work: () => void): void {
  try {
    work();
  } catch (error) {
    if (!(error instanceof OutOfFuel)) throw error;
  }
}
