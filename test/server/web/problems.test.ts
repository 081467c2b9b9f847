import { readFileSync } from 'node:fs';
import { unzipSync } from 'fflate';
import { expect, it } from 'vitest';
import { describeWith } from '../../support/needs.js';
import { itWithService, serve } from '../cli/service.js';
import {
  ask,
  CHROMIUM,
  drop,
  jobOf,
  runToEnd,
  text,
  texts,
  useChromium,
  write,
} from './browser.js';

const drawn = (page) => page.waitForSelector('#plot[aria-busy=false]');
const placesOf = (page, kind) => page.locator(`#chart .${kind} title`).allTextContents();
const overflows = (page) => page.evaluate(() => document.body.scrollWidth > innerWidth);
const PHONE = { viewport: { width: 360, height: 740 }, colorScheme: 'dark' };

describeWith(CHROMIUM, 'a problem in the playground', () => {
  const visit = useChromium();

  itWithService('shows an error at its place, in an imported file too', async ({ api }) => {
    const page = await visit(api.url);
    await write(page, '(declare-var |😀| Int)\n(query (< |😀| x3))');
    await page.keyboard.press('Control+Enter');
    await text(page, '#fault').toContain('Line 2, column 15: unknown name x3');
    await texts(page, '.cm-lintRange-error').toEqual(['x3']);

    const main = '\uFEFF(import "lib/defs.tight")\r\n(declare-var x Int) (query (small x))';
    await drop(page, {
      'defs.tight': '(define-fun small ((a Int)) Bool\n  (< a nine))',
      'main.tight': Buffer.from(main, 'utf16le'),
    });
    await texts(page, '#tabs button').toEqual(['problem', 'defs.tight']);
    await page.keyboard.press('Control+Enter');
    await text(page, '#fault').toContain('lib/defs.tight, line 2, column 8');
    await texts(page, '.cm-lintRange-error').toEqual(['nine']);
    await page.keyboard.press('Control+Delete');
    await page.keyboard.type('9');
    await runToEnd(page);
    await text(page, '#fault').toBe('');
  });

  itWithService(
    'plots the twelve extra points of y ≤ x·x, and what a property cuts',
    async ({ api }) => {
      const page = await visit(api.url, PHONE);
      await page.getByLabel('Example').selectOption('y ≤ x·x');
      await runToEnd(page);
      await drawn(page);
      const extra = [0, 4, 8, 12].flatMap((x) => [1, 2, 3].map((y) => `x = ${x}, y = ${y}`));
      expect(await placesOf(page, 'extra')).toEqual(extra);
      const below = Array.from({ length: 16 }, (_, x) => ((x * x) % 16) + 1).reduce(
        (a, b) => a + b,
      );
      expect(await placesOf(page, 'query')).toHaveLength(below);
      await text(page, '#legend').toContain('12 extra');

      const excluded = await placesOf(page, 'excluded');
      const cut = [];
      for (let index = 1; index <= (await page.locator('#properties li').count()); index++) {
        await page.locator('#cut').selectOption({ index });
        const own = await placesOf(page, 'cut');
        expect(own.length).toBeLessThan(excluded.length);
        cut.push(...own);
      }
      expect(new Set(cut)).toEqual(new Set(excluded));
      expect(await overflows(page)).toBe(false);
    },
  );

  itWithService(
    'plots the points that implicants cover, and those that they leave out',
    async ({ api }) => {
      const page = await visit(api.url);
      await page.getByLabel('Example').selectOption('Adding an even number');
      await runToEnd(page, /^Weakest conditions$/);
      await drawn(page);
      const places = (...steps) =>
        Array.from({ length: 16 }, (_, x) =>
          steps.flatMap((step) => (x + step < 16 ? `x = ${x}, out = ${x + step}` : [])),
        ).flat();
      expect(await placesOf(page, 'covered')).toEqual(places(0, 2));
      expect(await placesOf(page, 'missed')).toEqual(places(4, 6, 8, 10, 12, 14));
      await page.locator('#cut').selectOption('out = x + 2');
      expect(await placesOf(page, 'chosen')).toEqual(places(2));
      await ask(page, '(<= x out)');
      await text(page, '#verdict').toContain('the query does not allow it');

      await page.getByText('Options', { exact: true }).click();
      await page.getByLabel('Goal').selectOption('consequences');
      await text(page, '#options summary').toBe('Options: what always holds');
      await runToEnd(page);
      await drawn(page);
      expect(await placesOf(page, 'query')).toEqual(places(0, 2, 4, 6, 8, 10, 12, 14));
      await ask(page, '(distinct out (+ x 6))');
      await text(page, '#verdict .values').toContain('h = 3 (hidden)');

      await page.getByLabel('Example').selectOption('indexOf');
      await page.getByLabel('When', { exact: true }).fill('result === -1');
      await runToEnd(page, /^Conditions$/);
      await texts(page, '#properties .formula').toEqual(['x ∉ xs']);
    },
  );

  it('keeps names and messages that contain HTML as text', async () => {
    const { api } = await serve();
    const page = await visit(api.url, PHONE);
    const [x, y] = ['<img src=a class=made>', '</title><b class=made>&amp;'];
    const source = `; <i class=made>title</i>
      (declare-var |${x}| Int) (declare-var |${y}| Int) (query (< |${x}| |${y}|))
      (grammar ((B Bool) (I Int)) ((B Bool ((<= I I))) (I Int (|${x}| |${y}|))))`;
    await write(page, source);
    await runToEnd(page);
    await drawn(page);
    await text(page, '#properties .formula').toContain(x);
    await texts(page, '#chart .name').toEqual([x, y]);
    await text(page, '#legend').toContain('17 extra');
    await texts(page, '#jobs a').toEqual(['<i class=made>title</i>']);
    await ask(page, `(= |${x}| |${y}|)`);
    await text(page, '#verdict .values').toContain(y);
    expect(await page.locator('.made').count()).toBe(0);
    expect(await overflows(page)).toBe(false);

    await write(page, '(query |<u class=made>|)');
    await page.keyboard.press('Control+Enter');
    await text(page, '#fault').toContain('<u class=made>');
    expect(await page.locator('.made').count()).toBe(0);
  });

  itWithService('takes TypeScript, and copies and downloads each form', async ({ api }) => {
    const page = await visit(api.url, { permissions: ['clipboard-read', 'clipboard-write'] });
    const buffer = Buffer.from('export const abs = (x: number): number => (x < 0 ? -x : x);');
    await page.setInputFiles('#files', { name: 'abs.ts', mimeType: 'text/plain', buffer });
    await text(page, '.cm-content').toContain('abs =');
    await runToEnd(page);
    await drawn(page);
    expect(await placesOf(page, 'query')).toContain('x = -3, result = 3');

    await page.getByText('Copy or download').click();
    for (const form of ['smtlib', 'dafny', 'fast-check', 'tight']) {
      const emitted = await (await fetch(`${api.url}/v1/jobs/${jobOf(page)}/emit/${form}`)).text();
      await page.locator('#form').selectOption(form);
      await page.locator('#copy').click();
      await text(page, '#export-note').toBe('Copied.');
      expect(await page.evaluate(() => navigator.clipboard.readText())).toBe(emitted);
      const [download] = await Promise.all([
        page.waitForEvent('download'),
        page.click('#download'),
      ]);
      expect(readFileSync(await download.path(), 'utf8')).toBe(emitted);
    }

    const [zip] = await Promise.all([page.waitForEvent('download'), page.click('#certificate')]);
    const index = unzipSync(readFileSync(await zip.path()))['certificate/index.json'];
    const { claims } = JSON.parse(Buffer.from(index).toString());
    expect(claims).toContainEqual(expect.objectContaining({ claim: 'proved' }));
    await text(page, '#export-note').toContain('tightspec replay');
  });
});
