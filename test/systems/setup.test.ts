import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { folderWith } from '../server/cli/command.js';
import { ROOT } from '../support/checkout.js';
import { nodeUnder } from './systems.js';

it("installs through npm's own script, with no PATH, and says which step failed", async () => {
  const cwd = folderWith({
    'setup.mjs': readFileSync(join(ROOT, 'setup.mjs')),
    'npm-cli.js': 'console.log("npm", process.argv[2]); process.exit(5)',
  });
  const env = { PATH: '', npm_execpath: join(cwd, 'npm-cli.js') };
  const { exitCode, stderr } = await nodeUnder()(['setup.mjs'], { cwd, env });
  expect([exitCode, ...stderr.split('\n').slice(1)]).toEqual([
    5,
    'npm ci',
    'tightspec: installing dependencies failed: it ended with status 5',
  ]);
});

it('has only scripts that cmd.exe reads as sh does', () => {
  const { scripts } = JSON.parse(readFileSync(join(ROOT, 'package.json'), 'utf8'));
  for (const command of Object.values(scripts).flatMap((script) => script.split(' && '))) {
    expect(command).toMatch(/^(node|tsc|vitest|biome)( [\w./-]+)*$/);
  }
});
