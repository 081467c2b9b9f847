// A sort whose comparator is no order gives a result that the language leaves to the engine.
import type { Finding } from '../../../language/result.js';
import { ts } from '../../frontend/program/compiler.js';
import { type Shape, shapesIn } from '../../frontend/signature/shape.js';
import type { Fuzzer } from '../fuzzer/fuzzer.js';
import { editsOf, type Mutator } from '../sandbox/mutations.js';
import type { TracedCall } from './caller.js';
import { Mutant } from './mutants.js';

type Comparator = (a: unknown, b: unknown) => number;

const MOST_SORTS = 4;
const MOST_CALLS = 250;
/** The checks compare each pair with a few other items. */
const STEPS_FACTOR = 10;
const MARK = 'InconsistentOrder: ';

/**
 * The comparator, made to throw where it is not antisymmetric or not transitive. This runs in the
 * sandbox as its own text, so it may use nothing from outside its body.
 */
function checkedComparator(compare: Comparator | undefined, mark: string): Comparator | undefined {
  if (typeof compare !== 'function') return compare;
  const seen: unknown[] = [];
  const show = (item: unknown) =>
    `${JSON.stringify(item, (_, part) => (typeof part === 'bigint' ? `${part}n` : part))}`.replace(
      /^(.{40}).+/s,
      '$1…',
    );
  const sign = (a: unknown, b: unknown) => Math.sign(Number(compare(a, b)));
  const fail = (...pairs: [unknown, unknown][]): never => {
    const each = pairs.map(([a, b]) => `${compare(a, b)} for (${show(a)}, ${show(b)})`);
    throw `${mark}it gives ${each.slice(0, -1).join(', ')} and ${each.at(-1)}`;
  };
  return (a, b) => {
    const [forth, back] = [sign(a, b), sign(b, a)];
    // The order of one value and itself cannot be seen, and `NaN` comes of a malformed input.
    if (a === b || Number.isNaN(forth + back)) return compare(a, b);
    if (forth + back !== 0) fail([a, b], [b, a]);
    for (const c of seen) {
      if (c === a || c === b) continue;
      const [next, whole] = [sign(b, c), sign(a, c)];
      if (forth * next >= 0 && Math.abs(whole - Math.sign(forth + next)) > 0)
        fail([a, b], [b, c], [a, c]);
    }
    for (const item of [a, b]) if (seen.length < 4 && !seen.includes(item)) seen.push(item);
    return compare(a, b);
  };
}

const withCheck: Mutator = (node) => {
  if (!ts.isCallExpression(node) || !ts.isPropertyAccessExpression(node.expression)) return [];
  const [comparator] = node.arguments;
  const isSort = /^(sort|toSorted)$/.test(node.expression.name.text);
  if (!isSort || node.arguments.length !== 1 || ts.isSpreadElement(comparator)) return [];
  return [[comparator, `(${checkedComparator})(${comparator.getText()}, "${MARK}")`]];
};

/** `runs` are smallest first. The checks run in a copy of the code, so they change no other call. */
export function inconsistentOrder(
  fuzzer: Fuzzer,
  runs: readonly TracedCall[],
  steps: number,
): Finding[] {
  const { caller, covered } = fuzzer;
  if ([...shapesIn(caller.shapes)].some(isComparator)) return [];
  const edits = [...caller.sandbox.scripts.made.values()].flatMap((script) =>
    editsOf(script, covered, withCheck).flat(),
  );
  for (const edit of edits.slice(0, MOST_SORTS)) {
    const tried = runs.filter(({ reply }) => reply.ending === 'value').slice(0, MOST_CALLS);
    const checked = new Mutant(caller, edit, () => STEPS_FACTOR * steps);
    for (const { args } of tried) {
      const outcome = checked.call(args);
      if (outcome.kind !== 'threw' || !outcome.message.startsWith(MARK)) continue;
      const call = fuzzer.show(args);
      const text = `${call} sorts with a comparator that is no order: ${outcome.message.slice(MARK.length)}`;
      return [{ kind: 'inconsistent-order', text, call }];
    }
  }
  return [];
}

/** The code is not to blame for one that the fuzzer makes up. */
function isComparator(shape: Shape): boolean {
  return shape.kind === 'function' && shape.parameters.length > 1;
}
