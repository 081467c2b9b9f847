import { expect, it } from 'vitest';
import { Cvc5 } from '../../solvers/cvc5/cvc5.js';
import { Race } from '../../solvers/race.js';
import { Encoding } from '../../sygus-templates/examples/encoding.js';
import { checker } from '../support/children.js';
import { describeWith } from '../support/needs.js';
import { NEVER } from './support/problems.js';
import { temporaryProgram } from './support/processes.js';
import { QUESTIONS } from './support/questions.js';

describeWith('cvc5', 'the race between cvc5 and the checker', () => {
  async function winsOn(title, { engine, delayMs = 0, path = 'cvc5' }) {
    const { input, problem, judge, question, expected } = QUESTIONS.find((q) => q.title === title);
    const entrants = [
      { solver: checker.open(input, { engine, seed: 0 }, problem), delayMs: 0 },
      { solver: new Cvc5(path, new Encoding(problem)), delayMs },
    ];
    const race = new Race({ judge, entrants, callTimeoutMs: 100_000 });
    expect((await race.ask(question, NEVER)).kind).toBe(expected);
    return race.wins;
  }

  it("is cvc5's where the checker only refutes", async () => {
    expect(await winsOn('a disjunction', { engine: 'paper' })).toEqual({ checker: 0, cvc5: 1 });
  });

  it("is the Horn clauses' where cvc5 would search for ever", async () => {
    const wins = await winsOn('an odd multiple from even ones', { engine: 'paper' });
    expect(wins).toEqual({ checker: 1, cvc5: 0 });
  });

  it("is the checker's while cvc5 is held back", async () => {
    const wins = await winsOn('a disjunction', { engine: 'auto', delayMs: 60_000 });
    expect(wins).toEqual({ checker: 1, cvc5: 0 });
  });

  it.each([
    ['crashes', 'kill -SEGV $$'],
    ['hangs', 'exec sleep 600'],
    ['prints nonsense', 'echo hello'],
    ['gives up', 'echo fail'],
    ['lies', "echo '((define-fun property () Bool (r0 (r2 (r4 f0) (r4 f0)))))'"],
  ])("is the checker's when cvc5 %s", async (_, script) => {
    const path = temporaryProgram('cvc5', `#!/bin/sh\n${script}`);
    expect(await winsOn('a disjunction', { engine: 'auto', path })).toEqual({
      checker: 1,
      cvc5: 0,
    });
  });
});
