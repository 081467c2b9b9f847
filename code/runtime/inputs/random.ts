import { Random } from '../../../solvers/checker/pool/random.js';

export { Random };

export function hashOf(text: string, seed: number): number {
  let hash = seed ^ Math.floor(seed / 2 ** 32) ^ 0x811c9dc5;
  for (let i = 0; i < text.length; i++) hash = Math.imul(hash ^ text.charCodeAt(i), 0x01000193);
  return Math.imul(hash ^ (hash >>> 15), 0x2c1b3c6d) >>> 0;
}

/** Each purpose has a stream of its own, so that none depends on how much another has drawn. */
export function randomFor(purpose: string, seed: number): Random {
  return new Random(hashOf(purpose, seed));
}

export function shuffled<T>(items: readonly T[], random: Random): T[] {
  const result = [...items];
  for (let i = result.length - 1; i > 0; i--) {
    const j = random.between(0, i);
    [result[i], result[j]] = [result[j], result[i]];
  }
  return result;
}

export function times<T>(count: number, make: (index: number) => T): T[] {
  const items: T[] = [];
  for (let i = 0; i < count; i++) items.push(make(i));
  return items;
}
