import type TS from 'typescript';
import { ProblemError, quoted } from '../../../language/index.js';
import { ts } from '../../frontend/program/compiler.js';
import { isVariableName, nodesIn } from '../../frontend/program/syntax.js';
import { bodyFor } from '../sandbox/scripts.js';
import type { RealCall } from './call.js';
import { type Caller, SINGLE_CALL_STEPS } from './caller.js';

/** `unknown` if the expression ran into a limit, or called the function beyond the assumptions. */
export type Truth = 'true' | 'false' | 'unknown';

/**
 * Evaluates JavaScript about calls, inside the sandbox. An expression that throws is false, and a
 * text that is none is a `ProblemError`.
 */
export class ExpressionRunner {
  private readonly ids = new Map<string, number>();
  private compiledAt = 0;

  constructor(private readonly caller: Caller) {}

  onRecord(expression: string, call: RealCall, variant = 0): Truth {
    return truthOf(this.evaluate('evaluate', expression, call, variant));
  }

  /** For an expression that gives a string. Nothing, if it ran into a limit. */
  textOn(op: 'evaluate' | 'rerun', expression: string, call: RealCall): string | undefined {
    const value = this.evaluate(op, expression, call, 0, '');
    return typeof value === 'string' ? value : undefined;
  }

  /**
   * A record of a call has lost which objects were the same, their classes, and the sign of zero,
   * so the call is made again beside the expression. If it `mayDiffer` then, both must refute that.
   */
  onRerun(expression: string, call: RealCall, mayDiffer: boolean): Truth {
    if (!('value' in call.outcome)) return this.onRecord(expression, call);
    const truth = mayDiffer ? this.onRecord(expression, call) : 'false';
    if (truth !== 'false') return truth;
    return truthOf(this.evaluate('rerun', expression, call, 0));
  }

  private evaluate(
    op: 'evaluate' | 'rerun',
    expression: string,
    { args, outcome }: RealCall,
    variant: number,
    conversion = '!!',
  ): unknown {
    const { shapes, signature } = this.caller;
    const result = 'value' in outcome ? outcome.value : undefined;
    const after = outcome.kind === 'returned' ? outcome.after : args;
    const outputs = [result, ...(expression.includes('after') ? after : [])];
    const reply = this.caller.send(
      [op, SINGLE_CALL_STEPS, variant, this.compile(expression, conversion)],
      op === 'rerun' ? args : [...args, ...outputs],
      [...shapes, signature.result, ...shapes],
    );
    return reply.ending === 'value' ? reply.values[0] : undefined;
  }

  private compile(expression: string, conversion: string): number {
    const { sandbox, signature, subject } = this.caller;
    if (this.compiledAt !== sandbox.resets) this.ids.clear();
    this.compiledAt = sandbox.resets;
    const known = this.ids.get(expression);
    if (known !== undefined) return known;
    const names = [
      ...signature.parameters.map(({ name }) => (name === 'this' ? '__this' : name)),
      'result',
      'after',
      '__original',
      ...this.caller.mentioned,
    ];
    const { name } = subject;
    names.unshift(isVariableName(name) && !names.includes(name) ? name : '__subject');
    const body = bodyFor(`${conversion}(${withOriginals(expression)}\n)`);
    const reply = this.caller.send(['compile', SINGLE_CALL_STEPS, names, body]);
    if (reply.ending !== 'value')
      throw new ProblemError('syntax', `${quoted(expression)} is not a JavaScript expression`);
    const id = Number(reply.values[0]);
    this.ids.set(expression, id);
    return id;
  }
}

function truthOf(value: unknown): Truth {
  return typeof value === 'boolean' ? `${value}` : 'unknown';
}

/** A changed argument's name stands for a copy of what it was, but the two are one object to `===`. */
function withOriginals(expression: string): string {
  const file = ts.createSourceFile('property.js', expression, ts.ScriptTarget.Latest, true);
  const compared = nodesIn(file).flatMap((node): readonly TS.Node[] => {
    if (ts.isCallExpression(node))
      return node.expression.getText() === 'Object.is' ? node.arguments : [];
    const isEquality =
      ts.isBinaryExpression(node) && /^[=!]==?$/.test(node.operatorToken.getText());
    return isEquality ? [node.left, node.right] : [];
  });
  const edits = compared
    .filter((node) => !ts.isSpreadElement(node) && node.getText() !== '')
    .flatMap((node) => [
      { at: node.getStart(), text: ' __original(' },
      { at: node.end, text: ')' },
    ]);
  return edits
    .sort((a, b) => b.at - a.at)
    .reduce((rest, { at, text }) => rest.slice(0, at) + text + rest.slice(at), expression);
}
