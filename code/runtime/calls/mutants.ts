import { quoted } from '../../../language/index.js';
import { type Random, shuffled } from '../../../search/random.js';
import { editsOf, type Mutator } from '../sandbox/mutations.js';
import type { Counters } from '../sandbox/protocol.js';
import { hasLoaded } from '../sandbox/sandbox.js';
import type { Edit } from '../sandbox/scripts.js';
import type { Args, CallOutcome } from './call.js';
import type { Caller } from './caller.js';

const LOADING_STEPS = 300_000;
/** After so many calls that ran into a limit of the engine, a mutant is not run again. */
const MOST_CRASHES = 2;

/** Changes at as many different places as possible, those in the function's own file first. */
export function chooseEdits(
  caller: Caller,
  covered: Counters,
  mutator: Mutator,
  random: Random,
): Edit[] {
  const [{ subject }, { scripts }] = [caller, caller.sandbox];
  const own = (subject.implementation ?? subject.declaration).getSourceFile().fileName;
  const ranked = [...scripts.made.values()].flatMap((script) =>
    editsOf(script, covered, mutator).flatMap((edits) =>
      shuffled(edits, random).map((edit, turn) => ({
        edit,
        rank: turn + random.fraction() + (script.path === own ? 0 : 10),
      })),
    ),
  );
  return ranked.sort((a, b) => a.rank - b.rank).map(({ edit }) => edit);
}

/** The function with one small change to its code. It is compiled when it is first called. */
export class Mutant {
  readonly variant: number;
  private loadedAt = -1;
  private crashes = 0;

  constructor(
    private readonly caller: Caller,
    private readonly edit: Edit,
    private readonly stepsFor: (args: Args) => number,
  ) {
    this.variant = caller.sandbox.addVariant(edit);
  }

  get description(): string {
    const { path, start, end, text } = this.edit;
    const old = this.caller.sandbox.scripts.made.get(path)?.file.text.slice(start, end) ?? '';
    const [from, to] = [old, text].map((code) => quoted(code.replace(/\s+/g, ' ').trim()));
    return `${to} for ${from}`;
  }

  /** The next call finds the modules as they are when they have just loaded. */
  unload(): void {
    this.loadedAt = -1;
  }

  call(args: Args): CallOutcome {
    const { caller, variant } = this;
    const { sandbox, operation } = caller;
    if (this.crashes < MOST_CRASHES && this.loadedAt !== sandbox.resets) {
      const [reply] = sandbox.sendAll([{ operation, command: ['load', LOADING_STEPS, variant] }]);
      if (!hasLoaded(reply, operation)) this.crashes = MOST_CRASHES;
      this.loadedAt = sandbox.resets;
    }
    if (this.crashes >= MOST_CRASHES) return { kind: 'unfinished' };
    const reply = sandbox.send(caller.requestFor(args, this.stepsFor(args), variant));
    if (this.loadedAt !== sandbox.resets) this.crashes++;
    return caller.outcomeOf({ args, reply });
  }
}
