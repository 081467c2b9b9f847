// Installs and builds whatever is missing or stale. It needs nothing but Node, and writes only
// to standard error, so that `npm start -- run FILE --json` keeps its output clean.
import { spawnSync } from 'node:child_process';
import { chmodSync, existsSync, readdirSync, readFileSync, statSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { getSystemErrorMap } from 'node:util';

const root = fileURLToPath(new URL('.', import.meta.url));
const at = (...parts) => join(root, ...parts);
const readJson = (path) => JSON.parse(readFileSync(at(path), 'utf8'));
const modified = (path) => statSync(at(path), { throwIfNoEntry: false })?.mtimeMs ?? 0;

function run(step, command, args) {
  console.error(`tightspec: ${step}…`);
  const { status, signal, error } = spawnSync(command, args, {
    cwd: root,
    stdio: ['ignore', 2, 2],
  });
  if (status === 0) return;
  const ending = signal ? `was killed by ${signal}` : `ended with status ${status}`;
  const cause = error
    ? `cannot start ${command}: ${getSystemErrorMap().get(error.errno)?.[1] ?? error.message}`
    : `it ${ending}`;
  console.error(`tightspec: ${step} failed: ${cause}`);
  process.exit(status || 1);
}

/** On Windows `npm` is a batch file, which only a shell can start, so Node is given npm's script. */
function npmCommand() {
  const besideNode = join(dirname(process.execPath), 'node_modules/npm/bin/npm-cli.js');
  const script = [process.env.npm_execpath ?? '', besideNode].find(
    (path) => path.endsWith('npm-cli.js') && existsSync(path),
  );
  return script ? [process.execPath, script] : ['npm'];
}

function isInstalled() {
  if (!existsSync(at('node_modules/.package-lock.json'))) return false;
  const installed = readJson('node_modules/.package-lock.json').packages;
  return Object.entries(readJson('package-lock.json').packages).every(
    ([path, wanted]) =>
      path === '' || wanted.optional || installed[path]?.version === wanted.version,
  );
}

function lastChange() {
  const sources = readJson('tsconfig.json')
    .include.filter((folder) => existsSync(at(folder)))
    .flatMap((folder) =>
      readdirSync(at(folder), { recursive: true }).map((file) => join(folder, file)),
    );
  return Math.max(
    ...['tsconfig.json', 'package-lock.json', 'compile.mjs', 'bundle.mjs', ...sources].map(
      modified,
    ),
  );
}

// npm runs `prepare` to pack the package or install it from git, which need a build. It also runs
// it after `npm ci`, which this script may have started, and after an install without the compiler.
const isPrepare = process.argv.includes('--prepare');
const hasCompiler = existsSync(at('node_modules/esbuild'));
const omitsCompiler = !hasCompiler && process.env.NODE_ENV === 'production';
if (isPrepare && process.env.npm_command !== 'pack') {
  if (process.env.npm_command === 'ci' || omitsCompiler) process.exit(0);
}

if (isPrepare ? !hasCompiler : !isInstalled()) {
  const flags = ['--include=dev', '--global=false', '--no-audit', '--no-fund'];
  const [command, ...args] = npmCommand();
  run('installing dependencies', command, [...args, 'ci', ...flags]);
}
if (modified('dist/.built') < lastChange()) {
  run('building', process.execPath, [at('compile.mjs')]);
  run('bundling', process.execPath, [at('bundle.mjs')]);
  run('bundling the playground', process.execPath, [at('dist/server/web/build.js')]);
  for (const bin of Object.values(readJson('package.json').bin)) chmodSync(at(bin), 0o755);
  writeFileSync(at('dist/.built'), '');
}
// Only those who import the package need its types, and they take far longer than the build.
if (isPrepare && modified('dist/.typed') < lastChange()) {
  const flags = ['--noCheck', '--emitDeclarationOnly'];
  run('declaring types', process.execPath, [at('node_modules/typescript/bin/tsc'), ...flags]);
  writeFileSync(at('dist/.typed'), '');
}
