import { num, numbers } from '../types.js';
import { MISSING, type Word, word } from '../word.js';

/** The mean square of the distances from the mean, with so many degrees of freedom fewer. */
function variance(name: string, longhand: string, lost: number): Word {
  const value = (xs: readonly number[]) => {
    const mean = xs.reduce((a, b) => a + b, 0) / xs.length;
    const squares = xs.reduce((sum, x) => sum + (x - mean) ** 2, 0);
    return xs.length > lost ? squares / (xs.length - lost) : MISSING;
  };
  return word([numbers], num, value, {
    text: `${name}({0})`,
    longhand: `${longhand}({0})`,
    js: `$variance({0}, ${lost})`,
  });
}

function extreme(name: 'min' | 'max', logic: string): Word {
  const js = `Math.${name}(...{0})`;
  const value = (xs: readonly number[]) =>
    xs.length > 0 ? xs.reduce((a, b) => Math[name](a, b)) : MISSING;
  return word([numbers], num, value, {
    text: `${name}({0})`,
    js,
    also: [js],
    logic: `(${logic} {0})`,
    cost: 1.5,
  });
}

export const STATISTICS = {
  variance: variance('variance', 'meanSquaredDeviation', 0),
  sampleVariance: variance('sampleVariance', 'unbiasedVariance', 1),
  sum: word([numbers], num, (xs) => xs.reduce((a, b) => a + b, 0), {
    text: 'sum({0})',
    js: '{0}.reduce((a, b) => a + b, 0)',
    logic: '(sum {0})',
    cost: 1,
  }),
  product: word([numbers], num, (xs) => xs.reduce((a, b) => a * b, 1), {
    text: 'product({0})',
    js: '{0}.reduce((a, b) => a * b, 1)',
    logic: '(product-of {0})',
    cost: 2,
  }),
  least: extreme('min', 'least'),
  greatest: extreme('max', 'greatest'),
  differences: word([numbers], numbers, (xs) => xs.slice(1).map((x, i) => x - xs[i]), {
    text: 'differences({0})',
    js: '{0}.map((e, i, all) => e - all[i - 1]).slice(1)',
    logic: '(differences-of {0})',
  }),
  median: word(
    [numbers],
    num,
    (xs) => {
      const sorted = xs.toSorted((a, b) => a - b);
      return (sorted[(xs.length - 1) >> 1] + sorted[xs.length >> 1]) / 2;
    },
    {
      text: 'median({0})',
      js: '$median([...{0}].sort((a, b) => a - b))',
      logic: '(median-of {0})',
      cost: 4,
    },
  ),
};
