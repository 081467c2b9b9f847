// Holds the lines of a class against fresh sequences in Node, and against mutants.
import { chooseClass } from '../../../code/analysis/classes/choose.js';
import { ClassInterface } from '../../../code/analysis/classes/interface.js';
import { hiddenNamesIn } from '../../../code/analysis/classes/observers.js';
import type { ClassSubject } from '../../../code/frontend/program/members.js';
import { times } from '../../../search/lists.js';
import { type Random, randomFor, shuffled } from '../../../search/random.js';
import type { Checks, Order } from '../checks.js';
import type { Mutation } from '../mutation.js';
import { projectOf } from '../targets.js';
import type { Failure, Validation } from '../validation.js';
import { type ClassLine, classLinesOf } from './lines.js';
import { type ClassMutant, mutantsOf, SnapshotCheck } from './mutants.js';
import { freshSequence } from './sequences.js';
import { type ClassTrial, NodeClass } from './trials.js';

const SEQUENCES = 1000;
const MOST_SUSPECTS = 3;
const ENDS_BADLY = /^(throws|hangs)/;

export async function checkClass({ answer, mutantsEach }: Order, seed: number): Promise<Checks> {
  const project = projectOf(answer.file);
  const api = new ClassInterface(project, chooseClass(project, answer.name) as ClassSubject);
  const trials = new ClassTrials(
    api,
    classLinesOf(answer.result ?? { status: '', properties: [] }, api),
    randomFor('sequences', seed),
  );
  const validation = trials.validate();
  const mutants = shuffled(mutantsOf(api), randomFor('mutants', seed));
  return { validation, mutation: await trials.mutate(mutants, mutantsEach) };
}

class ClassTrials {
  private readonly hidden: ReadonlySet<string>;
  private readonly original: NodeClass;
  /** Those whose calls all end, shortest first, with what each call gives. */
  private readonly traced: { calls: ClassTrial['calls']; trace: string[] }[] = [];
  /** The same without the calls that throw, as the lines assume. */
  private readonly trials: ClassTrial[] = [];
  private holding: readonly ClassLine[];

  constructor(
    private readonly api: ClassInterface,
    private readonly lines: readonly ClassLine[],
    random: Random,
  ) {
    this.hidden = hiddenNamesIn(api.project);
    this.original = new NodeClass(api, this.hidden);
    this.holding = lines;
    const sequences = times(SEQUENCES, () => freshSequence(api, random));
    sequences.sort((a, b) => a.calls.length - b.calls.length);
    const traces = [...this.original.traces(sequences.map(({ calls }) => calls))];
    for (const [at, trace] of traces.entries()) {
      const { calls, drawn } = sequences[at];
      if (trace.at(-1) === 'hangs') continue;
      this.traced.push({ calls, trace });
      const values = new Map(
        lines.map((line) => [line, line.variables.map(({ shape }) => drawn(shape)).join(', ')]),
      );
      if (trace[0] === 'made')
        this.trials.push({ calls: calls.filter((_, i) => !ENDS_BADLY.test(trace[i])), values });
    }
  }

  validate(): Validation {
    const failures = [...this.original.refutations(this.trials, this.lines)].map(
      ([line, { calls, values }]): Failure => {
        const names = line.variables.map(({ name }) => name);
        const given = names.length > 0 ? [`[${names}] = [${values.get(line)}]`] : [];
        this.holding = this.holding.filter((one) => one !== line);
        const text = line.method ? `${line.method}: ${line.text}` : line.text;
        return {
          mark: line.mark,
          text,
          call: `s = ${[...calls.map(({ code }) => code), ...given].join('; ')}`,
        };
      },
    );
    const { length } = this.trials;
    return {
      calls: length,
      returns: length,
      checked: this.lines.map(({ mark }) => mark),
      failures,
    };
  }

  /** The first `count` that a sequence tells apart. Node only says which sections are worth a check. */
  async mutate(mutants: readonly (() => ClassMutant)[], count: number): Promise<Mutation> {
    const snapshot = new SnapshotCheck(this.api, this.lines);
    const missed: string[] = [];
    let differing = 0;
    for (const make of mutants) {
      if (differing === count) break;
      const mutant = make();
      const changed = this.loaded(mutant);
      const difference = changed && this.differenceOf(changed);
      if (!difference) continue;
      differing++;
      if (await snapshot.catchesByExample(mutant)) continue;
      const { member, code, outcome } = difference;
      const trials = outcome === 'hangs' ? [] : this.trials;
      const refuted = [...changed.refutations(trials, this.holding, ({ method }) => method).keys()];
      const suspects = [
        ...refuted.filter(({ method }) => !method),
        ...(ENDS_BADLY.test(outcome) && member.kind === 'method' ? [{ method: member.key }] : []),
        ...refuted.filter(({ method }) => method),
      ];
      let isCaught = false;
      for (const suspect of suspects.slice(0, MOST_SUSPECTS))
        isCaught ||= await snapshot.catches(mutant, suspect);
      if (!isCaught)
        missed.push(
          `${suspects.length > 0 ? '(in Node alone) ' : ''}${mutant.description}, as in ${code}`,
        );
    }
    return { differing, caught: differing - missed.length, missed };
  }

  /** Nothing, if the change is no JavaScript. */
  private loaded(mutant: ClassMutant): NodeClass | undefined {
    try {
      return new NodeClass(this.api, this.hidden, mutant);
    } catch {
      return undefined;
    }
  }

  private differenceOf(changed: NodeClass) {
    let next = 0;
    for (const own of changed.traces(this.traced.map(({ calls }) => calls))) {
      const { calls, trace } = this.traced[next++];
      const at = trace.findIndex((outcome, i) => outcome !== own[i]);
      if (at >= 0) return { ...calls[at], outcome: own[at] };
    }
    return undefined;
  }
}
