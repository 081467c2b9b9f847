import { expect } from 'vitest';
import { describeWith } from '../../support/needs.js';
import { itWithService } from '../cli/service.js';
import {
  ask,
  CHROMIUM,
  drop,
  jobOf,
  pick,
  runToEnd,
  sourceOn,
  text,
  texts,
  useChromium,
  write,
} from './browser.js';

const SEVERAL = `const helper = (n: number) => n;
export const first = (xs: number[]): number => xs[helper(0)];
export function tagged(s: string): string {
  return JSON.parse(JSON.stringify(s)) + '<b class=made>';
}`;

const FLAG = `const opposite = (on: boolean) => !on;
class Flag { #on = false; get on() { return this.#on; } flip() { this.#on = opposite(this.#on); } }`;

describeWith(CHROMIUM, 'a function in the playground', () => {
  const visit = useChromium();

  itWithService(
    'opens on one, checks JavaScript, and drops the answer when a run is refused',
    async ({ api }) => {
      const page = await visit(api.url);
      await text(page, '.cm-content').toContain('function clamp');
      await runToEnd(page);
      await texts(page, '#properties .badge').toContain('proved');
      await texts(page, '#throws .formula').toEqual([expect.stringMatching(/lo > hi|hi < lo/)]);
      await text(page, '#throws p').toContain('not proved');
      await text(page, '#question').toBe('function clamp');
      expect(await page.isVisible('#function')).toBe(false);

      await ask(page, 'result >= 0');
      await text(page, '#verdict .badge').toBe('false');
      await text(page, '#verdict .values').toMatch(/^clamp\(.*\) returns -\d+$/);

      await write(page, 'export const broken = ;');
      await page.keyboard.press('Control+Enter');
      await text(page, '#fault').toContain('Line 1, column 23');
      await texts(page, '#properties li, #throws li').toEqual([]);
      expect([jobOf(page), await sourceOn(page)]).toEqual([null, 'export const broken = ;']);

      await write(page, 'export const one = 1;');
      await page.keyboard.press('Control+Enter');
      await text(page, '#fault').toBe('Error: this file has no function at its top level');
      await texts(page, '.cm-lintRange-error').toEqual([]);
    },
  );

  itWithService(
    'tells pasted code by its content, and describes the function that is picked',
    async ({ api }) => {
      const page = await visit(api.url);
      await pick(page, 'Maximum of two');
      await write(page, SEVERAL);
      await runToEnd(page);
      await texts(page, '#function option').toEqual(['helper(n)', 'first(xs)', 'tagged(s)']);
      await texts(page, '#findings .formula').toEqual([
        expect.stringContaining('first([]) returns undefined'),
      ]);
      await page.locator('#findings summary').click();
      await text(page, '#findings [open] p').toContain('its declared type does not allow');

      await page.getByLabel('Function').selectOption('tagged');
      expect(await page.isVisible('#stale')).toBe(true);
      await runToEnd(page, 'Tested specification');
      await page.reload();
      await texts(page, '#properties .badge').toContain('tested');
      await text(page, '#properties').toContain('<b class=made>');
      await text(page, '#remarks').toMatch(/Not proved: .*\(line 4\)/);
      await text(page, '#function :checked').toBe('tagged(s)');
      expect(await page.locator('.made, #findings li, #stale:visible').count()).toBe(0);
    },
  );

  itWithService(
    'describes a bare class beside a helper, finds laws, and keeps a vocabulary in its link',
    async ({ api }) => {
      const page = await visit(api.url);
      await pick(page, 'Maximum of two');
      await write(page, 'class Flag { #on = false; get on() { return this.#on; } }');
      await text(page, '#language :checked').toBe('TypeScript');
      await write(page, FLAG);
      await runToEnd(page, /^Specification of Flag$/);
      await texts(page, '#properties .member').toContain('flip');
      await texts(page, '#function option').toContain('Flag.flip()');
      await text(page, '#question').toBe('class Flag');
      expect(await page.isDisabled('#when')).toBe(true);

      await write(page, 'export const negate = (x: number) => -x;');
      await page.getByRole('button', { name: 'Find laws' }).click();
      await runToEnd(page, /^Laws$/);
      await texts(page, '#properties .formula').toEqual([expect.stringMatching(/negate\(negate/)]);
      await text(page, '#question').toBe('laws among the exported functions');

      await write(page, 'export const twice = (x: number) => x + x;');
      await page.getByRole('button', { name: 'Use my own words' }).click();
      await write(page, 'export const below = (a: number, b: number) => a < b;');
      await page.getByLabel('Given').fill('x > 0');
      await runToEnd(page, /^Strongest specification in your words$/);
      await page.reload();
      await texts(page, '#properties .formula').toEqual(['below(x, result)']);
      await text(page, '#question').toBe('function twice · given x > 0 · in the words below');
      await text(page, '#modes [aria-pressed=true]').toBe('Use my own words');
      expect(await page.isVisible('#stale')).toBe(false);
      await page.locator('#guess').fill('below(result, x)');
      await page.keyboard.press('Enter');
      await text(page, '#why-not').toContain('twice(1) returns 2');
    },
  );

  itWithService('compares an edit with the old version, which a link keeps', async ({ api }) => {
    const page = await visit(api.url);
    await write(page, "export const mark = (): string => '<b class=made>';");
    await page.getByRole('button', { name: 'Compare' }).click();
    await write(page, "export const mark = (): string => '';");
    await runToEnd(page, 'The versions differ');
    await page.reload();
    await text(page, '#comparisons pre').toContain('returned "<b class=made>", and now returns ""');
    await text(page, '#emitted').toMatch(/^compared with the old version\n\nmark differs\n/);
    await page.getByRole('button', { name: 'old version' }).click();
    expect(await sourceOn(page)).toContain('<b class=made>');
    expect(await page.locator('.made, #stale:visible').count()).toBe(0);

    await write(page, 'export const mark = ;');
    await page.keyboard.press('Control+Enter');
    await text(page, '.cm-lintRange-error').toBe(';');
    await text(page, '#tabs [aria-pressed=true]').toBe('old version');
  });

  itWithService(
    'solves a problem that imports code, and plots one that has no grammar',
    async ({ api }) => {
      const page = await visit(api.url);
      await drop(page, {
        'main.tight':
          '(import "twice.ts") (declare-var x Int) (declare-var y Int) (query (= y (twice x)))',
        'twice.ts': "import { TWO } from './two.js';\nexport const twice = (x: number) => TWO * x;",
        'two.ts': 'export const TWO = 2;',
      });
      await texts(page, '#tabs button').toEqual(['problem', 'twice.ts', 'two.ts']);
      await runToEnd(page);
      await texts(page, '#properties .badge').toContain('proved');

      await write(page, '(declare-var x Int) (declare-var y Int) (query (= y (+ x x)))');
      await runToEnd(page);
      await texts(page, '#chart .query title').toContain('x = -3, y = -6');
    },
  );
});
