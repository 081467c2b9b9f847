import { spawnSync } from 'node:child_process';
import { describe, it } from 'vitest';

export function isInstalled(command) {
  return spawnSync('sh', ['-c', 'command -v "$0"', command]).status === 0;
}

/** A suite that needs a program: it is skipped without it, or fails where skips are forbidden. */
export function describeWith(command, name, suite) {
  if (isInstalled(command)) return describe(name, suite);
  const title = `${name} (needs ${command}, which is not installed)`;
  if (!process.env.TIGHTSPEC_TEST_NO_SKIPS) {
    console.warn(`skipped: ${title}`);
    return describe.skip(title, suite);
  }
  return it(title, () => {
    throw new Error(`${command} is missing, and TIGHTSPEC_TEST_NO_SKIPS is set`);
  });
}
