// Most of a short run is spent on starting its processes, which a test of its output can do without.
import { format } from 'node:util';
import { Command, Option } from 'commander';
import { vi } from 'vitest';
import { check } from '../../../server/cli/check.js';
import { report } from '../../../server/cli/exit.js';
import * as flags from '../../../server/cli/flags.js';
import { LocalBackend } from '../../../server/cli/local.js';
import { snapshot, verify } from '../../../server/cli/project.js';
import { RemoteBackend } from '../../../server/cli/remote.js';
import { run } from '../../../server/cli/run.js';
import { Workers } from '../../../server/project/workers.js';
import { checker, reader } from '../../support/children.js';

const backendFor = (given) =>
  given.server
    ? new RemoteBackend(given.server, given, reader.asker)
    : new LocalBackend(checker, reader, given);

const onProblem =
  (act) =>
  ([file, ...libraries], given) =>
    act(file, { ...given, libraries }, backendFor(given));

export const COMMANDS = {
  run: [flags.runFlags, onProblem(run)],
  check: [() => [...flags.problemFlags(), new Option('--property <term>')], onProblem(check)],
  snapshot: [flags.snapshotFlags, snapshot],
  verify: [flags.verifyFlags, verify],
};

async function statusOf([name, ...words]) {
  const [options, act] = COMMANDS[name];
  const command = new Command().argument('[operands...]').exitOverride();
  for (const option of options()) command.addOption(option);
  command.parse(words, { from: 'user' });
  return act(command.args, { ...command.opts(), concurrency: 1 });
}

/** As `tightspec`, but in this process and on the warm children. Only one can run at a time. */
export async function tightspecInProcess(args, { cwd = '.', env = {} } = {}) {
  const output = { stdout: '', stderr: '' };
  const writeTo = (name) => (text) => {
    output[name] += text;
  };
  const { use } = Workers.prototype;
  const spies = [
    vi.spyOn(process.stdout, 'write').mockImplementation(writeTo('stdout')),
    vi.spyOn(process.stderr, 'write').mockImplementation(writeTo('stderr')),
    vi
      .spyOn(console, 'error')
      .mockImplementation((...parts) => process.stderr.write(`${format(...parts)}\n`)),
    // A command listens for signals until its process ends.
    vi.spyOn(process, 'on').mockReturnThis(),
    vi.spyOn(Workers.prototype, 'use').mockImplementation(function (work) {
      return use.call(this, () => work({ checker, reader }).finally(() => reader.rest()));
    }),
  ];
  const before = { cwd: process.cwd(), env: process.env };
  try {
    process.chdir(cwd);
    process.env = { ...before.env, TIGHTSPEC_CVC5: 'off', ...env };
    const exitCode = await statusOf(args).catch(report);
    const [stdout, stderr] = Object.values(output).map((text) => text.replace(/\n$/, ''));
    return { exitCode, stdout, stderr };
  } finally {
    process.chdir(before.cwd);
    process.env = before.env;
    for (const spy of spies) spy.mockRestore();
  }
}
