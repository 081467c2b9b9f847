// Bundles `page/` into `dist/playground/`. `setup.mjs` runs it from the project's root.
import { build } from 'esbuild';
import { readExamples } from './examples.js';

const PAGE = './server/web/page';
const ENTRIES = ['index.html', 'icon.svg', 'style.css', 'main.ts', 'plot-worker.ts'];

await build({
  entryPoints: ENTRIES.map((name) => `${PAGE}/${name}`),
  outdir: 'dist/playground',
  bundle: true,
  minify: true,
  format: 'esm',
  target: 'es2022',
  loader: { '.html': 'copy', '.svg': 'copy' },
  // All that `language/` takes from Node.
  alias: { 'node:path': 'path-browserify' },
  define: { EXAMPLES: JSON.stringify(readExamples('benchmarks')) },
  logLevel: 'warning',
});
