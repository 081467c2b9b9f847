// The functions among which laws are sought: loaded once, and each fuzzed when it is first needed.
import { ProblemError } from '../../../language/index.js';
import { spread } from '../../../search/lists.js';
import type { Subject } from '../../frontend/program/functions.js';
import type { Project } from '../../frontend/program/project.js';
import { optionsOf, type Shape, suppliedIn } from '../../frontend/signature/shape.js';
import { ShapeReader } from '../../frontend/signature/shape-reader.js';
import { type Parameter, signatureOf } from '../../frontend/signature/signature.js';
import type { Args } from '../../runtime/calls/call.js';
import { Runner } from '../../runtime/calls/runner.js';
import { canMake } from '../../runtime/values/height.js';
import { BUILTIN_NAMES, fits } from '../../runtime/values/index.js';
import { attempt } from '../attempt.js';
import type { OperationSpec } from '../proposal.js';
import { calleesOf } from './equation.js';

const SAMPLES = 150;
const FRESH_CALLS = 200;

/** A call that gave no value: it `failed`, or met a limit of ours. */
export type NoValue = 'failed' | 'unknown';

export class LawOperand {
  /** Why no law can speak of it. */
  obstacle?: string;
  open?: () => Runner;
  private opened?: Runner;
  private made?: Args[];

  constructor(
    readonly name: string,
    readonly subject: Subject,
    /** Those that a call must pass. A law leaves the others out. */
    readonly parameters: readonly Parameter[],
    readonly result: Shape,
  ) {}

  /** Arguments for which it returns. */
  get samples(): Args[] {
    this.made ??= this.guarded((runner) => {
      const calls = [...spread(runner.calls, SAMPLES), ...runner.fresh(FRESH_CALLS, 'laws')];
      const returned = calls.filter(({ outcome }) => outcome.kind === 'returned');
      return spread(returned, SAMPLES).map(({ args }) => args.slice(0, this.parameters.length));
    });
    return this.made ?? [];
  }

  apply(args: Args): { readonly value: unknown } | NoValue {
    const outcome = this.guarded((runner) => {
      const { shapes } = runner.caller;
      if (!args.every((arg, i) => fits(arg, shapes[i]))) return undefined;
      const all = runner.signature.parameters.map(({ isRest }, i) => (isRest ? [] : args[i]));
      return runner.caller.callOf(runner.caller.run(all, runner.usualSteps)).outcome;
    });
    if (outcome?.kind === 'returned') return outcome;
    return outcome?.kind === 'unfinished' || outcome?.kind === 'excluded' ? 'unknown' : 'failed';
  }

  close(): void {
    this.opened?.close();
  }

  /** Any call may turn out to need the outside world, which rules out this function alone. */
  private guarded<Value>(work: (runner: Runner) => Value): Value | undefined {
    try {
      if (this.obstacle || !this.open) return undefined;
      if (!this.opened) {
        this.opened = this.open();
        this.obstacle = impurityOf(this.opened);
      }
      return this.obstacle ? undefined : work(this.opened);
    } catch (error) {
      if (!(error instanceof ProblemError)) throw error;
      this.obstacle = 'cannot be run';
      return undefined;
    }
  }
}

/** Nothing is loaded yet. */
export function operandsOf(project: Project): LawOperand[] {
  return [...calleesOf(project)].map(([name, subject]) => {
    const reader = new ShapeReader(project, BUILTIN_NAMES);
    const signature = attempt(() => signatureOf(subject, reader, project.checker));
    const all = signature?.parameters ?? [];
    const required = all.slice(0, all.findLastIndex((one) => !one.isOptional && !one.isRest) + 1);
    const operand = new LawOperand(
      name,
      subject,
      required,
      signature?.result ?? { kind: 'unknown' },
    );
    const shapes = required.map(({ shape }) => shape);
    if (!signature || !shapes.every(canMake)) operand.obstacle = 'cannot be run';
    else if (signature.isAsync) operand.obstacle = 'is async';
    else if (subject.implementation?.asteriskToken) operand.obstacle = 'is a generator';
    else if (required.length === 0) operand.obstacle = 'needs no argument';
    else if ([...suppliedIn(shapes), signature.result].some(({ kind }) => kind === 'function'))
      operand.obstacle = 'takes or gives a function';
    return operand;
  });
}

/** Loads the file for these. One that keeps it from loading is left out. */
export async function load(
  operands: readonly LawOperand[],
  project: Project,
  { input, seed }: OperationSpec,
): Promise<void> {
  if (operands.length === 0) return;
  const options = { seed, numbers: input.numbers, isBrief: true };
  const subjects = operands.map(({ subject }) => subject);
  try {
    const opens = await Runner.openEach(project, subjects, options);
    for (const [i, operand] of operands.entries()) operand.open = opens[i];
  } catch (error) {
    const line = error instanceof ProblemError ? (error.place?.line ?? 0) : 0;
    const lineAt = (offset: number) => project.placeAt(project.main, offset).line;
    const faulty = operands.find(
      ({ subject: { declaration } }) =>
        lineAt(declaration.getStart()) <= line && line <= lineAt(declaration.end),
    );
    if (!faulty) throw error;
    faulty.obstacle = 'cannot be run';
    const others = operands.filter((one) => one !== faulty);
    await load(others, project, { input, seed });
  }
}

/** Whether some value may be of both shapes. Running the functions tells for sure. */
export function mayShare(a: Shape, b: Shape): boolean {
  const kindsOf = (shape: Shape) =>
    optionsOf(shape).map((one): string => {
      if (one.kind === 'constant') return `${typeof one.value}`;
      return /^(tuple|iterable)$/.test(one.kind) ? 'array' : one.kind;
    });
  const [ours, theirs] = [kindsOf(a), kindsOf(b)];
  return [...ours, ...theirs].includes('unknown') || ours.some((kind) => theirs.includes(kind));
}

function impurityOf({ changed, isRandom, keepsState }: Runner): string | undefined {
  if (changed.includes(true)) return 'changes its arguments';
  if (isRandom) return 'depends on chance or the clock';
  return keepsState ? 'keeps state between calls' : undefined;
}
