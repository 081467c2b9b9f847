import { describe, expect, it } from 'vitest';
import { PROBLEM, scriptedApp } from './scripted-app.js';

const FORM = 'application/x-www-form-urlencoded';
const json = (fields) => JSON.stringify({ source: PROBLEM, ...fields });

/** The request as the runner got it. */
async function received(body, query = '', type?) {
  const api = await scriptedApp({ cvc5: '1.0.3' });
  return (await api.post(body, `?wait=true${query}`, type)).body.result.request;
}

describe('a submission', () => {
  const text = `;café 100% a+b&c=d\n${PROBLEM}`;

  it.each([
    ['no type', Buffer.from(text), undefined],
    ["curl's type", text, FORM],
    ['the wrong type', text, 'application/json'],
    ['UTF-16', Buffer.from(`\uFEFF${text}`, 'utf16le'), 'application/octet-stream'],
    ['Latin-1', Buffer.from(text, 'latin1'), 'text/plain'],
    ['JSON', json({ source: text }), 'application/json'],
    ["JSON under curl's type", `\uFEFF${json({ source: text })}`, FORM],
  ])('reads the same with %s', async (_, body, type) => {
    expect((await received(body, '', type)).input.source).toBe(text);
  });

  it('takes options from the query string, and first from the body', async () => {
    const body = json({ options: { seed: 7, callTimeout: 2 } });
    const { input, options } = await received(body, '&seed=1&timeout=1.5&max-size=4&engine=paper');
    expect(options).toEqual({ seed: 7, timeout: 1.5, callTimeout: 2, maxSize: 4, engine: 'paper' });
    expect(input.maxSize).toBe(4);
  });

  it('takes an old version, which must have its source', async () => {
    const against = { source: 'export const f = () => 1;', files: { 'a-b.ts': '' } };
    const body = (old) => json({ source: 'export const f = () => 2;', options: { against: old } });
    expect((await received(body(against))).input.against).toEqual(against);
    expect((await (await scriptedApp()).post(body({}))).status).toBe(400);
  });

  it("holds a job to the service's cap on time", async () => {
    expect((await received(PROBLEM)).options.timeout).toBe(600);
    expect((await received(PROBLEM, '&timeout=601')).options.timeout).toBe(600);
  });

  it('imports from its files, and never from the disk', async () => {
    const api = await scriptedApp();
    const source = `(import "./LICENSE")${PROBLEM}`;
    expect((await api.post(json({ source, files: { LICENSE: '' } }))).status).toBe(202);
    expect((await api.post(source)).body.error).toMatchObject({ code: 'import', line: 1 });
  });

  it.each([
    ['short', ''],
    ['long', `;${'-'.repeat(100_000)}`],
  ])('is checked at once when %s, and a fault gets its place', async (_, padding) => {
    const api = await scriptedApp();
    const { status, body } = await api.post(`${padding}\n${PROBLEM.replace('0 x', '0 y')}`);
    expect(status).toBe(400);
    expect(body.error).toMatchObject({ code: 'name', line: 3, column: 13 });
    expect((await api.call('GET', '/v1/jobs')).body.jobs).toEqual([]);
    expect((await api.post(`${padding}\n${PROBLEM}`)).status).toBe(202);
  });

  it('is refused with the cause', async () => {
    const api = await scriptedApp();
    const form = new FormData();
    form.set('file', PROBLEM);
    for (const [request, status, code, message] of [
      [[undefined], 400, 'bad-request', 'the body is empty'],
      [['{"source":'], 400, 'bad-request', 'not valid JSON'],
      [['[]', '', 'application/json'], 400, 'bad-request', 'must be an object'],
      [['{}'], 400, 'bad-request', '`source` must be'],
      [[json({ timeout: 1 })], 400, 'bad-request', 'unknown field "timeout"'],
      [[json({ files: { a: 1 } })], 400, 'bad-request', '`files.a` must be text'],
      [[json({ options: [] })], 400, 'bad-request', '`options` must be'],
      [[json({ options: { dumpQueries: 'x' } })], 400, 'bad-request', 'unknown option'],
      [[json({ options: { seed: true } })], 400, 'bad-request', '`options.seed` must be a whole'],
      [[PROBLEM, '?engine=fast'], 400, 'bad-request', 'one of auto, paper'],
      [[PROBLEM, '?wait=1'], 400, 'bad-request', 'true or false'],
      [[PROBLEM, '?constructor=1'], 400, 'bad-request', 'unknown option'],
      [[PROBLEM, '?timeout=0'], 400, 'bad-request', '`timeout` must be a number above 0'],
      [[PROBLEM, '?seed='], 400, 'bad-request', '`seed` must be a whole number'],
      [[PROBLEM, '?seed=1&seed=2'], 400, 'bad-request', 'not a list'],
      [[PROBLEM, '?engine=paper'], 400, 'bad-request', 'needs cvc5'],
      [['; max(query true)', '', FORM], 400, 'bad-request', '--data-binary'],
      [[form], 415, 'unsupported-media-type', '--data-binary'],
      [[`${PROBLEM}${' '.repeat(2 ** 20)}`], 400, 'limit', '1 MiB'],
    ]) {
      const answer = await api.post(...request);
      expect([answer.status, answer.body.error]).toMatchObject([
        status,
        { code, message: expect.stringContaining(message) },
      ]);
    }
  });
});
