import { execSync } from 'node:child_process';
import { chromium } from 'playwright-core';
import { afterAll, beforeAll, expect, onTestFinished } from 'vitest';
import { isInstalled } from '../../support/needs.js';

const PATIENCE_MS = 60_000;

/** The whole browser draws its own toolbars for each visitor, which costs more than the page. */
export const CHROMIUM = ['chromium-headless-shell'].find(isInstalled) ?? 'chromium';

/** One Chromium for a suite. Gives a function that opens a URL as a new visitor. */
export function useChromium() {
  let browser = null;
  beforeAll(async () => {
    const executablePath = execSync(`command -v ${CHROMIUM}`, { encoding: 'utf8' }).trim();
    browser = await chromium.launch({ executablePath, args: ['--disable-gpu'] });
  });
  afterAll(() => browser?.close());

  return async function visit(url, options = {}) {
    const context = await browser.newContext(options);
    context.setDefaultTimeout(PATIENCE_MS);
    const page = await context.newPage();
    // No test may see an exception, a breach of the policy, or a request to another site.
    const faults = [];
    page.on('pageerror', ({ message }) => faults.push(message));
    page.on('console', (message) => {
      if (/Content Security Policy/i.test(message.text())) faults.push(message.text());
    });
    context.on('request', (request) => {
      if (new URL(request.url()).origin !== new URL(url).origin) faults.push(request.url());
    });
    onTestFinished(async () => {
      await context.close();
      expect(faults).toEqual([]);
    });
    await page.goto(url);
    return page;
  };
}

/** The texts of all that a selector matches, read until the expectation holds. */
export const texts = (page, selector) =>
  expect.poll(() => page.locator(selector).allTextContents(), { timeout: PATIENCE_MS });

export const text = (page, selector) =>
  expect.poll(() => page.locator(selector).textContent(), { timeout: PATIENCE_MS });

export const sourceOn = async (page) =>
  (await page.locator('.cm-line').allTextContents()).join('\n');

export async function write(page, source) {
  await page.locator('.cm-content').click();
  await page.keyboard.press('Control+A');
  await page.keyboard.insertText(source);
}

export const pick = (page, title) => page.getByLabel('Example').selectOption(title);

export async function runToEnd(page, status = /^(Strongest|Proved|Partly proved) specification$/) {
  const before = page.url();
  await page.keyboard.press('Control+Enter');
  await page.waitForURL((url) => url.href !== before);
  await text(page, '#status').toMatch(status);
}

export async function ask(page, property) {
  await page.getByLabel('Why not?').fill(property);
  await page.keyboard.press('Enter');
}

/** Drops files, given as texts or bytes by name, on the editor. */
export async function drop(page, files) {
  const entries = Object.entries(files).map(([name, content]) => [name, [...Buffer.from(content)]]);
  const dataTransfer = await page.evaluateHandle((dropped) => {
    const transfer = new DataTransfer();
    for (const [name, bytes] of dropped)
      transfer.items.add(new File([new Uint8Array(bytes)], name));
    return transfer;
  }, entries);
  await page.dispatchEvent('.cm-content', 'drop', { dataTransfer });
}

export const jobOf = (page) => new URL(page.url()).searchParams.get('job');
