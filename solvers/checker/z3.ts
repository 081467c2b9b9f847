import { Fuel } from '../../sygus-templates/fuel.js';
import type { Compiled } from '../compiled/wasm.js';
import { instantiateZ3, readZ3, type Z3Module } from './z3/instance.js';

type Verdict = 'sat' | 'unsat' | 'unknown';

export interface CheckOptions {
  /**
   * A limit on z3's own count of steps, of which it takes about a million a second. Unlike a
   * limit on time, it gives the same answer on every machine. Absent for no limit.
   */
  readonly effort?: number;
  /** How many times slower than that its steps are on this kind of question. */
  readonly slowness?: number;
  /** In place of `(check-sat)`. */
  readonly command?: string;
  /** Commands to run if the answer is `sat`. */
  readonly whenSat?: string;
  /** Whether the output of `unsat` lists the named assertions that it rests on. */
  readonly withCore?: boolean;
}

/** What a check costs before z3 counts anything: once, and for each character. */
const STEPS_PER_CHECK = 2_000;
const STEPS_PER_CHARACTER = 0.3;

/** z3 in this process. Every call blocks. */
export class Z3 {
  /** Pays for every check. One that it cannot pay for ends as unknown. */
  fuel = new Fuel();
  /** z3 tracks cores for a whole context or not at all, and doing so changes how it searches. */
  private readonly contexts = new Map<boolean, number>();

  private instance?: Z3Module;

  /** `code` is called when z3 is first needed, which for some problems is never. */
  constructor(private readonly code: () => Compiled) {}

  private get module(): Z3Module {
    this.instance ??= instantiateZ3(this.code());
    return this.instance;
  }

  /** For after some checks. It speeds up later processes. */
  keepCode(): void {
    this.instance?.keepCode();
  }

  /** Forgets everything, so that no answer depends on an earlier job. */
  reset(): void {
    for (const context of this.contexts.values()) this.module._Z3_del_context(context);
    this.contexts.clear();
    this.fuel = new Fuel();
  }

  /** Decides the declarations and assertions in `script`, and forgets them. */
  check(script: string, options: CheckOptions = {}): { verdict: Verdict; output: string } {
    const { fuel } = this;
    // z3's default falls back on tactics that have time limits.
    const plain = fuel.isLimited ? '(check-sat-using (then simplify smt))' : '(check-sat)';
    const { effort = Infinity, slowness = 1, command = plain, whenSat, withCore = false } = options;
    const run = (commands: string): string => this.run(commands, withCore);
    const steps = (): number =>
      fuel.isLimited ? Number(/\d+/.exec(run('(get-info :rlimit)'))?.[0]) : 0;
    const limit = Math.floor(Math.min(effort, fuel.left / slowness));
    if (limit < 1) return { verdict: 'unknown', output: '' };
    const before = steps();
    const limiting = `(set-option :rlimit ${limit < Infinity ? limit : 0})`;
    const answer = run(`(push)\n${script}${limiting}\n${command}`).trim();
    // Anything else, an error before the verdict included, proves nothing.
    const verdict = answer === 'sat' || answer === 'unsat' ? answer : 'unknown';
    const after = { sat: whenSat, unsat: withCore && '(get-unsat-core)', unknown: '' }[verdict];
    const rest = run(`(set-option :rlimit 0)\n${after || ''}(pop)`);
    const reading = STEPS_PER_CHECK + script.length * STEPS_PER_CHARACTER;
    fuel.record(reading + (steps() - before) * slowness);
    return { verdict, output: verdict === 'unknown' ? answer : rest };
  }

  /**
   * Runs SMT-LIB commands and returns what they print. The package's own asynchronous wrapper
   * now and then garbles its input, so the text is copied to z3's heap and the call is direct.
   */
  run(commands: string, withCore = false): string {
    const { module } = this;
    if (!this.contexts.has(withCore)) {
      this.contexts.set(withCore, this.newContext());
      if (withCore) this.run('(set-option :produce-unsat-cores true)', true);
    }
    const bytes = Buffer.from(`${commands}\0`);
    const pointer = module._malloc(bytes.length);
    module.HEAPU8.set(bytes, pointer);
    try {
      return module.ccall(
        'Z3_eval_smtlib2_string',
        'string',
        ['number', 'number'],
        [this.contexts.get(withCore) as number, pointer],
      );
    } finally {
      module._free(pointer);
    }
  }

  private newContext(): number {
    const { module } = this;
    const config = module._Z3_mk_config();
    const context = module._Z3_mk_context_rc(config);
    module._Z3_del_config(config);
    module._set_noop_error_handler(context);
    return context;
  }
}

export async function loadZ3(): Promise<Z3> {
  return new Z3(readZ3);
}
