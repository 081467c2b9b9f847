import type { Example, Term } from '../../../language/index.js';
import { reachedFrom, unknownsOf } from '../../../sygus-templates/circuit/gate.js';
import { printGetValue, readModel } from '../../../sygus-templates/circuit/model.js';
import { printDeclarations, printGate } from '../../../sygus-templates/circuit/print.js';
import { boundsOf } from '../../../sygus-templates/examples/bounds.js';
import type { Encoding } from '../../../sygus-templates/examples/encoding.js';
import { attemptsFor } from '../../checker/z3/commands.js';
import type { Z3 } from '../../checker/z3.js';

/** What decides the obligations. A theorem is only as good as its `unsat`. */
export type ProofSolver = Pick<Z3, 'check'>;

/** SMT-LIB that z3 found unsatisfiable. */
export interface Obligation {
  readonly script: string;
  /** The positions of the named assertions that this took. The others are no part of the proof. */
  readonly core: readonly number[];
}

/** How far z3 may go: in instances of quantifiers, in generations of them, and in its own steps. */
export interface ProofLimits {
  readonly instances: number;
  readonly generations: number;
  readonly effort: number;
  /** Hermite's cuts take long, and count as few steps. */
  readonly avoidsCuts?: boolean;
}

/** All the say that a rule's caller has in how z3 is asked. */
export interface Allowance {
  readonly limits: ProofLimits;
  record?(isRefuted: boolean): void;
}

/** A product or a quotient of two names. z3's steps are then slow ones. */
const NONLINEAR = /\((\*|div) [a-z]\w* [a-z]\w*\)/;
const NONLINEAR_SLOWDOWN = 3;

export function refute(
  z3: ProofSolver,
  script: string,
  allowance: Allowance,
  withCore: boolean,
): Obligation | undefined {
  const { instances, generations, effort, avoidsCuts } = allowance.limits;
  const limits = `:qi.max_instances ${instances} :qi.eager_threshold ${generations} :qi.lazy_threshold ${generations}`;
  const tuning = avoidsCuts ? ':arith.enable_hnf false' : '';
  // Only triggers instantiate quantifiers, so a failed proof ends soon instead of seeking a model.
  const command = `(check-sat-using (using-params smt :auto_config false :mbqi false ${limits} ${tuning}))`;
  const slowness = NONLINEAR.test(script) ? NONLINEAR_SLOWDOWN : 1;
  const { verdict, output } = z3.check(script, { command, effort, slowness, withCore });
  const isRefuted = verdict === 'unsat' && (!withCore || /^\([\sn\d]*\)\s*$/.test(output));
  allowance.record?.(isRefuted);
  return isRefuted ? { script, core: (output.match(/\d+/g) ?? []).map(Number) } : undefined;
}

/** Refutes that the property rejects a positive example, if the circuit has all of those. */
export function decideExactly(
  z3: ProofSolver,
  encoding: Encoding,
  property: Term,
): { obligations?: Obligation[]; counterexample?: Example } {
  const { problem, circuit, fuel, hidden } = encoding;
  if (Object.keys(boundsOf(problem, [property])).length > 0) return {};
  const { positive } = encoding;
  const goal = circuit.withOrder(circuit.and(positive.constraint, positive.rejects(property)));
  if (goal === circuit.false) return { obligations: [] };
  // The marker stands for a quantifier over the hidden values, which one query cannot settle.
  if (hidden?.marker && reachedFrom([goal]).has(hidden.marker)) return {};
  const unknowns = unknownsOf([goal]);
  const script = `${printDeclarations(unknowns)}(assert ${printGate(goal)})\n`;
  const whenSat = printGetValue(unknowns);
  for (const attempt of attemptsFor(goal, fuel.left, fuel.isLimited)) {
    const { verdict, output } = z3.check(script, { ...attempt, whenSat });
    if (verdict === 'unsat') return { obligations: [{ script, core: [] }] };
    const model = verdict === 'sat' ? readModel(output, unknowns) : undefined;
    if (model) return { counterexample: positive.decode(model) };
  }
  return {};
}
