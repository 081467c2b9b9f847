import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { execa } from 'execa';
import { expect, it, onTestFinished } from 'vitest';
import { eventually, folderWith, MAX2 } from './server/cli/command.js';
import { clientOf } from './server/http/client.js';
import { copySources, ROOT, shell } from './support/checkout.js';
import { describeWith } from './support/needs.js';

const INSTALL_MS = 600_000;

const USER = {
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
async function expectToWork(specifier) {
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

it('works when installed from the tarball of npm pack, with its types', {
  timeout: INSTALL_MS,
}, async () => {
  const folder = folderWith({});
  // This only adds the types to the build, which other tests are running.
  const { stdout } = await shell(`npm pack --json --pack-destination '${folder}'`, ROOT);
  const cwd = await expectToWork(join(folder, JSON.parse(stdout)[0].filename));
  const tsc = join(ROOT, 'node_modules/.bin/tsc');
  const used = await shell(
    `'${tsc}' --strict --module nodenext --target es2022 use.ts && node use.js`,
    cwd,
  );
  expect(used.stdout).toBe('best');

  const recorded = await shell('npx --no tightspec snapshot src && npx --no tightspec verify', cwd);
  expect(recorded.stdout).toMatch(/Wrote tightspec.snap\n1 function \(1 unchanged\)/);
  writeFileSync(join(cwd, 'src/cap.ts'), USER['src/cap.ts'].replace('? top', '? top + 1'));
  await expect(shell('npx --no tightspec verify', cwd)).rejects.toMatchObject({
    exitCode: 4,
    stdout: expect.stringContaining('src/cap.ts:1  cap no longer ensures'),
  });
});

describeWith('git', 'the package', () => {
  it('works when installed from a git URL', { timeout: INSTALL_MS }, async () => {
    const repository = folderWith({});
    copySources(repository);
    const git = 'git -c user.name=test -c user.email=test@example.org -c commit.gpgsign=false';
    await shell(`git init -q && git add -A && ${git} commit -qm test`, repository);
    await expectToWork(`git+file://${repository}`);
  });
});
