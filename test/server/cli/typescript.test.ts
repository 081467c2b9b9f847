import { describe, expect, it } from 'vitest';
import { folderWith, MAX2, tightspec } from './command.js';
import { serve } from './service.js';

const SOURCE = `export const abs = (x: number) => (x < 0 ? -x : x);
export const half = (x: number) => x / 2;`;

describe('TypeScript on the command line', () => {
  const run = (...flags) =>
    tightspec(['run', 'math.ts', ...flags], { cwd: folderWith({ 'math.ts': SOURCE }) });

  it('gives each property as an expression, and states the assumptions', async () => {
    const { properties, assumptions } = JSON.parse(
      (await run('--function', 'abs', '--json')).stdout,
    );
    const accepts = new Function(
      'x',
      'result',
      `return ${properties.map((p) => `(${p.typescript})`).join(' && ')}`,
    );
    expect([accepts(-2, 2), accepts(-2, -2), accepts(2, 3)]).toEqual([true, false, false]);
    expect(assumptions).toEqual([expect.stringContaining('integer')]);
  });

  it('prints nothing but the emitted form on standard output', async () => {
    const { stdout, stderr } = await run('--function', 'abs', '--emit', 'fast-check');
    expect(stdout).toMatch(
      /^\/\/ The specification of abs[\s\S]*import \{ abs \} from "\.\/math\.ts"/,
    );
    expect(stderr).toMatch(/^assumes: Every `number`/m);
  });

  it('points at what is outside the subset', async () => {
    const { exitCode, stderr } = await run('--function', 'half');
    expect([exitCode, stderr]).toEqual([
      2,
      expect.stringMatching(/^math\.ts:2:36: `\/` may give a fraction/),
    ]);
  });
});

it('TypeScript works over HTTP, and so does each emitted form', async () => {
  const { api } = await serve();
  const { body } = await api.post(SOURCE, '?language=typescript&function=abs&emit=dafny&wait=true');
  expect(body.result.properties[0].typescript).toContain('result ===');
  expect(body.result.assumptions).toHaveLength(1);
  const fetched = async (form) =>
    (await fetch(`${api.url}/v1/jobs/${body.id}/emit/${form}`)).text();
  expect(await fetched('dafny')).toBe(body.result.emitted);
  expect(await fetched('smtlib')).toContain('(declare-const result Int)');
  expect(await fetched('fast-check')).toContain(SOURCE);
  const again = await api.post(await fetched('tight'), '?wait=true');
  const texts = ({ result }) => result.properties.map(({ text }) => text);
  expect(texts(again.body)).toEqual(texts(body));

  expect((await api.call('GET', `/v1/jobs/${again.body.id}/emit/fast-check`)).status).toBe(400);
  expect((await api.post(MAX2, '?emit=fast-check')).status).toBe(400);
  expect((await api.post(SOURCE, '?function=half')).body.error).toMatchObject({
    line: 2,
    column: 36,
  });

  const cwd = folderWith({ 'abs.ts': SOURCE.split('\n')[0] });
  const { stdout } = await tightspec(
    ['run', 'abs.ts', '--server', api.url, '--emit', 'fast-check'],
    { cwd },
  );
  expect(stdout).toContain('from "./abs.ts"');
}, 60_000);
