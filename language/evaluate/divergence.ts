import type { Definition } from '../core/term.js';
import type { Value } from '../core/value.js';
import { clipped, ProblemError, quoted } from '../errors.js';
import { showValue } from '../print/value.js';

export interface Call {
  readonly definition: Definition;
  readonly args: readonly Value[];
}

/** An evaluation that does not end, or not within its budget of calls and its limits on values. */
export class Divergence extends ProblemError {
  /** Whether the call was seen to need its own result, which proves that it never ends. */
  readonly isCertain: boolean;

  /** `need` is what would have let it go on, as in "more than 10 calls". */
  constructor(call: Call | undefined, need?: string) {
    super('non-termination', describe(call, need), call?.definition.place);
    this.isCertain = need === undefined;
  }
}

function describe(call: Call | undefined, need?: string): string {
  if (!call) return `a term needs ${need}`;
  const { name, parameters } = call.definition;
  const input = parameters.map((p, i) => `${p.name} = ${clipped(showValue(call.args[i]), 200)}`);
  const on = input.length > 0 ? ` on ${input.join(', ')}` : '';
  return `${quoted(name)} does not terminate${on}${need ? `, or needs ${need}` : ''}`;
}
