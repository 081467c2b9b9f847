import {
  Domain,
  type Example,
  hidingOf,
  type Judge,
  ValuesMap,
  visiblePart,
} from '../../../language/index.js';
import { Inexpressible } from '../../../sygus-templates/synthesis/scalar-grammar.js';
import { unknown } from '../../solver.js';
import type { Witnesses } from '../hidden/witnesses.js';
import type { Sample, Sampler } from './sampler.js';

/** What one batch of samples may cost: runs of the queries, or calls of z3 and their gates. */
const RUNS = 20_000;
const CALLS = 120;
const GATES = 3_000;
const MOST_FAILURES = 1;
const LARGEST_DOMAIN = 2 ** 14;

/** Samples that fail the queries with the hidden values that they have, and might not with others. */
export class Unclassified {
  /** Needed where the hidden values are too many to list. */
  witnesses?: Witnesses;
  private waiting: Example[] = [];
  private readonly seen = new ValuesMap<true>();
  private failures = 0;

  constructor(
    private readonly judge: Judge,
    private readonly sampler: Sampler,
  ) {}

  add(example: Example): void {
    const key = visiblePart(this.judge.problem, example);
    if (this.seen.find(key)) return;
    this.seen.add(key, true);
    this.waiting.push(example);
  }

  /** Throws if that cannot be told, for an example is never negative by default. */
  settle(example: Example): Sample | undefined {
    if (hidingOf(this.judge.problem).choices)
      return this.sampler.classify(this.judge.witnessFor(example) ?? example);
    const answer = this.witnesses?.find(example) ?? unknown('no solver is at hand');
    if (answer.kind === 'unknown')
      throw new Inexpressible(`the hidden values of an example were not settled: ${answer.reason}`);
    return answer.kind === 'found' ? this.confirmed(answer.value) : this.sampler.classify(example);
  }

  /** Settles some from all over those that wait, and drops the rest. */
  settleSome(isKnown: (example: Example) => boolean): Sample[] {
    const { judge, sampler, witnesses } = this;
    const { choices } = hidingOf(judge.problem);
    if (!choices && !witnesses) return [];
    const open = this.waiting.filter((example) => !isKnown(example));
    this.waiting = [];
    const step = Math.ceil(open.length / (choices ? RUNS / (choices.length + 1) : CALLS));
    const limit = (witnesses?.gates ?? 0) + GATES;
    return open.flatMap((example, i) => {
      if (i % step !== 0) return [];
      if (!witnesses) return sampler.briefly(() => this.settle(example)) ?? [];
      if (witnesses.gates > limit || this.failures >= MOST_FAILURES) return [];
      const answer = witnesses.find(example, true);
      if (answer.kind === 'unknown') this.failures++;
      if (answer.kind === 'found') return this.confirmed(answer.value) ?? [];
      return (answer.kind === 'none' && sampler.briefly(() => sampler.classify(example))) || [];
    });
  }

  /** Every example of a small domain, if decision diagrams settle them all. */
  lookUpAll(): Sample[] | undefined {
    const { judge, witnesses, waiting } = this;
    const { assumptions, variables, hidden, primal } = judge.problem;
    const [domain, shown] = [new Domain(assumptions), visiblePart(judge.problem, variables)];
    if (waiting.length === 0 || domain.size(shown) > LARGEST_DOMAIN) return undefined;
    const samples: Sample[] = [];
    for (const values of domain.list(shown)) {
      const example = [...values, ...waiting[0].slice(-hidden.length)];
      if (!judge.isExample(example)) continue;
      const answer = witnesses?.lookUp(example);
      if (!answer) return undefined;
      const isMet = answer.kind === 'found';
      samples.push({ example: isMet ? answer.value : example, isPositive: isMet === !primal });
    }
    return samples;
  }

  private confirmed(witnessed: Example): Sample | undefined {
    if (this.judge.meetsQueries(witnessed)) return this.sampler.classify(witnessed);
    throw new Inexpressible('z3 and the evaluator disagree');
  }
}
