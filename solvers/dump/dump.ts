import { mkdirSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import type { Encoding } from '../../sygus-templates/examples/encoding.js';
import type { Found, Question } from '../../sygus-templates/questions.js';
import type { Answer, Engine, Solver } from '../solver.js';
import { commentOn, conclusionsOf } from './comments.js';
import { type DumpedQuery, type DumpedQuestion, queriesOf, refutationsOf } from './queries.js';

/** Where the files of one job go. Its problems share the numbers. */
export interface DumpFolder {
  readonly path: string;
  calls: number;
}

/**
 * Writes each call to a folder, as files that cvc5 or z3 can run: before `solver` gets it, in case
 * that never ends, and again with the answer. A call that has no such text leaves a gap in the numbers.
 */
export class Dump implements Solver {
  readonly name: string;

  constructor(
    private readonly solver: Solver,
    private readonly encoding: Encoding,
    private readonly folder: DumpFolder,
    private readonly engine: Engine,
  ) {
    this.name = solver.name;
    mkdirSync(folder.path, { recursive: true });
  }

  async ask<Q extends Question>(question: Q, signal: AbortSignal): Promise<Answer<Found<Q>>> {
    const { encoding } = this;
    const calls = partsOf(question).map((part) => {
      const stem = `${String(++this.folder.calls).padStart(4, '0')}-${part.kind}`;
      const queries = queriesOf(encoding, part);
      const files = queries.map((query) => this.write(stem, part, query, 'nothing yet'));
      return { part, stem, queries, files };
    });
    const asked =
      question.kind === 'precision' ? { ...question, wantsJustification: true } : question;
    const answer = await this.solver.ask(asked, signal);
    const conclusions = conclusionsOf(encoding.problem, question, answer);
    for (const [i, { part, stem, queries, files }] of calls.entries()) {
      // The checker's "none" rests on more positive examples than the question lists.
      const isSearch = part.kind === 'synthesize' || part.kind === 'precision';
      const isRestated = answer.kind === 'none' && isSearch && this.engine === 'auto';
      for (const file of files) rmSync(file, { force: true });
      for (const query of isRestated
        ? refutationsOf(encoding, part, answer.justification)
        : queries)
        this.write(stem, part, query, conclusions[i]);
    }
    return answer;
  }

  private write(stem: string, question: DumpedQuestion, query: DumpedQuery, conclusion: string) {
    const name = `${stem}.${query.solver}.${query.form === 'sygus' ? 'sy' : 'smt2'}`;
    const comment = commentOn(this.encoding, question, query, conclusion);
    const file = join(this.folder.path, name);
    writeFileSync(file, `; ${query.solver} ${name}\n${comment}${query.text}`);
    return file;
  }
}

function partsOf(question: Question): DumpedQuestion[] {
  if (
    question.kind === 'samples' ||
    question.kind === 'induction' ||
    question.kind === 'certificate'
  )
    return [];
  if (question.kind !== 'status') return [question];
  return question.properties.map((property) => ({ kind: 'soundness', property }));
}
