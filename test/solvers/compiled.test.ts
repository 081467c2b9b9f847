// @quick
import { cpSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { execa } from 'execa';
import { describe, expect, it } from 'vitest';
import { folderWith } from '../server/cli/command.js';

const CODE_CACHE = 'node_modules/.cache/tightspec';

/** A project with the built modules in it, since they resolve packages from where they lie. */
function projectWith(files) {
  const cwd = folderWith({ 'package.json': '{"type":"module"}', ...files });
  cpSync(new URL('../../dist/solvers/compiled', import.meta.url), cwd, { recursive: true });
  return {
    cwd,
    run: async (...args) => (await execa(process.execPath, ['main.js', ...args], { cwd })).stdout,
    damage() {
      const [store] = readdirSync(join(cwd, CODE_CACHE)).map((name) => join(cwd, CODE_CACHE, name));
      writeFileSync(store, readFileSync(store).fill(255, 60));
    },
  };
}

it('keeps a compiled script, but never uses what is damaged or was made from another source', async () => {
  const { cwd, run, damage } = projectWith({
    'node_modules/small/package.json': '{}',
    'node_modules/small/index.js': 'module.exports = () => 1;',
    'main.js': `import { requireWithCodeCache } from './script.js';
      const small = requireWithCodeCache('small');
      process.stdout.write(String(small.exports()));
      small.keep();`,
  });
  expect([await run(), await run()]).toEqual(['1', '1']);

  writeFileSync(join(cwd, 'node_modules/small/index.js'), 'module.exports = () => 2;');
  expect(await run()).toBe('2');

  damage();
  expect(await run()).toBe('2');
});

describe('compiled WebAssembly', () => {
  /** (func (export "f") (result i32) (i32.const 7)) */
  const SEVEN = '0061736d010000000105016000017f03020100070501016600000a0601040041070b';
  const files = {
    'node_modules/small/f.wasm': Buffer.from(SEVEN, 'hex'),
    'main.js': `import { resolve } from 'node:path';
      import { execFileSync } from 'node:child_process';
      import { compileWasm, keepWasm } from './wasm.js';
      const compiled = compileWasm(resolve('node_modules/small/f.wasm'), { saves: 2, tieringBudget: 1e6 });
      const instance = new WebAssembly.Instance(compiled.module, {});
      const before = compiled.savesLeft;
      compiled.dueAt = 1;
      if (process.argv[2] === 'overtaken')
        for (const _ of [1, 2]) execFileSync(process.execPath, [process.argv[1], 'hot']);
      while (process.argv[2] && compiled.savesLeft === before) {
        for (let i = 0; i < 100_000; i++) Reflect.apply(instance.exports.f, null, []);
        await new Promise((go) => setTimeout(go, 10));
        keepWasm(compiled, instance);
        compiled.dueAt = 1;
      }
      if (!process.argv[2]) keepWasm(compiled, instance);
      process.stdout.write(instance.exports.f() + ' with saves left: ' + before);`,
  };

  it('is kept until the saves are over, and learnt anew if it is damaged', async () => {
    const { run, damage } = projectWith(files);
    const lines = [await run('hot'), await run('hot'), await run()];
    expect(lines).toEqual([2, 1, 0].map((left) => `7 with saves left: ${left}`));
    damage();
    expect(await run()).toBe('7 with saves left: 2');
  });

  it('is not overwritten by a process that others have overtaken', async () => {
    const { run } = projectWith(files);
    await run('overtaken');
    expect(await run()).toBe('7 with saves left: 0');
  });

  it('is not kept while nothing of it is optimised', async () => {
    const { run } = projectWith(files);
    expect([await run(), await run()]).toEqual(Array(2).fill('7 with saves left: 2'));
  });

  it('runs where nothing can be kept', async () => {
    const { run } = projectWith({ ...files, 'node_modules/.cache': 'a file' });
    expect(await run()).toBe('7 with saves left: 0');
  });
});
