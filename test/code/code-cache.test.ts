import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { execa } from 'execa';
import { expect, it } from 'vitest';
import { folderWith } from '../server/cli/command.js';

const built = readFileSync(
  new URL('../../dist/solvers/compiled/script.js', import.meta.url),
  'utf8',
);

it('keeps compiled code, but never uses what is damaged or was made from another source', async () => {
  const cwd = folderWith({
    'node_modules/small/package.json': '{}',
    'node_modules/small/index.js': 'module.exports = () => 1;',
    'main.mjs': `${built}
      const small = requireWithCodeCache('small');
      process.stdout.write(String(small.exports()));
      small.keep();`,
  });
  const run = async () => (await execa(process.execPath, ['main.mjs'], { cwd })).stdout;
  expect([await run(), await run()]).toEqual(['1', '1']);

  writeFileSync(join(cwd, 'node_modules/small/index.js'), 'module.exports = () => 2;');
  expect(await run()).toBe('2');

  const folder = join(cwd, 'node_modules/.cache/tightspec');
  const [store] = readdirSync(folder).map((name) => join(folder, name));
  writeFileSync(store, readFileSync(store).fill(255, 60));
  expect(await run()).toBe('2');
});
