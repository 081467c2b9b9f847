// This folder's tests use no shell, and run on Linux, macOS and Windows. Linux also poses as others.
import { execa } from 'execa';
import { describe, onTestFinished } from 'vitest';
import { describeWithMounts, withMounts } from '../support/needs.js';

export const IS_LINUX = process.platform === 'linux';

/** An environment in which Node, and every Node that it starts, first loads a file of this folder. */
export const preloading = (name) => ({
  NODE_OPTIONS: `--import=${new URL(name, import.meta.url)}`,
});

/** Gives a way to start Node under `wrapper`, in a process group of its own, until the test ends. */
export function nodeUnder(wrapper = [], always = {}) {
  return (args, { env = {}, ...options } = {}) => {
    const [command, ...rest] = [...wrapper, process.execPath, ...args];
    const child = execa(command, rest, {
      reject: false,
      detached: process.platform !== 'win32',
      env: { TIGHTSPEC_CVC5: 'off', ...always, ...env },
      ...options,
    });
    onTestFinished(async () => {
      child.kill('SIGKILL');
      await child;
    });
    return child;
  };
}

/** Really without both, for the process and all that it starts. */
export const bareNode = nodeUnder(
  withMounts('mount -t tmpfs none /proc && mount --bind /dev/null /bin/sh'),
);

export function describeBare(name, suite) {
  if (IS_LINUX) describeWithMounts(`${name}, without a shell or /proc`, () => suite(bareNode));
}

export function describeSystems(name, suite) {
  describe(`${name}, on this system`, () => suite(nodeUnder()));
  describeBare(name, suite);
}
