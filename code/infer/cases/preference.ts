// Chooses between the code's own cases and what the search has found. `allowed` are the wrong
// outputs that the latter lets through.
import { spread } from '../../../search/lists.js';
import { evaluate, type Row } from '../vocabulary/evaluate.js';
import { type Expression, isUseOf } from '../vocabulary/expression.js';
import { showText } from '../vocabulary/print/text.js';
import { W } from '../vocabulary/table.js';
import { lengthOf } from './print.js';
import { hasScript } from './scripts.js';

const MOST_PARTS = 8;
const TRIED_ROWS = 150;
/** In characters. One case among many is not worth as much reading as a whole table is. */
const LONGEST_PART = 150;

/** Of a complete table. A sample of wrong outputs can miss a row of it, so it gives way only to a shorter contract. */
export function betterOf(lines: Expression[], found: Expression[], allowed: readonly Row[]) {
  const isShorter = lines.length <= 2 || lines.some(hasScript) || !found.some(isGuarded);
  return allowed.length === 0 && found.length > 0 && isShorter ? found : lines;
}

/** Of a partial table: those of its lines that say something more, or as much in fewer lines. */
export function addingCases(
  lines: Expression[],
  allowed: readonly Row[],
  isBriefer: (line: Expression) => boolean,
) {
  const rows = spread(allowed, TRIED_ROWS);
  const adds = (line: Expression) => rows.some((row) => evaluate(line, row) === false);
  return lines
    .filter((line) => lengthOf(showText(line)) <= LONGEST_PART && (adds(line) || isBriefer(line)))
    .slice(0, MOST_PARTS);
}

/** Whether it gives the value or the contents of a whole output, for all calls. */
export function isDefinition(property: Expression): boolean {
  const isEquation = isUseOf(property, W.equal, W.near, W.iff, W.permutation);
  return isEquation && property.args[0].kind === 'name';
}

function isGuarded(property: Expression): boolean {
  return isUseOf(property, W.implies);
}
