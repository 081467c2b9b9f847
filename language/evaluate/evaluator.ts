import { cached } from '../collections.js';
import { Environment, type Lookup } from '../core/environment.js';
import type { Definition, Term, TermOf, Variable } from '../core/term.js';
import { bindersOf } from '../core/traverse.js';
import {
  construct,
  type DataValue,
  elementsOf,
  type Outcome,
  type Value,
  ValuesMap,
} from '../core/value.js';
import { CallStack, type Code, type CompiledFunction, type Slots } from './calls.js';
import { comprehend } from './comprehensions.js';
import { compileOperator } from './operators.js';
import { profileOf } from './profile.js';

/** Where each variable in scope lives in the frame, and the first free slot. */
interface Layout {
  readonly slots: Lookup<Variable, number>;
  readonly size: number;
}

function extend({ slots, size }: Layout, added: readonly Variable[]): Layout {
  const entries = added.map((variable, i) => [variable, size + i] as const);
  return { slots: new Environment(entries, slots), size: size + added.length };
}

const EMPTY: Layout = { slots: new Map(), size: 0 };

/** Gives terms their values. Terms become closures, never JavaScript text. */
export class Evaluator {
  private readonly routines = new Map<Definition, CompiledFunction>();
  /** Bodies wait their turn, because calls can chain further than the stack is deep. */
  private readonly uncompiled: CompiledFunction[] = [];

  constructor(readonly calls = new CallStack()) {}

  /**
   * The term as a function of the variables' values, followed by those of its holes.
   * That function throws `Divergence` if a call does not end.
   */
  compile(term: Term, variables: readonly Variable[], holeCount = 0) {
    const layout = extend(EMPTY, variables);
    const code = this.code(term, { ...layout, size: layout.size + holeCount }, layout.size);
    for (let next = this.uncompiled.pop(); next; next = this.uncompiled.pop()) {
      const { shortcut, body, parameters } = next.definition;
      next.code = this.code(shortcut ?? body, extend(EMPTY, parameters));
    }
    return (values: readonly Outcome[]): Outcome => this.calls.run(code, values.slice());
  }

  private code(term: Term, layout: Layout, firstHole = 0): Code {
    const compile = (arg: Term, inner = layout): Code => this.code(arg, inner, firstHole);
    switch (term.kind) {
      case 'literal': {
        const { value } = term;
        return () => value;
      }
      case 'variable':
      case 'hole': {
        const slot = term.kind === 'hole' ? firstHole + term.index : layout.slots.get(term);
        if (slot === undefined) throw new Error('a term mentions a variable out of its scope');
        return (frame) => frame[slot];
      }
      case 'operator':
        return compileOperator(term, (arg) => compile(arg));
      case 'call':
        return this.call(term.definition, strictly(term.args.map((arg) => compile(arg))));
      case 'construct': {
        const { tag } = term;
        if (term.args.length === 0) {
          const value = construct(tag, []);
          return () => value;
        }
        const fields = strictly(term.args.map((arg) => compile(arg)));
        return (frame) => {
          const values = fields(frame);
          return values && construct(tag, values);
        };
      }
      case 'select':
      case 'test':
        return inspect(term, compile(term.args[0]));
      case 'let':
        return bind(term, layout, compile);
      case 'match':
        return match(term, layout, compile);
      case 'forall':
      case 'exists':
      case 'each':
        return overElements(term, layout, compile);
    }
  }

  private call(definition: Definition, args: (frame: Slots) => Value[] | undefined): Code {
    const routine = this.routine(definition);
    const { calls } = this;
    if (profileOf(definition).isCounted) {
      return (frame) => {
        const values = args(frame);
        return values && calls.call(routine, values);
      };
    }
    return (frame) => {
      const values = args(frame);
      return values && routine.code(values);
    };
  }

  private routine(definition: Definition): CompiledFunction {
    return cached(this.routines, definition, () => {
      const { height, branches } = profileOf(definition);
      const results = new ValuesMap<Outcome>();
      const routine = { definition, weight: 2 + height, branches, results, code: () => undefined };
      this.uncompiled.push(routine);
      return routine;
    });
  }
}

type Compile = (term: Term, layout?: Layout) => Code;

/** The values of all the terms, unless one is undefined. */
function strictly(codes: readonly Code[]): (frame: Slots) => Value[] | undefined {
  return (frame) => {
    const values: Value[] = [];
    for (const code of codes) {
      const value = code(frame);
      if (value === undefined) return undefined;
      values.push(value);
    }
    return values;
  };
}

function inspect(term: TermOf<'select' | 'test'>, subject: Code): Code {
  const { tag } = term;
  const field = term.kind === 'select' ? term.field : -1;
  return (frame) => {
    const value = subject(frame) as DataValue | undefined;
    if (field < 0) return value && value.tag === tag;
    return value?.tag === tag ? value.fields[field] : undefined;
  };
}

/** A `let` only names its values, so an undefined one matters only where it is used. */
function bind(term: TermOf<'let'>, layout: Layout, compile: Compile): Code {
  const inner = extend(layout, term.binders);
  const values = term.args.slice(0, -1).map((arg) => compile(arg, { ...layout, size: inner.size }));
  const body = compile(term.args[values.length], inner);
  return (frame) => {
    for (let i = 0; i < values.length; i++) frame[layout.size + i] = values[i](frame);
    return body(frame);
  };
}

function match(term: TermOf<'match'>, layout: Layout, compile: Compile): Code {
  const subject = compile(term.args[0]);
  const cases = term.cases.map(({ tag, binders }, i) => ({
    tag,
    body: compile(term.args[i + 1], extend(layout, binders)),
  }));
  return (frame) => {
    const value = subject(frame) as DataValue | undefined;
    if (!value) return undefined;
    for (const { tag, body } of cases) {
      if (!tag) frame[layout.size] = value;
      else if (tag !== value.tag) continue;
      else for (let i = 0; i < value.fields.length; i++) frame[layout.size + i] = value.fields[i];
      return body(frame);
    }
    return undefined;
  };
}

function overElements(
  term: TermOf<'forall' | 'exists' | 'each'>,
  layout: Layout,
  compile: Compile,
): Code {
  const form = term.kind === 'each' ? term.form : term.kind;
  const binders = bindersOf(term);
  const collection = compile(term.args[0]);
  const body = compile(term.args[1], extend(layout, binders));
  return (frame) => {
    const value = collection(frame) as DataValue | undefined;
    if (!value) return undefined;
    return comprehend(form, term.sort, elementsOf(value), (element, position) => {
      frame[layout.size] = element;
      if (binders.length > 1) frame[layout.size + 1] = position;
      return body(frame);
    });
  };
}
