import { text } from 'node:stream/consumers';
import { after, unlessAborted } from '../abort.js';
import { unknownFromEnding } from '../process/ending.js';
import { startProcess } from '../process.js';

const VERSION_TIMEOUT_MS = 5000;
/** The first round's limit for each set of flags. Each later round has four times as long. */
const FIRST_ROUND_MS = 5000;

/** Sets of flags, which are tried in turn. None of them changes what `unsat` means. */
const FLAGS = {
  z3: {
    quantified: [['smt.auto_config=false', 'smt.mbqi=false'], []],
    plain: [['smt.auto_config=false', 'smt.relevancy=0', 'smt.arith.solver=2'], []],
  },
  cvc5: { quantified: [[], ['--full-saturate-quant']], plain: [[], ['--decision=internal']] },
  other: { quantified: [[]], plain: [[]] },
};

export type SolverVerdict =
  { readonly kind: 'unsat' | 'sat' } | { readonly kind: 'unknown'; readonly reason: string };

/** A solver of the user's, which takes a file of SMT-LIB as its last argument. */
export class ExternalSolver {
  /** Rejects with `StartError`. */
  static async open(path: string): Promise<ExternalSolver> {
    const { output } = await run(
      path,
      ['--version'],
      VERSION_TIMEOUT_MS,
      new AbortController().signal,
    );
    const [, name, version] = /\b(z3|cvc5) (?:version )?(\d\S*)/i.exec(output) ?? [];
    const kind = (name?.toLowerCase() ?? 'other') as keyof typeof FLAGS;
    return new ExternalSolver(path, kind, name ? `${kind} ${version}` : path);
  }

  private constructor(
    private readonly path: string,
    private readonly kind: keyof typeof FLAGS,
    readonly name: string,
  ) {}

  /** `script` is the text of the file. */
  async decide(
    file: string,
    script: string,
    seconds: number,
    signal: AbortSignal,
  ): Promise<SolverVerdict> {
    const deadline = performance.now() + seconds * 1000;
    let open: readonly string[][] =
      FLAGS[this.kind][script.includes('(forall ') ? 'quantified' : 'plain'];
    let reason = 'it answered `unknown`';
    for (let turn = FIRST_ROUND_MS; open.length > 0; turn *= 4) {
      for (const flags of open) {
        const left = deadline - performance.now();
        if (signal.aborted) return { kind: 'unknown', reason: 'it was stopped' };
        if (left <= 0) return { kind: 'unknown', reason: `it had no answer in ${seconds} s` };
        const limit = open.length > 1 ? Math.min(turn, left) : left;
        const { output, ending } = await run(this.path, [...flags, file], limit, signal);
        // A verdict that comes with an error may be about only a part of the file.
        const said = output.trim();
        if (ending?.status === 0 && (said === 'unsat' || said === 'sat')) return { kind: said };
        if (!ending) continue;
        open = open.filter((other) => other !== flags);
        if (said === '') reason = unknownFromEnding('it', ending).reason;
        else if (said !== 'unknown') reason = `it printed ${JSON.stringify(said.slice(0, 200))}`;
      }
    }
    return { kind: 'unknown', reason };
  }
}

/** There is no `ending` if the program had to be stopped. */
async function run(path: string, args: readonly string[], limitMs: number, signal: AbortSignal) {
  const child = startProcess(path, args);
  const limit = new AbortController();
  const timer = after(limitMs, () => limit.abort());
  child.stdin.end();
  const printed = text(child.stdout).catch(() => '');
  const ending = await unlessAborted(child.ended, AbortSignal.any([signal, limit.signal]));
  clearTimeout(timer);
  child.stop();
  if (ending?.fault) throw ending.fault;
  return { output: await printed, ending };
}
