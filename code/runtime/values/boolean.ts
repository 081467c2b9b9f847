import type { Arbitrary, Representation } from './kind.js';

export const boolean: Arbitrary<boolean> & Representation<boolean> = {
  fits: (value) => typeof value === 'boolean',
  generate: ({ random }) => random.chance(0.5),
  mutate: (value) => !value,
  shrink: () => [false],
  fastCheck: ({ fc }) => `${fc}.boolean()`,
  size: (value) => (value ? 0.5 : 0),
  show: String,
};
