// @quick
import fc from 'fast-check';
import { expect, it } from 'vitest';
import { renamed } from '../../../code/analysis/claims/rename.js';
import { formatProblemError } from '../../../language/errors.js';
import { printSnapshot } from '../../../server/project/format/print.js';
import { readSnapshot } from '../../../server/project/format/read.js';
import { digestOf } from '../../../server/project/format/snapshot.js';
import { replaced } from '../../../server/project/merge.js';
import { FORMAT_1 } from './sources.js';

const read = (text) => readSnapshot('a.snap', text);
const linesOf = ({ lines }) =>
  lines.map(({ kind, text, mark, isOwn }) => [kind, text, mark, isOwn]);

it('opens format 1, tells the edits in it, and writes it back as it was', () => {
  const snapshot = read(FORMAT_1);
  const [cap, load] = snapshot.sections;
  expect(linesOf(cap)).toEqual([
    ['ensures', 'top ≥ 0', 'proved', false],
    ['ensures', 'result ≤ top', 'proved', false],
    ['ensures', 'result <= x', 'proved', true],
    ['throws', 'top < 0', undefined, false],
    ['returns', 'top ≥ 0', undefined, false],
  ]);
  expect(cap.deleted).toEqual([digestOf({ kind: 'ensures', text: 'result = min(x, top)' }, cap)]);
  expect(load.skipped).toContain('node:fs');
  expect(printSnapshot(snapshot)).toBe(FORMAT_1);
});

it.each([
  ['Windows line ends and a byte-order mark', `\uFEFF${FORMAT_1.replaceAll('\n', '\r\n')}`],
  ['tabs and trailing blanks', FORMAT_1.replace(/^ +/gm, '\t').replaceAll('\n', ' \n')],
  ['no indentation', FORMAT_1.replace(/^ +/gm, '')],
  ['backslashes in paths', FORMAT_1.replaceAll('src/', 'src\\')],
  ['no empty lines', FORMAT_1.replaceAll('\n\n', '\n').trimEnd()],
])('reads the same with %s', (_, text) => {
  expect(printSnapshot(read(text))).toBe(FORMAT_1);
});

it.each([
  ['snapshot 1', 'snapshot 4', '1:1: the snapshot has format 4, and this tightspec reads up to 3'],
  ['tightspec snapshot 1', 'exports[`a`] = 1;', '1:1: this is not a snapshot'],
  ['  throws', '<<<<<<< HEAD\n  throws', '12:1: the snapshot has a merge conflict'],
  ['seed 0', 'seed many', '4:1: `seed` must be a whole number'],
  ['seed 0', 'sead 0', '4:1: expected a heading'],
  ['  throws', 'result > 0\n  throws', '12:1: expected a heading'],
  ['text.ts: load', 'cap.ts: cap', '15:1: `cap` of `src/cap.ts` is here twice'],
])('refuses %s changed to %j', (before, after, message) => {
  const failureOf = (text) => {
    try {
      return read(text);
    } catch (error) {
      return formatProblemError(error);
    }
  };
  expect(failureOf(FORMAT_1.replace(before, after))).toContain(`a.snap:${message}`);
});

it('reads a line after `requires` as the same line, unless that is a parameter', () => {
  const marked = FORMAT_1.replace('proved   top', 'proved   requires top');
  expect(linesOf(read(marked).sections[0])).toEqual(linesOf(read(FORMAT_1).sections[0]));
  expect(printSnapshot(read(marked))).toBe(marked);
  const named = 'tightspec snapshot 1\na.ts: f(requires)\n  requires - 1 > 0\n';
  expect(read(named).sections[0].lines[0].text).toBe('requires - 1 > 0');
});

