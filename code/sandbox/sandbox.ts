import type { Subject } from '../program/functions.js';
import type { Project } from '../program/project.js';
import { type Shape, UNKNOWN } from '../signature/shape.js';
import type { Signature } from '../signature/signature.js';
import { decode, encode, fromWire, type Lent } from './codec.js';
import type { Engine, EngineMaker } from './engine.js';
import { guestScript } from './guest/main.js';
import { localised } from './locale.js';
import {
  type Command,
  type Ending,
  FLAGS,
  type Meter,
  type Need,
  OUTSIDE_GLOBALS,
  type Question,
} from './protocol.js';
import { loadingFault, refusalOf } from './refusals.js';
import { type Edit, Scripts } from './scripts.js';
import { Stalls } from './watchdog.js';

export interface Request {
  readonly command: Command;
  readonly values?: readonly unknown[];
  readonly shapes?: readonly Shape[];
}

export interface Reply {
  /** `stopped` if the engine or the watchdog had to step in. */
  readonly ending: Ending | 'stopped';
  /** What follows the ending. An argument that is as it was leaves a hole. */
  readonly values: readonly unknown[];
  readonly meter: Meter;
  readonly steps: number;
  /** The steps, and as many again as would take the time of the rest of the work. */
  readonly cost: number;
}

const LOADING_STEPS = 3_000_000;
const WATCHDOG_MS = 1500;
const WATCHDOG_MS_PER_STEP = 0.002;
const RESET_COST = 50_000;
const WATCHDOG_COST = 2_000_000;
const LONGEST_REPLY = 1 << 20;

/** One function's code, loaded where it can reach nothing. */
export class Sandbox {
  readonly scripts: Scripts;
  private engine?: Engine;
  private readonly edits: Edit[] = [];
  private readonly resolved = new Set<string>();
  private lent: Lent[] = [];
  private readonly stalls = new Stalls();
  private hasHung = false;

  private constructor(
    private readonly project: Project,
    readonly subject: Subject,
    signature: Signature,
  ) {
    this.scripts = new Scripts(project, subject, signature);
    for (const { fileName } of project.program.getSourceFiles()) this.resolved.add(fileName);
  }

  /** Throws a `ProblemError` if the file's top level cannot be run. */
  static async open(
    project: Project,
    subject: Subject,
    signature: Signature,
    { seed, startEngine }: { seed: number; startEngine: EngineMaker },
  ): Promise<Sandbox> {
    const sandbox = new Sandbox(project, subject, signature);
    const main = project.main.fileName;
    const script = guestScript({
      main,
      seed,
      hasRest: signature.parameters.at(-1)?.isRest ?? false,
      flags: FLAGS,
      outside: OUTSIDE_GLOBALS,
    });
    sandbox.scripts.textOf(main);
    sandbox.engine = await startEngine(script, (text) => sandbox.answer(JSON.parse(text)));
    const [reply] = sandbox.sendAll([{ command: ['load', LOADING_STEPS, 0] }]);
    sandbox.refuseIfOutside(reply);
    if (reply.ending === 'threw') throw loadingFault(project, subject, `${reply.values[0]}`);
    if (reply.ending !== 'value') throw loadingFault(project, subject);
    if (reply.values[0] !== true) {
      throw project.fault('unsupported', 'this is no function when it runs', subject.declaration);
    }
    sandbox.engine.save();
    return sandbox;
  }

  /** What has been loaded or compiled since the start is gone whenever this changes. */
  get resets(): number {
    return this.running.resets;
  }

  /** The number of the variant that has this change. */
  addVariant(edit: Edit): number {
    return this.edits.push(edit);
  }

  refuseIfOutside({ ending, values: [need] }: Reply): void {
    if (ending !== 'outside') return;
    const { name, from } = need as Record<string, unknown>;
    this.refuse({ name: `${name}`, from: typeof from === 'string' ? from : undefined });
  }

  refuse(need: Need): never {
    throw refusalOf(need, this.project, this.subject);
  }

  /**
   * Starting the watchdog takes as long as several calls. It takes a large number to keep native
   * code busy, so a lone request without one does without, until something has hung.
   */
  send(request: Request): Reply {
    const text = this.textOf(request);
    const isRisky = this.hasHung || /\n.*\d{7}/s.test(text);
    return isRisky ? this.sendAll([request])[0] : this.exchange(text, request.command[1]);
  }

