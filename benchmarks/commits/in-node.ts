// A second opinion on a reported call, from Node. This is no sandbox.
import { existsSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { buildSync } from 'esbuild';
import { execa } from 'execa';

const NOT_LOADED = 3;
const SECONDS = 10;
const LATE_TIMERS_MS = 1000;

/** Prints how a call ends, with the calls of its callbacks and what it leaves of its arguments. */
const OBSERVER = `
const { bundle, name, call } = JSON.parse(require('node:fs').readFileSync(0, 'utf8'));
const show = (value) => require('node:util').inspect(value, { depth: 9, maxArrayLength: null,
  maxStringLength: null, sorted: true }).replace(/\\n\\s+at .*/g, '');
globalThis.navigator ??= { userAgent: 'Node.js', platform: 'linux' };
let waited = 0;
const wait = setTimeout;
globalThis.setTimeout = (run, ms, ...args) => {
  const due = waited + (ms >= 1 ? Math.trunc(ms) : 1);
  return wait(() => ((waited = due), run(...args)), ms);
};
const loaded = { exports: {} };
try { new Function('module', 'require', bundle)(loaded, require); }
catch (error) { console.error(String(error)); process.exit(${NOT_LOADED}); }
const [passed, callbacks] = [[], []];
const inFields = (arg, seen) => {
  if (arg?.constructor !== Object || seen.includes(arg)) return arg;
  for (const key of Object.keys(arg)) Reflect.set(arg, key, logged(arg[key], [...seen, arg]));
  return arg;
};
const logged = (arg, seen) => typeof arg !== 'function' ? inFields(arg, seen) : new Proxy(arg, {
  apply: (callback, self, args) => (callbacks.push([waited, show(args)]), callback.apply(self, args)) });
const subject = new Proxy(loaded.exports[name] ?? loaded.exports.default, {
  construct: (real, args) => (passed.push(args), new real(...args)),
  apply: (real, self, args) => (passed.push(args), real.apply(self, args.map((arg) => logged(arg, [])))) });
const scope = { ...loaded.exports, [name]: subject };
delete scope.default;
const text = call.includes('await ') && !call.startsWith('(async') ? '(async () => (' + call + '))()' : call;
const run = async () => {
  const value = new Function(...Object.keys(scope), 'return eval(' + JSON.stringify(text) + ')')(
    ...Object.values(scope));
  return [value instanceof Promise, await value, waited];
};
run().catch((error) => 'throws ' + error?.constructor?.name).then((ending) => {
  const end = () => process.stdout.write(show({ ending, passed, callbacks }), () => process.exit());
  process.once('beforeExit', end);
  wait(end, ${LATE_TIMERS_MS}).unref();
});`;

/** What a call does with the file as it is now. The file's exports are in scope. */
export async function observedInNode(file: string, name: string, call: string): Promise<string> {
  const entry = `module.exports = require(${JSON.stringify(file)});`;
  const index = join(dirname(file), 'index.ts');
  let ended = await observe(entry, name, call);
  // A file in a cycle of imports may load only by way of its package's index.
  if (ended.exitCode === NOT_LOADED && existsSync(index))
    ended = await observe(`require(${JSON.stringify(index)}); ${entry}`, name, call);
  if (ended.exitCode === NOT_LOADED) throw new Error(`Node cannot load the file: ${ended.stderr}`);
  return ended.timedOut ? 'does not end' : ended.stdout || ended.stderr;
}

function observe(entry: string, name: string, call: string) {
  const { outputFiles } = buildSync({
    stdin: { contents: entry, resolveDir: '.' },
    bundle: true,
    write: false,
    format: 'cjs',
    platform: 'node',
    logLevel: 'silent',
    logOverride: { 'empty-import-meta': 'silent' },
  });
  return execa(process.execPath, ['--eval', OBSERVER], {
    input: JSON.stringify({ bundle: outputFiles[0].text, name, call }),
    env: { TZ: 'UTC', NODE_OPTIONS: '--max-old-space-size=512' },
    extendEnv: false,
    timeout: SECONDS * 1000,
    reject: false,
  });
}
