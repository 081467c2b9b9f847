import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { folderWith, tightspec } from '../cli/command.js';
import { tightspecInProcess } from '../cli/in-process.js';

/** Written by the first release that had snapshots, and then edited. It must never change. */
export const FORMAT_1 = readFileSync(new URL('format-1.snap', import.meta.url), 'utf8');

/** `FORMAT_1` after the next `snapshot`. */
export const withClassOfError = (text) =>
  text.replace('snapshot 1', 'snapshot 3').replace('throws   if', 'throws   RangeError if');

export const CAP = `export function cap(x: number, top: number): number {
  if (top < 0) throw new RangeError('negative');
  return x > top ? top : x;
}
`;

/** The code of `FORMAT_1`. */
export const SOURCES = {
  'src/cap.ts': CAP,
  'src/mark.ts': "export const MARK = '!';\n",
  'src/text.ts': `import { readFileSync } from 'node:fs';
import { MARK } from './mark.js';
export const shout = (s: string): string => s + MARK;
export const load = (path: string) => readFileSync(path, 'utf8');
`,
};

export function projectWith(files) {
  const cwd = folderWith(files);
  const run = (args, env = {}) => tightspecInProcess(args, { cwd, env });
  return {
    cwd,
    run,
    spawn: (args, env = {}) => tightspec([...args, '--concurrency', '1'], { cwd, env }),
    async json(args) {
      const { stdout, stderr, exitCode } = await run([...args, '--json']);
      if (stdout === '') throw new Error(stderr);
      return { exitCode, ...JSON.parse(stdout) };
    },
    read: (path = 'tightspec.snap') => readFileSync(join(cwd, path), 'utf8'),
    write: (path, text) => writeFileSync(join(cwd, path), text),
  };
}

/** An environment in which each process first runs this code. */
export function preloading(code) {
  return { NODE_OPTIONS: `--require=${join(folderWith({ 'first.cjs': code }), 'first.cjs')}` };
}
