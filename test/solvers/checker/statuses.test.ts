// @quick
import { describe, expect, it } from 'vitest';
import { Judge, parseProblem } from '../../../language/index.js';
import { Checker } from '../../../solvers/checker/checker.js';
import { loadZ3 } from '../../../solvers/checker/z3.js';
import { recheck } from '../../../solvers/recheck.js';
import type { StatusQuestion, StatusReport } from '../../../sygus-templates/questions.js';

const z3 = await loadZ3();

function statusesOf(
  source: string,
  texts: readonly string[],
  { effort = 0.2, seed = 0, mayMoveBounds = true } = {},
) {
  const problem = parseProblem({
    source: `(import contract) (set-option :may-diverge true) ${source}`,
  });
  const properties = texts.map((text) => ({ term: problem.parseProperty(text), text }));
  const question: StatusQuestion = {
    kind: 'status',
    properties,
    mayMoveBounds,
    isExactWanted: true,
  };
  z3.reset();
  const answer = new Checker(problem, { engine: 'auto', seed, effort }, z3).answer(question);
  const report = (answer as { value: StatusReport }).value;
  expect(recheck(new Judge(problem), question, report)).toBe(true);
  return { ...report, kinds: report.statuses.map(({ kind }) => kind) };
}

const LENGTH = `(declare-var l IntList) (declare-var o Int) (query (= o (len l))) (set-option :max-size 4)`;
const COUNT = `(define-fun-rec up ((i Int) (n Int)) Int (ite (>= i n) i (up (+ i 1) n)))
  (declare-var n Int) (declare-var key Int) (declare-var o Int) (query (= o (up 0 n))) (set-option :max-depth 4)`;
/** 1,000,003, in a form from which no sampler reads it. */
const RARE = '(+ (* 100 100 100) 3)';

describe.each([
  ['maxSize', LENGTH, '(head l)', [1, 3, 5, 9, 40]],
  ['maxDepth', COUNT, 'key', [1, 3, 7, 20, 90]],
] as const)('a claim that is false at one %s', (bound, source, key, places) => {
  it.each(places)('is bounded only below %i, and never proved', (place) => {
    const claim = `(and (>= o 0) (or (distinct o ${place}) (distinct ${key} ${RARE})))`;
    const { kinds, bounds } = statusesOf(source, [claim], { seed: place });
    expect(kinds).toEqual([
      place <= (bounds[bound] as number) || kinds[0] === 'refuted' ? 'refuted' : 'bounded',
    ]);
    if (place <= 5) expect(kinds).toEqual(['refuted']);
    if (place >= 40) expect(bounds[bound]).toBeGreaterThan(4);
  });
});

it('keeps the bounds that were asked for', () => {
  const claim = `(and (>= o 0) (or (distinct o 5) (distinct (head l) ${RARE})))`;
  expect(statusesOf(LENGTH, [claim], { mayMoveBounds: false })).toMatchObject({
    kinds: ['bounded'],
    bounds: { maxSize: 4 },
  });
});

it('calls nothing bounded if no run ends within any bounds', () => {
  const late = `${COUNT} (assume (> n 100))`;
  expect(statusesOf(late, [`(or (distinct o 200) (distinct key ${RARE}))`]).kinds).toEqual([
    'open',
  ]);
});

it('says whether the properties that hold are exact', () => {
  expect(statusesOf(LENGTH, ['(= o (len l))'])).toMatchObject({ kinds: ['proved'], exact: true });
  expect(statusesOf(LENGTH, ['(>= o 0)'])).toMatchObject({ kinds: ['proved'], exact: false });
});

it('gives the same report each time, wherever the effort runs out', () => {
  const claims = ['(>= o n)', `(or (distinct o 90) (distinct key ${RARE}))`];
  for (const effort of [0.001, 0.02])
    expect(statusesOf(COUNT, claims, { effort })).toEqual(statusesOf(COUNT, claims, { effort }));
});
