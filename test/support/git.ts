import { execFileSync } from 'node:child_process';

const SETTINGS = ['user.name=Test', 'user.email=test@example.org', 'commit.gpgsign=false'];

export const git = (cwd, ...args) =>
  execFileSync('git', [...SETTINGS.flatMap((one) => ['-c', one]), ...args], { cwd, stdio: 'pipe' });

/** Commits all that is in a folder, which becomes a repository if it is none. */
export function commitAll(cwd) {
  git(cwd, 'init');
  git(cwd, 'add', '--all');
  git(cwd, 'commit', '--message', 'All');
  return cwd;
}
