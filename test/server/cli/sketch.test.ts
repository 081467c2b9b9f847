import { readFileSync } from 'node:fs';
import { expect, it } from 'vitest';
import { check } from '../../../server/index.js';
import { ABOVE, CHAINS } from '../../code/sketch/support.js';
import { blocksOf, expectTranscript } from '../../docs/console.js';
import { folderWith, MAX2, tightspec } from './command.js';
import { tightspecInProcess } from './in-process.js';
import { itWithService } from './service.js';

const BROKEN = CHAINS.replace('n++', 'm++');
const PLACE = { line: 9, column: 28 };

it('the commands of docs/sketch.md print what it shows', async () => {
  const blocks = blocksOf(
    readFileSync(new URL('../../../docs/sketch.md', import.meta.url), 'utf8'),
  );
  const files = blocks
    .filter(({ kind }) => kind === 'c')
    .map(({ text }) => [/\S+\.s[pk]/.exec(text)[0], text]);
  for (const { text } of blocks.filter(({ kind }) => kind === 'console'))
    await expectTranscript(text, folderWith(Object.fromEntries(files)));
});

it.each([
  [
    ['specs/above.txt', 'lib/broken.sp'],
    `lib/broken.sp:${PLACE.line}:${PLACE.column}: unknown variable \`m\``,
  ],
  [
    ['lib/broken.sp', 'specs/above.txt'],
    `lib/broken.sp:${PLACE.line}:${PLACE.column}: unknown variable \`m\``,
  ],
  [['specs/above.txt'], 'is a library file missing?'],
  [['specs/above.txt', 'gone.sp'], 'cannot read gone.sp'],
  [['max.tight', 'lib/broken.sp'], 'only a Sketch problem has several files'],
])('`run %s` says what is wrong', async (files, message) => {
  const cwd = folderWith({ 'specs/above.txt': ABOVE, 'lib/broken.sp': BROKEN, 'max.tight': MAX2 });
  const { exitCode, stderr } = await tightspecInProcess(['run', ...files], { cwd });
  expect([exitCode, stderr]).toEqual([2, expect.stringContaining(message)]);
});

itWithService(
  'the service takes the libraries in `files`, and so serves the command',
  async ({ api }) => {
    const refused = await api.post(
      JSON.stringify({ source: ABOVE, files: { 'chains.sp': BROKEN } }),
    );
    expect(refused).toMatchObject({
      status: 400,
      body: { error: { file: 'chains.sp', ...PLACE } },
    });

    const cwd = folderWith({ 'above.sp': ABOVE, 'lib/chains.sp': CHAINS });
    const args = [
      'run',
      'above.sp',
      'lib/chains.sp',
      '--disjuncts',
      '1',
      '--max-size',
      '3',
      '--json',
    ];
    const result = JSON.parse((await tightspec([...args, '--server', api.url], { cwd })).stdout);
    expect(result).toMatchObject({ status: 'best', bounds: { maxSize: 3 } });
    expect(result.properties.map(({ text }) => text).sort()).toEqual([
      'count(kept) ≤ count(c)',
      '∀x∈kept. x > floor',
    ]);
  },
);

it('the library takes them too', async () => {
  const verdict = await check(ABOVE, '(same c kept)', { files: { 'chains.sp': CHAINS } });
  expect(verdict).toMatchObject({ verdict: 'false', counterexample: { kept: '[]' } });
});
