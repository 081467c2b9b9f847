// @quick
import { existsSync, readFileSync } from 'node:fs';
import { describe, expect, it } from 'vitest';
import { printTerm } from '../../../language/index.js';
import { Cvc5 } from '../../../solvers/cvc5/cvc5.js';
import { Race } from '../../../solvers/race.js';
import { Encoding } from '../../../sygus-templates/examples/encoding.js';
import { TOP } from '../../../sygus-templates/questions.js';
import { load, MAX2, NEVER } from '../support/problems.js';
import { expectToEnd, temporaryProgram } from '../support/processes.js';

const { problem, judge, property } = load(MAX2);
const SIDES = { positives: [[0, 1, 1]], negatives: [[5, 1, 0]] };
const SYNTHESIZE = { kind: 'synthesize', ...SIDES };
const PRECISION = { kind: 'precision', property: TOP, context: [], ...SIDES };
const SOUNDNESS = { kind: 'soundness', property: property('(= o x)') };

const impostor = (script) => temporaryProgram('cvc5', `#!/bin/sh\n${script}`);
const solver = (path, on = problem) => new Cvc5(path, new Encoding(on));
const solution = (body) => `echo '((define-fun property () Bool ${body}))'`;

describe("cvc5's process", () => {
  it.each([
    ['gives up on a search', 'echo fail', SYNTHESIZE, /gave up/],
    ['gives up on a formula', 'echo unknown', SOUNDNESS, /gave up/],
    ['refutes a search for constants', 'echo infeasible', PRECISION, /gave up/],
    ['crashes', 'kill -SEGV $$', SYNTHESIZE, /status 139/],
    ['crashes after a verdict', 'echo unsat; kill -ABRT $$', SOUNDNESS, /status 134/],
    ['says nothing', 'true', SYNTHESIZE, /status 0/],
    ['prints nonsense', 'echo ")("', SYNTHESIZE, /not an answer/],
    ['never stops printing', 'exec yes', SYNTHESIZE, /status 137/],
    ['reports an error before a verdict', 'echo "(error)"; echo unsat', SOUNDNESS, /not an answer/],
    ['leaves out the model', 'echo sat', SOUNDNESS, /not an answer/],
    ['uses no rule of the grammar', solution('(< f0 f1)'), SYNTHESIZE, /not an answer/],
    [
      "uses another nonterminal's rule",
      solution('(r3 (r4 f0) (r6 f2))'),
      SYNTHESIZE,
      /not an answer/,
    ],
    ['runs out of memory', 'echo std::bad_alloc >&2; exit 1', SYNTHESIZE, /memory/],
  ])('says unknown when it %s', async (_, script, question, reason) => {
    const answer = await solver(impostor(script)).ask(question, NEVER);
    expect(answer).toMatchObject({ kind: 'unknown', reason: expect.stringMatching(reason) });
  });

  it('has its answer read back through `let`', async () => {
    const script = solution(
      '(let ((_let_1 (r6 f2))) (r1 (r3 (r4 f0) _let_1) (r2 _let_1 (r5 f1))))',
    );
    const { value } = await solver(impostor(script)).ask(SYNTHESIZE, NEVER);
    expect(printTerm(value.term)).toBe('(or (<= x o) (= o y))');
  });

  it('cannot win a race with a lie', async () => {
    const liar = solver(impostor(solution('(r0 (r2 (r4 f0) (r4 f0)))')));
    const race = new Race({ judge, entrants: [{ solver: liar, delayMs: 0 }], callTimeoutMs: 1e5 });
    expect((await race.ask(SYNTHESIZE, NEVER)).reason).toMatch(/the evaluator refutes/);
    expect(race.wins).toEqual({ cvc5: 0 });
  });

  it('is killed when it hangs and the call is cancelled', async () => {
    const path = impostor('echo $$ > "$0.new"; mv "$0.new" "$0.pid"; exec sleep 600');
    const call = new AbortController();
    const answer = solver(path).ask(SYNTHESIZE, call.signal);
    await expect.poll(() => existsSync(`${path}.pid`), { timeout: 10_000 }).toBe(true);
    call.abort();
    expect((await answer).cause).toBe('cancelled');
    await expectToEnd(Number(readFileSync(`${path}.pid`, 'utf8')));
  });

  it('is not started for a grammar that SyGuS over scalars cannot express', async () => {
    const lists = load(`(import list) (declare-var l IntList) (query (= l l))
      (grammar ((B Bool) (L IntList)) ((B Bool ((is-empty L))) (L IntList (l (tail L)))))`);
    const question = { kind: 'synthesize', positives: [], negatives: [] };
    const answer = await solver(impostor('echo infeasible'), lists.problem).ask(question, NEVER);
    expect(answer.reason).toMatch(/too many terms/);
  });
});
