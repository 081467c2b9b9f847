import { createRequire } from 'node:module';
import { chooseFunction } from '../../../code/frontend/program/functions.js';
import { ShapeReader } from '../../../code/frontend/signature/shape-reader.js';
import { signatureOf } from '../../../code/frontend/signature/signature.js';
import { startQuickJs } from '../../../code/runtime/sandbox/quickjs.js';
import { Sandbox } from '../../../code/runtime/sandbox/sandbox.js';
import { type Given, projectOf } from '../calls-support.js';

/** Runs a function's body on `a`, `b` and `c`, and says in a text how that ended. */
const OUTCOME = `async function outcome(body, json) {
  const shown = (_, v) =>
    typeof v === 'bigint' ? v + 'n'
    : v === undefined || Object.is(v, -0) || (typeof v === 'number' && !isFinite(v)) ? (Object.is(v, -0) ? '-0' : String(v))
    : v instanceof ArrayBuffer ? ['ArrayBuffer', ...new Uint8Array(v)]
    : ArrayBuffer.isView(v) || v instanceof Map || v instanceof Set ? [v.constructor.name, ...v]
    : v;
  try {
    const run = new Function('require', 'a', 'b', 'c', body.includes('return ') ? body : 'return ' + body);
    return JSON.stringify(await run((name) => require(name), ...JSON.parse(json)), shown);
  } catch (error) {
    return ['throws', error.name, error.code, error instanceof Error].join(' ');
  }
}`;

const inNode = new Function('require', `return ${OUTCOME}`)(createRequire(import.meta.url));

export const outcomeInNode = (body: string, args: unknown[] = []): Promise<string> =>
  inNode(body, JSON.stringify(args));

/** Loads a function without fuzzing it. A call gives its value, or else how it ended. */
export async function loaded(source: string, given: Given = {}) {
  const project = projectOf(source, given);
  const subject = chooseFunction(project, given.name);
  const signature = signatureOf(subject, new ShapeReader(project, new Set()), project.checker);
  const options = { seed: 1, startEngine: startQuickJs };
  const sandbox = await Sandbox.open(project, [{ subject, signature }], options);
  return (...values: unknown[]) => {
    const reply = sandbox.send({ operation: 0, command: ['call', 100_000, 0, 0], values });
    const [value] = reply.values;
    return {
      result: reply.ending === 'value' ? value : reply.ending,
      value,
      flags: reply.meter[1],
    };
  };
}

/** `outcomeInNode`, in the sandbox. */
export async function openSandbox() {
  const call = await loaded(`${OUTCOME}\nmodule.exports = { outcome };`, { file: 'main.cjs' });
  return (body: string, args: unknown[] = []) => call(body, JSON.stringify(args));
}
