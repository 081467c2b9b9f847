import {
  apply,
  BOOL,
  call,
  conjunction,
  conjunctsOf,
  type Dataflow,
  type Definition,
  definitionsUsedBy,
  freeVariables,
  INT,
  isApplicationOf,
  isLibraryList,
  isRecursive,
  quantifierOf,
  rewrite,
  substitute,
  subterms,
  type Term,
} from '../../../../language/index.js';
import { plus, type State } from './state.js';

type Changes = ReadonlyMap<Term, Term>;

const MOST_PARTS = 6;

/** Guesses that a property would hold if the inputs ended where the loop has got to. */
export function doneInvariants(property: Term, dataflow: Dataflow, state: State): Term[] {
  const used = [...freeVariables(property)];
  const cuts = [new Map(), ...cutsOf(used, dataflow, state)];
  const endings = endingsOf(dataflow, state).filter((ending) =>
    used.some((name) => ending.has(name)),
  );
  const borneOut = (guesses: readonly Term[]): Term[] =>
    guesses.filter((guess) => isClosed(guess, state)).flatMap(state.borneOut);
  const sofar = conjunctsOf(property).flatMap((part) =>
    endings.flatMap((ending) => {
      const [whole, ...confined] = cuts.map((cut) =>
        substitute(part, new Map([...cut, ...ending])),
      );
      const uncut = borneOut([whole]);
      // A part of a sorted list is sorted too, so a cut would only repeat the guess.
      return uncut.length > 0 && premiseOf(part, dataflow)
        ? uncut
        : [...uncut, ...borneOut(confined)];
    }),
  );
  return [
    ...sofar,
    ...borneOut([...runningValues(property, state), ...agreements(property, state)]),
  ];
}

/** What a property says of each index, a loop may hold in a variable for the index that it is at. */
function runningValues(property: Term, state: State): Term[] {
  const { carried } = state.site;
  return [...subterms(property)].flatMap((part) => {
    const [, index] = part.kind === 'each' ? part.binders : [];
    if (!index) return [];
    const [, body] = part.args;
    const values = [body, ...body.args].filter(
      (value) => value.args.length > 0 && freeVariables(value).has(index),
    );
    return values.flatMap((value) =>
      placesOf(state).flatMap((place) =>
        carried
          .filter(({ sort }) => sort === value.sort)
          .map((own) => apply('=', [own, substitute(value, new Map([[index, place]]))])),
      ),
    );
  });
}

/** A loop that compares two lists has found them to agree so far. */
function agreements(property: Term, state: State): Term[] {
  const places = state.distinct(state.cursors.map(({ at }) => at));
  return [...subterms(property)]
    .filter((part) => isApplicationOf(part, '=') && isLibraryList(part.args[0].sort))
    .flatMap(({ args }) =>
      places.map((at) =>
        apply(
          '=',
          args.map((side) => state.on('take', side, at)),
        ),
      ),
    );
}

function placesOf(state: State): Term[] {
  const counters = state.moving.filter(({ sort }) => sort === INT);
  return state.distinct(counters.flatMap((counter) => [0, -1, 1].map((by) => plus(counter, by))));
}

/** Guesses that what a loop has done and what is left to do add up to a part of the property. */
export function leftInvariants(property: Term, dataflow: Dataflow, state: State): Term[] {
  const cuts = cutsOf([...freeVariables(property)], dataflow, state);
  const parts = [...subterms(property)]
    .filter((part) => isClosed(part, state) && (part.kind === 'call' || quantifierOf(part)))
    .filter((part) => quantifierOf(part) || [...definitionsUsedBy(part)].some(isRecursive))
    .slice(0, MOST_PARTS);
  if (premiseOf(property, dataflow)) return [];
  const { goesOn } = state;
  const reruns = parts.flatMap((part) =>
    resumed(part, state).map((same) => apply('=>', [goesOn, apply('=', [part, same])])),
  );
  const [ending] = reruns.length > 0 ? endingsOf(dataflow, state) : [];
  const atEnd = ending ? [apply('or', [goesOn, substitute(property, ending)])] : [];
  return [
    ...parts.flatMap((part) => cuts.flatMap((cut) => sharings(part, substitute(part, cut), state))),
    ...reruns,
    ...atEnd.filter((guess) => isClosed(guess, state)),
  ].filter(state.holds);
}

