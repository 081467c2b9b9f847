// Guesses at the invariants of an object that a loop keeps, which speak of its fields alone.
import { apply, isLibraryList, selectTerm, type Term } from '../../../../language/index.js';
import { linearLaw } from '../relations.js';
import { atMost, equal, implies, int, isInteger, ZERO } from '../terms.js';
import type { LoopState } from './state.js';

const DEEPEST_FIELD = 2;
const MOST_SIZES = 6;

/** How its integers and lengths are related and bounded, and which lists are empty together. */
export function sizeInvariants(state: LoopState): Term[] {
  const lengths = listsIn(state).map((list) => state.on('len', list));
  const counters = fieldsIn(state).filter(isInteger);
  const free: Term[] = [];
  const equations = [...lengths, ...counters].slice(0, MOST_SIZES).flatMap((size) => {
    const law = linearLaw(state.experiment, size, free);
    if (!law) free.push(size);
    return law ?? [];
  });
  const tightest = (...facts: Term[]): Term[] => facts.filter(state.holds).slice(0, 1);
  const bounds = free.flatMap((size) => [
    ...tightest(atMost(int(1), size), ...(counters.includes(size) ? [atMost(ZERO, size)] : [])),
    ...free.flatMap((other) =>
      other === size ? [] : tightest(apply('<', [size, other]), atMost(size, other)),
    ),
  ]);
  const empty = lengths.map((length) => equal(length, ZERO)).filter(state.varies);
  const links = empty.flatMap((a) => empty.flatMap((b) => (a === b ? [] : implies([a], b))));
  return [...equations, ...bounds, ...links.filter(state.holds)];
}

/** Which of its lists have no element twice. */
export function uniquenessInvariants(state: LoopState): Term[] {
  return listsIn(state)
    .map((list) => state.on('unique', list))
    .filter(state.holds);
}

export function keepsObject(site: LoopState['site']): boolean {
  return fieldsIn({ site }).length > 0;
}

function listsIn(state: LoopState): Term[] {
  return fieldsIn(state).filter(({ sort }) => isLibraryList(sort));
}

function fieldsIn({ site }: Pick<LoopState, 'site'>): Term[] {
  const fieldsOf = (term: Term, depth: number): Term[] => {
    const [tag, other] = term.sort.kind === 'data' ? term.sort.constructors : [];
    if (!tag || other || depth > DEEPEST_FIELD) return depth > 0 ? [term] : [];
    return tag.fields.flatMap((_, i) => fieldsOf(selectTerm(tag, i, term), depth + 1));
  };
  return site.carried.flatMap((own) => fieldsOf(own, 0));
}
