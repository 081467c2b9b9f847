import { readFileSync } from 'node:fs';
import { join, relative } from 'node:path';
import { fileURLToPath } from 'node:url';
import type { Plugin } from 'vite';
import { defineConfig, mergeConfig } from 'vitest/config';
import { testsTagged } from './test/support/tags.js';

const ROOT = fileURLToPath(new URL('.', import.meta.url));

/** For a bare `vitest`: each file runs on the source, in a process of its own. */
const ISOLATED = defineConfig({
  test: {
    setupFiles: ['test/support/setup.ts'],
    // Reading extra certificates triples Node's start-up, and only npm needs them.
    env: { NODE_EXTRA_CA_CERTS: '', REGISTRY_CA_CERTS: process.env.NODE_EXTRA_CA_CERTS ?? '' },
    // Most tests start real solvers, which need cores of their own.
    maxWorkers: 2,
    testTimeout: 120_000,
    hookTimeout: 120_000,
  },
});

const isInTests = (file: string) => relative(ROOT, file).startsWith('test');

/** Only Vite can mock a module, so a test that does so gets the source, which no other sees. */
const takesBuild = (file: string) =>
  isInTests(file) && !/\bvi\.mock\(/.test(readFileSync(file, 'utf8'));

/** Leads each import of a source file to its build, which Node loads and runs faster than Vite. */
const importBuilt: Plugin = {
  name: 'import-built',
  enforce: 'pre',
  async resolveId(specifier, importer) {
    if (!specifier.startsWith('.') || !importer) return undefined;
    const found = await this.resolve(specifier, importer);
    if (!found?.id.endsWith('.ts') || isInTests(found.id) || !takesBuild(importer))
      return undefined;
    const built = join(ROOT, 'dist', relative(ROOT, found.id).replace(/\.ts$/, '.js'));
    return this.resolve(built, importer);
  },
};

const WORKER_FLAGS = [
  // Searches make much short-lived garbage.
  '--min-semi-space-size=32',
  '--max-semi-space-size=32',
  // Each file runs other code, and to optimise all of it would take a third of the time.
  '--no-turbo-inlining',
  '--wasm-lazy-validation',
  '--wasm-tiering-budget=30000000',
];

/** For the npm scripts, which build first: a worker keeps its modules and children for all files. */
const BUILT = mergeConfig(ISOLATED, {
  plugins: [importBuilt],
  test: {
    server: { deps: { external: [/\/dist\/.*\.js$/] } },
    isolate: false,
    // The third works while another waits. Vitest fails if it may let an idle one go.
    minWorkers: 3,
    maxWorkers: 3,
    poolOptions: { forks: { execArgv: WORKER_FLAGS } },
  },
});

export default defineConfig(({ mode }) =>
  mergeConfig(mode === 'test' ? ISOLATED : BUILT, {
    test: {
      include: mode === 'quick' || mode === 'slow' ? testsTagged(mode) : ['test/**/*.test.ts'],
      exclude: mode === 'built' ? testsTagged('slow') : [],
    },
  }),
);
