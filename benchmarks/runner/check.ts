import { CodeProcess } from '../../code/reader/process.js';
import { isCode, type ProblemInput, parseProblem } from '../../language/index.js';
import type { Result } from '../../language/result.js';
import { emitted } from '../../server/pipeline/load.js';
import type { Benchmark } from './benchmark.js';
import { implies, type Solve } from './implication.js';
import { countPoints, type Points } from './points.js';

export interface Verdict {
  /** What is wrong with the answer, or could not be confirmed. Empty if it is right. */
  readonly faults: readonly string[];
  readonly points?: Points;
}

/** Compares an answer with the expected one by meaning. A partial one need only be sound. */
export async function checkAnswer(
  benchmark: Benchmark,
  result: Result,
  solve: Solve,
): Promise<Verdict> {
  if (benchmark.width) return checkPolyhedron(benchmark, benchmark.width, result);
  const { expected, problem } = benchmark;
  const input = await problemBehind(benchmark.input, result);
  // A disjunction of implicants is compared as the conjunction of their negations.
  const conjuncts = (terms: readonly string[]) =>
    problem?.goal === 'implicants' ? terms.map((term) => `(not ${term})`) : terms;
  const found = conjuncts(result.properties.map(({ smtlib }) => smtlib));
  const wanted = conjuncts(expected.properties);
  const faults: string[] = [];
  const compare = async (from: readonly string[], to: readonly string[], what: string) => {
    if (await implies(input, from, to, solve)) return;
    // One at a time is slower, but names the property.
    for (const term of to) {
      const holds = await implies(input, from, [term], solve);
      if (holds === false) faults.push(`${what} does not imply ${term}`);
      if (holds === undefined) faults.push(`not settled whether ${what} implies ${term}`);
    }
  };
  if (expected.relation === 'equivalent') {
    await compare(wanted, found, 'the expected answer');
  }
  if (result.status === 'best') {
    await compare(found, wanted, 'the answer');
    if (result.exact !== expected.exact) faults.push(`exact is ${result.exact}`);
  }
  return { faults };
}

/** A function's answer is compared in the terms of its translation. */
async function problemBehind(input: ProblemInput, result: Result): Promise<ProblemInput> {
  if (!isCode(input)) return input;
  const reader = new CodeProcess();
  const writing = emitted('tight', input, reader.asker, result.seed, result);
  return { source: await writing.finally(() => reader.close()) };
}

/** Every sound answer admits the extra points, so one that admits no more is the best. */
function checkPolyhedron({ input, expected }: Benchmark, width: number, result: Result): Verdict {
  const found = result.properties.map(({ smtlib }) => smtlib);
  const points = countPoints(parseProblem(input), width, found);
  const fewest = expected.extraPoints?.[width];
  const faults: string[] = [];
  if (points.lost > 0) faults.push(`rejects ${points.lost} positive points`);
  if (result.status === 'best' && fewest !== undefined && points.extra !== fewest) {
    faults.push(`admits ${points.extra} extra points, not ${fewest}`);
  }
  const mayBeOpen = result.status === 'partial' && result.exact === null;
  if (!mayBeOpen && result.exact !== (points.extra === 0)) faults.push(`exact is ${result.exact}`);
  return { faults, points };
}
