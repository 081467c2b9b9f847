import { mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { expect, it, onTestFinished } from 'vitest';
import { blocksOf, expectTranscript } from './console.js';

const PAGES = new URL('../../docs/applications/', import.meta.url);

/** A `lisp` or `ts` block is the file that its first line names, and a `diff` block edits the latest. */
it.each(readdirSync(PAGES))('the examples of %s print what the page shows', async (page) => {
  const cwd = mkdtempSync(join(tmpdir(), 'tightspec-docs-'));
  onTestFinished(() => rmSync(cwd, { recursive: true }));
  const blocks = blocksOf(readFileSync(new URL(page, PAGES), 'utf8'));
  expect(blocks.map(({ kind }) => kind)).toContain('console');

  let file = '';
  for (const { kind, text } of blocks) {
    const [first, second] = text.split('\n');
    if (kind === 'lisp' || kind === 'ts') {
      file = join(cwd, first.split(' ')[1]);
      writeFileSync(file, text);
    } else if (kind === 'diff') {
      writeFileSync(file, readFileSync(file, 'utf8').replace(first.slice(1), second.slice(1)));
    } else await expectTranscript(text, cwd);
  }
});
