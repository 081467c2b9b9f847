import { expect, it } from 'vitest';
import { describeWith } from '../../support/needs.js';
import { folderWith, MAX2 } from '../cli/command.js';
import { gate, serve } from '../cli/service.js';
import {
  ask,
  CHROMIUM,
  jobOf,
  pick,
  runToEnd,
  sourceOn,
  text,
  texts,
  useChromium,
  write,
} from './browser.js';

const FORMULAS = '#properties .formula';
const foundBy = async (api, page) =>
  (await api.job(jobOf(page))).result.properties.map((property) => property.text);

describeWith(CHROMIUM, 'a job in the playground', () => {
  const visit = useChromium();

  it('runs an example, explains it, and answers "Why not?"', async () => {
    const { api } = await serve();
    const page = await visit(api.url);
    await pick(page, 'Maximum of two');
    await runToEnd(page);
    await texts(page, FORMULAS).toEqual(await foundBy(api, page));
    await texts(page, '#properties .badge').toEqual(['proved', 'proved', 'proved']);
    await text(page, '#summary').toContain('is exact');
    await page.locator('#properties summary').first().press('Enter');
    await text(page, '#properties [open]').toContain('hold for all inputs');
    await texts(page, '#jobs a').toEqual(['The maximum of two integers.']);

    await ask(page, '(< x1 o)');
    await text(page, '#verdict .badge').toBe('false');
    const values = await page.locator('#verdict li').allTextContents();
    const { x1, x2, o } = Object.fromEntries(values.map((value) => value.split(' = ')));
    expect([+o, +x1]).toEqual([Math.max(x1, x2), +o]);
    await ask(page, '(<= x1 (+ o 1))');
    await text(page, '#verdict .badge').toBe('proved');
    await ask(page, '(< x1 zz)');
    await text(page, '#verdict').toContain('Column 7: unknown name zz');

    expect(await page.isVisible('#plot')).toBe(false);
    expect(await page.isVisible('#stale')).toBe(false);
    await write(page, '; edited');
    expect(await page.isVisible('#stale')).toBe(true);
    await page.reload();
    await texts(page, FORMULAS).toHaveLength(3);
    expect(await sourceOn(page)).toBe('; edited');
  });

  it('cancels, and keeps what was found', async () => {
    const { api } = await serve({}, gate().env);
    const page = await visit(api.url);
    await pick(page, 'Maximum of two');
    await page.getByRole('button', { name: 'Run' }).click();
    await texts(page, FORMULAS).toHaveLength(1);
    await text(page, '#progress').toMatch(/\d+ calls? · [\d.]+ s/);
    await page.getByRole('button', { name: 'Cancel' }).click();
    await text(page, '#status').toBe('Cancelled: partial answer');
    expect((await api.job(jobOf(page))).state).toBe('cancelled');
    await texts(page, FORMULAS).toHaveLength(1);
    await text(page, '#emitted').toContain('status:  partial');
    expect(await page.isVisible('#cancel')).toBe(false);
  });

  it('goes on after a reload in mid-run, and for another visitor', async () => {
    const { env, open } = gate();
    const { api } = await serve({}, env);
    const page = await visit(api.url);
    await write(page, MAX2);
    await page.keyboard.press('Control+Enter');
    await texts(page, FORMULAS).toHaveLength(1);
    await page.reload();
    for (const each of [page, await visit(page.url())]) {
      await texts(each, FORMULAS).toHaveLength(1);
      await text(each, '#status').toBe('Searching…');
      expect(await sourceOn(each)).toBe(MAX2);
    }
    open();
    await text(page, '#status').toBe('Strongest specification');
    await texts(page, FORMULAS).toEqual(await foundBy(api, page));

    await page.goto(`${api.url}/?job=gone`);
    await text(page, '#status').toBe('The job cannot be shown');
  });

  it('reconnects when the service restarts', async () => {
    const data = folderWith({});
    const first = await serve({ data }, gate().env);
    const page = await visit(first.api.url);
    await pick(page, 'Maximum of two');
    await page.keyboard.press('Control+Enter');
    await texts(page, FORMULAS).toHaveLength(1);
    await first.stop('SIGTERM');
    await text(page, '#status').toBe('Reconnecting…');
    const { api } = await serve({ data, port: new URL(first.api.url).port });
    await text(page, '#status').toBe('Strongest specification');
    await texts(page, FORMULAS).toEqual(await foundBy(api, page));
  });

  it('asks for the token, and keeps it across a reload', async () => {
    const { api } = await serve({}, { TIGHTSPEC_TOKEN: 'open-sesame' });
    const page = await visit(api.url);
    await page.getByLabel('This service needs a token').fill('wrong');
    await page.keyboard.press('Enter');
    await page.getByLabel('That token was refused').fill('open-sesame');
    await page.keyboard.press('Enter');
    await pick(page, 'Maximum of two');
    await runToEnd(page);
    await page.reload();
    await texts(page, FORMULAS).toHaveLength(3);
    expect(await page.isVisible('#token-form')).toBe(false);
  });
});