  /** Under one watchdog. It stops early once the requests have cost `budget`. */
  sendAll(requests: readonly Request[], budget = Number.POSITIVE_INFINITY): Reply[] {
    const replies: Reply[] = [];
    let cost = 0;
    const isDone = (): boolean => replies.length === requests.length || cost > budget;
    while (!isDone()) {
      const first = replies.length;
      const milliseconds = WATCHDOG_MS + requests[first].command[1] * WATCHDOG_MS_PER_STEP;
      this.stalls.mark();
      const hasEnded = this.running.watch(() => {
        while (!isDone()) {
          const request = requests[replies.length];
          const reply = this.exchange(this.textOf(request), request.command[1]);
          replies.push(reply);
          cost += reply.cost;
        }
      }, Math.ceil(milliseconds));
      // Only a request that had all of the time to itself is to blame.
      if (hasEnded || replies.length > first || this.stalls.excuse(milliseconds)) continue;
      this.hasHung = true;
      replies.push(stopped(WATCHDOG_COST));
      cost += WATCHDOG_COST;
    }
    return replies;
  }

  close(): void {
    this.engine = undefined;
  }

  private get running(): Engine {
    if (!this.engine) throw new Error('the sandbox is closed');
    return this.engine;
  }

  private textOf({ command, values = [], shapes = [] }: Request): string {
    this.lent = [];
    let text = JSON.stringify(command);
    for (let i = 0; i < values.length; i++) {
      text += `\n${encode(values[i], shapes[i] ?? UNKNOWN, this.lent)}`;
    }
    return text;
  }

  private exchange(request: string, budget: number): Reply {
    const engine = this.running;
    const before = engine.steps;
    let text = engine.send(request, budget);
    if (text?.startsWith('pending')) text = engine.send(`["settle",${budget}]`, budget);
    if (text === undefined) return stopped(RESET_COST + engine.steps - before);
    try {
      if (text.length > LONGEST_REPLY) throw new RangeError('the reply is too long');
      const [ending, counts, ...lines] = text.split('\n') as [Ending, string, ...string[]];
      const meter = counts.split(',').map(Number);
      const values: unknown[] = [];
      if (ending === 'outside') values.push({ ...JSON.parse(lines[0]) });
      else if (ending === 'value' || ending === 'threw') {
        for (const [i, line] of lines.entries()) if (line) values[i] = decode(line, this.lent);
      }
      const steps = Math.min(budget, Math.max(0, budget - meter[0])) || 0;
      let cost = steps + (request.length + text.length) / 4;
      // One tick of the engine's count says nothing, since it may have begun in another request.
      cost = Math.max(cost, engine.steps - before - 2000);
      if (ending === 'size') cost += 4000;
      if (ending === 'memory') {
        engine.reset();
        cost += RESET_COST;
      }
      return { ending, values, meter, steps, cost };
    } catch {
      // The code has tampered with what the guest relies on.
      engine.reset();
      return stopped(RESET_COST);
    }
  }

  private answer(question: Question): string {
    switch (question[0]) {
      case 'callback': {
        const { callback, result } = this.lent[question[1]];
        const args = fromWire(question[2], this.lent) as unknown[];
        return encode(callback.apply(args), result, this.lent);
      }
      case 'resolve': {
        const [, specifier, importer] = question;
        // Only an import that is written out: a computed one could read any JSON file on the disk.
        const text = (this.resolved.has(importer) && this.project.read(importer)) || '';
        const isWritten = [...'\'"`'].some((quote) => text.includes(quote + specifier + quote));
        const path = isWritten ? this.project.resolve(specifier, importer) : undefined;
        if (path) this.resolved.add(path);
        return JSON.stringify(path ?? null);
      }
      case 'script': {
        const [, path, variant] = question;
        const edit = this.edits[variant - 1];
        if (edit) return JSON.stringify(edit.path === path ? this.scripts.textWith(edit) : null);
        return JSON.stringify(this.resolved.has(path) ? this.scripts.textOf(path) : '');
      }
      default:
        return JSON.stringify(localised(question[1], question[2], question[3]));
    }
  }
}

function stopped(cost: number): Reply {
  return { ending: 'stopped', values: [], meter: [], steps: cost, cost };
}
