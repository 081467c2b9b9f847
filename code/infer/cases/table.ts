import type { Falsifier } from '../falsifier.js';
import { type Oracle, returns } from '../oracle.js';
import type { Expression } from '../vocabulary/expression.js';
import { isShort, pathsOf } from './paths.js';
import { hasScript } from './scripts.js';
import { isKnown } from './symbolic.js';
import { CaseWriter } from './writer.js';

const MOST_LINES = 16;
const MOST_LONG_CASES = 4;
const MOST_REPAIRS = 2;
const NO_TABLE: CaseTable = { lines: [], isComplete: false };

export interface CaseTable {
  /** Each is true of all calls, and is met by some. */
  readonly lines: readonly Expression[];
  /** Whether they give the whole result of every call. */
  readonly isComplete: boolean;
}

/** The result by the code's own cases, as far as calls bear them out. Only a few may be long. */
export function caseTableOf(oracle: Oracle, falsifier: Falsifier, allowsLong = false): CaseTable {
  const result = oracle.scope.outputs.find(({ name }) => name === 'result');
  const returned = result && oracle.sourceHints.returned?.();
  if (!result || !returned) return NO_TABLE;
  const paths = pathsOf(returned, result.shape.kind === 'boolean');
  const isLong = () =>
    paths.length <= MOST_LONG_CASES &&
    isKnown(returned) &&
    paths.some(({ value }) => !isShort(value));
  if (allowsLong && !isLong()) return NO_TABLE;
  const seeded = (oracle.seeded ?? []).filter(returns).map(({ row }) => row);
  for (let repairs = 0; ; repairs++) {
    const calls = [...falsifier.calls, ...seeded];
    const writer = new CaseWriter(oracle, calls, result, allowsLong);
    const cases = paths.map((path) => writer.caseOf(path));
    const lines = cases.flatMap((one) => one.lines);
    // Words may lack a value on a rare call. The falsifier keeps it, so the next table minds that.
    const sound = lines.filter((line) => hasScript(line) || !falsifier.thoroughly(line));
    if (sound.length < lines.length && repairs < MOST_REPAIRS) continue;
    const covered = new Set(cases.flatMap(({ rows, isWhole }) => (isWhole ? rows : [])));
    const isComplete =
      lines.length > 0 &&
      lines.length === Math.min(sound.length, MOST_LINES) &&
      oracle.scope.outputs.length === 1 &&
      calls.every((row) => covered.has(row));
    return { lines: isComplete ? lines : [...writer.rangeOf(returned), ...sound], isComplete };
  }
}
