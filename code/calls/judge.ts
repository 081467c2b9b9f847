import { ProblemError, quoted } from '../../language/index.js';
import { bodyFor } from '../sandbox/scripts.js';
import { recordOf } from '../signature/shape.js';
import type { Call } from './call.js';
import { type Caller, PATIENT_STEPS } from './caller.js';

/** `unknown` if the expression ran into a limit, or called the function beyond the assumptions. */
export type Verdict = 'true' | 'false' | 'unknown';

/** Evaluates JavaScript about calls, inside the sandbox. */
export class Judge {
  private readonly ids = new Map<string, number>();
  private compiledAt = 0;

  constructor(private readonly caller: Caller) {}

  /** Throws a `ProblemError` if one of them is no expression. A throw in one makes it false. */
  verdicts(expressions: readonly string[], { args, outcome }: Call, variant = 0): Verdict[] {
    if (expressions.length === 0) return [];
    const { sandbox, signature, shapes } = this.caller;
    const ids = expressions.map((expression) => this.compile(expression));
    const names = signature.parameters.map(({ name }) => name);
    const isAfterUsed = expressions.some((expression) => expression.includes('after'));
    const after = isAfterUsed ? (outcome.kind === 'returned' ? outcome.after : args) : [];
    const reply = sandbox.send({
      command: ['judge', PATIENT_STEPS, ids, variant],
      values: [
        ...args,
        'value' in outcome ? outcome.value : undefined,
        Object.fromEntries(after.map((value, i) => [names[i], value])),
      ],
      shapes: [
        ...shapes,
        signature.result,
        recordOf(Object.fromEntries(after.map((_, i) => [names[i], shapes[i]]))),
      ],
    });
    const marks = reply.ending === 'value' ? `${reply.values[0]}` : '';
    return ids.map((_, i) => (marks[i] === '1' ? 'true' : marks[i] === '0' ? 'false' : 'unknown'));
  }

  private compile(expression: string): number {
    const { sandbox, signature } = this.caller;
    if (this.compiledAt !== sandbox.resets) this.ids.clear();
    this.compiledAt = sandbox.resets;
    const known = this.ids.get(expression);
    if (known !== undefined) return known;
    const id = this.ids.size;
    const names = [...signature.parameters.map(({ name }) => name), 'result', 'after'];
    const { name } = sandbox.subject;
    const isUsable = /^[\p{ID_Start}$_][\p{ID_Continue}$]*$/u.test(name) && name !== 'default';
    const own = isUsable && !names.includes(name) ? name : '__subject';
    const reply = sandbox.send({
      command: ['compile', PATIENT_STEPS, id, [own, ...names], bodyFor(expression)],
    });
    if (reply.ending !== 'value') {
      throw new ProblemError('syntax', `${quoted(expression)} is not a JavaScript expression`);
    }
    this.ids.set(expression, id);
    return id;
  }
}
