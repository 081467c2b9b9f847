import { describe, expect, it } from 'vitest';
import { rejecting } from '../../support/code.js';
import { folderWith, MAX2, tightspec } from './command.js';
import { tightspecInProcess } from './in-process.js';
import { itWithService, serve } from './service.js';

const SOURCE = `export const abs = (x: number) => (x < 0 ? -x : x);
export const due = (x: number) => new Date(x).getTime() > 1;`;

const command = (...words) => tightspecInProcess(words, { cwd: folderWith({ 'math.ts': SOURCE }) });
const run = (name, ...flags) => command('run', 'math.ts', '--function', name, ...flags);

describe('TypeScript on the command line', () => {
  it('gives each property as an expression, and states the assumptions', async () => {
    const answer = JSON.parse((await run('abs', '--json')).stdout);
    const accepts = (x, result) => rejecting(answer, { x, result }).length === 0;
    expect([accepts(-2, 2), accepts(-2, -2), accepts(2, 3)]).toEqual([true, false, false]);
    expect(answer.assumptions).toEqual([expect.stringContaining('integer')]);
  });

  it('prints nothing but the emitted form on standard output, and marks what is tested', async () => {
    const { stdout, stderr, exitCode } = await run('due', '--emit', 'fast-check');
    expect(stdout).toMatch(
      /^\/\/ The specification of due[\s\S]*import \{ due \} from "\.\/math\.ts"/,
    );
    expect(stderr).toMatch(/ {2}\[tested\]\n\nstatus: +tested .*\nunproved: math\.ts:2:\d+: /);
    expect(exitCode).toBe(0);
  });

  it('with --no-run, points at what cannot be translated', async () => {
    const { exitCode, stderr } = await run('due', '--no-run');
    expect([exitCode, stderr]).toEqual([2, expect.stringMatching(/^math\.ts:2:35: `new Date`/m)]);
  });

  it.each([
    ['due', '!result || x > 1', 0, /^tested: /m],
    ['abs', 'requires x ≥ 0', 4, /^false: abs\(-1\) returns 1$/m],
    ['abs', 'result > x', 4, /^false: abs\(0\) returns 0$/m],
  ])('checks of %s that %s', async (name, property, status, line) => {
    const flags = ['--function', name, '--property', property];
    const { exitCode, stdout } = await command('check', 'math.ts', ...flags);
    expect([exitCode, stdout]).toEqual([status, expect.stringMatching(line)]);
  });
});

itWithService(
  'TypeScript works over HTTP, and so does each emitted form',
  async ({ api }) => {
    const { body } = await api.post(
      SOURCE,
      '?language=typescript&function=abs&emit=dafny&wait=true',
    );
    expect(rejecting(body.result, { x: -2, result: -2 })).not.toEqual([]);
    expect(body.result.assumptions).toHaveLength(1);
    const fetched = async (form) =>
      (await fetch(`${api.url}/v1/jobs/${body.id}/emit/${form}`)).text();
    expect(await fetched('dafny')).toBe(body.result.emitted);
    expect(await fetched('smtlib')).toContain('(declare-const result Int)');
    expect(await fetched('fast-check')).toContain(SOURCE);
    const again = await api.post(await fetched('tight'), '?wait=true');
    const terms = ({ result }) => result.properties.map(({ smtlib }) => smtlib).sort();
    expect(terms(again.body)).toEqual(terms(body));

    expect((await api.call('GET', `/v1/jobs/${again.body.id}/emit/fast-check`)).status).toBe(400);
    expect((await api.post(MAX2, '?emit=fast-check')).status).toBe(400);
    const refusal = (await api.post(SOURCE, '?function=due&run=false')).body.error;
    expect(refusal).toMatchObject({ line: 2, column: 35 });

    const events = await api.events(await api.submit(SOURCE, '?function=due'));
    const { status, tested } = events.at(-1).data;
    expect([status, tested.length > 0]).toEqual(['tested', true]);
    expect(events.slice(0, -1).filter(({ type }) => type !== 'progress')).toMatchObject(
      tested.map((data) => ({ type: 'tested', data })),
    );
    const verdict = (property) =>
      api.check({ source: SOURCE, property, options: { function: 'due' } });
    expect((await verdict('!result || x > 1')).body.verdict).toBe('tested');
    expect(await verdict('y > 1')).toMatchObject({
      status: 400,
      body: { error: { code: 'name' } },
    });

    const cwd = folderWith({
      'src/f.ts': "import { due } from '@/math';\nexport const f = (x: number) => due(x);",
      'tsconfig.json': '{ "compilerOptions": { "paths": { "@/*": ["./src/lib/*"] } } }',
      'src/lib/math.ts': SOURCE,
    });
    const flags = ['--server', api.url, '--emit', 'fast-check'];
    const { stdout, stderr } = await tightspec(['run', 'src/f.ts', ...flags], { cwd });
    expect(stdout).toContain('from "./f.ts"');
    expect(stderr).toMatch(/^unproved: src\/lib\/math\.ts:2:35: /m);

    const large = folderWith({
      'f.ts': "import { n } from 'large';\nexport const f = () => n;",
      'node_modules/large/index.js': `exports.n = 1; // ${'x'.repeat(5_000_000)}`,
    });
    const refused = await tightspecInProcess(['run', 'f.ts', '--server', api.url], { cwd: large });
    expect(refused.stderr).toContain('take 5 MiB, and a service takes at most 4');
  },
  300_000,
);

it.each([
  ['its flag', { 'no-run': true }, {}],
  ['its variable', {}, { TIGHTSPEC_NO_RUN: '1' }],
])('a service with --no-run by %s runs no code, whatever a job asks', async (_, flags, env) => {
  const { api } = await serve(flags, env);
  const source = `throw new Error('it ran');\n${SOURCE}`;
  const { result } = (await api.post(source, '?function=abs&run=true&wait=true')).body;
  expect(result).toMatchObject({ status: 'best', exact: true, tested: [] });
  expect(result.assumptions.join()).toContain('not run');
  expect((await api.post(source, '?function=due&run=true')).status).toBe(400);
});
