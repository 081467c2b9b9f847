// Loading hundreds of small modules is most of a short run, so the command and its children are bundled.
import { readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { build } from 'esbuild';

/** The packages that every run loads. The others stay in `node_modules`. */
const INLINED = ['commander', 'execa', 'fastest-levenshtein', 'p-any', 'sexpr-plus'];

const { dependencies } = JSON.parse(readFileSync('package.json', 'utf8'));
const common = {
  bundle: true,
  platform: 'node',
  format: 'esm',
  external: Object.keys(dependencies).filter((name) => !INLINED.includes(name)),
  // The CommonJS among them requires Node's own modules.
  banner: { js: "const require = (await import('node:module')).createRequire(import.meta.url);" },
  metafile: true,
};

for (const stale of [
  'dist/server/cli/chunks',
  'dist/checker-chunks',
  'dist/reader',
  'dist/service',
])
  rmSync(stale, { recursive: true, force: true });
const results = await Promise.all([
  build({
    ...common,
    entryPoints: { checker: 'solvers/checker/main.ts', 'warm-up': 'solvers/checker/z3/warm-up.ts' },
    outdir: 'dist',
    splitting: true,
    chunkNames: 'checker-chunks/[name]-[hash]',
  }),
  build({
    ...common,
    entryPoints: ['code/reader/main.ts'],
    outdir: 'dist/reader',
    splitting: true,
  }),
  build({
    ...common,
    entryPoints: ['server/jobs/runner-main.ts', 'server/http/problem-check-main.ts'],
    entryNames: '[name]',
    outdir: 'dist/service',
    splitting: true,
  }),
  build({
    ...common,
    entryPoints: ['server/cli/main.ts'],
    outdir: 'dist/server/cli',
    splitting: true,
    chunkNames: 'chunks/[name]-[hash]',
  }),
]);

const inputs = results.flatMap(({ metafile }) => Object.keys(metafile.inputs));
const packages = new Set(
  inputs.flatMap((path) => path.match(/^.*node_modules\/(?:@[^/]+\/)?[^/]+/) ?? []),
);
const notices = [...packages].sort().flatMap((folder) =>
  readdirSync(folder)
    .filter((file) => /^licen[cs]e/i.test(file))
    .map((file) => `${folder}\n\n${readFileSync(`${folder}/${file}`, 'utf8')}`),
);
writeFileSync('dist/BUNDLED-LICENSES.txt', notices.join('\n\n'));
