import { fileURLToPath } from 'node:url';
import { execa } from 'execa';
import { expect } from 'vitest';

const BIN = fileURLToPath(new URL('../../dist/server/cli/main.js', import.meta.url));

/** A page's fenced blocks, in order. */
export const blocksOf = (page) =>
  [...page.matchAll(/^```(\w+)\n(.*?)^```$/gms)].map(([, kind, text]) => ({ kind, text }));

/** Runs the command on the first line of a `console` block, which must print the other lines. */
export async function expectTranscript(text, cwd) {
  const [command, ...output] = text.trimEnd().split('\n');
  const args = command
    .replace(/^\$ (tightspec|npm start --silent --) /, '')
    .match(/'[^']*'|\S+/g)
    .map((word) => word.replaceAll("'", ''));
  const env = { TIGHTSPEC_CVC5: 'off' };
  const { stdout } = await execa('node', [BIN, ...args], { cwd, env, reject: false });
  expect(stdout.replace(/^(time: +).*/m, '$1…')).toBe(output.join('\n'));
}
