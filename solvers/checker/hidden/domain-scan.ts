import { Domain, type Example, visiblePart } from '../../../language/index.js';
import { CircuitModel } from '../../../sygus-templates/circuit/model.js';
import type { Encoding } from '../../../sygus-templates/examples/encoding.js';
import type { ExampleQuestion } from '../../../sygus-templates/questions.js';
import { type Answer, NONE } from '../../solver.js';
import type { Pool } from '../pool/pool.js';
import type { Witnesses } from './witnesses.js';

const LARGEST_DOMAIN = 2 ** 14;

/**
 * Seeks an example with a witness by exploring each example in turn. That takes seconds, where z3 can
 * take minutes to show that no schedule of a few threads ends in some way.
 */
export class DomainScan {
  /** Set once z3 has given up on a question that this can answer. */
  isNeeded = false;

  static for(encoding: Encoding, pool: Pool, witnesses: Witnesses): DomainScan | undefined {
    const { problem } = encoding;
    const size = new Domain(problem.assumptions).size(visiblePart(problem, problem.variables));
    return size <= LARGEST_DOMAIN ? new DomainScan(encoding, pool, witnesses) : undefined;
  }

  private constructor(
    private readonly encoding: Encoding,
    private readonly pool: Pool,
    private readonly witnesses: Witnesses,
  ) {}

  takes({ polarity }: ExampleQuestion): boolean {
    const sought = this.encoding.problem.primal ? 'negative' : 'positive';
    return polarity === sought && this.witnesses.canExplore;
  }

  find({ accepted, rejected }: ExampleQuestion): Answer<Example> {
    const { problem, any } = this.encoding;
    const { judge } = this.pool;
    const filler = any.decode(new CircuitModel()).slice(-problem.hidden.length);
    const shown = visiblePart(problem, problem.variables);
    for (const values of new Domain(problem.assumptions).list(shown)) {
      const example = [...values, ...filler];
      const fits =
        judge.isExample(example) &&
        accepted.every(({ term }) => judge.accepts(term, example)) &&
        !rejected.some(({ term }) => judge.accepts(term, example));
      const answer = fits ? this.witnesses.find(example) : NONE;
      if (answer.kind !== 'none') return answer;
      if (fits) this.witnesses.noteNone(example);
    }
    return NONE;
  }
}
