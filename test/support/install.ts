import { join } from 'node:path';
import { execa } from 'execa';
import { expect, onTestFinished } from 'vitest';
import { eventually, folderWith, MAX2 } from '../server/cli/command.js';
import { clientOf } from '../server/http/client.js';
import { shell } from './checkout.js';

export const INSTALL_MS = 600_000;

export const USER = {
  'package.json': '{ "type": "module" }',
  'max2.tight': MAX2,
  'src/cap.ts': 'export const cap = (x: number, top: number) => (x > top ? top : x);',
  'use.ts': `import { type Result, synthesize } from 'tightspec';
    const synthesis = synthesize(${JSON.stringify(MAX2)}, { timeout: 100 });
    for await (const { text } of synthesis) text.trim();
    const result: Result = await synthesis.result;
    // @ts-expect-error
    if (!result) synthesize('', { engine: 'fast' });
    console.log(result.status);`,
};

/** Installs the package in an empty project, and uses its command and its module there. */
export async function expectToWork(specifier) {
  const cwd = folderWith(USER);
  // Later versions of fastify's `light-my-request` need a newer Node. Users get none of a package's
  // `overrides`, so it is a dependency of ours, at the last version that does not.
  const installed = await shell(`npm install --engine-strict '${specifier}'`, cwd);
  expect(installed.stderr).not.toContain('EBADENGINE');
  const { stdout } = await shell('node_modules/.bin/tightspec run max2.tight --json', cwd);
  expect(JSON.parse(stdout).status).toBe('best');

  const flags = ['--port', '0', '--concurrency', '1'];
  const service = execa(join(cwd, 'node_modules/.bin/tightspec'), flags, { cwd, reject: false });
  onTestFinished(async () => {
    service.kill();
    await service;
  });
  let said = '';
  service.stdout.on('data', (chunk) => {
    said += chunk;
  });
  const [url] = await eventually(() => [.../http:\S+(?=\n)/.exec(said)]);
  expect((await clientOf(url).post(MAX2, '?wait=true')).body.result.status).toBe('best');
  expect((await fetch(`${url}/playground/main.js`, { method: 'HEAD' })).status).toBe(200);
  return cwd;
}
