// @quick
import { expect, it } from 'vitest';
import { serve } from '../cli/service.js';

it('serves the page and its files without the token, under a strict policy', async () => {
  const { api } = await serve({}, { TIGHTSPEC_TOKEN: 'open-sesame' });
  const page = await fetch(api.url);
  const policy = page.headers.get('content-security-policy');
  expect(policy).toContain("default-src 'none'; script-src 'self';");
  expect(policy).not.toContain('unsafe');
  expect((await fetch(api.url)).headers.get('content-security-policy')).not.toBe(policy);

  const files = (await page.text()).match(/playground\/[\w.]+/g);
  expect(files).toContain('playground/main.js');
  for (const file of files) {
    const { status, headers } = await fetch(`${api.url}/${file}`, { method: 'HEAD' });
    const again = await fetch(`${api.url}/${file}`, {
      headers: { 'if-none-match': headers.get('etag') },
    });
    expect([status, again.status]).toEqual([200, 304]);
  }
  expect((await fetch(`${api.url}/playground/index.html`)).status).toBe(404);
});
