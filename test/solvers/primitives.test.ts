import { describe, expect, it } from 'vitest';
import { loadZ3 } from '../../solvers/checker/z3.js';
import { Cvc5 } from '../../solvers/cvc5/cvc5.js';
import { refuteByHorn } from '../../solvers/grammar/horn.js';
import { recheck } from '../../solvers/recheck.js';
import { Encoding } from '../../sygus-templates/examples/encoding.js';
import { checker } from '../support/children.js';
import { describeWith } from '../support/needs.js';
import { NEVER } from './support/problems.js';
import { QUESTIONS } from './support/questions.js';

const z3 = await loadZ3();
const isSearch = ({ question }) => question.kind === 'synthesize' || question.kind === 'precision';

/** No implementation may be wrong, and each must settle the cases that `settles` picks. */
function answersEveryQuestion(solverFor, settles) {
  it.each(QUESTIONS)('$expected: $title', async (entry) => {
    const { question, judge, expected } = entry;
    const mustSettle = settles(entry);
    const answer = await solverFor(entry).ask(
      question,
      mustSettle ? NEVER : AbortSignal.timeout(500),
    );
    expect(mustSettle ? [expected] : [expected, 'unknown'], answer.reason).toContain(answer.kind);
    if (answer.kind === 'found') expect(recheck(judge, question, answer.value)).toBe(true);
  });
}

describeWith('cvc5', 'cvc5', () => {
  answersEveryQuestion(
    ({ problem }) => new Cvc5('cvc5', new Encoding(problem)),
    ({ expected, question, title }) =>
      expected === 'found' ||
      (question.kind !== 'precision' && !/wide range|even ones|dividing/.test(title)),
  );
});

describe('the Horn clauses', () => {
  answersEveryQuestion(
    ({ problem }) => ({
      ask: (question) =>
        isSearch({ question })
          ? refuteByHorn(question, new Encoding(problem), z3)
          : { kind: 'unknown' },
    }),
    (entry) => entry.expected === 'none' && isSearch(entry) && !/dividing/.test(entry.title),
  );
});

describe('the checker, job after job in one process', () => {
  answersEveryQuestion(
    ({ input, problem }) => checker.open(input, { engine: 'auto', seed: 0 }, problem),
    () => true,
  );
});
