import { spawnSync } from 'node:child_process';
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { solve } from '../../server/solve.js';
import { loadZ3 } from '../../solvers/checker/z3.js';
import { Dump } from '../../solvers/dump/dump.js';
import { NONE } from '../../solvers/solver.js';
import { Encoding } from '../../sygus-templates/examples/encoding.js';
import { checker } from '../support/children.js';
import { describeWith, isInstalled } from '../support/needs.js';
import { NEVER } from './support/problems.js';
import { temporaryFolder } from './support/processes.js';
import { QUESTIONS } from './support/questions.js';

/** Dumps the questions with these titles, which are about one problem. */
async function dump(...titles) {
  const entries = titles.map((title) => QUESTIONS.find((entry) => entry.title === title));
  const folder = join(temporaryFolder(), 'new', 'queries');
  const encoding = new Encoding(entries[0].problem);
  const solver = new Dump({ ask: async () => NONE }, encoding, { path: folder, calls: 0 }, 'paper');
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

  it("hold the user's names only in comments", async () => {
    const { texts } = await dump(
      'a property despite odd names',
      'a counterexample despite odd names',
    );
    expect(texts).toHaveLength(3);
    expect(texts.join('')).toMatch(/private|exit/);
    expect(texts.join('').replace(/^;.*$/gm, '')).not.toMatch(/private|exit/);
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

const ABS = '(declare-var x Int) (declare-var o Int) (query (= o (abs x)))';
const FINISHED = {
  'a hull': [
    `${ABS} (grammar ((B Bool) (K Int))
      ((B Bool ((<= (+ (* K x) (* K o) K) 0))) (K Int ((Constant Int)))))`,
    'convex hull',
  ],
  'clauses, with a name that breaks the line': [
    `${ABS} (grammar ((B Bool) (A Bool) (T Int))
      ((B Bool (A (or A A))) (A Bool ((<= T T))) (T Int (x o 0))))`.replace(
      /\bx\b/g,
      '|x\n(exit)|',
    ),
    'no clause',
  ],
  'an exact answer': [
    `(declare-var x (_ BitVec 4)) (declare-var y (_ BitVec 4)) (query (= y (bvadd x x)))
    (grammar ((B Bool) (S (_ BitVec 4)) (C (_ BitVec 4)))
      ((B Bool ((bvule S S))) (S (_ BitVec 4) ((bvadd (bvmul C x) (bvmul C y))))
       (C (_ BitVec 4) ((Constant (_ BitVec 4))))))`,
    'no negative example',
  ],
};

describeWith('cvc5', 'the queries of a finished run', () => {
  it.each(Object.entries(FINISHED))('confirm %s', async (_, [source, reason]) => {
    const dumpQueries = temporaryFolder();
    expect((await solve({ source }, { checker, dumpQueries })).status).toBe('best');
    const z3 = await loadZ3();
    const files = readdirSync(dumpQueries)
      .sort()
      .map((name) => ({ name, text: readFileSync(join(dumpQueries, name), 'utf8') }));
    const commentIn = ({ text }) => text.replace(/\n; +/g, ' ').split('\n')[0];
    const refuted = files.filter((file) => commentIn(file).includes('concluded: there is none'));
    for (const file of refuted) expect(commentIn(file)).not.toContain('an easier question');

    const last = files.filter(({ name }) => name.includes('precision')).slice(-2);
    for (const file of last) expect(commentIn(file)).toContain(reason);
    const outputs = last.map(({ name, text }) => {
      const [, command] = name.split('.');
      z3.reset();
      return isInstalled(command)
        ? spawnSync(command, [name], { cwd: dumpQueries, encoding: 'utf8' }).stdout
        : z3.run(text);
    });
    expect(outputs).toEqual(['unsat\n', 'sat\n']);
  });

  it('state soundness where the run has no justification to give', async () => {
    const dumpQueries = temporaryFolder();
    const source = `(declare-var x Int) (assume (<= 0 x 3)) (query (< x 2))
      (grammar ((B Bool)) ((B Bool ((<= x 2) (<= x 0)))))`;
    await solve({ source }, { checker, dumpQueries, effort: 1 });
    const last = readdirSync(dumpQueries).findLast((name) => name.includes('precision'));
    const { stdout } = spawnSync('cvc5', [last], { cwd: dumpQueries, encoding: 'utf8' });
    expect(stdout).toMatch(/^(infeasible|fail)/);
  });
});
