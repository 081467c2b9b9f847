import { spawnSync } from 'node:child_process';
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { loadZ3 } from '../../solvers/checker/z3.js';
import { Dump } from '../../solvers/dump.js';
import { NONE } from '../../solvers/solver.js';
import { Encoding } from '../../sygus-templates/examples/encoding.js';
import { describeWith } from '../support/needs.js';
import { NEVER } from './support/problems.js';
import { temporaryFolder } from './support/processes.js';
import { QUESTIONS } from './support/questions.js';

/** Dumps the questions with these titles, which are about one problem. */
async function dump(...titles) {
  const entries = titles.map((title) => QUESTIONS.find((entry) => entry.title === title));
  const folder = join(temporaryFolder(), 'new', 'queries');
  const solver = new Dump({ ask: async () => NONE }, new Encoding(entries[0].problem), folder);
  for (const { question } of entries) expect(await solver.ask(question, NEVER)).toBe(NONE);
  const files = readdirSync(folder).sort();
  return { folder, files, texts: files.map((file) => readFileSync(join(folder, file), 'utf8')) };
}

const ABOUT_LISTS = [
  'a property of elements, from lengths',
  'a stronger property of lengths',
  'a list that refutes',
];

describe('dumped queries', () => {
  it('are numbered, and named by primitive and solver', async () => {
    expect((await dump(...ABOUT_LISTS)).files).toEqual([
      '0001-synthesize.cvc5.sy',
      '0001-synthesize.z3.smt2',
      '0002-precision.cvc5.sy',
      '0002-precision.z3.smt2',
      '0003-soundness.cvc5.smt2',
    ]);
  });

  it("hold none of the user's names", async () => {
    const { texts } = await dump(
      'a property despite odd names',
      'a counterexample despite odd names',
    );
    expect(texts).toHaveLength(3);
    expect(texts.join('')).not.toMatch(/private|exit/);
  });

  it('run in z3 as they are', async () => {
    const { texts } = await dump(...ABOUT_LISTS);
    const z3 = await loadZ3();
    const outputs = texts
      .filter((text) => text.startsWith('; z3 '))
      .map((text) => {
        z3.reset();
        return z3.run(text);
      });
    expect(outputs).toEqual(['sat\n', 'unsat\n']);
  });
});

describeWith('cvc5', 'dumped queries', () => {
  it('run in cvc5 by the command in their first line', async () => {
    const { folder, texts } = await dump(...ABOUT_LISTS, 'a list that refutes a truth');
    const outputs = texts
      .map((text) => text.slice(2, text.indexOf('\n')).split(' '))
      .filter(([command]) => command === 'cvc5')
      .map(([command, file]) => spawnSync(command, [file], { cwd: folder, encoding: 'utf8' }));
    expect(outputs.map(({ status, stdout }) => [status, /[\w-]+/.exec(stdout)[0]])).toEqual([
      [0, 'infeasible'],
      [0, 'define-fun'],
      [0, 'sat'],
      [0, 'unsat'],
    ]);
    expect(outputs.map(({ stdout }) => stdout).join('')).not.toMatch(/error/);
  });
});
