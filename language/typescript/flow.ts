import type { Sexp } from '../print/sexp.js';
import { applied } from './datatypes.js';
import type { Frame, Label, Slots, Value } from './frame.js';
import type { Variable } from './scope.js';
import { FILLED, STRICT_LET } from './strictness.js';
import { BOOLEAN } from './types.js';

export type Target = 'next' | 'return' | 'throw' | Label;

/** A place where control leaves a piece of code. */
export interface Exit {
  readonly to: Target;
  readonly slots: Slots;
  /** What is returned. */
  readonly value?: Value;
  /** Stands in the code, empty until it is known what happens next. */
  readonly hole: Sexp[];
}

/** Statements as a term with a hole at each exit. */
export interface Flow {
  readonly code: Sexp;
  readonly exits: readonly Exit[];
}

export function fill({ hole }: Exit, term: Sexp): void {
  hole.push(FILLED, term);
}

/** The frame's code, and then a jump. */
export function leave(frame: Frame, to: Target, value?: Value): Flow {
  const exit = { to, slots: frame.slots, value, hole: [] };
  return { code: frame.wrap(exit.hole), exits: [exit] };
}

export function branch(frame: Frame, test: Sexp, yes: Flow, no: Flow): Flow {
  const code = frame.wrap(['ite', test, yes.code, no.code]);
  return { code, exits: [...yes.exits, ...no.exits] };
}

export function within(frame: Frame, { code, exits }: Flow): Flow {
  return { code: frame.wrap(code), exits };
}

/** Jumps to the label go on with the next statement. */
export function land(flow: Flow, label: Label): Flow {
  const exits = flow.exits.map(
    (exit): Exit => (exit.to === label ? { ...exit, to: 'next' } : exit),
  );
  return { ...flow, exits };
}

/**
 * The flow, which started from `start`, and then `next`. Paths are joined first, so that what
 * follows is written once: code does not double at each `if`, nor a loop at each turn.
 */
export function andThen(flow: Flow, start: Frame, next: (frame: Frame) => Flow): Flow {
  const arriving = flow.exits.filter(({ to }) => to === 'next');
  if (arriving.length === 0) return flow;
  if (arriving.length > 1)
    return andThen(capture(flow.exits, start).resume(flow.code), start, next);
  const [exit] = arriving;
  const rest = next(start.fork({}, exit.slots));
  fill(exit, rest.code);
  return { code: flow.code, exits: [...flow.exits.filter((e) => e !== exit), ...rest.exits] };
}

/** The exits that go to one place, and what they must bring along. */
interface Group {
  readonly to: Target;
  readonly exits: readonly Exit[];
  readonly carried: readonly Variable[];
  valuesOf(exit: Exit): Value[];
}

export interface Captured {
  readonly sort: Sexp;
  /** Takes the value apart again, with one exit for each place. */
  resume(outcome: Sexp): Flow;
}

/** Fills the exits with a value that says where they go, and what has changed since `start`. */
export function capture(exits: readonly Exit[], start: Frame): Captured {
  const targets = new Set(exits.map(({ to }) => to).filter((to) => to !== 'throw'));
  const groups = [...targets].map((to) => groupOf(to, exits, start));
  const cases = groups.map(({ to, exits: [first], valuesOf }) => ({
    name: `on-${typeof to === 'string' ? to : to.name}`,
    types: valuesOf(first).map(({ type }) => type),
  }));
  const isPlain = groups.length <= 1 && (cases[0]?.types.length ?? 0) <= 1;
  const datatype = isPlain ? undefined : start.unit.datatypes.auxiliary('Outcome', cases);
  const sort = datatype?.name ?? start.sortOf(cases[0]?.types[0] ?? BOOLEAN);

  for (const exit of exits) {
    const i = groups.findIndex(({ to }) => to === exit.to);
    const terms = groups[i]?.valuesOf(exit).map(({ term }) => term);
    if (!terms) fill(exit, ['as', 'thrown', sort]);
    else fill(exit, datatype ? applied(datatype.tags[i], terms) : (terms[0] ?? 'true'));
  }
  const resume = (outcome: Sexp): Flow => {
    const arms = groups.map((group) => resumption(group, start));
    if (datatype) {
      const written = arms.map(({ names, exit }, i) => [
        applied(datatype.tags[i], names),
        exit.hole,
      ]);
      return { code: ['match', outcome, written], exits: arms.map(({ exit }) => exit) };
    }
    const exit: Exit = arms[0]?.exit ?? { to: 'throw', slots: start.slots, hole: [] };
    const name = arms[0]?.names[0] ?? start.unknown('done', BOOLEAN).term;
    return { code: [STRICT_LET, name, outcome, exit.hole], exits: [exit] };
  };
  return { sort, resume };
}

function groupOf(to: Target, all: readonly Exit[], start: Frame): Group {
  const exits = all.filter((exit) => exit.to === to);
  if (to === 'return') return { to, exits, carried: [], valuesOf: (e) => [e.value as Value] };
  const carried = [...exits[0].slots.keys()].filter(
    (variable) =>
      start.around.scope.find(variable.name) === variable &&
      exits.every(({ slots }) => slots.has(variable)) &&
      exits.some(({ slots }) => slots.get(variable)?.term !== start.slots.get(variable)?.term),
  );
  return { to, exits, carried, valuesOf: ({ slots }) => carried.map((v) => slots.get(v) as Value) };
}

function resumption({ to, exits, carried, valuesOf }: Group, start: Frame) {
  const values = valuesOf(exits[0]).map(({ type }, i) => ({
    ...start.unknown(carried[i]?.name ?? 'returned', type),
    isOwned: exits.every((exit) => valuesOf(exit)[i].isOwned),
    isNatural: exits.every((exit) => valuesOf(exit)[i].isNatural),
  }));
  const after = start.fork();
  for (const variable of start.slots.keys()) {
    if (exits.some(({ slots }) => !slots.get(variable)?.isOwned)) after.share(variable);
  }
  for (const [i, variable] of carried.entries()) after.slots.set(variable, values[i]);
  const value = to === 'return' ? values[0] : undefined;
  const exit: Exit = { to, slots: after.slots, value, hole: [] };
  return { names: values.map(({ term }) => term), exit };
}
