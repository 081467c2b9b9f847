// Closed forms for what a loop or a `reduce` accumulates, and for the methods of constant tables.
import { isAmong } from '../../infer/cases/paths.js';
import {
  asTest,
  binary,
  call,
  choice,
  invoked,
  isText,
  objectOf,
  unary,
} from '../../infer/cases/simplify.js';
import {
  ABSENT,
  FALSE,
  isWrittenOut,
  lambda,
  listed,
  literal,
  literalOf,
  mentions,
  methodOf,
  named,
  type SymbolicValue,
  signOf,
  spreadOf,
  symbolic,
  THROW,
  TRUE,
  UNKNOWN,
  variable,
} from '../../infer/cases/symbolic.js';

const MOST_ROWS = 24;
/** A longer name makes a line longer, and tells little more. */
const LONGEST_VARIABLE = 3;

/** A list, with the variables for an element and its index. */
export interface ListVisit {
  readonly list: SymbolicValue;
  readonly bound: readonly [SymbolicValue, SymbolicValue];
}

export function visitOf(list: SymbolicValue): ListVisit {
  return { list, bound: [variable('e'), variable('i')] };
}

/** A tree of choices, with each leaf changed. */
export function mapLeaves(
  tree: SymbolicValue,
  change: (leaf: SymbolicValue) => SymbolicValue,
): SymbolicValue {
  if (tree.kind !== 'choice') return change(tree);
  const [test, yes, no] = tree.args;
  return choice(test, mapLeaves(yes, change), mapLeaves(no, change));
}

/** The last value of `total`, which is `start` at first and becomes `step` at each element. */
export function folded(
  { list, bound }: ListVisit,
  total: SymbolicValue,
  start: SymbolicValue,
  step: SymbolicValue,
): SymbolicValue {
  const kinds = new Set<string>();
  const term = mapLeaves(step, (leaf) => {
    if (leaf === total) return THROW;
    const [kind, added] = additionIn(leaf, total) ?? ['other', UNKNOWN];
    kinds.add(kind);
    return added;
  });
  const test = asTest(mapLeaves(step, (leaf) => (leaf === total ? FALSE : TRUE)));
  const [kind] = kinds;
  const isFiltered = test.kind !== 'literal';
  // A filter would change the indices.
  if (
    kinds.size !== 1 ||
    [term, test].some((part) => mentions(part, total)) ||
    (isFiltered && mentions(term, bound[1]))
  )
    return UNKNOWN;
  const kept = isFiltered ? invoked(list, 'filter', lambda(test, bound)) : list;
  const images = term === bound[0] ? kept : invoked(kept, 'map', lambda(term, bound));
  if (kind === 'push')
    return start.kind === 'array' && start.args.length === 0
      ? images
      : listed([start, images].map(spreadOf));
  if (kind === 'max' || kind === 'min')
    return invoked(named('Math'), kind, start, spreadOf(images));
  if (kind !== '+') return UNKNOWN;
  if (isText(start)) return binary('+', start, invoked(images, 'join', literal('')));
  const sum =
    literalOf(term) === 1
      ? symbolic({ kind: 'member', isOptional: false }, [kept, literal('length')])
      : symbolic({ kind: 'sum' }, [kept, lambda(term, bound)]);
  return literalOf(start) === 0 ? sum : binary('+', start, sum);
}

/** How a step adds to the total, and what. */
function additionIn(
  step: SymbolicValue,
  total: SymbolicValue,
): [string, SymbolicValue] | undefined {
  const [sign, method, [a, b, c]] = [signOf(step), methodOf(step), step.args];
  if (step.kind === 'binary' && (sign === '+' || sign === '-')) {
    if (a === total) return ['+', sign === '+' ? b : unary('-', b)];
    const [kind, earlier] = additionIn(a, total) ?? [];
    return kind === '+' && earlier ? ['+', binary(sign, earlier, b)] : undefined;
  }
  if (/^(min|max)$/.test(method) && step.args.length === 3 && (b === total || c === total))
    return [method, b === total ? c : b];
  const isPush = step.kind === 'array' && step.args.length === 2 && a.args[0] === total;
  return isPush && a.kind === 'spread' && b.kind !== 'spread' ? ['push', b] : undefined;
}

/** A look-up among constant keys, as a choice for each. `isOpen` if the key may be any string. */
export function lookedUp(
  rows: readonly SymbolicValue[],
  key: SymbolicValue,
  isOpen: boolean,
): SymbolicValue {
  if (rows.length > MOST_ROWS) return UNKNOWN;
  // An object also has the properties that it inherits.
  const rest = isOpen ? choice(binary('in', key, objectOf([])), UNKNOWN, ABSENT) : ABSENT;
  return rows.reduceRight(
    (others, { args }) => choice(isAmong(key, [args[0]]), args[1], others),
    rest,
  );
}

/** A call of a built-in method, in its plainest form. */
export function builtInCall(callee: SymbolicValue, args: readonly SymbolicValue[]): SymbolicValue {
  const [whole, key] = callee.kind === 'member' ? callee.args : [];
  const [method, [first, second]] = [literalOf(key), args];
  const owner = whole?.kind === 'name' ? `${whole.name}.${method}` : '';
  if (/^(Math\.random|Date\.now|Object\.(assign|define\w+))$/.test(owner)) return UNKNOWN;
  if (owner === 'Object.freeze') return first;
  if (first?.kind === 'object' && isWrittenOut(first) && /^Object\.(keys|values)$/.test(owner))
    return listed(first.args.map((field) => field.args[Number(method === 'values')]));
  if (whole?.kind === 'new' && whole.args[0].kind === 'name' && whole.args.length === 2) {
    const [{ name }, items] = [whole.args[0], whole.args[1]];
    const isTable = items.kind === 'array' && isWrittenOut(items);
    if (name === 'Set' && method === 'has' && isTable) return invoked(items, 'includes', first);
    if (name === 'Map' && method === 'get' && isTable && items.args.every(isWrittenOut))
      return lookedUp(items.args, first, false);
  }
  if (method === 'reduce' && first?.kind === 'closure' && second) {
    const [visit, total] = [visitOf(whole), variable('total')];
    const closed = folded(visit, total, second, first.apply([total, ...visit.bound]));
    if (closed !== UNKNOWN) return closed;
  }
  const isPredicate = /^(filter|some|every|find\w*)$/.test(`${method}`);
  const operands = args.map((arg) => asLambda(arg, isPredicate));
  const isShared = whole && whole.kind !== 'array' && whole.kind !== 'call';
  return isShared && (method === 'sort' || method === 'reverse')
    ? invoked(listed([spreadOf(whole)]), method, ...operands)
    : call(callee, operands);
}

function asLambda(term: SymbolicValue, isPredicate: boolean): SymbolicValue {
  if (term.kind !== 'closure') return term;
  const names = term.names.length > 0 ? term.names : ['e'];
  const bound = names.map((name) =>
    variable(name.length <= LONGEST_VARIABLE ? name : /^[a-z]/i.test(name) ? name[0] : 'e'),
  );
  const body = term.apply(bound);
  return lambda(isPredicate ? asTest(body) : body, bound);
}
