import { once } from 'node:events';
import { readFileSync, writeFileSync } from 'node:fs';
import { join, sep, win32 } from 'node:path';
import { describe, expect, it } from 'vitest';
import { pathBeside } from '../../language/paths.js';
import { BIN, folderWith, MAX2 } from '../server/cli/command.js';
import { clientOf } from '../server/http/client.js';
import { describeSystems, IS_LINUX, nodeUnder, preloading } from './systems.js';

const PROJECT = {
  'tsconfig.json': '{ "compilerOptions": { "paths": { "@lib/*": ["./lib/*"] } } }',
  'lib/flip.ts': 'export const flip = (a: boolean): boolean => !a;\r\n',
  'src/deep/not.ts': `import { flip } from '@lib/flip';\r
export const not = (a: boolean): boolean => flip(a);\r\n`,
  'src/deep/inverse.ts': `import { flip } from '../../lib/flip';
const inverse = (a: boolean): boolean => flip(a);`,
  'specs/not.tight': `(import "../src/deep/inverse.ts") (declare-var a Bool) (declare-var o Bool)
    (query (= o (inverse a))) (grammar ((B Bool)) ((B Bool ((= a o) (distinct a o)))))`,
};

describeSystems('tightspec', (node) => {
  it('serves a job, and is healthy', async () => {
    const service = node([BIN, '--port', '0', '--concurrency', '1'], { cwd: folderWith({}) });
    const [url] = /http:\S+/.exec(String((await once(service.stdout, 'data'))[0]));
    const api = clientOf(url);
    expect((await api.post(MAX2, '?wait=true')).body.result.status).toBe('best');
    expect((await api.call('GET', '/healthz')).status).toBe(200);
  });
});

it.each([
  ['f.tight', MAX2, 'checker.js', 'the checker'],
  ['f.ts', PROJECT['lib/flip.ts'], 'main.js', 'the process that reads code'],
])('fails on %s, with the cause, if a child cannot start', async (file, text, script, name) => {
  const refuse = `if (process.execArgv.length > 0 && process.argv[1]?.endsWith('${script}'))
    throw new Error('no way')`;
  const cwd = folderWith({ [file]: text, 'refuse.cjs': refuse });
  const env = { NODE_OPTIONS: '--require=./refuse.cjs' };
  const { exitCode, stderr } = await nodeUnder()([BIN, 'run', file], { cwd, env });
  expect([exitCode, stderr.split('\n').at(-1)]).toEqual([
    1,
    `tightspec: cannot start ${name}: it ended with status 1: Error: no way`,
  ]);
});

function itTakesPaths(node, typed, absolute) {
  it('writes a snapshot that says nothing of the system, and finds a fault in an import', async () => {
    const cwd = folderWith(PROJECT);
    const made = await node([BIN, 'snapshot', typed], { cwd });
    expect([made.exitCode, made.stdout]).toEqual([0, expect.stringContaining('1 proved')]);
    const snapshot = readFileSync(join(cwd, 'tightspec.snap'), 'utf8');
    expect(snapshot).toContain('src/**/n*.ts');
    expect(snapshot).toContain('src/deep/not.ts');
    expect(snapshot).not.toMatch(/\\|\r|SRC/);

    writeFileSync(join(cwd, 'lib/flip.ts'), PROJECT['lib/flip.ts'].replace('!a', 'a'));
    const { stdout } = await node([BIN, 'verify', '--json'], { cwd });
    expect(JSON.parse(stdout).broken[0]).toMatchObject({ file: 'src/deep/not.ts' });
  });

  it('follows imports from a problem to code, and on from there', async () => {
    const file = absolute(join(folderWith(PROJECT), 'specs/not.tight'));
    const { stdout, stderr } = await node([BIN, 'run', file, '--json']);
    expect(stdout, stderr).toContain('(distinct a o)');
  });
}

if (IS_LINUX) {
  describe("paths, by Windows's rules", () => {
    const ROOT = '\\\\host\\share\\';
    const node = (args, options) =>
      nodeUnder([], preloading('windows-paths.mjs'))(args, {
        ...options,
        env: { ROOT: args[1] === 'snapshot' ? 'C:\\' : ROOT },
      });
    itTakesPaths(node, 'SRC\\**\\n*.ts', (path) => win32.join(ROOT, path));
  });
} else {
  describe('paths', () => itTakesPaths(nodeUnder(), ['SRC', '**', 'n*.ts'].join(sep), String));
}

it.each([
  ['a.tight', './b.ts', 'b.ts'],
  ['dir\\a.tight', '..\\..\\b.ts', '../b.ts'],
  ['/a.tight', 'b.ts', '/b.ts'],
  ['dir/a.tight', '/x/./b.ts', '/x/b.ts'],
  ['C:\\a.tight', '../b.ts', 'C:/b.ts'],
  ['dir/a.tight', 'd:\\x\\b.ts', 'd:/x/b.ts'],
  ['\\\\host\\share\\dir\\a.tight', '../b.ts', '//host/share/b.ts'],
])('beside %s, %s is %s', (file, path, expected) => {
  expect(pathBeside(file, path)).toBe(expected);
});
