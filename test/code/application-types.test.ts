// biome-ignore-all lint/suspicious/noTemplateCurlyInString: they are types
import { describe, expect, it } from 'vitest';
import { showShape } from '../../code/frontend/signature/shape.js';
import { showValue } from '../../code/runtime/values/index.js';
import { load } from '../support/code.js';
import { open, returns } from './calls-support.js';

const FIELDS = Array.from({ length: 50 }, (_, i) => `f${i}: number`).join('; ');
const TYPES = `
type Pair = [x: number, y: number] & { _brand: 'pair' };
type Other = [x: number, y: number] & { _brand: 'other' };
interface Large { ${FIELDS}; tags: string[]; at: { x: number } }
export class Cents {
  #n: number;
  private constructor(n: number) { this.#n = n }
  static of(n: number) { return new Cents(Math.abs(n)) }
  get n() { return this.#n }
}`;

const PACKAGE = {
  'node_modules/stamp/package.json': '{ "name": "stamp", "main": "index.js" }',
  'node_modules/stamp/index.d.ts': `export = stamp;
    declare function stamp(when?: string | number | Date): stamp.Stamp;
    declare namespace stamp {
      class Stamp { later(): Stamp; valueOf(): number; toJSON(): string }
    }`,
  'node_modules/stamp/index.js': `module.exports = function stamp(when) {
    const time = +new Date(when);
    return { later: () => stamp(time + 1), valueOf: () => time, toJSON: () => new Date(time).toJSON() };
  };`,
};

/** Each function throws unless its arguments are of their types. */
describe.each([
  [
    '<P extends Pair | Other>(p: P, q: Readonly<Pair>) => p[1].toFixed() + q[1].toFixed()',
    /^f\(\[/,
  ],
  ['(s: `${number}px`) => s.match(/^-?\\d+px$/)![0]', /px"\)$/],
  ['(e: Error & { code: number }) => (e instanceof Error ? e.code : null!.x)', /Error\.prototype/],
  ['(e: RangeError) => (e instanceof RangeError ? e.message : null!.x)', /new RangeError\(/],
  ['(r: Request) => [new URL(r.url), r.headers.has("a")]', /^f\(new Request\("/],
  ['(a: Cents) => (a.n >= 0 ? a.n : null!.x)', /^f\(Cents\.of\(/],
  ['(o: Large) => o.f7 + 1', /^f\(\{ f7: -?\d+ \}\)$/],
  ['(o: Large) => ({ ...o }).f7 + 1', /^f\(\{ f7: -?\d+ \}\)$/],
  ['(o: Large) => Object.values(o).length + o.f7', /f49: 0, tags: \[\], at: \{ x: 0 \}/],
])('%s', (code, printed) => {
  it('is called within its types, and its calls are printed so that they run', async () => {
    const source = `${TYPES}\nexport const f = ${code};`;
    const runner = await open(source, { name: 'f', isBrief: true });
    const calls = returns(runner.calls);
    expect(calls.length).toBeGreaterThan(0.9 * runner.calls.length);
    expect(runner.calls.filter(({ outcome }) => outcome.kind === 'threw')).toEqual([]);
    const { f, Cents } = load(source);
    for (const { args, value } of calls.slice(5, 25)) {
      const call = runner.show(args);
      expect(call).toMatch(printed);
      const real = new Function('f', 'Cents', `return ${call}`)(f, Cents);
      expect(showValue(real)).toBe(showValue(value));
    }
  });
});

it("makes a package's instances by its factory, and prints those that are returned", async () => {
  const source = `import type { Stamp } from 'stamp';
    export const f = (at: Stamp): Stamp[] => [at.later()];`;
  const runner = await open(source, { files: PACKAGE, isBrief: true });
  const calls = returns(runner.calls);
  expect(calls.length).toBe(runner.calls.length);
  const [{ args, value }] = calls;
  expect(runner.show(args)).toMatch(/^f\(stamp\(new Date\(".*"\)\)\)$/);
  expect(showValue(value)).toBe(`[stamp("${new Date(args[0]['valueOf()'] + 1).toJSON()}")]`);
});

it('names the factory of which no call succeeds', async () => {
  const files = { ...PACKAGE, 'node_modules/stamp/index.js': 'module.exports = () => null.x;' };
  const source = "import type { Stamp } from 'stamp'; export const f = (at: Stamp) => +at;";
  await expect(open(source, { files })).rejects.toMatchObject({
    message: expect.stringContaining('each call of `stamp` fails'),
    place: { line: 1, column: source.indexOf('at:') + 1 },
  });
});

it.each([
  ["process.platform === 'win32'", true],
  ['typeof process.nextTick', false],
])('says what a package was told if it asks %s', async (question, isSaid) => {
  const files = { 'node_modules/os-name/index.js': `exports.answer = ${question};` };
  const source = "import { answer } from 'os-name'; export const f = () => answer;";
  const { assumptions } = await open(source, { files, isBrief: true });
  expect(assumptions.includes('Packages run as they do on Node 20 on Linux.')).toBe(isSaid);
});

it('makes a record whose method gives another, with an `any` in it', async () => {
  const source = `interface Chain { data: any; next(): Chain }
    export const f = (chain: Chain) => chain.next().data * 2;`;
  const { calls } = await open(source, { isBrief: true });
  expect(returns(calls).length).toBeGreaterThan(10);
});

it('makes errors with the names that the code tests for', async () => {
  const source = 'export const f = (e: Error) => e.name === "AbortError";';
  const { calls } = await open(source, { isBrief: true });
  expect(new Set(returns(calls).map(({ value }) => value))).toEqual(new Set([true, false]));
});

it('assumes that an argument which it changes is not another one too', async () => {
  const runner = await open('export const f = (a: Date, b: Date) => a.setTime(+b + 1);', {
    isBrief: true,
  });
  expect(runner.assumptions).toContain('No array or object occurs twice in the arguments.');
});

it.each([
  [
    '(rows: Row[]) => rows.filter((r) => !r.isGone).map((r) => pad(r.label) + r.owner?.id)',
    '{ isGone: boolean; label: string; owner: { id: string } | null }[]',
  ],
  ['(row: Row | null) => (row ? row.paidAt.toISOString() : "")', '{ paidAt: Date } | null'],
  ['(query: Record<string, any>) => pad(query.text ?? "")', '{ text: string | undefined | null }'],
  ['(op: any) => (["eq", "ne"] as const).includes(op)', 'string'],
  ['(op: any) => ({ eq: 1, ne: 2 })[op as "eq" | "ne"]', 'string'],
  [
    '(o: object) => Object.entries(o).filter(([, v]) => v !== undefined).length',
    'Record<string, number | undefined>',
  ],
  ['(xs: any[]) => xs.map((x) => (typeof x === "string" ? pad(x) : 1))', '(number | string)[]'],
])('guesses the types of %s from the typed code around it', async (code, expected) => {
  const source = `import type { Row } from './generated';
    const pad = (text: string) => [text].join(' ');
    export const f = ${code};`;
  const { signature } = await open(source, { name: 'f', isBrief: true });
  expect(showShape(signature.parameters[0].shape)).toBe(expected);
});
