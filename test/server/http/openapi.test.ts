// @quick
import { readFileSync } from 'node:fs';
import { Ajv } from 'ajv';
import { expect, it } from 'vitest';
import { STATUSES } from '../../../server/http/errors.js';
import { MAX2 } from '../cli/command.js';
import { scriptedApp } from './scripted-app.js';

/** The schema, made to refuse any field that it does not describe. */
const closed = (schema) =>
  JSON.parse(JSON.stringify(schema), (_, part) =>
    part?.type === 'object' ? { additionalProperties: false, ...part } : part,
  );

it('describes every field of the real answers in /openapi.json', async () => {
  const api = await scriptedApp({ script: undefined });
  const { openapi, paths } = (await api.call('GET', '/openapi.json')).body;
  expect(openapi).toBe('3.1.0');
  const id = await api.submit(MAX2);
  const check = (property) => JSON.stringify({ source: MAX2, property });
  const ajv = new Ajv({ validateFormats: false });
  for (const [method, path, status, body, query = ''] of [
    ['post', '/v1/jobs', 200, MAX2, '?wait=true'],
    ['post', '/v1/jobs', 202, MAX2],
    ['post', '/v1/jobs', 400, '(query'],
    ['post', '/v1/check', 200, check('(<= x1 o)')],
    ['post', '/v1/check', 200, check('(< x1 o)')],
    ['post', '/v1/check', 400, check('(< y o)')],
    ['post', '/v1/check', 400, MAX2],
    ['post', '/v1/functions', 200, 'export const twice = (x: number) => x + x;'],
    ['post', '/v1/functions', 400, 'export const = ;'],
    ['post', '/v1/jobs/{id}/cancel', 200],
    ['get', '/v1/jobs', 200],
    ['get', '/v1/jobs/{id}', 200],
    ['get', '/v1/jobs/{id}/source', 200],
    ['get', '/healthz', 200],
  ]) {
    const answer = await api.call(method.toUpperCase(), path.replace('{id}', id) + query, { body });
    const { responses } = paths[path][method];
    const { schema } = (responses[status] ?? responses.default).content['application/json'];
    ajv.validate(closed(schema), answer.body);
    expect([path, answer.status, ajv.errors]).toEqual([path, status, null]);
  }
});

it('has each of its error codes in the manual', () => {
  const manual = readFileSync(new URL('../../../docs/http-api.md', import.meta.url), 'utf8');
  for (const [code, status] of Object.entries(STATUSES)) {
    expect(manual).toMatch(new RegExp(`^\\| ${status} +\\| \`${code}\``, 'm'));
  }
});
