// What git knows of a change. Only plumbing is used, since `git diff` may write to the index.
import { lstatSync, readlinkSync } from 'node:fs';
import { execa } from 'execa';
import { quoted } from '../../language/errors.js';
import { decodeSource, isCodePath } from '../../language/index.js';
import { pathIn } from '../../language/paths.js';
import { causeOf } from '../../solvers/process/cause.js';
import { EnvironmentError, UsageError } from '../options.js';
import { kindOf } from '../project/disk.js';

/** Against a revision. Paths are absolute. */
export interface WorkingTree {
  readonly root: string;
  /** The code and the JSON files of both versions, without those that git ignores. */
  readonly paths: readonly string[];
  /** The old text of each of those that may differ, or `null` if it was not there. */
  readonly overlay: Readonly<Record<string, string | null>>;
  /** The submodules that are at another commit. Their old files cannot be read from here. */
  readonly submodules: readonly string[];
  /** The symbolic links to code or to folders that no longer lead where they did. */
  readonly links: readonly string[];
}

const SUBMODULE = '160000';
const LINK = '120000';
const isRegular = (mode: string) => mode.startsWith('100');
const isRead = (path: string) =>
  (isCodePath(path) || path.endsWith('.json')) && !/(^|\/)node_modules\//.test(path);

export async function readWorkingTree(revision: string, cwd = '.'): Promise<WorkingTree> {
  const top = await git(cwd, ['rev-parse', '--show-toplevel']);
  if (top.failed && !/not a git repository|work tree/i.test(top.complaint)) throw failure(top);
  if (top.failed)
    throw new UsageError(
      'this folder is in no git repository; compare two files with `tightspec diff OLD_FILE NEW_FILE`',
    );
  const root = top.output.toString().replace(/\r?\n$/, '');
  const commit = await commitOf(revision, cwd);
  const [differences, tracked, untracked] = await Promise.all(
    [
      ['diff-index', '--raw', '--no-renames', '--ignore-submodules=dirty', '-z', commit, '--'],
      ['ls-files', '-z'],
      ['ls-files', '-z', '--others', '--exclude-standard', '--exclude=node_modules'],
    ].map(async (args) => (await outputOf(root, args)).toString()),
  );
  const entries = [...differences.matchAll(/:(\d+) \d+ (\w+) [^\0]*\0([^\0]+)\0/g)].map(
    ([, mode, blob, path]) => ({ mode, blob, path }),
  );
  const stored = entries.filter(({ mode, path }) => isRegular(mode) && isRead(path));
  const texts = await textsOf(root, stored);
  const namesIn = (list: string) => list.split('\0').filter(isRead);
  const added = entries.filter(({ mode }) => Number(mode) === 0).map(({ path }) => path);
  const overlay = Object.fromEntries([
    ...[...namesIn(untracked), ...added.filter(isRead)].map((path) => [pathIn(root, path), null]),
    ...stored.map(({ path }, i) => [pathIn(root, path), texts[i]]),
  ]);
  const paths = [...namesIn(tracked).map((path) => pathIn(root, path)), ...Object.keys(overlay)];
  const submodules = entries.filter(({ mode }) => mode === SUBMODULE);
  const links = entries.filter(
    ({ mode, path }) => mode === LINK && (isRead(path) || kindOf(pathIn(root, path)) !== 'file'),
  );
  const targets = links.length > 0 ? await textsOf(root, links) : [];
  return {
    root,
    paths: [...new Set(paths)],
    overlay,
    submodules: submodules.map(({ path }) => pathIn(root, path)),
    links: links
      .map(({ path }) => pathIn(root, path))
      .filter((path, i) => targetOf(path) !== targets[i]),
  };
}

function targetOf(path: string): string | undefined {
  const isLink = kindOf(path) && lstatSync(path).isSymbolicLink();
  return isLink ? readlinkSync(path) : undefined;
}

async function commitOf(revision: string, cwd: string): Promise<string> {
  const ask = (...args: string[]) => git(cwd, ['rev-parse', ...args]);
  const parse = (name: string) => ask('--verify', '--quiet', '--end-of-options', name);
  // `:/text^{commit}` would be searched for whole, so the name is resolved first.
  const object = await parse(revision);
  const commit = object.failed
    ? object
    : await parse(`${object.output.toString().trim()}^{commit}`);
  if (!commit.failed) return commit.output.toString().trim();
  const unknown = `git knows no revision ${quoted(revision)}`;
  if (kindOf(pathIn(cwd, revision)))
    throw new UsageError(
      `${unknown}; paths come after --, as in \`tightspec diff -- ${revision}\``,
    );
  if (/[^./]\.\.\.?[^./]/.test(revision))
    throw new UsageError(
      `${quoted(revision)} is a range; the working tree is compared with one revision, such as the one that \`git merge-base\` prints`,
    );
  if ((await parse('HEAD')).failed) throw new UsageError(`${unknown}: there is no commit yet`);
  if (!(await parse(`origin/${revision}`)).failed)
    throw new UsageError(`${unknown}; did you mean ${quoted(`origin/${revision}`)}?`);
  if (`${(await ask('--is-shallow-repository')).output}`.startsWith('true'))
    throw new UsageError(
      `${unknown}, and this clone is shallow; get the history with \`git fetch --unshallow\`, or with \`fetch-depth: 0\` in actions/checkout`,
    );
  throw new UsageError(unknown);
}

async function textsOf(root: string, files: readonly { blob: string; path: string }[]) {
  const input = files.map(({ blob }) => `${blob}\n`).join('');
  const output = await outputOf(root, ['cat-file', '--batch'], input);
  let at = 0;
  return files.map(({ path }) => {
    const start = output.indexOf('\n', at) + 1;
    const [, kind, size] = output.toString('latin1', at, start - 1).split(' ');
    if (kind !== 'blob')
      throw new EnvironmentError(
        `this clone lacks the old text of ${path}; try \`git fetch --refetch\``,
      );
    at = start + Number(size) + 1;
    return decodeSource(output.subarray(start, at - 1));
  });
}

async function outputOf(cwd: string, args: readonly string[], input?: string): Promise<Buffer> {
  const answer = await git(cwd, args, input);
  if (answer.failed) throw failure(answer);
  return answer.output;
}

function failure({ complaint }: { complaint: string }): Error {
  return new EnvironmentError(`git failed: ${complaint.replace(/^fatal: /, '')}`);
}

async function git(cwd: string, args: readonly string[], input = '') {
  const options = { cwd, input, env: { LC_ALL: 'C' }, maxBuffer: 2 ** 30 };
  const { failed, exitCode, signal, cause, stdout, stderr } = await execa('git', args, {
    ...options,
    encoding: 'buffer',
    stripFinalNewline: false,
    reject: false,
  });
  if (exitCode === undefined && !signal)
    throw new EnvironmentError(
      `cannot start git: ${causeOf(cause)}; two files can be compared without it`,
    );
  return { failed, output: Buffer.from(stdout), complaint: Buffer.from(stderr).toString().trim() };
}
