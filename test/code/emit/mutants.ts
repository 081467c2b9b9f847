import { expect } from 'vitest';

const CHANGES = [
  [' < ', ' <= '],
  [' <= ', ' < '],
  [' > ', ' >= '],
  [' >= ', ' > '],
  [' < ', ' > '],
  [' > ', ' < '],
  [' === ', ' !== '],
  [' !== ', ' === '],
  [' + ', ' - '],
  [' - ', ' + '],
  [' += ', ' -= '],
  [' && ', ' || '],
  [' || ', ' && '],
  ['Math.min', 'Math.max'],
  ['Math.max', 'Math.min'],
  [/\b0\b/, '1'],
  [/\b1\b/, '0'],
  [/\b1\b/, '2'],
  ['true', 'false'],
  ['false', 'true'],
  ['(!', '('],
  ['.push', '.unshift'],
  ['.every', '.some'],
];

/** Each is the code with one small change. */
export function mutantsOf(code) {
  return CHANGES.flatMap(([from, to]) => {
    const pattern = new RegExp(
      typeof from === 'string' ? from.replace(/[.+|(]/g, '\\$&') : from,
      'g',
    );
    return [...code.matchAll(pattern)].map(
      ({ 0: found, index }) => code.slice(0, index) + to + code.slice(index + found.length),
    );
  });
}

/** What the code exports. A call that loops for long throws. */
export function exportsOf(code) {
  const guarded = code.replace(/\b(while \(|for \(let [^;]*;)/g, '$& tick() && ');
  const [exports, state] = [{}, { turns: 0 }];
  const tick = () => ++state.turns < 1000 || expect.fail('an endless loop');
  new Function('exports', 'tick', guarded)(exports, tick);
  const restarting =
    (fn) =>
    (...args) => {
      state.turns = 0;
      return fn(...args);
    };
  return Object.fromEntries(Object.entries(exports).map(([name, fn]) => [name, restarting(fn)]));
}
