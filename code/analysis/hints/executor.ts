import type TS from 'typescript';
import { ts } from '../../frontend/program/compiler.js';
import { isAccess, isAssignment, unwrapped } from '../../frontend/program/syntax.js';
import {
  asTest,
  binary,
  call,
  choice,
  invoked,
  member,
  objectOf,
  replaced,
} from '../../infer/cases/simplify.js';
import {
  ABSENT,
  FALSE,
  fieldOf,
  has,
  isSame,
  lambda,
  listed,
  literal,
  named,
  type SymbolicValue,
  spreadOf,
  symbolic,
  THROW,
  TRUE,
  UNKNOWN,
  variable,
} from '../../infer/cases/symbolic.js';
import { type Bindings, changedBy, declarationOf, mayLeave, rootOf } from './bindings.js';
import { ExpressionExecutor } from './expressions.js';
import { folded, type ListVisit, mapLeaves, visitOf } from './folds.js';
import { type ListLoop, loopIn } from './syntax.js';

const DEEPEST_CALL = 8;
const DATE_SETTER = /^set(UTC)?(FullYear|Month|Date|Hours|Minutes|Seconds|Milliseconds|Time)$/;

/** What the function returns if it goes on from some place with these values. */
type Continuation = (bindings: Bindings) => SymbolicValue;

interface Exits {
  readonly next: Continuation;
  readonly onBreak?: Continuation;
  readonly onContinue?: Continuation;
}

/**
 * Symbolic execution, which gives a function's result as one expression over its parameters. It
 * ignores aliasing, and what it cannot follow is unknown: the expression is only a guess to test.
 */
export class SymbolicExecutor extends ExpressionExecutor {
  private readonly active: TS.Node[] = [];

  applied(
    code: TS.FunctionLikeDeclaration,
    args: readonly SymbolicValue[],
    outer: Bindings,
  ): SymbolicValue {
    const { body, asteriskToken } = code;
    if (!body || asteriskToken || this.active.includes(code) || this.active.length > DEEPEST_CALL)
      return UNKNOWN;
    const bindings = new Map(outer);
    this.active.push(code);
    const parameters = code.parameters.filter(({ name }) => name.getText() !== 'this');
    for (const [i, parameter] of parameters.entries()) {
      const arg = argumentAt(args, i, parameter.dotDotDotToken !== undefined);
      const mayBeAbsent = arg.kind === 'name' ? arg.mayBeAbsent : isSame(arg, ABSENT);
      const usual = mayBeAbsent && parameter.initializer;
      this.bind(
        parameter,
        usual ? binary('??', arg, this.evaluate(usual, bindings)) : arg,
        bindings,
      );
    }
    const value = ts.isBlock(body)
      ? this.run(body, bindings, { next: () => ABSENT })
      : this.evaluate(body, bindings);
    this.active.pop();
    return value;
  }

  private runAll(all: readonly TS.Statement[], bindings: Bindings, exits: Exits): SymbolicValue {
    if (all.length === 0) return exits.next(bindings);
    const next: Continuation = (after) => this.runAll(all.slice(1), after, exits);
    return this.run(all[0], bindings, { ...exits, next });
  }

  private run(node: TS.Statement | undefined, bindings: Bindings, exits: Exits): SymbolicValue {
    if (!node) return exits.next(bindings);
    if (!this.takesStep()) return UNKNOWN;
    if (ts.isBlock(node)) return this.runAll(node.statements, bindings, exits);
    if (ts.isThrowStatement(node)) return THROW;
    if (ts.isReturnStatement(node))
      return node.expression ? this.evaluate(node.expression, bindings) : ABSENT;
    if (ts.isBreakOrContinueStatement(node)) {
      const jump = ts.isBreakStatement(node) ? exits.onBreak : exits.onContinue;
      return jump && !node.label ? jump(bindings) : UNKNOWN;
    }
    if (ts.isIfStatement(node)) {
      const test = this.evaluate(node.expression, bindings);
      return this.branch(node, test, [node.thenStatement, node.elseStatement], bindings, exits);
    }
    if (ts.isTryStatement(node) && node.catchClause && !node.finallyBlock) {
      const test = this.failureOf(node.tryBlock, new Map(bindings));
      return this.branch(node, test, [node.catchClause.block, node.tryBlock], bindings, exits);
    }
    if (ts.isSwitchStatement(node)) return this.switched(node, bindings, exits);
    const loop = loopIn(node);
    if (loop) return this.looped(loop, bindings, exits);
    if (ts.isVariableStatement(node)) {
      for (const one of node.declarationList.declarations)
        this.bind(
          one,
          one.initializer ? this.evaluate(one.initializer, bindings) : ABSENT,
          bindings,
        );
    } else if (ts.isExpressionStatement(node)) this.perform(unwrapped(node.expression), bindings);
    else if (mayLeave(node, ts.isReturnStatement)) return UNKNOWN;
    else this.forget(node, bindings);
    return exits.next(bindings);
  }

