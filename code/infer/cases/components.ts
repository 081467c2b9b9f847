import { invoked, member, replaced } from './simplify.js';
import {
  isSame,
  isWrittenOut,
  lambda,
  literal,
  methodOf,
  type SymbolicValue,
  variable,
} from './symbolic.js';

/** A shorter term is no harder to read than the name of the field that has it. */
const LEAST_SHARED = 5;

/** A part of an output, and its value. */
type Component = [SymbolicValue, SymbolicValue];

/** The parts of a tuple or a record, or the columns of a list of them. A later one may name an earlier. */
export function componentsOf(subject: SymbolicValue, value: SymbolicValue): Component[] {
  if (methodOf(value) === 'map' && value.args[1]?.kind === 'lambda') {
    const [[list], [body, ...bound]] = value.args.map(({ args }) => args);
    const element = variable('e');
    return partsOf(body).map(([key, part]) => [
      invoked(subject, 'map', lambda(member(element, key), [element])),
      invoked(list, 'map', lambda(part, bound)),
    ]);
  }
  const parts = partsOf(value);
  return parts.map(([key, part], i) => {
    const earlier = parts.slice(0, i).filter(([, one]) => one.size >= LEAST_SHARED);
    const byName = (term: SymbolicValue) => {
      const [name] = earlier.find(([, one]) => isSame(one, term)) ?? [];
      return name && member(subject, name);
    };
    return [member(subject, key), replaced(part, byName)];
  });
}

/** With their keys. A spread may overwrite the fields before it. */
function partsOf(value: SymbolicValue): Component[] {
  if (value.kind === 'array' && isWrittenOut(value))
    return value.args.map((item, i) => [literal(i), item]);
  if (value.kind !== 'object') return [];
  const open = value.args.findLastIndex(
    ({ args }) => args.length < 2 || args[0].kind !== 'literal',
  );
  return value.args.slice(open + 1).map(({ args }) => [args[0], args[1]]);
}
