// Constructors that do what can be done without the parameters' values: partial evaluation.
import {
  ABSENT,
  FALSE,
  fieldOf,
  isKnown,
  isSame,
  isWrittenOut,
  listed,
  literal,
  literalOf,
  methodOf,
  type SymbolicValue,
  signOf,
  symbolic,
  TRUE,
  UNKNOWN,
} from './symbolic.js';

const OPPOSITES = new Map(
  [
    ['===', '!=='],
    ['==', '!='],
    ['<', '>='],
    ['>', '<='],
  ].flatMap(([a, b]) => [[a, b] as const, [b, a] as const]),
);
const FOLDED: Readonly<Record<string, (a: number, b: number) => unknown>> = {
  '+': (a, b) => a + b,
  '-': (a, b) => a - b,
  '*': (a, b) => a * b,
  '<': (a, b) => a < b,
  '<=': (a, b) => a <= b,
  '>': (a, b) => a > b,
  '>=': (a, b) => a >= b,
  '===': (a, b) => a === b,
  '!==': (a, b) => a !== b,
};

/** Whether it is truthy, if its form tells. */
function truthOf(term: SymbolicValue): boolean | undefined {
  if (term.kind === 'literal') return Boolean(term.value);
  return /^(array|object|new|closure|lambda)$/.test(term.kind) || hasText(term) ? true : undefined;
}

/** Whether it is a concatenation that cannot be empty. */
function hasText(term: SymbolicValue): boolean {
  const isFilled = (part: SymbolicValue) =>
    typeof literalOf(part) === 'string' ? literalOf(part) !== '' : hasText(part);
  return term.kind === 'binary' && term.sign === '+' && term.args.some(isFilled);
}

/** A test that is passed just when this one is not. `NaN` is not reckoned with. */
export function not(test: SymbolicValue): SymbolicValue {
  const [sign, truth, [a, b]] = [signOf(test), truthOf(test), test.args];
  if (truth !== undefined) return literal(!truth);
  if (sign === '!') return a;
  if (sign === '&&' || sign === '||') return binary(sign === '&&' ? '||' : '&&', not(a), not(b));
  const opposite = OPPOSITES.get(sign);
  return opposite ? binary(opposite, a, b) : symbolic({ kind: 'unary', sign: '!' }, [test]);
}

export function unary(sign: string, operand: SymbolicValue): SymbolicValue {
  const value = literalOf(operand);
  if (sign === '-' && typeof value === 'number') return literal(-value);
  if (sign === 'typeof' && operand.kind === 'literal') return literal(typeof value);
  if (sign === 'typeof' && isText(operand)) return literal('string');
  if (sign === '!' && truthOf(operand) !== undefined) return not(operand);
  return symbolic({ kind: 'unary', sign }, [operand]);
}

export function binary(sign: string, a: SymbolicValue, b: SymbolicValue): SymbolicValue {
  const [truth, left, right] = [truthOf(a), literalOf(a), literalOf(b)];
  if (truth !== undefined && (sign === '&&' || sign === '||'))
    return truth === (sign === '&&') ? b : a;
  if (truth !== undefined && sign === '??') return a.kind === 'literal' && left == null ? b : a;
  if (a.kind === 'literal' && b.kind === 'literal' && FOLDED[sign] && typeof left !== 'bigint') {
    const value = typeof right === 'bigint' ? NaN : FOLDED[sign](left as number, right as number);
    if (typeof value !== 'number' || Number.isSafeInteger(value)) return literal(value);
  }
  if ((sign === '-' && right === 0) || (sign === '*' && right === 1)) return a;
  if (sign === '*' && right === -1) return unary('-', a);
  if (sign === '*' && a.size > 3 && signOf(a) === '-' && isSame(a, b))
    return binary('**', a, literal(2));
  if (sign === '+' && b.kind === 'unary' && b.sign === '-' && !isText(a))
    return binary('-', a, b.args[0]);
  if (sign === '+' && left === 0 && isArithmetic(b)) return b;
  if (sign === '+' && left === '' && isText(b)) return b;
  if (sign === '+' && right === '' && isText(a)) return a;
  if (sign === '+' && signOf(b) === '+' && b.kind === 'binary' && isText(b.args[0]))
    return binary('+', binary('+', a, b.args[0]), b.args[1]);
  if (sign === '+' && signOf(a) === '+' && typeof right === 'string') {
    const last = literalOf(a.args[1]);
    if (typeof last === 'string') return binary('+', a.args[0], literal(last + right));
  }
  return symbolic({ kind: 'binary', sign }, [a, b]);
}

function isArithmetic(term: SymbolicValue): boolean {
  return /^([-*/%]|\*\*)$/.test(signOf(term));
}

/** Whether its form shows that it is a string. */
export function isText(term: SymbolicValue): boolean {
  if (term.kind === 'binary') return term.sign === '+' && term.args.some(isText);
  if (term.kind === 'choice') return term.args.slice(1).every(isText);
  const [callee] = term.args;
  return (
    typeof literalOf(term) === 'string' ||
    (term.kind === 'call' && callee.kind === 'name' && callee.name === 'String') ||
    /^(to(\w*String|Fixed|\w+Case)|pad\w+|trim\w*|join|replace\w*)$/.test(methodOf(term))
  );
}

/** A contract speaks of the calls that return, so a branch that throws is left out. */
export function choice(test: SymbolicValue, yes: SymbolicValue, no: SymbolicValue): SymbolicValue {
  const truth = truthOf(test);
  if (truth !== undefined) return truth ? yes : no;
  if (no.kind === 'throw' || yes === no || isSame(yes, no)) return yes;
  return yes.kind === 'throw' ? no : symbolic({ kind: 'choice' }, [test, yes, no]);
}

