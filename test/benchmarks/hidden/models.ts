// The programs of benchmarks/hidden once more, in JavaScript. A model has the `values` of each visible
// variable, says whether some run `allows` an example, and gives the `words` that its grammar uses.
import { product } from '../../oracle/grammars.js';

const range = (low, high) => Array.from({ length: high - low + 1 }, (_, i) => low + i);
const each = (names, values) => Object.fromEntries(names.split(' ').map((name) => [name, values]));
const FLAGS = [false, true];

/** Every state that the moves lead to from `start`, and those from which there is no move. */
function explore(start, movesFrom) {
  const states = new Map([[JSON.stringify(start), start]]);
  const ends = [];
  for (const state of states.values()) {
    const moves = movesFrom(state);
    if (moves.length === 0) ends.push(state);
    for (const next of moves) states.set(JSON.stringify(next), next);
  }
  return { states: [...states.values()], ends };
}

const sorted = (list) => list.toSorted((a, b) => a - b);
const isSorted = (list) => `${list}` === `${sorted(list)}`;
const swapped = (list, i, j) => list.with(i, list[j]).with(j, list[i]);

const sums = (most, largest, amount) => ({
  values: { n: range(0, most), s: range(0, largest) },
  allows: ({ n, s }) =>
    explore([n, 0], ([i, total]) =>
      i === 0 ? [] : [0, amount(i)].map((gain) => [i - 1, total + gain]),
    ).ends.some(([, total]) => total === s),
});

const sorting = (most, pairs) => ({
  values: { ...each('a b c', range(0, 7)), n: range(0, most), ok: FLAGS },
  allows: ({ a, b, c, n, ok }) =>
    explore([n, [a, b, c]], ([left, list]) =>
      left === 0 || isSorted(list) ? [] : pairs.map(([i, j]) => [left - 1, swapped(list, i, j)]),
    ).ends.some(([, list]) => isSorted(list) === ok),
});

/** The totals of so many choices from 0 to 3, each times `weight`. */
const gains = (rounds, weight) => new Set(range(0, 3 * rounds).map((total) => total * weight));

const hash = (names, allows) => ({
  values: { ...each(names, range(-8, 7)), m: range(0, 7) },
  words: { prime: (m) => m > 1 && range(2, m - 1).every((d) => m % d !== 0) },
  allows,
});

// All 256 values of x and y would be 16 million examples.
const parity = (allows) => ({
  values: { ...each('x y', [0, 1, 2, 3, 11, 42, 254, 255]), z: range(0, 255) },
  words: { even: (n) => n % 2 === 0 },
  allows: ({ x, y, z }) => allows(z, (old) => (x % 2 === 0 && y % 2 === 1 ? 42 : old)),
});

const squareTest = (y) => range(0, 63).map((z) => (y === z * z ? 1 : 2));

function race(programs, sequential) {
  const gaps = programs.map((code, t) => range(1, code.length - 1).map((i) => `${'ab'[t]}${i}`));
  const allows = (example) =>
    explore({ at: [0, 0], own: [0, 0], shared: 0 }, ({ at, own, shared }) =>
      [0, 1].flatMap((t) => {
        const step = programs[t][at[t]];
        if (!step || example[gaps[1 - t][at[1 - t] - 1]]) return [];
        const value = { R: shared, W: own[t], '+': own[t] + 1, '-': own[t] - 1 }[step];
        return {
          at: at.with(t, at[t] + 1),
          own: own.with(t, value),
          shared: step === 'W' ? value : shared,
        };
      }),
    ).ends.some(({ shared }) => (shared !== sequential) === example.race);
  return { values: each(`${gaps.flat().join(' ')} race`, FLAGS), allows };
}

/** Each thread takes one thing a step, and returns all with its last. */
function canEnd(orders, stockOf, isStuck) {
  return explore(
    orders.map(() => 0),
    (at) => {
      const held = orders.flatMap((order, t) =>
        at[t] < order.length ? [...order].slice(0, at[t]) : [],
      );
      const isFree = (kind) => held.filter((other) => other === kind).length < stockOf(kind);
      return orders.flatMap((order, t) =>
        at[t] < order.length && isFree(order[at[t]]) ? [at.with(t, at[t] + 1)] : [],
      );
    },
  ).ends.some((at) => at.some((steps, t) => steps < orders[t].length) === isStuck);
}

const stocks = (names, most, ...orders) => ({
  values: { ...each(names, range(0, most)), deadlock: FLAGS },
  allows: (example) => canEnd(orders, (kind) => example[kind], example.deadlock),
});

const numberGame = (values, otherMove) => ({
  values: { ...values, ...each('sub0 sub1 sub2 sub3 sub4 win', FLAGS) },
  allows: (example) =>
    product(Array(5).fill(FLAGS)).some((adds) => {
      let n = example.start ?? 0;
      for (let round = 0; round < 10; round++) {
        if (example[`sub${n}`]) n--;
        if (n >= 0) n = adds[n] ? n + 1 : otherMove(n);
        if (n < 0 || n > 4) return !example.win;
      }
      return example.win;
    }),
});

const PLACES = ['home', 'edge', 'pit'];
const gcd = (a, b) => (b === 0 ? a : gcd(b, a % b));

