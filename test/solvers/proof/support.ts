import { type ParsedProblem, parseProblem } from '../../../language/index.js';
import { loadZ3 } from '../../../solvers/checker/z3.js';
import { isProvedBy, Prover } from '../../../solvers/proof/prover.js';
import type { Tactic } from '../../../solvers/proof/scheduler.js';
import { Fuel } from '../../../sygus-templates/fuel.js';
import { listing } from '../../support/listing.js';

export const z3 = await loadZ3();

/** Those of the properties that are proved of `o = call`, with the lists `a`, `b` and the integer `n`. */
export function proved(
  definitions: string,
  sort: string,
  call: string,
  properties: readonly string[],
) {
  const problem = parseProblem({
    source: `(import contract) (set-option :may-diverge true) ${definitions}
      (declare-var a IntList) (declare-var b IntList) (declare-var n Int) (declare-var m Int)
      (declare-var o ${sort}) (query (= o ${call})) ${listing()}`,
  });
  return provedOf(problem, properties, 2_000_000);
}

export function provedOf(
  problem: ParsedProblem,
  properties: readonly string[],
  steps = Infinity,
  tactics?: readonly Tactic[],
) {
  z3.reset();
  z3.fuel = new Fuel(steps);
  const terms = properties.map(problem.parseProperty);
  const theorems = new Prover(problem, z3, tactics).prove(terms);
  return properties.filter((_, i) => isProvedBy(theorems, terms[i]));
}

/** 1,000, in a form from which no sampler reads it. */
export const FAR = '(* 2 2 2 5 5 5)';
