import { cpSync, readdirSync, readFileSync } from 'node:fs';
import { extname, join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { execa } from 'execa';

export const ROOT = fileURLToPath(new URL('../..', import.meta.url));

/** Copies what a clone would hold: all that `.dockerignore` does not name. */
export function copySources(folder) {
  const ignored = readFileSync(join(ROOT, '.dockerignore'), 'utf8').trim().split('\n');
  for (const name of readdirSync(ROOT)) {
    if (ignored.includes(name) || ignored.includes(`*${extname(name)}`)) continue;
    cpSync(join(ROOT, name), join(folder, name), { recursive: true });
  }
}

/** Runs a shell command as a user would: outside any npm script, though with npm's cache. */
export function shell(command, cwd) {
  const outside = Object.entries(process.env).filter(
    ([name]) =>
      !/^(npm_(command|lifecycle|package|config_local_prefix)|NODE_ENV|TIGHTSPEC_)/.test(name),
  );
  const quick = {
    npm_config_prefer_offline: 'true',
    npm_config_audit: 'false',
    npm_config_fund: 'false',
  };
  return execa('sh', ['-c', command], {
    cwd,
    env: {
      ...Object.fromEntries(outside),
      ...quick,
      NODE_EXTRA_CA_CERTS: process.env.REGISTRY_CA_CERTS,
    },
    extendEnv: false,
  });
}
