import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { folderWith } from './server/cli/command.js';
import { ROOT, shell } from './support/checkout.js';
import { expectToWork, INSTALL_MS, USER } from './support/install.js';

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
