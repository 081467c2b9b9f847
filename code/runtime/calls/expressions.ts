import { ProblemError, quoted } from '../../../language/index.js';
import { recordOf } from '../../frontend/signature/shape.js';
import { bodyFor } from '../sandbox/scripts.js';
import type { RealCall } from './call.js';
import { type Args, type Caller, PATIENT_STEPS } from './caller.js';
import { COPIES, onRerun } from './rerun.js';

/** `unknown` if the expression ran into a limit, or called the function beyond the assumptions. */
export type Truth = 'true' | 'false' | 'unknown';

/** Evaluates JavaScript about calls, inside the sandbox. */
export class ExpressionRunner {
  private readonly ids = new Map<string, number>();
  private readonly reruns = new Map<string, string>();
  private compiledAt = 0;

  constructor(private readonly caller: Caller) {}

  /** Throws a `ProblemError` if one of them is no expression. A throw in one makes it false. */
  verdicts(expressions: readonly string[], call: RealCall, variant = 0): Truth[] {
    return this.judge(expressions, call, variant, []);
  }

  /**
   * A record of a call has lost which objects were the same, their classes, and the sign of zero,
   * so the call is made again beside the expression. If it `mayDiffer` then, both must refute that.
   */
  verdictOnRerun(expression: string, call: RealCall, mayDiffer: boolean): Truth {
    const { signature } = this.caller;
    const isRepeatable = 'value' in call.outcome;
    if (!isRepeatable || mayDiffer) {
      const [verdict] = this.verdicts([expression], call);
      if (!isRepeatable || verdict !== 'false') return verdict;
    }
    let code = this.reruns.get(expression);
    if (code === undefined) {
      code = onRerun(expression, this.ownName, signature);
      this.reruns.set(expression, code);
    }
    return this.judge([code], call, 0, call.args, signature.isAsync)[0];
  }

  /** What expressions call the function. */
  private get ownName(): string {
    const { subject, signature } = this.caller;
    const { name } = subject;
    const isUsable = /^[\p{ID_Start}$_][\p{ID_Continue}$]*$/u.test(name) && name !== 'default';
    const taken = [...signature.parameters.map((one) => one.name), 'result', 'after'];
    return isUsable && !taken.includes(name) ? name : '__subject';
  }

  private judge(
    expressions: readonly string[],
    { args, outcome }: RealCall,
    variant: number,
    copies: Args,
    isAwaited = false,
  ): Truth[] {
    if (expressions.length === 0) return [];
    const { signature, shapes } = this.caller;
    const ids = expressions.map((expression) => this.compile(expression));
    const names = signature.parameters.map(({ name }) => name);
    const isAfterUsed = expressions.some((expression) => expression.includes('after'));
    const after = isAfterUsed ? (outcome.kind === 'returned' ? outcome.after : args) : [];
    const reply = this.caller.send(
      isAwaited ? ['await', PATIENT_STEPS, ids[0]] : ['judge', PATIENT_STEPS, ids, variant],
      [
        ...args,
        'value' in outcome ? outcome.value : undefined,
        Object.fromEntries(after.map((value, i) => [names[i], value])),
        copies,
      ],
      [
        ...shapes,
        signature.result,
        recordOf(Object.fromEntries(after.map((_, i) => [names[i], shapes[i]]))),
        { kind: 'tuple', items: shapes },
      ],
    );
    const marks = reply.ending === 'value' ? `${reply.values[0]}` : '';
    return ids.map((_, i) => (marks[i] === '1' ? 'true' : marks[i] === '0' ? 'false' : 'unknown'));
  }

  private compile(expression: string): number {
    const { sandbox, signature } = this.caller;
    if (this.compiledAt !== sandbox.resets) this.ids.clear();
    this.compiledAt = sandbox.resets;
    const known = this.ids.get(expression);
    if (known !== undefined) return known;
    const id = sandbox.newExpressionId();
    const parameters = signature.parameters.map(({ name }) => name);
    const names = [this.ownName, ...parameters, 'result', 'after', COPIES];
    const reply = this.caller.send(['compile', PATIENT_STEPS, id, names, bodyFor(expression)]);
    if (reply.ending !== 'value') {
      throw new ProblemError('syntax', `${quoted(expression)} is not a JavaScript expression`);
    }
    this.ids.set(expression, id);
    return id;
  }
}
