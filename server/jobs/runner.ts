import { createRequire } from 'node:module';
import type { Logger } from 'pino';
import type { PartialReason, ReportedProperty, SolveEvent } from '../../language/result.js';
import { after, CANCELLED, unlessAborted } from '../../solvers/abort.js';
import { type Ending, unknownFromEnding } from '../../solvers/process/ending.js';
import { RpcChild } from '../../solvers/process/rpc-child.js';
import { errorOf, type JobOutcome, type JobRequest, outcomeOf } from './job.js';
import { partialResult } from './partial-result.js';

/** How long a runner may take to heed a cancel, or its job's time-out, before it is killed. */
const CANCEL_GRACE_MS = 600;
const TIMEOUT_GRACE_MS = 3000;

/** A runner that is not warm by then never will be. */
const LONGEST_START_MS = 60_000;
/** The pause before another try to start one, which doubles with each failure. */
const RETRY_MS = { first: 500, longest: 8000 };

const UNSTARTED = {
  code: 'internal',
  message: "the job's process could not start; the service's log has the cause",
};
const CRASHED = {
  code: 'internal',
  message: "the job's process crashed; the service's log has the details",
};

type RunnerChild = RpcChild<'cancel'>;

/** Runs one job at a time in a warm child process, which is replaced when it dies. */
export class JobRunner {
  private child: RunnerChild;
  private isClosed = false;
  private failedStarts = 0;

  constructor(
    private readonly log: Logger,
    /** The cap on each process of a job: the runner, its checker and cvc5. */
    private readonly memoryMb: number,
    private readonly script = createRequire(import.meta.url).resolve('#runner'),
  ) {
    this.child = this.startChild();
  }

  /** From a start that failed until one succeeds. */
  get isBroken(): boolean {
    return this.failedStarts > 0;
  }

  /** Waits for a process that is starting, unless the one before it failed to. */
  async canRun(): Promise<boolean> {
    if (this.isBroken) return false;
    return this.living().ready;
  }

  /** Never rejects. If the process dies, the outcome keeps the properties that it had sent. */
  async run(
    request: JobRequest,
    signal: AbortSignal,
    onEvent: (event: SolveEvent) => void,
  ): Promise<JobOutcome> {
    const child = this.living();
    const isReady = await unlessAborted(child.ready, signal);
    if (signal.aborted) return outcomeOf(partialResult(request, 'cancelled'));

    const startedAt = performance.now();
    const found: ReportedProperty[] = [];
    const watchdog = watch(child, signal, request.options.timeout);
    const reply = await child.ask(request, (event: SolveEvent) => {
      if (event.type === 'property') found.push(event.data);
      onEvent(event);
    });
    const killedFor = watchdog.stop();
    // What one job has left behind must not count against the next one's cap.
    if (child.residentMb() > this.memoryMb / 2) child.kill(CANCELLED);
    if ('answer' in reply) return reply.answer as JobOutcome;
    if ('error' in reply) return { state: 'failed', error: errorOf(reply.error) };

    const { outOfMemory } = await child.ended;
    const reason = killedFor ?? (outOfMemory ? 'memory' : 'unknown');
    const result = partialResult(request, reason, found, (performance.now() - startedAt) / 1000);
    if (reason !== 'unknown') return outcomeOf(result);
    return { state: 'failed', error: isReady ? CRASHED : UNSTARTED, result };
  }

  async close(): Promise<void> {
    this.isClosed = true;
    this.child.kill(CANCELLED);
    await this.child.ended;
  }

  private living(): RunnerChild {
    if (this.child.death && !this.isClosed) this.child = this.startChild();
    return this.child;
  }

  private startChild(): RunnerChild {
    const child = new RpcChild<'cancel'>(this.script, this.memoryMb, { name: 'the runner' });
    const deadline = after(LONGEST_START_MS, () => child.kill(CANCELLED)).unref();
    child.ready.then((isReady) => {
      clearTimeout(deadline);
      this.failedStarts = isReady ? 0 : this.failedStarts + 1;
      if (isReady) this.log.info('a runner is ready');
    });
    Promise.all([child.ready, child.ended]).then(([wasReady, ending]) => {
      if (!this.isClosed) this.replace(wasReady, ending);
    });
    return child;
  }

  private replace(wasReady: boolean, ending: Ending): void {
    if (wasReady) {
      this.log.warn(ending, 'a runner ended');
      this.living();
      return;
    }
    this.log.error(`a runner cannot start: ${unknownFromEnding('it', ending).reason}`);
    const pause = Math.min(RETRY_MS.longest, RETRY_MS.first * 2 ** (this.failedStarts - 1));
    after(pause, () => this.living()).unref();
  }
}

/** Passes a cancel on, and kills a child that overstays. `stop` tells why it did, if it did. */
function watch(child: RunnerChild, signal: AbortSignal, timeoutSeconds?: number) {
  const timers: NodeJS.Timeout[] = [];
  let killedFor: PartialReason | undefined;
  function killAfter(ms: number, reason: PartialReason): void {
    const kill = () => {
      killedFor ??= reason;
      child.kill(CANCELLED);
    };
    timers.push(after(ms, kill));
  }
  function cancel(): void {
    child.notify('cancel');
    killAfter(CANCEL_GRACE_MS, 'cancelled');
  }
  signal.addEventListener('abort', cancel);
  if (timeoutSeconds !== undefined) killAfter(timeoutSeconds * 1000 + TIMEOUT_GRACE_MS, 'timeout');
  return {
    stop(): PartialReason | undefined {
      signal.removeEventListener('abort', cancel);
      timers.forEach(clearTimeout);
      return killedFor;
    },
  };
}
