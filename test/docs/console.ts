import { execa } from 'execa';
import { expect } from 'vitest';
import { tightspec } from '../server/cli/command.js';
import { COMMANDS, tightspecInProcess } from '../server/cli/in-process.js';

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
    const start = args[0] in COMMANDS ? tightspecInProcess : tightspec;
    const { stdout } = await (program === 'tightspec'
      ? start(args, { cwd })
      : execa(program, args, { cwd }));
    expect(stdout.replace(/^((?:time|solver): +).*/m, '$1…'), command).toBe(output.join('\n'));
  }
}
