import { mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { execa } from 'execa';
import { expect, it, onTestFinished } from 'vitest';

const PAGES = new URL('../../docs/applications/', import.meta.url);
const BIN = fileURLToPath(new URL('../../dist/server/cli/main.js', import.meta.url));

/** A `lisp` block is the file that its first line names, and a `diff` block edits the latest. */
it.each(readdirSync(PAGES))('the examples of %s print what the page shows', async (page) => {
  const cwd = mkdtempSync(join(tmpdir(), 'tightspec-docs-'));
  onTestFinished(() => rmSync(cwd, { recursive: true }));
  const blocks = [...readFileSync(new URL(page, PAGES), 'utf8').matchAll(/```(\w+)\n([^`]*)```/g)];
  expect(blocks.map(([, kind]) => kind)).toContain('console');

  let file = '';
  for (const [, kind, text] of blocks) {
    const [first, ...rest] = text.trimEnd().split('\n');
    if (kind === 'lisp') {
      file = join(cwd, first.slice('; '.length));
      writeFileSync(file, text);
    } else if (kind === 'diff') {
      writeFileSync(file, readFileSync(file, 'utf8').replace(first.slice(1), rest[0].slice(1)));
    } else {
      const args = first
        .match(/'[^']*'|\S+/g)
        .slice(2)
        .map((word) => word.replaceAll("'", ''));
      const { stdout } = await execa('node', [BIN, ...args], {
        cwd,
        env: { TIGHTSPEC_CVC5: 'off' },
        reject: false,
      });
      expect(stdout.replace(/^(time: +).*/m, '$1…')).toBe(rest.join('\n'));
    }
  }
});
