import { expect, it } from 'vitest';
import { Interruption } from '../../../code/reader/process.js';
import { runPipeline } from '../../../server/pipeline/pipeline.js';
import { CANCELLED } from '../../../solvers/abort.js';

/** A proposal is its one candidate's text, which says what becomes of it. */
async function run(rounds: string[][], falsified: number[] = []) {
  const proved = [];
  let round = -1;
  const subject = {
    rounds: rounds.length,
    propose: async () => rounds[++round],
    falsify: async () => falsified.includes(round),
    async prove(text: string) {
      proved.push(text);
      if (text === 'cut') throw new Interruption(CANCELLED);
      const statuses = new Map([[{ text }, { kind: text === 'false' ? 'refuted' : 'proved' }]]);
      return { statuses, bounds: null, exact: null, warnings: [] };
    },
  };
  const children = { checker: {}, reader: { rest() {} } };
  return runPipeline(
    children,
    async () => subject,
    ({ statuses, stopped }) => ({
      proved,
      reported: [...statuses.keys()].map(({ text }) => text),
      stopped,
    }),
  );
}

it('ends with the first round in which nothing is refuted', async () => {
  const { proved, reported } = await run([['false', 'skipped'], ['a', 'false'], ['b'], ['c']]);
  expect(proved).toEqual(['false', 'a', 'false', 'b']);
  expect(reported).toEqual(['b']);
});

it('never reports a round that the slow tests have refuted', async () => {
  expect(await run([['a'], ['cut']], [0])).toMatchObject({ reported: [], stopped: CANCELLED });
});

it('keeps what was proved before an interruption', async () => {
  expect(await run([['a', 'cut']])).toMatchObject({ reported: ['a'], stopped: CANCELLED });
});
