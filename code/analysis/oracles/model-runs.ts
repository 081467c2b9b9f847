import { dataflowOf, type Example, Judge, type Problem } from '../../../language/index.js';
import { Random } from '../../../search/random.js';
import { notableIntegers } from '../../../solvers/checker/pool/constants.js';
import { type Sample, Sampler, styleFor } from '../../../solvers/checker/pool/sampler.js';
import type { Execution, Oracle, SourceHints } from '../../infer/oracle.js';
import type { Row } from '../../infer/vocabulary/evaluate.js';
import type { ContractScope } from '../../infer/vocabulary/scope.js';
import { keyOf } from '../../runtime/values/index.js';

const SMALL_ROUNDS = 700;
const LARGE_ROUNDS = 900;
const LARGEST = 6;

/** A problem's positive examples, as the search sees them. No code is run. */
export class ModelRuns implements Oracle {
  readonly executions: readonly Execution[];
  readonly fresh: readonly Execution[];
  private readonly examples = new WeakMap<Row, Example>();
  private readonly sampler: Sampler;
  private readonly random: Random;
  private readonly notable;

  constructor(
    problem: Problem,
    readonly scope: ContractScope,
    readonly sourceHints: SourceHints,
    private readonly rowOf: (example: Example) => Row,
    seed: number,
  ) {
    this.random = new Random(seed);
    this.notable = notableIntegers(problem);
    this.sampler = new Sampler(new Judge(problem), dataflowOf(problem), this.random);
    const seen = new Set<string>();
    const draw = (from: number, length: number): Execution[] =>
      Array.from({ length }, (_, i) => this.sampler.run(this.style(from + i)))
        .flatMap((sample) => (sample ? this.executionOf(sample) : []))
        .filter(({ row }) => seen.size < seen.add(keyOf(row).replace(/#\d+/g, '')).size);
    this.executions = draw(0, SMALL_ROUNDS);
    this.fresh = draw(SMALL_ROUNDS, LARGE_ROUNDS);
  }

  around(row: Row, count: number): Execution[] {
    const example = this.examples.get(row) as Example;
    return Array.from({ length: count }, () =>
      this.sampler.neighbour(example, this.style(SMALL_ROUNDS)),
    ).flatMap((sample) => (sample ? this.executionOf(sample) : []));
  }

  mutants(): [] {
    return [];
  }

  executionOf({ example, isPositive }: Sample): Execution {
    const row = this.rowOf(example);
    this.examples.set(row, example);
    return { row, ending: isPositive ? 'returned' : 'undefined' };
  }

  private style(round: number) {
    return styleFor(round, LARGEST, this.notable, this.random);
  }
}
