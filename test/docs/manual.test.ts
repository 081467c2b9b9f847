import {
  existsSync,
  mkdirSync,
  mkdtempSync,
  readdirSync,
  readFileSync,
  rmSync,
  writeFileSync,
} from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { expect, it, onTestFinished } from 'vitest';
import { folderWith } from '../server/cli/command.js';
import { commitAll } from '../support/git.js';
import { describeWith } from '../support/needs.js';
import { blocksOf, expectTranscript } from './console.js';

const ROOT = fileURLToPath(new URL('../../', import.meta.url));
const read = (path) => readFileSync(join(ROOT, path), 'utf8');

it('the README opens with real code, and with what the commands print for it', async () => {
  const [code, transcript] = blocksOf(read('README.md'));
  const folder = mkdtempSync(join(tmpdir(), 'tightspec-readme-'));
  onTestFinished(() => rmSync(folder, { recursive: true }));
  mkdirSync(join(folder, 'src'));
  writeFileSync(join(folder, transcript.text.match(/\S+\.ts/)[0]), code.text);
  await expectTranscript(transcript.text, commitAll(folder));
});

it.each(['command-line', 'how-it-works'])(
  'the commands of %s print what it shows',
  async (page) => {
    const transcripts = blocksOf(read(`docs/${page}.md`)).filter(({ kind }) => kind === 'console');
    expect(transcripts).not.toEqual([]);
    for (const { text } of transcripts) await expectTranscript(text, ROOT);
  },
);

it.each(['classes', 'vocabulary'])('the examples of %s print what it shows', async (page) => {
  const blocks = blocksOf(read(`docs/${page}.md`));
  const folder = mkdtempSync(join(tmpdir(), 'tightspec-docs-'));
  onTestFinished(() => rmSync(folder, { recursive: true }));
  for (const { kind, text } of blocks) {
    if (kind === 'ts') writeFileSync(join(folder, text.match(/\S+\.ts/)[0]), text);
    else await expectTranscript(text, folder);
  }
});

describeWith('z3', 'the page on certificates', () => {
  it('prints what it shows', async () => {
    const problem = 'benchmarks/mining/list-reverse.tight';
    const [{ text }] = blocksOf(read('docs/certificates.md'));
    await expectTranscript(text, folderWith({ [problem]: read(problem) }));
  });
});

const pages = readdirSync(join(ROOT, 'docs'), { recursive: true })
  .filter((file) => file.endsWith('.md'))
  .map((file) => join('docs', file));

const anchorsOf = (page) =>
  [...read(page).matchAll(/^#+ (.*)/gm)].map(([, heading]) =>
    heading
      .toLowerCase()
      .replace(/[^\w -]/g, '')
      .replaceAll(' ', '-'),
  );

it('the links in the manual lead to a file, and to a heading in it', () => {
  const broken = ['README.md', ...pages].flatMap((page) =>
    [...read(page).matchAll(/\]\(([\w./-]*)(?:#([\w-]+))?\)/g)]
      .filter(([, path, anchor]) => {
        const target = path ? join(dirname(page), path) : page;
        return !existsSync(join(ROOT, target)) || (anchor && !anchorsOf(target).includes(anchor));
      })
      .map(([link]) => `${page}: ${link}`),
  );
  expect(broken).toEqual([]);
});
