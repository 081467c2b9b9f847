import { FAILS } from '../core/complement.js';
import type { Application, Term } from '../core/term.js';
import type { Outcome, Value } from '../core/value.js';
import type { Code } from './calls.js';

type Binary = (a: Value, b?: Value) => Outcome;

/** The code of an operator's application, given the way to compile its operands. */
export function compileOperator(term: Application, compile: (operand: Term) => Code): Code {
  const { operator, indices, args } = term;
  if (!operator.meaning) return compileConnective(operator.name, args.map(compile));
  if (operator.arity === 'left' && args.length === 1) return compile(args[0]);

  const sorts = args.map((arg) => arg.sort);
  const meaning = operator.meaning(sorts, indices) as Binary;
  const codes = args.map(compile);
  const [first, second] = codes;
  if (codes.length === 1) {
    return (frame) => {
      const a = first(frame);
      return a === undefined ? a : meaning(a);
    };
  }
  if (codes.length === 2) {
    return (frame) => {
      const a = first(frame);
      if (a === undefined) return a;
      const b = second(frame);
      return b === undefined ? b : meaning(a, b);
    };
  }
  if (operator.arity === 'left') {
    // Each step of a `concat` has a width of its own.
    const steps = sorts.map((sort) => operator.meaning?.([sorts[0], sort], indices) as Binary);
    return (frame) => {
      let result = first(frame);
      for (let i = 1; i < codes.length && result !== undefined; i++) {
        const next = codes[i](frame);
        result = next === undefined ? next : steps[i](result, next);
      }
      return result;
    };
  }
  const isChain = operator.arity === 'chain';
  return (frame) => {
    const values = codes.map((code) => code(frame));
    if (!values.every((value) => value !== undefined)) return undefined;
    return values.every((a, i) =>
      values.slice(i + 1, isChain ? i + 2 : undefined).every((b) => meaning(a, b)),
    );
  };
}

/** These need only the operands that decide them, whichever side those are on. */
function compileConnective(name: string, codes: readonly Code[]): Code {
  if (name === FAILS.name) return (frame) => codes[0](frame) !== true;
  if (name === 'ite') {
    const [test, yes, no] = codes;
    return (frame) => {
      const holds = test(frame);
      return holds === undefined ? holds : holds ? yes(frame) : no(frame);
    };
  }
  const decided = name !== 'and';
  const deciding = codes.map((_, i) => (name === '=>' ? i === codes.length - 1 : decided));
  return (frame) => {
    let result: Outcome = !decided;
    for (let i = 0; i < codes.length; i++) {
      const value = codes[i](frame);
      if (value === deciding[i]) return decided;
      if (value === undefined) result = undefined;
    }
    return result;
  };
}
