import { join } from 'node:path';
import { execa } from 'execa';
import { expect, it } from 'vitest';
import { ROOT } from '../support/checkout.js';

it('runs npm run bench:service in the small, and loses no job', async () => {
  const flags = ['--jobs', '10', '--clients', '3', '--store', 'sqlite', '--workers', '1'];
  const { stdout } = await execa(process.execPath, [
    join(ROOT, 'dist/benchmarks/service/main.js'),
    ...flags,
  ]);
  expect(stdout).toMatch(/^\| SQLite \| 1 \| 0 \|/m);
  expect(stdout).toMatch(/^met +no job lost/m);
});
