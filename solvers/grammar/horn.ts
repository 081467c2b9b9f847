import type { Encoding } from '../../sygus-templates/examples/encoding.js';
import type { PrecisionQuestion, SynthesisQuestion } from '../../sygus-templates/questions.js';
import { hornClauses } from '../../sygus-templates/synthesis/horn.js';
import type { Decider } from '../checker/decider.js';
import type { Z3 } from '../checker/z3.js';
import { NONE, type Unknown, unknown } from '../solver.js';
import { unknownFrom } from '../unknown-from.js';
import type { Strategy } from './strategy.js';

/** The clauses are small, and z3 solves them sooner as they are than inlined or sliced. */
const COMMAND =
  '(check-sat-using (using-params horn :xform.inline_eager false :xform.inline_linear false :xform.slice false))';

/** Proves that a question has no answer, if it can. It never finds one. `effort` is z3's limit. */
export function refuteByHorn(
  question: SynthesisQuestion | PrecisionQuestion,
  encoding: Encoding,
  z3: Z3,
  effort?: number,
): typeof NONE | Unknown {
  let clauses: string;
  try {
    clauses = hornClauses(encoding, question);
  } catch (error) {
    return unknownFrom(error);
  }
  const { verdict } = z3.check(clauses, { effort, command: COMMAND });
  if (verdict === 'sat') return NONE;
  if (verdict === 'unsat') return unknown('the Horn clauses show only that an answer exists');
  return unknown('z3 could not solve the Horn clauses');
}

export function hornSearch({ encoding, z3 }: Decider, effort: number): Strategy {
  const refute = (question: SynthesisQuestion | PrecisionQuestion) =>
    refuteByHorn(question, encoding, z3, effort);
  return { synthesize: refute, checkPrecision: refute };
}
