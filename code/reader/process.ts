import { createRequire } from 'node:module';
import { errorFrom } from '../../language/errors.js';
import { after, CANCELLED, unlessAborted } from '../../solvers/abort.js';
import { optimisingAfter, RpcChild } from '../../solvers/process/rpc-child.js';
import { DEFAULT_MEMORY_MB } from '../../solvers/process.js';
import { type Unknown, unknown } from '../../solvers/solver.js';
import type { ReaderQuestions } from './main.js';

/** All work in the process is limited by counts. This is for what those fail to foresee. */
const PATIENCE_MS = 60_000;
const FLAGS = [
  // The search applies the code's regular expressions, and this one cannot backtrack for ever.
  '--enable-experimental-regexp-engine-on-excessive-backtracks',
  '--min-semi-space-size=32',
  '--max-semi-space-size=32',
  // Each function brings other shapes of data, so inlined code is soon thrown away again.
  '--no-turbo-inlining',
  // Most code is warm for less than a second, and optimising it takes a core from the checker.
  '--v8-pool-size=1',
  ...optimisingAfter(250_000),
];

/** The process that reads code was stopped, or died, before it answered. */
export class Interruption extends Error {
  constructor(readonly why: Unknown) {
    super(why.reason);
  }
}

type ReplyTo<Name extends keyof ReaderQuestions> = Awaited<ReturnType<ReaderQuestions[Name]>>;

export interface Asker {
  ask<Name extends keyof ReaderQuestions>(
    name: Name,
    ...args: Parameters<ReaderQuestions[Name]>
  ): Promise<ReplyTo<Name>>;
}

/** The child that reads and runs code. It starts when it is first asked, and then stays warm. */
export class CodeProcess {
  private child?: RpcChild<string>;
  /** The child's working directory. Relative paths are the asker's, which may have moved since. */
  private folder?: string;
  private isFree: Promise<unknown> = Promise.resolve();

  constructor(private readonly memoryMb = DEFAULT_MEMORY_MB) {}

  /** Rejects with `ProblemError`, `Interruption` or `StartError`. Questions are answered in turn. */
  ask<Name extends keyof ReaderQuestions>(
    signal: AbortSignal | undefined,
    name: Name,
    ...args: Parameters<ReaderQuestions[Name]>
  ): Promise<ReplyTo<Name>> {
    const answer = this.isFree.then(() =>
      this.send([name, ...args], signal ?? new AbortController().signal),
    );
    this.isFree = answer.catch(() => {});
    return answer as Promise<ReplyTo<Name>>;
  }

  /** For those who ask outside any job. */
  get asker(): Asker {
    return { ask: (name, ...args) => this.ask(undefined, name, ...args) };
  }

  /** Between jobs: what one has left behind must not count against the next one's cap. */
  rest(): void {
    if (this.child && this.child.residentMb() > this.memoryMb / 3) this.child.kill(CANCELLED);
  }

  /** Kills the child at once. The promise need not be awaited. */
  async close(): Promise<void> {
    this.child?.kill(CANCELLED);
    await this.child?.ended;
  }

  private async send(question: readonly unknown[], signal: AbortSignal): Promise<unknown> {
    if (signal.aborted) throw new Interruption(CANCELLED);
    if (!this.child || this.child.death) {
      const script = createRequire(import.meta.url).resolve('#code');
      this.child = new RpcChild(script, this.memoryMb, {
        name: 'the process that reads code',
        flags: FLAGS,
      });
    } else if (this.folder !== process.cwd()) this.child.notify(process.cwd());
    this.folder = process.cwd();
    const { child } = this;
    const timer = after(PATIENCE_MS, () =>
      child.kill(unknown('reading the code took too long', 'timeout')),
    );
    const reply = await unlessAborted(child.ask(question), signal).finally(() =>
      clearTimeout(timer),
    );
    if (!reply) child.kill(CANCELLED);
    child.requireStarted();
    if (!reply || 'kind' in reply) throw new Interruption(reply ?? CANCELLED);
    if (!('error' in reply)) return reply.answer;
    throw errorFrom(reply.error);
  }
}
