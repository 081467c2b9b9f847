import { spawnSync } from 'node:child_process';
import { describe, it } from 'vitest';

export function isInstalled(command) {
  return spawnSync('sh', ['-c', 'command -v "$0"', command]).status === 0;
}

/** A suite that needs a program. */
export function describeWith(command, name, suite) {
  return describeIf(isInstalled(command), command, name, suite);
}

/** Without what it needs, a suite is skipped, or fails where skips are forbidden. */
function describeIf(isThere, need, name, suite) {
  if (isThere) return describe(name, suite);
  const title = `${name} (needs ${need}, which is missing)`;
  if (!process.env.TIGHTSPEC_TEST_NO_SKIPS) {
    console.warn(`skipped: ${title}`);
    return describe.skip(title, suite);
  }
  return it(title, () => {
    throw new Error(`${need} is missing, and TIGHTSPEC_TEST_NO_SKIPS is set`);
  });
}

/** The start of a command that runs the rest after `script`, whose mounts no other process sees. */
export function withMounts(script) {
  const user = process.getuid?.() === 0 ? [] : ['--map-root-user'];
  return ['unshare', ...user, '--mount', '/bin/sh', '-c', `${script} && exec "$@"`, 'sh'];
}

export function describeWithMounts(name, suite) {
  const [command, ...args] = withMounts('mount -t tmpfs none /proc');
  const isAllowed = spawnSync(command, [...args, 'true']).status === 0;
  return describeIf(isAllowed, 'a mount namespace', name, suite);
}
