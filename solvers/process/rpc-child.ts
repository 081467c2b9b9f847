import { createInterface } from 'node:readline';
import { type Child, startProcess } from '../process.js';
import { type Unknown, unknown } from '../solver.js';
import { type Ending, type StartError, startErrorOf, unknownFromEnding } from './ending.js';
import { type FromChild, READY, type RpcReply, type ToChild } from './rpc-server.js';

/** Has V8 optimise a function only once it has run so much. Later versions would refuse the flag. */
export function optimisingAfter(budget: number): string[] {
  return process.versions.node.startsWith('20.') ? [`--interrupt-budget=${budget}`] : [];
}

const ENV = {
  // The child opens no connection, and reading extra certificates triples Node's start-up.
  NODE_EXTRA_CA_CERTS: undefined,
  // The sandbox has its process's time zone, and an answer must not depend on where it is found.
  TZ: 'UTC',
};

export const NONSENSE = unknown('the checker printed something that is not an answer');

/** One process of a script that calls `serveRpc`, from its start to its death. */
export class RpcChild<Notice = never> {
  /** True once the process can answer. False if it died first. */
  readonly ready: Promise<boolean>;
  readonly ended: Promise<Ending>;
  /** Why it answers no more. */
  death?: Unknown;
  private readonly process: Child;
  private isReady = false;
  private startError?: StartError;
  private settleReady = (_: boolean): void => {};
  private pending?: { settle(reply: RpcReply | Unknown): void; onEvent?(event: unknown): void };
  private asked = 0;

  /** `name` is for messages, and `flags` are Node's. The script gets its cap as its argument. */
  constructor(
    script: string,
    memoryMb: number,
    { name, flags = [] }: { name: string; flags?: readonly string[] },
  ) {
    const args = [...flags, `--max-old-space-size=${Math.ceil(memoryMb)}`, script, `${memoryMb}`];
    this.process = startProcess(process.execPath, args, { memoryMb, env: ENV });
    this.ready = new Promise((resolve) => {
      this.settleReady = resolve;
    });
    createInterface({ input: this.process.stdout }).on('line', (line) => this.receive(line));
    this.ended = this.process.ended.then((ending) => {
      if (!this.isReady && !this.death) this.startError = startErrorOf(name, ending);
      this.kill(unknownFromEnding(name, ending));
      return ending;
    });
  }

  get isBusy(): boolean {
    return this.pending !== undefined;
  }

  residentMb(): number {
    return this.process.residentMb();
  }

  /** Throws `StartError` if that is why it is dead. A solver that never ran has not given up. */
  requireStarted(): void {
    if (this.startError) throw this.startError;
  }

  notify(notice: Notice): void {
    this.send({ notice });
  }

  /** The reply, or `death`. The child is not busy. */
  ask<Event>(question: unknown, onEvent?: (event: Event) => void): Promise<RpcReply | Unknown> {
    if (this.death) return Promise.resolve(this.death);
    this.send({ id: ++this.asked, question });
    return new Promise((settle) => {
      this.pending = { settle, onEvent };
    });
  }

  kill(why: Unknown): void {
    this.death ??= why;
    this.process.stop();
    this.settleReady(false);
    this.settle(this.death);
  }

  private send(message: ToChild): void {
    this.process.stdin.write(`${JSON.stringify(message)}\n`);
  }

  private receive(line: string): void {
    const message = parseMessage(line);
    const pending = message?.id === this.asked ? this.pending : undefined;
    this.isReady ||= line === READY;
    if (line === READY) this.settleReady(true);
    else if (message && 'event' in message) pending?.onEvent?.(message.event);
    else if (message && pending) this.settle(message);
    else this.kill(NONSENSE);
  }

  private settle(reply: RpcReply | Unknown): void {
    this.pending?.settle(reply);
    this.pending = undefined;
  }
}

function parseMessage(line: string): FromChild | undefined {
  try {
    return line.startsWith('{') ? JSON.parse(line) : undefined;
  } catch {
    return undefined;
  }
}
