import { execa } from 'execa';
import { watchUsage } from '../runner/memory.js';
import { CLI, commandIn } from '../runner/process.js';
import type { Target } from './targets.js';

/** The command's JSON is read as any other program would, through the public interface alone. */
export interface Entry {
  readonly text: string;
  readonly typescript?: string;
  readonly soundness: 'proved' | 'bounded' | 'tested';
}

export interface Bounds {
  readonly maxSize?: number;
  readonly maxDepth?: number;
}

export interface Printed {
  readonly status: string;
  readonly properties: readonly Entry[];
  readonly tested?: readonly Entry[];
  readonly throws?: readonly Entry[];
  readonly invariants?: readonly Entry[];
  readonly laws?: readonly Entry[];
  readonly methods?: Readonly<Record<string, Printed>>;
  readonly findings?: readonly { readonly text: string }[];
  readonly assumptions?: readonly string[];
  readonly warnings?: readonly string[];
  readonly bounds?: Bounds | null;
  readonly branches?: { readonly reached: number; readonly total: number };
  readonly obstacle?: { readonly kind: string; readonly text: string };
}

export interface Answer extends Target {
  readonly ending: 'result' | 'refused' | 'crashed' | 'hung';
  readonly seconds: number;
  readonly cpuSeconds?: number;
  readonly megabytes?: number;
  readonly result?: Printed;
  readonly error?: string;
  /** That of the build which `--against` names. */
  readonly other?: Answer;
}

/** Past the command's own default time-out. */
const HANG_SECONDS = 90;
const CLASS_HANG_SECONDS = 240;

/** Runs the built command, cold, and measures the whole process. */
export async function answerFor(target: Target, cli = CLI): Promise<Answer> {
  const start = performance.now();
  const limit = target.isClass ? CLASS_HANG_SECONDS : HANG_SECONDS;
  const args = [
    cli,
    'run',
    target.file,
    target.isClass ? '--class' : '--function',
    target.name,
    '--json',
  ];
  if (target.hidesCalls) args.push('--no-project-calls');
  const child = execa(process.execPath, args, {
    input: '',
    timeout: limit * 1000,
    reject: false,
  });
  const usage = watchUsage(child.pid ?? -1);
  const { exitCode, stdout, stderr, shortMessage, timedOut } = await child;
  const measured = { ...target, seconds: (performance.now() - start) / 1000, ...usage() };
  if (timedOut) return { ...measured, ending: 'hung', error: `killed after ${limit} s` };
  const error = stderr.trim() || stdout.trim() || shortMessage;
  if (exitCode === 2) return { ...measured, ending: 'refused', error };
  try {
    const result: Printed = JSON.parse(stdout);
    // The command survives a child that dies of a fault, and says so.
    const fault = result.warnings?.find((warning) => / ended with /.test(warning));
    if (fault) return { ...measured, ending: 'crashed', error: fault };
    if (exitCode === 0 || exitCode === 3) return { ...measured, ending: 'result', result };
  } catch {
    // Anything but JSON on standard output is a crash too.
  }
  return { ...measured, ending: 'crashed', error };
}

/** With the answer of another checkout, which runs just before or just after. */
export async function answersFor(
  target: Target,
  checkout: string,
  isOtherFirst: boolean,
): Promise<Answer> {
  const first = isOtherFirst ? await answerFor(target, commandIn(checkout)) : undefined;
  const own = await answerFor(target);
  return { ...own, other: first ?? (await answerFor(target, commandIn(checkout))) };
}

/** What the answer says of calls that return, or of a class's objects. */
export function entriesOf({ result }: Answer): Entry[] {
  const { properties = [], tested = [], invariants = [], laws = [] } = result ?? {};
  return [...properties, ...tested, ...invariants, ...laws];
}

export function isAboutResult({ typescript = '' }: Entry): boolean {
  const code = typescript.replace(/"(\\.|[^"\\])*"|'(\\.|[^'\\])*'/g, '""');
  return /(?<![\w$]|[^.]\.)(result(?![\w$])|after\.)/.test(code);
}

export function isAnswered(answer: Answer): boolean {
  return answersIn(answer).length > 0;
}

function answersIn(answer: Answer): Entry[] {
  return entriesOf(answer).filter((entry) => answer.isClass || isAboutResult(entry));
}

export function isProved(answer: Answer): boolean {
  return answersIn(answer).some(({ soundness }) => soundness !== 'tested');
}
