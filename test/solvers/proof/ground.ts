import { readFileSync } from 'node:fs';
import { expect } from 'vitest';
import { dataflowOf, parseProblem } from '../../../language/index.js';
import { Budget } from '../../../solvers/proof/budget.js';
import { termsOf } from '../../../solvers/proof/ground/functions.js';
import { GroundProver } from '../../../solvers/proof/ground/ground-prover.js';
import { Termination } from '../../../solvers/proof/termination.js';
import { type Claim, claimOf } from '../../../sygus-templates/induction/claim.js';
import { Theory } from '../../../sygus-templates/induction/theory.js';
import { GRAMMAR } from '../../language/support.js';
import { z3 } from './support.js';

export const definition = (name: string) => readFileSync(`benchmarks/definitions/${name}`, 'utf8');

/**
 * Those of the properties that are proved without quantifiers, for a problem without assumptions.
 * The other kinds of proof are left out, as they would spend their whole budget on each false claim.
 */
export function provedOnGround(source: string, properties: readonly string[]) {
  const problem = parseProblem({ source: source + GRAMMAR }, definition);
  const dataflow = dataflowOf({ ...problem, assumptions: [] });
  const claims = properties.map((text) => claimOf(problem.parseProperty(text), dataflow));
  z3.reset();
  const theory = new Theory();
  const termination = new Termination(theory, new Budget(z3));
  expect(termination.coversAll([...problem.assumptions, ...claims.flatMap(termsOf)])).toBe(true);
  const prover = new GroundProver(problem, theory, termination, z3);
  const facts: Claim[] = [];
  prover.proveOfDistances(claims, facts, (claim) => facts.push(claim));
  return properties.filter(
    (_, i) => facts.includes(claims[i]) || prover.provesOfContainers(claims[i]),
  );
}