it('reads back which parameters and lines are of fractions', () => {
  const text = FORMAT_1.replace(
    /\[105ad.*\]/,
    (all) => `fractions in top  ${all.slice(0, -1)} f0 f105ad]`,
  );
  const [cap] = read(text).sections;
  expect(cap).toMatchObject({
    fractional: [1],
    alsoFractional: [0],
    deleted: [expect.any(String)],
  });
  expect(cap.lines.filter(({ holdsOnFractions }) => holdsOnFractions)).toHaveLength(1);
  expect(printSnapshot(read(text))).toBe(text);
  expect(read(FORMAT_1.replace('[105ad', 'fractions $&')).sections[0].fractional).toBe('all');
  expect(() => read(text.replace('in top', 'in y'))).toThrow('`y` is not a parameter of `cap`');
});

it.each([
  ['throws   RangeError if if_ < 0', ['RangeError'], 'if_ < 0'],
  ['throws   Größe | string always', ['Größe', 'string'], ''],
  ['throws   if always', undefined, 'always'],
])('reads back `%s`, in the lowest format that has it', (line, errors, text) => {
  const file = `tightspec snapshot ${errors ? 3 : 1}\nseed 0\n\na.ts: f(x)\n  ${line}\n`;
  expect(read(file).sections[0].lines).toMatchObject([{ kind: 'throws', errors, text }]);
  expect(printSnapshot(read(file))).toBe(file);
});

it('keeps a line about a parameter that is called `skipped`', () => {
  const [section] = read('tightspec snapshot 1\na.ts: f(skipped)\n  skipped >= 0').sections;
  expect(linesOf(section)).toEqual([['ensures', 'skipped >= 0', undefined, true]]);
});

it('reads back any path and any name', () => {
  const base = read(FORMAT_1);
  const odd = fc.stringOf(fc.constantFrom(...'a é"#:\\/()[]\n\t'), { minLength: 1 });
  fc.assert(
    fc.property(odd, odd, (file, name) => {
      const text = printSnapshot({
        ...base,
        paths: [file],
        sections: [{ ...base.sections[0], file, name }],
      });
      expect(read(text)).toMatchObject({ paths: [file], sections: [{ file, name }] });
    }),
    { seed: 1 },
  );
});

it('replaces what was found, and keeps deletions, additions and comments', () => {
  const [old] = read(
    FORMAT_1.replace('  proved   top', '  # Above a line that goes.\n$&'),
  ).sections;
  const line = (text, mark) => ({ kind: 'ensures', text, mark, isOwn: false, comments: [] });
  const lines = [
    line('result = min(x, top)', 'proved'),
    line('x < 0 ⇒ result < 0', 'tested'),
    line('result ≤ top', 'bounded'),
  ];
  const merged = replaced(old, { ...old, lines, deleted: [] });
  expect(linesOf(merged)).toEqual([
    ['ensures', 'result ≤ top', 'bounded', false],
    ['ensures', 'result <= x', 'proved', true],
    ['ensures', 'x < 0 ⇒ result < 0', 'tested', false],
  ]);
  expect(merged.lines.flatMap(({ comments }) => comments)).toEqual([
    '# Above a line that goes.',
    '# The pager relies on this.',
  ]);
  expect(merged.deleted).toEqual(old.deleted);
});

it.each([
  ['result = a - b', { a: 'b', b: 'a' }, 'result = b - a'],
  ['after.a.a = "a" ++ a.a', { a: 'z' }, 'after.z.a = "a" ++ z.a'],
  ['∀e∈a. e ≤ b', { b: 'e' }, '∀e_1∈a. e_1 ≤ e'],
  ['result = max(a, max)', { max: 'top' }, 'result = max(a, top)'],
  ['result = {a: a}', { a: 'z' }, 'result = {a: z}'],
  ['(<= (len after.a) (len a))', { a: 'z', len: 'n' }, '(<= (len after.z) (len z))'],
])('renames the parameters of %s', (text, changes, expected) => {
  expect(renamed(text, new Map(Object.entries(changes)), new Set())).toBe(expected);
});
