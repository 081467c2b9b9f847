import {
  apply,
  BOOL,
  conjunction,
  conjunctsOf,
  type Dataflow,
  type Datatype,
  definitionsUsedBy,
  freeVariables,
  INT,
  isApplicationOf,
  isLibraryList,
  isRecursive,
  quantifierOf,
  substitute,
  subterms,
  type Term,
} from '../../../../language/index.js';
import { equal } from '../terms.js';
import { cutsOf, endingsOf, placesOf, resumed } from './cuts.js';
import type { LoopState } from './state.js';

const MOST_PARTS = 6;

/** Guesses that a property would hold if the inputs ended where the loop has got to. */
export function doneInvariants(property: Term, dataflow: Dataflow, state: LoopState): Term[] {
  const used = [...freeVariables(property)];
  const cuts = [new Map(), ...cutsOf(property, dataflow, state)];
  const endings = endingsOf(dataflow, state).filter((ending) =>
    used.some((name) => ending.has(name)),
  );
  const borneOut = (guesses: readonly Term[]): Term[] =>
    guesses.filter(state.isClosed).flatMap(state.borneOut);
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
function runningValues(property: Term, state: LoopState): Term[] {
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
          .map((own) => equal(own, substitute(value, new Map([[index, place]])))),
      ),
    );
  });
}

/** A loop that compares two lists has found them to agree so far. */
function agreements(property: Term, state: LoopState): Term[] {
  const places = state.distinct(state.cursors.map(({ at }) => at));
  const upTo = (at: Term) => (list: Term) => state.on('take', list, at);
  return [...subterms(property)]
    .filter((part) => isApplicationOf(part, '=') && isLibraryList(part.args[0].sort))
    .flatMap(({ args }) => places.map((at) => apply('=', args.map(upTo(at)))));
}

/** Guesses that what a loop has done and what is left to do add up to a part of the property. */
export function leftInvariants(property: Term, dataflow: Dataflow, state: LoopState): Term[] {
  const cuts = cutsOf(property, dataflow, state);
  const parts = [...subterms(property)]
    .filter((part) => state.isClosed(part) && (part.kind === 'call' || quantifierOf(part)))
    .filter((part) => quantifierOf(part) || [...definitionsUsedBy(part)].some(isRecursive))
    .slice(0, MOST_PARTS);
  if (premiseOf(property, dataflow)) return [];
  const { goesOn } = state;
  const reruns = parts.flatMap((part) =>
    resumed(part, state).map((same) => apply('=>', [goesOn, equal(part, same)])),
  );
  const [ending] = reruns.length > 0 ? endingsOf(dataflow, state) : [];
  const atEnd = ending ? [apply('or', [goesOn, substitute(property, ending)])] : [];
  return [
    ...parts.flatMap((part) => cuts.flatMap((cut) => sharings(part, substitute(part, cut), state))),
    ...reruns,
    ...atEnd.filter(state.isClosed),
  ].filter(state.holds);
}

/**
 * An inner loop may keep what the outer one does, with its own state in place of the outer's. A list
 * may need a value that was taken out of it to be put back first.
 */
export function inheritedInvariants(
  outer: readonly Term[],
  around: LoopState,
  state: LoopState,
): Term[] {
  const refilled = (own: Term): Term[] =>
    state.cursors
      .filter(({ list }) => list === own && state.changesInPlace(list))
      .flatMap(({ at }) =>
        state.fixed
          .filter(({ sort }) => sort === (own.sort as Datatype).parameters[0])
          .map((value) => state.on('replace-at', own, at, value)),
      );
  return around.site.carried.flatMap((name) =>
    state.site.carried
      .filter(({ sort }) => sort === name.sort && sort !== INT)
      .flatMap((own) =>
        outer
          .filter((invariant) => freeVariables(invariant).has(name))
          .flatMap((invariant) => {
            const guesses = [own, ...refilled(own)].map((value) =>
              substitute(invariant, new Map([[name, value]])),
            );
            return guesses.find(state.holds) ?? [];
          }),
      ),
  );
}

/** That `whole` is `rest`, alone or joined to something that the loop carries. */
function sharings(whole: Term, rest: Term, state: LoopState): Term[] {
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
  return [rest, ...joined].map((other) => equal(whole, other));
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
