import { expect } from 'vitest';
import { describeWith } from '../../support/needs.js';
import { itWithService } from '../cli/service.js';
import {
  ask,
  CHROMIUM,
  pick,
  runToEnd,
  sourceOn,
  text,
  texts,
  useChromium,
  write,
} from './browser.js';

const ABS = '(n: number): number => (n < 0 ? -n : n)';
const QUESTION = 'function anonymous · when result < 0 · given n !== 5 · seed 3';

describeWith(CHROMIUM, 'the question in the playground', () => {
  const visit = useChromium();

  itWithService('goes with an answer, a verdict, a link and a download', async ({ api }) => {
    const page = await visit(api.url);
    await pick(page, 'Maximum of two');
    await write(page, ABS);
    await page.getByLabel('When', { exact: true }).fill('result < 0');
    await page.getByLabel('Given').fill('n !== 5');
    await page.getByText('Options', { exact: true }).click();
    await page.getByLabel('Seed').fill('3');
    await runToEnd(page, /^Never$/);
    await page.reload();
    await text(page, '#summary').toBe('It never happens: that is proved for all inputs.');
    await text(page, '#question').toBe(QUESTION);
    await text(page, '#jobs [aria-current]').toBe(QUESTION.replace('function ', ''));
    await text(page, '#options summary').toContain('seed 3');

    await page.getByText('Copy or download').click();
    await page.waitForSelector('#form[aria-busy=false]');
    await texts(page, '#form option').toEqual(['Text', 'JSON']);
    await text(page, '#emitted').toMatch(new RegExp(`^${QUESTION}\n\nIt never[^]*\nassumes: `));

    await ask(page, 'n === n');
    await text(page, '#verdict .row').toMatch(/is enough for result < 0false$/);
    await text(page, '#verdict .question').toBe(QUESTION);
  });

  itWithService(
    'is named for a job from elsewhere, and Back keeps unsent code',
    async ({ api }) => {
      const [one, two] = ['export const one = () => 1;', 'export const two = () => 2;'];
      const page = await visit(`${api.url}/?job=${await api.submit(one)}`);
      await text(page, '#properties').toContain('result = 1');
      await text(page, '#question').toBe('function one');
      expect(await page.isVisible('#stale')).toBe(false);
      await write(page, two);
      await runToEnd(page);
      await page.goBack();
      await text(page, '.cm-content').toBe(one);

      await write(page, '// unsent');
      for (const [move, name] of [
        ['goForward', 'two'],
        ['goBack', 'one'],
      ]) {
        await page[move]();
        await text(page, '#question').toBe(`function ${name}`);
        expect([await sourceOn(page), await page.isVisible('#stale')]).toEqual(['// unsent', true]);
      }
      await page.locator('#restore').click();
      expect([await sourceOn(page), await page.isVisible('#stale')]).toEqual([one, false]);
    },
  );
});