export function objectOf(parts: readonly SymbolicValue[]): SymbolicValue {
  const all = parts.flatMap((one) =>
    one.kind === 'spread' && one.args[0].kind === 'object' ? one.args[0].args : one,
  );
  const isSetAgain = (one: SymbolicValue, i: number) =>
    one.kind === 'field' &&
    all.slice(i + 1).some((later) => later.kind === 'field' && isSame(later.args[0], one.args[0]));
  return symbolic(
    { kind: 'object' },
    all.filter((one, i) => !isSetAgain(one, i)),
  );
}

export function member(
  whole: SymbolicValue,
  key: SymbolicValue,
  isOptional = false,
): SymbolicValue {
  const place = literalOf(key);
  if (isOptional && whole.kind === 'literal' && whole.value == null) return ABSENT;
  if (whole.kind === 'choice' && whole.args.slice(1).some(isWrittenOut) && place !== undefined) {
    const [yes, no] = whole.args.slice(1).map((one) => member(one, key, isOptional));
    return choice(whole.args[0], yes, no);
  }
  if (whole.kind === 'array' && isWrittenOut(whole)) {
    if (place === 'length') return literal(whole.args.length);
    if (typeof place === 'number') return whole.args[place] ?? ABSENT;
  }
  if (whole.kind === 'object' && isWrittenOut(whole) && place !== undefined) {
    const field = whole.args.find(({ args }) => `${literalOf(args[0])}` === `${place}`);
    if (field || !(`${place}` in {})) return field?.args[1] ?? ABSENT;
  }
  const mayLack = isOptional && truthOf(whole) === undefined;
  return symbolic({ kind: 'member', isOptional: mayLack }, [whole, key]);
}

export function call(callee: SymbolicValue, args: readonly SymbolicValue[]): SymbolicValue {
  // What is left of `a?.b(c)` once `a` is known to be absent.
  if (callee === ABSENT) return ABSENT;
  if (callee.kind === 'name' && callee.name === 'String' && args[0] && isText(args[0]))
    return args[0];
  if (
    callee.kind === 'name' &&
    callee.name === 'throws' &&
    args[0].args.length === 0 &&
    isKnown(args[0])
  )
    return FALSE;
  const [whole, key] = callee.kind === 'member' ? callee.args : [];
  if (literalOf(key) === 'isArray' && /^(literal|array|object)$/.test(args[0]?.kind))
    return literal(args[0].kind === 'array');
  if (literalOf(key) === 'some' && args[0]?.kind === 'lambda' && truthOf(args[0].args[0]) === false)
    return FALSE;
  const onItems = whole?.kind === 'array' && isWrittenOut(whole) && args.length === 1;
  return (
    (onItems && unrolled(whole.args, literalOf(key), args[0])) ||
    symbolic({ kind: 'call' }, [callee, ...args])
  );
}

/** A method of an array whose items are written out. */
function unrolled(items: readonly SymbolicValue[], method: unknown, operand: SymbolicValue) {
  if (method === 'includes' && [...items, operand].every(({ kind }) => kind === 'literal'))
    return literal(items.some((item) => isSame(item, operand)));
  if (method === 'includes' && items.length <= 1)
    return items.length === 0 ? FALSE : binary('===', operand, items[0]);
  if (operand.kind !== 'lambda' || (method !== 'map' && items.length !== 1)) return undefined;
  const [body, ...bound] = operand.args;
  const images = items.map((item, i) =>
    replaced(body, (part) => [item, literal(i), UNKNOWN][bound.indexOf(part)]),
  );
  if (method === 'map') return listed(images);
  return method === 'some' || method === 'every' ? unary('!', unary('!', images[0])) : undefined;
}

export function invoked(
  whole: SymbolicValue,
  method: string,
  ...args: SymbolicValue[]
): SymbolicValue {
  return call(member(whole, literal(method)), args);
}

/** The expression with the parts replaced for which `change` gives something, simplified anew. */
export function replaced(
  root: SymbolicValue,
  change: (part: SymbolicValue) => SymbolicValue | undefined,
): SymbolicValue {
  const changed = change(root);
  if (changed) return changed;
  const args = root.args.map((arg) => replaced(arg, change));
  if (args.every((arg, i) => arg === root.args[i])) return root;
  const [a, b, c] = args;
  if (root.kind === 'unary') return unary(root.sign, a);
  if (root.kind === 'binary') return binary(root.sign, a, b);
  if (root.kind === 'member') return member(a, b, root.isOptional);
  if (root.kind === 'choice') return choice(a, b, c);
  if (root.kind === 'call') return call(a, args.slice(1));
  if (root.kind === 'field') return fieldOf(a, b);
  if (root.kind === 'object') return objectOf(args);
  return root.kind === 'array' ? listed(args) : symbolic(root, args);
}

/** An expression that is truthy just when this one is, with connectives in place of choices. */
export function asTest(term: SymbolicValue): SymbolicValue {
  const [sign, truth] = [signOf(term), truthOf(term)];
  if (truth !== undefined) return truth ? TRUE : FALSE;
  if (sign === '!') return not(asTest(term.args[0]));
  if (sign === '??' && truthOf(term.args[1]) === false) return asTest(term.args[0]);
  if (term.kind !== 'choice' && sign !== '&&' && sign !== '||') return term;
  const [a, b, c] = term.args.map(asTest);
  if (!c) return b.kind === 'literal' ? binary(sign, b, a) : binary(sign, a, b);
  if (b.kind === 'literal') return asTest(b.value ? binary('||', a, c) : binary('&&', not(a), c));
  if (c.kind === 'literal') return c.value ? binary('||', not(a), b) : binary('&&', a, b);
  return choice(a, b, c);
}
