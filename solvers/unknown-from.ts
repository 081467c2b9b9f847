import { TooLarge } from '../sygus-templates/circuit/gate.js';
import { OutOfFuel } from '../sygus-templates/fuel.js';
import { Inexpressible } from '../sygus-templates/synthesis/scalar-grammar.js';
import { type Unknown, unknown } from './solver.js';

/** The answer to a question whose text could not be written. Other errors are thrown again. */
export function unknownFrom(error: unknown): Unknown {
  if (error instanceof TooLarge) return unknown(error.message, 'memory');
  if (error instanceof Inexpressible || error instanceof OutOfFuel) return unknown(error.message);
  throw error;
}
