// A second opinion on a reported call, from Node. This is no sandbox.
import { buildSync } from 'esbuild';
import { execa } from 'execa';

const SECONDS = 10;

/** Prints how a call ends, with the calls of its callbacks and what it leaves of its arguments. */
const OBSERVER = `
const { bundle, name, call } = JSON.parse(require('node:fs').readFileSync(0, 'utf8'));
const show = (value) => require('node:util').inspect(value, { depth: 9, maxArrayLength: null,
  maxStringLength: null, sorted: true }).replace(/\\n\\s+at .*/g, '');
const loaded = { exports: {} };
new Function('module', 'require', bundle)(loaded, require);
const [passed, callbacks] = [[], []];
const logged = (arg) => typeof arg !== 'function' ? arg : new Proxy(arg, {
  apply: (callback, self, args) => (callbacks.push(show(args)), callback.apply(self, args)) });
const subject = new Proxy(loaded.exports[name] ?? loaded.exports.default, {
  apply: (real, self, args) => (passed.push(args), real.apply(self, args.map(logged))) });
const scope = { ...loaded.exports, [name]: subject };
delete scope.default;
const text = call.includes('await ') ? '(async () => (' + call + '))()' : call;
const run = async () => {
  const value = new Function(...Object.keys(scope), 'return eval(' + JSON.stringify(text) + ')')(
    ...Object.values(scope));
  return [value instanceof Promise, await value];
};
run().catch((error) => 'throws ' + error?.constructor?.name).then((ending) => {
  process.stdout.write(show({ ending, passed, callbacks }), () => process.exit());
});`;

/** What a call does with the file as it is now. The file's exports are in scope. */
export async function observedInNode(file: string, name: string, call: string): Promise<string> {
  const { outputFiles } = buildSync({
    entryPoints: [file],
    bundle: true,
    write: false,
    format: 'cjs',
    platform: 'node',
    logLevel: 'silent',
    logOverride: { 'empty-import-meta': 'silent' },
  });
  const { stdout, stderr, timedOut } = await execa(process.execPath, ['--eval', OBSERVER], {
    input: JSON.stringify({ bundle: outputFiles[0].text, name, call }),
    env: { TZ: 'UTC', NODE_OPTIONS: '--max-old-space-size=512' },
    extendEnv: false,
    timeout: SECONDS * 1000,
    reject: false,
  });
  return timedOut ? 'does not end' : stdout || stderr;
}
