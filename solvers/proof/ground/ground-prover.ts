import type { Problem } from '../../../language/index.js';
import type { Claim } from '../../../sygus-templates/induction/claim.js';
import type { Theory } from '../../../sygus-templates/induction/theory.js';
import type { Z3 } from '../../checker/z3.js';
import { Budget, GENEROUS } from '../budget.js';
import type { Termination } from '../termination.js';
import { ContainerProver } from './container-prover.js';
import { isAboutDistance } from './distance.js';
import { DistanceProver } from './distance-prover.js';
import { areGround, termsOf } from './functions.js';
import { GroundLemmas } from './ground-lemmas.js';

/**
 * The proofs without quantifiers. They have a budget of their own, and each starts only on the
 * claims that it suits. The claims' functions must have been shown to terminate.
 */
export class GroundProver {
  private readonly distances: DistanceProver;
  private readonly containers?: ContainerProver;

  constructor(problem: Problem, plain: Theory, termination: Termination, z3: Z3) {
    const lemmas = new GroundLemmas(plain, termination, new Budget(z3, GENEROUS));
    this.distances = new DistanceProver(lemmas);
    const generated = problem.generated.filter(({ variable }) =>
      problem.variables.includes(variable),
    );
    if (generated.length > 0 && areGround(generated.map(({ build }) => build.body)))
      this.containers = new ContainerProver(lemmas, generated);
  }

  /** `facts` are proved claims with the same variables, and `record` adds to them. */
  proveOfDistances(
    claims: readonly Claim[],
    facts: readonly Claim[],
    record: (claim: Claim) => void,
  ): void {
    const suited = claims.filter(isAboutDistance);
    if (suited.length > 0) this.distances.prove(suited, facts, record);
  }

  /** The claim has the generated values as inputs. It is proved only of those that can be built. */
  provesOfContainers(claim: Claim): boolean {
    return (
      this.containers !== undefined && areGround(termsOf(claim)) && this.containers.proves(claim)
    );
  }
}
