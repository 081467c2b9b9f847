// @quick
import { execa } from 'execa';
import { expect, it } from 'vitest';
import { describeWith } from '../../support/needs.js';
import { BIN, folderWith, MAX2 } from './command.js';

/** The lines that a terminal is left with. It knows only the three controls that the command uses. */
function screenAfter(bytes: string): string[] {
  const lines = [''];
  // biome-ignore lint/suspicious/noControlCharactersInRegex: they are what is being read
  for (const piece of bytes.split(/(\r\n|\r?\x1b\[[AK])/)) {
    if (piece === '\r\n') lines.push('');
    else if (piece.endsWith('\x1b[A')) lines.pop();
    else if (piece.endsWith('\x1b[K')) lines[lines.length - 1] = '';
    else lines[lines.length - 1] += piece;
  }
  return lines;
}

describeWith('script', 'on a terminal', () => {
  it.each([
    ['max.tight', MAX2],
    [
      'sum.ts',
      `export function sum(xs: number[]) {
         let total = 0;
         for (let i = 0; i < xs.length; i++) total += xs[i];
         return total;
       }`,
    ],
  ])('a run of %s shows its progress in place, and leaves the answer once', async (file, text) => {
    const command = `"${process.execPath}" "${BIN}" run ${file}`;
    const { stdout } = await execa('script', ['-qec', command, '/dev/null'], {
      cwd: folderWith({ [file]: text }),
      env: { TERM: 'xterm', TIGHTSPEC_CVC5: 'off' },
      stdin: 'ignore',
    });
    expect(stdout).toMatch(/\[\d+\.\d s\] /);
    expect(stdout).not.toMatch(/replaces|\b[a-z]+[A-Z]\w+|\b[a-z]\w*\.\d/);
    const screen = screenAfter(stdout);
    const answer = screen.slice(0, screen.indexOf(''));
    expect(answer).toEqual([...new Set(answer)]);
    for (const line of answer) expect(line).toMatch(/^(o|result) /);
    expect(screen.slice(answer.length + 1).filter((line) => !/^\w+: +\S/.test(line))).toEqual([]);
  });
});
