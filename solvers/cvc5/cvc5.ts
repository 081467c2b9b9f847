import type { Encoding } from '../../sygus-templates/examples/encoding.js';
import type { Found, Question } from '../../sygus-templates/questions.js';
import { hasLargeTable } from '../../sygus-templates/tables/table-encoding.js';
import { CANCELLED, unlessAborted } from '../abort.js';
import { unknownFromEnding } from '../process/ending.js';
import { startProcess } from '../process.js';
import { type Answer, type Solver, unknown } from '../solver.js';
import { unknownFrom } from '../unknown-from.js';
import { type Cvc5Query, cvc5Query } from './query.js';

const LONGEST_OUTPUT = 4_000_000;

/** One process of cvc5 for each call. Its own time limits are unreliable, so only `signal` stops it. */
export class Cvc5 implements Solver {
  readonly name = 'cvc5';

  constructor(
    private readonly path: string,
    private readonly encoding: Encoding,
    private readonly options: { readonly memoryMb?: number; readonly isRequired?: boolean } = {},
  ) {}

  async ask<Q extends Question>(question: Q, signal: AbortSignal): Promise<Answer<Found<Q>>> {
    if (signal.aborted) return CANCELLED;
    let query: Cvc5Query;
    try {
      if (!this.options.isRequired && hasLargeTable(this.encoding))
        return unknown('the generator is too large to unroll for cvc5');
      query = cvc5Query(this.encoding, question);
    } catch (error) {
      return unknownFrom(error);
    }
    const child = startProcess(this.path, [`--lang=${query.language}`], this.options);
    let output = '';
    child.stdout.on('data', (chunk) => {
      output += chunk;
      if (output.length > LONGEST_OUTPUT) child.stop();
    });
    child.stdin.end(query.text);
    const ending = await unlessAborted(child.ended, signal);
    child.stop();
    if (!ending) return CANCELLED;
    if (ending.fault && this.options.isRequired) throw ending.fault;

    // Status 1 follows a verdict when there is no model to print. A signal voids whatever it said.
    const hasCrashed = ending.outOfMemory || (ending.status !== 0 && ending.status !== 1);
    const answer = hasCrashed ? undefined : query.read(output);
    if (answer) return answer as Answer<Found<Q>>;
    if (hasCrashed || output === '') return unknownFromEnding('cvc5', ending);
    return unknown(`cvc5 printed something that is not an answer: ${output.trim().slice(0, 200)}`);
  }
}
