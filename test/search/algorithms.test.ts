// @quick
// The generic algorithms, against brute force.
import fc from 'fast-check';
import { expect, it } from 'vitest';
import { bitsWhere, count, fullBits, members } from '../../search/bits.js';
import { greedyCover, irredundant } from '../../search/cover.js';
import { dot, INTEGERS, linearRelations } from '../../search/linear.js';
import { CoverSearch } from '../../search/prime-covers.js';
import { nearerZero, shrinkGreedily } from '../../search/shrink.js';

const check = (...parts) => fc.assert(fc.property(...parts), { seed: 1, numRuns: 200 });

const ROWS = 6;
const ALL = 2 ** ROWS - 1;
/** Sets of rows, each as the bits of a number. */
const sets = fc.uniqueArray(fc.integer({ min: 1, max: ALL }), { minLength: 1, maxLength: 7 });
const rowsOf = (mask) => bitsWhere(ROWS, (row) => ((mask >> row) & 1) === 1);
const unionOf = (masks) => masks.reduce((all, mask) => all | mask, 0);
const subsetsOf = (items) =>
  items.reduce((all, item) => all.flatMap((some) => [some, some.concat(item)]), [[]]);

it('holds sets of more than one word', () => {
  check(fc.uniqueArray(fc.nat(99)), (numbers) => {
    const bits = bitsWhere(100, (n) => numbers.includes(n));
    expect(members(bits)).toEqual(numbers.toSorted((a, b) => a - b));
    expect(count(bits, fullBits(100))).toBe(numbers.length);
  });
});

it('covers greedily all that can be covered, and then keeps no set that is not needed', () => {
  check(sets, (masks) => {
    const offers = masks.map((mask) => ({ mask, rows: rowsOf(mask) }));
    const chosen = greedyCover(
      fullBits(ROWS),
      Infinity,
      () => offers,
      () => 1,
    ).map(({ mask }) => mask);
    const kept = irredundant(chosen, (mask, others) => (mask & ~unionOf(others)) === 0);
    expect(unionOf(kept)).toBe(unionOf(masks));
    for (const mask of kept)
      expect(unionOf(kept.filter((other) => other !== mask))).not.toBe(unionOf(masks));
  });
});

it('finds a prime cover of a size just if there is any cover of that size', () => {
  check(sets, fc.integer({ min: 1, max: 3 }), (masks, size) => {
    const family = {};
    const options = masks.map((mask) => {
      const positives = rowsOf(mask);
      return { mask, family, positives, negatives: [], width: count(positives) };
    });
    const found = [];
    const visit = (cover) => found.push(cover.map(({ mask }) => mask)) > 0;
    const shape = new Map([[family, size]]);
    expect(new CoverSearch(options, ROWS).run([shape], size, 1e6, visit)).toBe(true);
    const isCover = (some) => some.length <= size && unionOf(some) === ALL;
    expect(found.every(isCover)).toBe(true);
    expect(found.length > 0).toBe(subsetsOf(masks).some(isCover));
  });
});

it('fits a column that is a combination of earlier ones, on every row', () => {
  const small = fc.bigInt({ min: -9n, max: 9n });
  check(fc.array(fc.tuple(small, small), { minLength: 1 }), small, small, (points, a, b) => {
    const rows = points.map(([x, y]) => [x, y, a * x + b * y]);
    const columns = [0, 1, 2].map((i) => rows.map((row) => row[i]));
    const weights = linearRelations(columns, INTEGERS)[2];
    expect(weights[2]).toBeGreaterThan(0n);
    expect(rows.filter((row) => dot(row, weights) !== 0n)).toEqual([]);
  });
});

it('shrinks an integer to the least that still passes a threshold', () => {
  check(fc.bigInt({ min: 1n, max: 10n ** 9n }), fc.nat(), (least, excess) => {
    const passes = (n) => n >= least;
    expect(shrinkGreedily(least + BigInt(excess), nearerZero, passes, () => false)).toBe(least);
  });
});
