import { expect, it } from 'vitest';
import { solve } from '../../support/code.js';

async function compared(source, [old, edit], options) {
  const input = { source: source.replace(old, edit), file: 'a.ts', against: { source } };
  return (await solve({ ...input, ...options })).functions;
}

it('names the law that a change breaks, and none that still holds', async () => {
  const source = `
    export const encode = (s: string) => encodeURIComponent(s);
    export const decode = (s: string) => decodeURIComponent(s);
    export const decodeForm = (s: string) => decodeURIComponent(s.replaceAll('+', ' '));`;
  const edit = ['encodeURIComponent(s)', "encodeURIComponent(s).replaceAll('%20', '+')"];
  const [{ brokenLaws }] = await compared(source, edit, { function: 'encode' });
  expect(brokenLaws).toEqual([
    { text: 'decode(encode(s)) = s', call: 'decode(encode(" "))', outcome: 'returns "+"' },
  ]);
});

it('fills a table until it has to grow', async () => {
  const source = `export const unrelated = () => 0;
  export class Table {
    #keys = new Set<string>();
    #room = 2 ** 4;
    add(key: string): void { if (this.#keys.add(key).size > this.#room) this.#room *= 2; }
    get room(): number { return this.#room; }
  }`;
  expect(await compared(source, ['*= 2', '*= 3'], { class: 'Table' })).toMatchObject([
    { function: 'Table', before: 'returns 32', after: 'returns 48' },
  ]);
});
