import { expect, it } from 'vitest';
import { CAP, projectWith } from './sources.js';

const encoder = (parameters, word) => `export function code(${parameters}): string {
  let text = '';
  for (const letter of ${word})
    text += ((letter.charCodeAt(0) * 31 + text.length ** 2 * 7) % 29).toString(29);
  return text.replace(/(.)\\1/g, '$1');
}`;

it('guards by examples what no line says, through new names and a new optional parameter', async () => {
  const project = projectWith({ 'cap.ts': CAP, 'code.ts': encoder('word: string', 'word') });
  await project.run(['snapshot']);
  const [cap, code] = project.read().split('\n\n').slice(1);
  expect(cap).not.toMatch(/x = -?\d+ ∧ top = -?\d+ ⇒/);
  expect(code).toMatch(/tested {3}word = ".+" ⇒ result = ".+"/);

  const renamed = encoder('name: string, _isQuiet?: boolean', 'name');
  project.write('code.ts', renamed);
  expect(await project.json(['verify'])).toMatchObject({ exitCode: 0, broken: [] });

  project.write('code.ts', renamed.replace('* 7', '* 11'));
  const { exitCode, broken } = await project.json(['verify']);
  expect(exitCode).toBe(4);
  const [{ text, call }] = broken;
  expect(call).toBe(`code(${/^word = (".*") ⇒ result = /.exec(text)[1]})`);

  project.write('tightspec.config.json', '{ "examples": false }');
  await project.run(['snapshot', 'code.ts']);
  expect(project.read()).not.toMatch(/(name|word) = ".{2,}"/);
});

const HASHER = `export class Hasher {
  #state = 7;
  feed(n) { this.#state = (this.#state * 31 + Math.abs(n % 100)) % 997; }
  digest() { return this.#state; }
}`;

it('guards a class by sequences, and says what one gives now', async () => {
  const project = projectWith({
    'a.js': HASHER,
    'tightspec.config.json': '{ "exclude": ["a.js#Hasher.feed", "a.js#Hasher.digest"] }',
  });
  await project.run(['snapshot']);
  expect(project.read()).toMatch(/tested {3}const s = new Hasher\(\); .*s\.digest\(\) = \d+\n/);

  project.write('a.js', HASHER.replace('* 31', '* 37'));
  const { exitCode, broken } = await project.json(['verify']);
  expect(exitCode).toBe(4);
  const { call, outcome } = broken.find(({ text }) => text.startsWith('const'));
  const fed = [...call.matchAll(/feed\((-?\d+)\)/g)].map(([, n]) => Math.abs(n % 100));
  expect(call).toMatch(/^const s = new Hasher\(\); .* s\.digest\(\)$/);
  expect(outcome).toBe(`returns ${fed.reduce((state, n) => (state * 37 + n) % 997, 7)}`);
});
