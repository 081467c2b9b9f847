// Compiles each source file to its place in `dist`, many times faster than `tsc` does.
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { build } from 'esbuild';

const { include, exclude, compilerOptions } = JSON.parse(readFileSync('tsconfig.json', 'utf8'));

await build({
  entryPoints: include
    .flatMap((folder) => readdirSync(folder, { recursive: true }).map((file) => join(folder, file)))
    .filter((path) => path.endsWith('.ts') && !path.endsWith('.d.ts'))
    .filter((path) => !exclude.some((folder) => path.startsWith(join(folder, '/')))),
  outdir: compilerOptions.outDir,
  outbase: compilerOptions.rootDir,
  target: compilerOptions.target,
  platform: 'node',
});
