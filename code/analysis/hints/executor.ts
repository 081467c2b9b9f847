import type TS from 'typescript';
import { ts } from '../../frontend/program/compiler.js';
import { isAssignment, unwrapped } from '../../frontend/program/syntax.js';
import {
  asTest,
  binary,
  call,
  choice,
  invoked,
  member,
  replaced,
} from '../../infer/cases/simplify.js';
import {
  ABSENT,
  FALSE,
  has,
  isSame,
  lambda,
  listed,
  literal,
  named,
  type SymbolicValue,
  THROW,
  TRUE,
  UNKNOWN,
  variable,
} from '../../infer/cases/symbolic.js';
import { type Bindings, changedBy, mayLeave } from './bindings.js';
import { EffectExecutor } from './effects.js';
import { folded, type ListVisit, mapLeaves, visitOf } from './folds.js';
import { type ListLoop, loopIn } from './syntax.js';

const DEEPEST_CALL = 8;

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
export class SymbolicExecutor extends EffectExecutor {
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

  /** That one of the calls in the block's leading statements throws. */
  private failureOf({ statements }: TS.Block, bindings: Bindings): SymbolicValue {
    const values: SymbolicValue[] = [];
    for (const one of statements) {
      const isPlain = ts.isReturnStatement(one) || ts.isExpressionStatement(one);
      if (!isPlain && !ts.isVariableStatement(one)) break;
      const parts = isPlain
        ? [one.expression]
        : one.declarationList.declarations.map((own) => own.initializer);
      for (const part of parts)
        if (part) values.push(this.evaluate(isAssignment(part) ? part.right : part, bindings));
      if (!ts.isReturnStatement(one)) this.run(one, bindings, { next: () => ABSENT });
    }
    const risks = values
      .filter((value) => has(value, ({ kind }) => /^(call|new|unknown)$/.test(kind)))
      .filter(
        (value, i, all) =>
          !all.slice(i + 1).some((later) => has(later, (part) => isSame(part, value))),
      )
      .map((value) => call(named('throws'), [value]));
    return risks.length > 0 ? risks.reduce((a, b) => binary('||', a, b)) : UNKNOWN;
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