export const MODELS = {
  'chance-even-step': {
    values: each('x out', range(0, 15)),
    allows: ({ x, out }) => range(0, 15).some((h) => out === x + 2 * h),
  },
  // Three kinds of card, since all eight would be 16 million examples.
  'chance-shuffle-4': {
    values: each('deck out', product(Array(4).fill([0, 1, 7]))),
    words: { sort: sorted },
    allows: ({ deck, out }) =>
      explore([3, deck], ([i, list]) =>
        i === 0 ? [] : range(0, i).map((j) => [i - 1, swapped(list, i, j)]),
      ).ends.some(([, list]) => `${list}` === `${out}`),
  },
  'chance-sum': sums(15, 31, (i) => i),
  'chance-square-sum': sums(7, 63, (i) => i * i),
  'chance-odd': { values: { y: range(0, 31) }, allows: ({ y }) => gains(20, 2).has(y - 1) },
  'chance-multiples': {
    values: each('x y z', range(0, 31)),
    allows: ({ x, y, z }) => gains(10, 4).has(x) && gains(10, 4).has(y) && gains(10, 8).has(z),
  },
  'chance-bubble-3': sorting(7, [
    [0, 1],
    [1, 2],
  ]),
  'chance-swap-3': sorting(3, [
    [0, 1],
    [0, 2],
    [1, 2],
  ]),

  'reach-hash-post': hash('a y', ({ a, y, m }) => range(-8, 7).some((x) => y === (a * x) % m)),
  'reach-hash-pre': hash('a x', ({ a, x, m }) => (a * x) % m < 0),
  'reach-parity-post': parity((z, run) => z === run(11)),
  'reach-parity-pre': parity((z, run) => run(z) === 42),
  'reach-square-post': {
    values: each('x y', range(0, 63)),
    allows: ({ x, y }) => squareTest(y).includes(x),
  },
  'reach-square-pre': { values: { y: range(0, 63) }, allows: ({ y }) => squareTest(y).includes(1) },
  'reach-failure': {
    values: { x: range(0, 15), ok: FLAGS },
    allows: ({ x, ok }) => FLAGS.some((coin) => ok === (x % 2 === 1 && coin)),
  },
  'reach-sign-post': {
    values: each('a b out', range(-7, 7)),
    allows: ({ a, b, out }) => range(-7, 7).some((x) => a <= x && x <= b && [x, -x].includes(out)),
  },
  'reach-sign-pre': {
    values: each('a b x', range(-7, 7)),
    allows: ({ a, b, x }) => [x, -x].some((out) => a <= out && out <= b),
  },
  'reach-affine-pre': {
    values: { x: range(-7, 7), ...each('a b', range(-15, 15)) },
    admits: ({ a, b }) => a <= b,
    allows: ({ x, a, b }) =>
      [x, 0, -x].some((y) => [y - 1, y, y + 1].some((out) => a <= out && out <= b)),
  },
  'reach-coins': {
    values: { ...each('a b', range(1, 8)), r: range(0, 31) },
    words: { coprime: (a, b) => gcd(a, b) === 1 },
    allows: ({ a, b, r }) => range(0, 31).some((x) => r >= a * x && (r - a * x) % b === 0),
  },

  'threads-philosophers': {
    values: each('left1 left2 left3 deadlock', FLAGS),
    allows(example) {
      const forks = (i) => [i, (i % 3) + 1];
      const orders = [1, 2, 3].map((i) => (example[`left${i}`] ? forks(i) : forks(i).reverse()));
      return canEnd(orders, () => 1, example.deadlock);
    },
  },
  'threads-race-1': race(['R+W', 'R-W'], 0),
  'threads-race-2': race(['R+R+W', 'R-W-W'], -1),
  'threads-race-3': race(['R+WR+W', 'R-WR-W'], 0),
  'threads-stocks-1': stocks('a b', 3, 'ab', 'ba'),
  'threads-stocks-2': stocks('a b', 7, 'abab', 'baba'),
  'threads-stocks-3': stocks('a b', 15, 'abab', 'baba', 'abba'),
  'threads-stocks-4': stocks('a b c', 15, 'abcbabcb', 'bcbabcba'),
  // Five bytes of the 256.
  'threads-secret': {
    values: each('in1 in2 out1 out2', [0, 1, 2, 254, 255]),
    allows: ({ in1, in2, out1, out2 }) =>
      [
        [in1, out1],
        [in2, out2],
      ].every(([before, after]) =>
        [[], [1, 255], [255, 1]].some(
          (steps) => steps.reduce((byte, step) => (byte + step) % 256, before) === after,
        ),
      ),
  },

  'game-doubling': numberGame({ start: range(0, 4) }, (n) => 2 * n),
  'game-creeping': numberGame({}, (n) => n),
  'game-safety': {
    values: { start: PLACES, ...each('stays returns win', FLAGS) },
    words: Object.fromEntries(PLACES.map((place) => [place, () => place])),
    allows: ({ start, stays, returns, win }) =>
      FLAGS.some((pushes) => {
        const next = { home: pushes && !stays ? 'edge' : 'home', edge: returns ? 'home' : 'pit' };
        return !explore(start, (at) => (next[at] ? [next[at]] : [])).states.includes('pit') === win;
      }),
  },
};
