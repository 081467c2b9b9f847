import { fileURLToPath } from 'node:url';
import { execa } from 'execa';
import { expect } from 'vitest';

const BIN = fileURLToPath(new URL('../../dist/server/cli/main.js', import.meta.url));

/** A page's fenced blocks, in order. */
export const blocksOf = (page) =>
  [...page.matchAll(/^```(\w+)\n(.*?)^```$/gms)].map(([, kind, text]) => ({ kind, text }));

/** Runs the commands of a `console` block, each of which must print the lines below it. */
export async function expectTranscript(text, cwd) {
  for (const part of text.split(/^\$ /m).slice(1)) {
    const [command, ...output] = part.trimEnd().split('\n');
    const [program, ...args] = command
      .replace(/^npm start --silent -- /, 'tightspec ')
      .match(/'[^']*'|\S+/g)
      .map((word) => word.replaceAll("'", ''));
    const options = { cwd, env: { TIGHTSPEC_CVC5: 'off' }, reject: false };
    const { stdout } = await (program === 'tightspec'
      ? execa('node', [BIN, ...args], options)
      : execa(program, args, options));
    expect(stdout.replace(/^(time: +).*/m, '$1…'), command).toBe(output.join('\n'));
  }
}