function isClosed(term: Term, { site }: State): boolean {
  return [...freeVariables(term)].every((name) => site.variables.includes(name));
}

/** An inner loop may keep what the outer one does, with its own state in place of the outer's. */
export function inheritedInvariants(outer: readonly Term[], around: State, state: State): Term[] {
  return around.site.carried.flatMap((name) =>
    state.site.carried
      .filter(({ sort }) => sort === name.sort && sort !== INT)
      .flatMap((own) =>
        outer
          .filter((invariant) => freeVariables(invariant).has(name))
          .map((invariant) => substitute(invariant, new Map([[name, own]]))),
      )
      .filter(state.holds),
  );
}

/** Ways to confine some inputs to the part that the loop has passed, or to the rest. */
function cutsOf(used: readonly Term[], dataflow: Dataflow, state: State): Changes[] {
  const inputs = dataflow.inputs.filter((input) => used.includes(input));
  const places = placesOf(state);
  const optionsFor = (input: Term, side: 'take' | 'drop'): Term[] =>
    state.cursors.filter(({ list }) => list === input).map(({ at }) => state.on(side, input, at));
  const lists = (['take', 'drop'] as const).flatMap((side) => {
    const [a = [], b = []] = inputs
      .map((input) => optionsFor(input, side).map((part): [Term, Term] => [input, part]))
      .filter((options) => options.length > 0);
    const single = inputs.flatMap((input) =>
      optionsFor(input, side).map((part) => new Map([[input, part]])),
    );
    return [...single, ...a.flatMap((first) => b.map((second) => new Map([first, second])))];
  });
  const integers = inputs
    .filter(({ sort }) => sort === INT)
    .flatMap((input) => places.map((place) => new Map([[input, place]])));
  const { entry, state: now } = state.site;
  const moved = inputs.flatMap((input) => {
    const i = entry.findIndex(
      (given, n) =>
        state.site.carried.includes(now[n]) && state.distinct([input, given]).length === 1,
    );
    return i < 0 ? [] : [[input, now[i]] as const];
  });
  return [...lists, ...integers, ...(moved.length > 0 ? [new Map(moved)] : [])];
}

/** What the outputs would be if the loop stopped now, and then any of its state that has their sort. */
function endingsOf({ equations }: Dataflow, state: State): Changes[] {
  const { loop, carried: changing, depth } = state.site;
  const stopped = (depth > 1 ? [] : loop.exits).map((exit) => {
    const values = new Map<Term, Term>();
    for (const { variable, value } of equations)
      values.set(
        variable,
        substitute(
          withCalls(value, loop.definition, () => state.now(exit)),
          values,
        ),
      );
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
      .filter(
        ({ list }) =>
          list.sort === variable.sort && state.moving.includes(list) && state.keepsLength(list),
      )
      .flatMap(({ list, at }) =>
        (['take', 'drop'] as const).map((side) => new Map([[variable, state.on(side, list, at)]])),
      ),
  );
  return [...stopped, ...carried, ...parts];
}

/** That `whole` is `rest`, alone or joined to something that the loop carries. */
function sharings(whole: Term, rest: Term, state: State): Term[] {
  if (rest === whole) return [];
  const joined = state.site.carried
    .filter(({ sort }) => sort === whole.sort)
    .flatMap((carried) => {
      if (isLibraryList(carried.sort))
        return [state.on('append', carried, rest), state.on('append', rest, carried)];
      const operators =
        carried.sort === INT ? ['+', '*'] : carried.sort === BOOL ? ['and', 'or'] : [];
      return operators.map((operator) => apply(operator, [carried, rest]));
    });
  return [rest, ...joined].map((other) => apply('=', [whole, other]));
}

/** A term that runs this loop on other arguments, with that run taken up from the present state. */
function resumed(term: Term, { site }: State): Term[] {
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
    const body = withCalls(definition.body, target, value);
    return substitute(body, new Map(definition.parameters.map((name, i) => [name, args[i]])));
  });
}

/** What the property says of the order of its inputs, which it most likely assumes. */
export function premiseOf(property: Term, { inputs }: Dataflow): Term | undefined {
  const parts = [...subterms(property)].filter(
    (part) =>
      part.kind === 'call' &&
      part.definition.name === 'sorted' &&
      [...freeVariables(part)].every((name) => inputs.includes(name)),
  );
  return parts.length > 0 ? conjunction(parts) : undefined;
}
