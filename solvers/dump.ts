import { mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import type { Encoding } from '../sygus-templates/examples/encoding.js';
import type { Found, Question } from '../sygus-templates/questions.js';
import { hornClauses, hornScript } from '../sygus-templates/synthesis/horn.js';
import { cvc5Query } from './cvc5/query.js';
import type { Answer, Solver } from './solver.js';
import { unknownFrom } from './unknown-from.js';

const MEANINGS = {
  sygus2: 'Definitions are an answer; `infeasible` says that there is none.',
  smt2: '`sat` comes with an example; `unsat` proves that there is none.',
  horn: '`sat` proves that there is no answer; `unsat`, that there is one.',
};

/**
 * Writes each call to a folder before `solver` gets it, as files that cvc5 or z3 can run.
 * A call that has no such text leaves a gap in the numbers.
 */
export class Dump implements Solver {
  readonly name: string;
  private calls = 0;

  constructor(
    private readonly solver: Solver,
    private readonly encoding: Encoding,
    private readonly folder: string,
  ) {
    this.name = solver.name;
    mkdirSync(folder, { recursive: true });
  }

  ask<Q extends Question>(question: Q, signal: AbortSignal): Promise<Answer<Found<Q>>> {
    const parts: readonly Question[] =
      question.kind === 'status'
        ? question.properties.map((property) => ({ kind: 'soundness', property }))
        : [question];
    for (const part of parts)
      this.dump(part, `${String(++this.calls).padStart(4, '0')}-${part.kind}`);
    return this.solver.ask(question, signal);
  }

  private dump(question: Question, stem: string): void {
    const query = ifExpressible(() => cvc5Query(this.encoding, question));
    if (query) {
      const extension = query.language === 'sygus2' ? 'sy' : 'smt2';
      this.write(stem, 'cvc5', extension, MEANINGS[query.language], query.text);
    }
    if (question.kind !== 'synthesize' && question.kind !== 'precision') return;
    const clauses = ifExpressible(() => hornClauses(this.encoding, question));
    if (clauses) this.write(stem, 'z3', 'smt2', MEANINGS.horn, hornScript(clauses));
  }

  private write(stem: string, solver: string, extension: string, meaning: string, text: string) {
    const file = `${stem}.${solver}.${extension}`;
    writeFileSync(join(this.folder, file), `; ${solver} ${file}\n; ${meaning}\n${text}`);
  }
}

function ifExpressible<T>(write: () => T): T | undefined {
  try {
    return write();
  } catch (error) {
    unknownFrom(error);
    return undefined;
  }
}
