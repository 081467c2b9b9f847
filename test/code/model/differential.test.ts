import { readdirSync, readFileSync } from 'node:fs';
import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { arrayOf, NUMBER } from '../../../code/frontend/signature/shape.js';
import { ProblemError } from '../../../language/index.js';
import { CORPUS } from './corpus.js';
import { FEATURES } from './features.js';
import { CHECKED, programs } from './programs.js';
import { bodies, HELPERS } from './sharing.js';
import { checkCalls, load, modelOf, projectOf } from './support.js';

const FOLDER = new URL('../../../benchmarks/typescript/', import.meta.url);
/** `SEED=2 TIMES=20` gives other generated functions, and more of them. */
const SEED = Number(process.env.SEED ?? 1);
const TIMES = Number(process.env.TIMES ?? 1);

describe('a model agrees with Node, in its results and in where it has none', () => {
  it.each(readdirSync(FOLDER).filter((file) => file.endsWith('.ts')))('on %s', (file) => {
    const translated = modelOf(projectOf(readFileSync(new URL(file, FOLDER), 'utf8')));
    expect(translated.model.gap).toBeUndefined();
    expect(checkCalls(translated, 80).result).toBeGreaterThan(10);
  });

  const project = projectOf(CORPUS + FEATURES);
  it.each(Object.keys(load(project)))('on %s', (name) => {
    const { result, gap } = checkCalls(modelOf(project, name), 120);
    expect(gap).toBe(0);
    expect(result).toBeGreaterThan(5);
  });

  it('on JavaScript without types, with helpers from other files', () => {
    const files = {
      'twice.js': 'module.exports = { twice: (f) => f(f(1)) };',
      'tools.js':
        'export const top = (xs) => xs[xs.length - 1];\nexport default function step(x) { return x + 2; }',
    };
    const source = `
      import { twice } from './twice.js';
      import step, * as tools from './tools.js';
      export function f(xs, n) {
        let best = null;
        const seen = [];
        for (const x of xs) if (best === null || x > best) seen.push((best = x));
        return { best, seen, last: tools.top(xs) ?? 0, total: twice((x) => step(x) * n) };
      }`;
    const translated = modelOf(projectOf(source, files, 'f.js'), 'f', [arrayOf(NUMBER), NUMBER]);
    expect(checkCalls(translated, 50)).toEqual({ result: 50, none: 0, gap: 0 });
  });

  it('on generated functions', () => {
    const sources = fc.sample(programs, { seed: SEED, numRuns: 40 * TIMES });
    const project = projectOf(
      CHECKED +
        sources.map((source, i) => source.replace('function f(', `function f${i}(`)).join('\n'),
    );
    const counts = sources.map((source, i) =>
      naming(source, () => checkCalls(modelOf(project, `f${i}`), 20)),
    );
    expect(counts.filter(({ gap }) => gap > 0)).toEqual([]);
    expect(counts.reduce((total, { result }) => total + result, 0)).toBeGreaterThan(400);
  });

  it('on generated functions that share arrays, unless it refuses them', () => {
    const sampled = fc.sample(bodies, { seed: SEED, numRuns: 120 * TIMES });
    const sources = sampled.map(
      (body, i) =>
        `export function f${i}(xs: number[], rows: number[][], n: number): number[][] { ${body} }`,
    );
    const project = projectOf(HELPERS + sources.join('\n'));
    const translated = sources.filter((source, i) => {
      try {
        return naming(source, () => checkCalls(modelOf(project, `f${i}`), 8).result > 0);
      } catch (error) {
        if (error instanceof ProblemError && error.place?.file === 'f.ts') return false;
        throw error;
      }
    });
    expect(translated.length).toBeGreaterThan(sources.length / 3);
  });
});

/** A failure shows the code. */
function naming(source, run) {
  try {
    return run();
  } catch (error) {
    error.message += `\n${source}`;
    throw error;
  }
}
