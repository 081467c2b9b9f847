// Code that is sent to a service has no file name, and its imports go by their paths from its folder.
// That loses its extension, and the names of the folders that a tsconfig's `paths` lead through.
// So its `files` may hold the code itself once more, under a path such as `../src/main.ts`.
import { posix } from 'node:path';
import { isCodePath, type ProblemInput } from '../../language/index.js';
import { type Location, locate } from '../frontend/program/files.js';
import type { Project } from '../frontend/program/project.js';
import { isTsx } from '../frontend/program/snippets.js';
import { filesUsedBy } from './used-files.js';

const stepsUp = (path: string): number => path.split('/').filter((part) => part === '..').length;

/** The `files` with which the code can be read anywhere. */
export function filesToSend(project: Project, { source }: ProblemInput): Record<string, string> {
  const files = filesUsedBy(project);
  const up = Math.max(0, ...Object.keys(files).map(stepsUp));
  const own = project.location.path.split('/').slice(-up - 1);
  return { ...files, ['../'.repeat(up) + own.join('/')]: source };
}

export function locationOf(input: ProblemInput): Location {
  const entries = input.onDisk ? [] : Object.entries(input.files ?? {});
  const [key] =
    entries.findLast(
      ([path, text]) =>
        text === input.source &&
        isCodePath(path) &&
        path.split('/').length === 2 * stepsUp(path) + 1,
    ) ?? [];
  if (!key) return byContent(input);
  const own = key.replace(/^(\.\.\/)*/, '');
  const files = entries.map(([path, text]) => [posix.join(posix.dirname(own), path), text]);
  const root = locate({ ...input, files: Object.fromEntries(files) }, false);
  return { ...root, path: posix.join(posix.dirname(root.path), own) };
}

/** Without an extension, TypeScript may be either dialect. JavaScript may always have JSX. */
function byContent(input: ProblemInput): Location {
  const plain = locate(input, input.onDisk === true);
  const { name, path } = plain;
  if (isCodePath(name) || !path.endsWith('.ts') || !isTsx(input.source)) return plain;
  return { ...locate({ ...input, file: `${name}.tsx` }, input.onDisk === true), name };
}
