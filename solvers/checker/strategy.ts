import type { Derivation } from '../../language/index.js';
import type {
  Improvement,
  PrecisionQuestion,
  SynthesisQuestion,
} from '../../sygus-templates/questions.js';
import type { Answer } from '../solver.js';

/** One way to answer the two primitives that search the grammar. Unknown passes to the next. */
export interface Strategy {
  synthesize(question: SynthesisQuestion): Answer<Derivation>;
  checkPrecision(question: PrecisionQuestion): Answer<Improvement>;
}
