import { createRequire } from 'node:module';
import { createInterface } from 'node:readline';
import {
  type Child,
  DEFAULT_MEMORY_MB,
  type StartError,
  startErrorOf,
  startProcess,
  unknownFromEnding,
} from './process.js';
import { type Unknown, unknown } from './solver.js';
import { READY, type Reply, type Request } from './wire/messages.js';

/** Has V8 optimise a function only once it has run so much. Later versions would refuse the flag. */
export function optimisingAfter(budget: number): string[] {
  return process.versions.node.startsWith('20.') ? [`--interrupt-budget=${budget}`] : [];
}

/** Optimising code early, and collecting garbage often, cost a short job more than they save. */
const NODE_FLAGS = [
  '--wasm-lazy-validation',
  '--min-semi-space-size=8',
  ...optimisingAfter(700_000),
];

const ENV = {
  // The child opens no connection, and reading extra certificates triples Node's start-up.
  NODE_EXTRA_CA_CERTS: undefined,
  // The sandbox has its process's time zone, and an answer must not depend on where it is found.
  TZ: 'UTC',
};

export const NONSENSE = unknown('the checker printed something that is not an answer');

/** One process of the checker, or of another program that answers as it does, from its start to its death. */
export class CheckerChild {
  /** Settles once the process can think, or is dead. */
  readonly ready: Promise<void>;
  /** Why it answers no more. */
  death?: Unknown;
  private readonly process: Child;
  private isReady = false;
  private startError?: StartError;
  private becomeReady = (): void => {};
  private pending?: { readonly id: number; readonly settle: (reply: Reply | Unknown) => void };
  private asked = 0;

  constructor(
    script = createRequire(import.meta.url).resolve('#checker'),
    memoryMb = DEFAULT_MEMORY_MB,
    { name = 'the checker', flags = NODE_FLAGS } = {},
  ) {
    const heap = `--max-old-space-size=${Math.ceil(memoryMb)}`;
    this.process = startProcess(process.execPath, [...flags, heap, script], {
      memoryMb,
      env: ENV,
    });
    this.ready = new Promise((resolve) => {
      this.becomeReady = resolve;
    });
    createInterface({ input: this.process.stdout }).on('line', (line) => this.hear(line));
    this.process.ended.then((ending) => {
      if (!this.isReady && !this.death) this.startError = startErrorOf(name, ending);
      this.kill(unknownFromEnding(name, ending));
    });
  }

  get isBusy(): boolean {
    return this.pending !== undefined;
  }

  get ended(): Promise<unknown> {
    return this.process.ended;
  }

  residentMb(): number {
    return this.process.residentMb();
  }

  /** Throws `StartError` if that is why it is dead. A solver that never ran has not given up. */
  requireStarted(): void {
    if (this.startError) throw this.startError;
  }

  send(request: Request): void {
    this.process.stdin.write(`${JSON.stringify(request)}\n`);
  }

  /** The child is alive and not busy. */
  ask(question: unknown): Promise<Reply | Unknown> {
    const id = ++this.asked;
    this.send({ kind: 'ask', id, question });
    return new Promise((settle) => {
      this.pending = { id, settle };
    });
  }

  kill(why: Unknown): void {
    this.death ??= why;
    this.process.stop();
    this.becomeReady();
    this.settle(this.death);
  }

  private hear(line: string): void {
    const reply = parseReply(line);
    this.isReady ||= line === READY;
    if (line === READY) this.becomeReady();
    else if (reply && this.pending && reply.id === this.pending.id) this.settle(reply);
    else this.kill(NONSENSE);
  }

  private settle(reply: Reply | Unknown): void {
    this.pending?.settle(reply);
    this.pending = undefined;
  }
}

function parseReply(line: string): Reply | undefined {
  try {
    return JSON.parse(line);
  } catch {
    return undefined;
  }
}
