import {
  apply,
  call,
  type Dataflow,
  type Definition,
  definitionsUsedBy,
  freeVariables,
  INT,
  isLibraryList,
  isRecursive,
  rewrite,
  substitute,
  subterms,
  type Term,
  withArgs,
} from '../../../../language/index.js';
import { onArguments } from '../../../../sygus-templates/induction/claim.js';
import { isInteger, plus } from '../terms.js';
import type { LoopState } from './state.js';

type Changes = ReadonlyMap<Term, Term>;

/** Where the loop may have got to in a range of integers. */
export function placesOf(state: LoopState): Term[] {
  const counters = state.moving.filter(isInteger);
  return state.distinct(counters.flatMap((counter) => [0, -1, 1].map((by) => plus(counter, by))));
}

/** Ways to confine what a property speaks of to the part that the loop has passed, or to the rest. */
export function cutsOf(property: Term, { inputs }: Dataflow, state: LoopState): Changes[] {
  const given = [...subterms(property)].filter((part) =>
    [...freeVariables(part)].every((name) => inputs.includes(name)),
  );
  const standingFor = (value: Term): Term[] =>
    given.filter((part) => state.distinct([value, part]).length === 1);
  const replacing = (parts: readonly Term[], by: Term): Changes =>
    new Map(parts.map((part) => [part, by]));
  const traversed = state.lists.filter(
    (list) => state.fixed.includes(list) && standingFor(list).length > 0,
  );
  const lists = (['take', 'drop'] as const).flatMap((side) => {
    const options = traversed.map((whole) =>
      state.cursors
        .filter(({ list }) => list === whole)
        .map(({ at }) => replacing(standingFor(whole), state.on(side, whole, at))),
    );
    const [a = [], b = []] = options.filter((some) => some.length > 0);
    return [
      ...options.flat(),
      ...a.flatMap((first) => b.map((second) => new Map([...first, ...second]))),
    ];
  });

  const places = placesOf(state);
  const integers = given
    .filter(({ kind, sort }) => kind === 'variable' && sort === INT)
    .flatMap((input) => places.map((place) => replacing([input], place)));
  // The end of a range may be an input that the property uses for something else too.
  const ranges = given.flatMap((part) => {
    const isRange = part.kind === 'call' && isLibraryList(part.sort) && part.args.every(isInteger);
    return (isRange ? part.args : []).flatMap((_, i) =>
      places.map((place) => replacing([part], withArgs(part, part.args.with(i, place)))),
    );
  });
  const { entry, state: now, carried } = state.site;
  const moved = given.flatMap((input) => {
    const i = entry.findIndex(
      (first, n) => carried.includes(now[n]) && standingFor(first).includes(input),
    );
    return i < 0 || input.kind !== 'variable' ? [] : [[input, now[i]] as const];
  });
  return [...lists, ...integers, ...ranges, ...(moved.length > 0 ? [new Map(moved)] : [])];
}

/** What the outputs would be if the loop stopped now, and then any of its state that has their sort. */
export function endingsOf({ equations }: Dataflow, state: LoopState): Changes[] {
  const { loop, carried: changing, depth } = state.site;
  const stopped = (depth > 1 ? [] : loop.exits).map((exit) => {
    const values = new Map<Term, Term>();
    for (const { variable, value } of equations) {
      const early = withCalls(value, loop.definition, () => state.now(exit));
      values.set(variable, substitute(early, values));
    }
    return values;
  });
  const carried = equations.flatMap(({ variable }) =>
    changing
      .filter((own) => own.sort === variable.sort)
      .filter((own) =>
        stopped.every((values) => state.distinct([own, values.get(variable) as Term]).length > 1),
      )
      .map((own) => new Map([[variable, own]])),
  );
  const parts = equations.flatMap(({ variable }) =>
    state.cursors
      .filter(({ list }) => list.sort === variable.sort && state.changesInPlace(list))
      .flatMap(({ list, at }) =>
        (['take', 'drop'] as const).map((side) => new Map([[variable, state.on(side, list, at)]])),
      ),
  );
  return [...stopped, ...carried, ...parts];
}

/** A term that runs this loop on other arguments, with that run taken up from the present state. */
export function resumed(term: Term, { site }: LoopState): Term[] {
  const { definition, changes } = site.loop;
  const shifted = (start: Term, i: number): Term =>
    start.sort === INT
      ? apply('+', [site.state[i], apply('-', [start, site.entry[i]])])
      : site.state[i];
  const from = (args: readonly Term[]) =>
    call(
      definition,
      args.map((arg, i) => (changes[i] ? shifted(arg, i) : arg)),
    );
  return definitionsUsedBy(term).has(definition) ? [withCalls(term, definition, from)] : [];
}

/** The term with other values for the calls of one function, also inside the functions that it calls. */
function withCalls(term: Term, target: Definition, value: (args: readonly Term[]) => Term): Term {
  return rewrite(term, (part) => {
    if (part.kind !== 'call') return undefined;
    const { definition } = part;
    const args = part.args.map((arg) => withCalls(arg, target, value));
    if (definition === target) return value(args);
    if (isRecursive(definition) || !definitionsUsedBy(definition.body).has(target))
      return call(definition, args);
    return onArguments(withCalls(definition.body, target, value), definition, args);
  });
}
