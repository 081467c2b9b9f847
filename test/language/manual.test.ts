// @quick
import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { DEFAULT_BUDGET, LIMITS, parseProblem, showProperty } from '../../language/index.js';
import { problemWith } from './support.js';

const manual = readFileSync(new URL('../../docs/problem-format.md', import.meta.url), 'utf8');
const section = (title: string) => manual.split(`\n## ${title}\n`)[1].split('\n## ')[0];
const captures = (text: string, pattern: RegExp) =>
  [...text.matchAll(pattern)].map((m) => m.slice(1));

test('the examples are problems', () => {
  const problems = captures(manual, /```lisp\n([^`]*)```/g).map(([source]) =>
    parseProblem({ source }),
  );
  expect(problems.map(({ queries }) => queries.length)).toEqual([1, 1, 1]);
});

test.each(captures(section('How properties print'), /^\| `(\(.*)` +\| `(.*)` +\|$/gm))(
  '%s prints as %s',
  (smtlib, text) => {
    const problem = problemWith(`(import list)
      (declare-var x Int) (declare-var l IntList) (declare-var o Int) (declare-var out IntList)
      (declare-var u (_ BitVec 4)) (declare-var w (_ BitVec 4)) (query (and (= o x) (= out l)))`);
    expect(showProperty(problem.parseProperty(smtlib), problem)).toBe(text);
  },
);

test('the limits are the ones in force', () => {
  const stated = captures(section('Limits'), /\| ([\d,]+) +\|$/gm).flat();
  const actual = [...Object.values(LIMITS), DEFAULT_BUDGET];
  expect(stated).toEqual(actual.map((limit) => limit.toLocaleString('en')));
});
