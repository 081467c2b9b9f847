import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { execa } from 'execa';
import { expect, it } from 'vitest';

const ROOT = fileURLToPath(new URL('../../', import.meta.url));
const read = (path) => readFileSync(join(ROOT, path), 'utf8');

it('the README opens with real code and its real output', async () => {
  const block = (kind) => read('README.md').split(`\`\`\`${kind}\n`)[1].split('\n```')[0];
  const [command, ...output] = block('console').split('\n');
  const args = command.split(' -- ')[1].split(' ');
  expect(read(args[1]).trim()).toBe(block('ts'));
  const env = { TIGHTSPEC_CVC5: 'off' };
  const { stdout } = await execa('node', ['dist/server/cli/main.js', ...args], { cwd: ROOT, env });
  expect(stdout.replace(/^(time: +).*/m, '$1…')).toBe(output.join('\n'));
});

const pages = readdirSync(join(ROOT, 'docs'), { recursive: true })
  .filter((file) => file.endsWith('.md'))
  .map((file) => join('docs', file));

it('the links in the manual lead somewhere', () => {
  const broken = ['README.md', ...pages].flatMap((page) =>
    [...read(page).matchAll(/\]\(([\w./-]+)(#[\w-]+)?\)/g)]
      .filter(([, target]) => !existsSync(join(ROOT, dirname(page), target)))
      .map(([link]) => `${page}: ${link}`),
  );
  expect(broken).toEqual([]);
});