  /** Branches that both go on are merged, so that a row of `if`s makes no more paths. */
  private branch(
    whole: TS.Statement,
    test: SymbolicValue,
    sides: readonly (TS.Statement | undefined)[],
    bindings: Bindings,
    exits: Exits,
  ): SymbolicValue {
    if (test.kind === 'literal') return this.run(sides[test.value ? 0 : 1], bindings, exits);
    const ends: Bindings[] = [];
    const arrive: Continuation = (after) => literal(ends.push(after));
    const isJump = (node: TS.Node) =>
      ts.isReturnStatement(node) ||
      ts.isBreakOrContinueStatement(node) ||
      ts.isThrowStatement(node);
    const isMerged = !mayLeave(whole, isJump);
    const [yes, no] = sides.map((side) =>
      this.run(side, new Map(bindings), isMerged ? { next: arrive } : exits),
    );
    if (!isMerged) return choice(test, yes, no);
    if (ends.length !== 2) return UNKNOWN;
    for (const name of bindings.keys()) {
      const [a, b] = ends.map((end) => end.get(name) ?? UNKNOWN);
      bindings.set(name, choice(test, a, b));
    }
    return exits.next(bindings);
  }

  /** That the block throws, if all that can throw in it is in its first statement. */
  private failureOf({ statements: [first] }: TS.Block, bindings: Bindings): SymbolicValue {
    const own =
      first && ts.isVariableStatement(first)
        ? first.declarationList.declarations[0].initializer
        : undefined;
    const isPlain = first && (ts.isReturnStatement(first) || ts.isExpressionStatement(first));
    const risk = own ?? (isPlain ? first.expression : undefined);
    const attempt = risk && isAssignment(risk) ? risk.right : risk;
    return attempt ? call(named('throws'), [this.evaluate(attempt, bindings)]) : UNKNOWN;
  }

  private switched(node: TS.SwitchStatement, bindings: Bindings, exits: Exits): SymbolicValue {
    const subject = this.evaluate(node.expression, bindings);
    const { clauses } = node.caseBlock;
    const from = (at: number) =>
      this.runAll(
        at < 0 ? [] : clauses.slice(at).flatMap(({ statements }) => statements),
        new Map(bindings),
        { ...exits, onBreak: exits.next },
      );
    return clauses.reduceRight(
      (others, clause, at) => {
        if (ts.isDefaultClause(clause)) return others;
        const label = this.evaluate(clause.expression, bindings);
        return choice(
          isSame(subject, TRUE) ? label : binary('===', subject, label),
          from(at),
          others,
        );
      },
      from(clauses.findIndex(ts.isDefaultClause)),
    );
  }

  /** A loop over a list is followed if it only searches, or only accumulates. */
  private looped(loop: ListLoop, bindings: Bindings, exits: Exits) {
    const whole = this.evaluate(loop.list, bindings);
    const visit = visitOf(loop.isOverKeys ? invoked(named('Object'), 'keys', whole) : whole);
    const changed = changedBy(loop.body, bindings, this.checker);
    const totals = changed.map(() => variable('total'));
    const inner: Bindings = new Map([
      ...bindings,
      ...changed.map((one, i) => [one, totals[i]] as const),
    ]);
    for (const [i, one] of [loop.element, loop.index].entries())
      if (one) this.bind(one, visit.bound[i], inner);
    const [going, stopping] = [variable('next'), variable('stop')];
    const next: Continuation = (after) =>
      listed([going, ...changed.map((one) => after.get(one) ?? UNKNOWN)]);
    const turn = ts.isStatement(loop.body)
      ? this.run(loop.body, inner, { next, onContinue: next, onBreak: () => stopping })
      : next(this.perform(loop.body, inner));
    const own = member(whole, visit.bound[1]);
    const step = replaced(turn, (part) => (isSame(part, own) ? visit.bound[0] : undefined));
    const goesOn = (leaf: SymbolicValue) => leaf.kind === 'array' && leaf.args[0] === going;
    if (mayLeave(loop.body, ts.isReturnStatement)) {
      if (changed.length > 0 || loop.isCallback || has(step, (part) => part === stopping))
        return UNKNOWN;
      return searched(visit, step, goesOn, exits.next(bindings));
    }
    for (const [i, one] of changed.entries()) {
      const update = mapLeaves(step, (leaf) => (goesOn(leaf) ? leaf.args[i + 1] : UNKNOWN));
      const last = folded(visit, totals[i], bindings.get(one) ?? UNKNOWN, update);
      bindings.set(one, has(last, (part) => totals.includes(part)) ? UNKNOWN : last);
    }
    return exits.next(bindings);
  }

  /** An expression that is evaluated for its effect. */
  private perform(node: TS.Expression, bindings: Bindings): Bindings {
    const now = (part: TS.Expression) => this.evaluate(part, bindings);
    const callee = ts.isCallExpression(node) ? node.expression : undefined;
    const method = callee && ts.isPropertyAccessExpression(callee) ? callee : undefined;
    if (isAssignment(node)) {
      const sign = node.operatorToken.getText().slice(0, -1);
      const value = sign ? binary(sign, now(node.left), now(node.right)) : now(node.right);
      this.assign(node.left, value, bindings);
    } else if (ts.isPostfixUnaryExpression(node)) {
      const sign = node.operator === ts.SyntaxKind.PlusPlusToken ? '+' : '-';
      this.assign(node.operand, binary(sign, now(node.operand), literal(1)), bindings);
    } else if (
      method &&
      ts.isCallExpression(node) &&
      /^(push|shift|pop|sort|reverse)$/.test(method.name.text)
    ) {
      const list = now(method.expression);
      const after: Record<string, () => SymbolicValue> = {
        push: () => listed([spreadOf(list), ...node.arguments.map(now)]),
        shift: () => invoked(list, 'slice', literal(1)),
        pop: () => invoked(list, 'slice', literal(0), literal(-1)),
      };
      this.assign(method.expression, after[method.name.text]?.() ?? now(node), bindings);
    } else if (method && ts.isCallExpression(node) && DATE_SETTER.test(method.name.text)) {
      // A setter gives the new time, so the same call on a copy says what the date has become.
      const time = invoked(
        copyOfDate(now(method.expression)),
        method.name.text,
        ...node.arguments.map(now),
      );
      this.assign(method.expression, copyOfDate(time), bindings);
    } else {
      this.forget(node, bindings);
      // A function that is called for its effect may fill what has been made for it.
      for (const arg of ts.isCallExpression(node) ? node.arguments : [])
        if (/^(array|object|new|call)$/.test(now(arg).kind))
          this.assign(rootOf(arg), UNKNOWN, bindings);
    }
    return bindings;
  }

  private assign(given: TS.Expression, value: SymbolicValue, bindings: Bindings): void {
    const target = unwrapped(given);
    if (isAccess(target)) {
      const key = ts.isPropertyAccessExpression(target)
        ? literal(target.name.text)
        : this.evaluate(target.argumentExpression, bindings);
      const whole = mapLeaves(this.evaluate(target.expression, bindings), (one) =>
        one.kind === 'object' ? objectOf([...one.args, fieldOf(key, value)]) : UNKNOWN,
      );
      this.assign(target.expression, whole, bindings);
      return;
    }
    const declaration = ts.isIdentifier(target) ? declarationOf(target, this.checker) : undefined;
    if (declaration && bindings.has(declaration)) bindings.set(declaration, value);
    else this.forget(target, bindings);
  }
}

/** What a loop returns at the first element where `step` does not go on, and else `otherwise`. */
function searched(
  { list, bound }: ListVisit,
  step: SymbolicValue,
  goesOn: (leaf: SymbolicValue) => boolean,
  otherwise: SymbolicValue,
): SymbolicValue {
  const test = lambda(asTest(mapLeaves(step, (leaf) => (goesOn(leaf) ? FALSE : TRUE))), bound);
  const found = ['find', 'findIndex'].map((method) => invoked(list, method, test));
  const value = replaced(
    mapLeaves(step, (leaf) => (goesOn(leaf) ? THROW : leaf)),
    (part) => found[bound.indexOf(part)],
  );
  return choice(invoked(list, 'some', test), value, otherwise);
}

/** What a parameter gets. Only the last argument can be followed into a spread. */
function argumentAt(args: readonly SymbolicValue[], at: number, isRest: boolean): SymbolicValue {
  const open = args.findIndex(({ kind }) => kind === 'spread');
  if (open < 0 || at < open) return isRest ? listed(args.slice(at)) : (args[at] ?? ABSENT);
  if (open < args.length - 1) return UNKNOWN;
  const [list, place] = [args[open].args[0], literal(at - open)];
  if (!isRest) return member(list, place);
  return at === open ? list : invoked(list, 'slice', place);
}

function copyOfDate(date: SymbolicValue): SymbolicValue {
  return date.kind === 'new' ? date : symbolic({ kind: 'new' }, [named('Date'), date]);
}
