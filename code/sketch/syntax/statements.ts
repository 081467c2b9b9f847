import type { TokenCursor } from './cursor.js';
import { readExpression } from './expressions.js';
import { fail, notTranslated, type Token } from './tokens.js';
import { type Expr, partsOf, type Stmt, type TypedName, type TypeName } from './tree.js';

export function readType(cursor: TokenCursor): TypeName {
  cursor.refuseForeign();
  const at = cursor.name('a type');
  cursor.refuse('<', 'a generic type');
  let type: TypeName = { at };
  while (cursor.take('[')) {
    const length = readExpression(cursor);
    cursor.refuse(',', 'an array with a list of dimensions');
    cursor.expect(']');
    type = { at, length, row: type.length && type };
  }
  return type;
}

/** The names after a type, each with its value if it has one, up to the `;`. */
export function readDeclarations(cursor: TokenCursor, type = readType(cursor)): TypedName[] {
  const declarations: TypedName[] = [];
  do {
    const at = cursor.name();
    declarations.push({ at, type, value: cursor.take('=') && readExpression(cursor) });
  } while (cursor.take(','));
  cursor.expect(';');
  return declarations;
}

export function readStatement(cursor: TokenCursor): Stmt {
  cursor.refuseForeign();
  const at = cursor.peek();
  if (cursor.sees('{'))
    return block(
      at,
      cursor.braced(() => readStatement(cursor)),
    );
  if (cursor.take(';')) return block(at, []);
  if (cursor.take('if')) {
    const [test, yes] = [readTest(cursor), readStatement(cursor)];
    return { kind: 'if', at, test, yes, no: cursor.take('else') && readStatement(cursor) };
  }
  if (cursor.take('while')) {
    const [test, body] = [readTest(cursor), readStatement(cursor)];
    return { kind: 'loop', at, test, body, end: cursor.position };
  }
  if (cursor.take('for')) return readFor(cursor, at);
  if (cursor.take('do')) {
    const [body, , test] = [readStatement(cursor), cursor.expect('while'), readTest(cursor)];
    cursor.expect(';');
    return { kind: 'loop', at, test, body, end: cursor.position };
  }
  if (seesDeclaration(cursor))
    return { kind: 'declare', at, declarations: readDeclarations(cursor) };
  return cursor.before(';', () => readSimple(cursor));
}

function block(at: Token, statements: readonly Stmt[]): Stmt {
  return { kind: 'block', at, statements };
}

function readTest(cursor: TokenCursor): Expr {
  cursor.expect('(');
  return cursor.before(')', () => readExpression(cursor));
}

/** Sketch has no `continue`, so the step is just the end of the body. */
function readFor(cursor: TokenCursor, at: Token): Stmt {
  cursor.expect('(');
  const start = readStatement(cursor);
  const test: Expr = cursor.sees(';')
    ? { kind: 'truth', at: { ...at, text: 'true' } }
    : readExpression(cursor);
  cursor.expect(';');
  const steps = cursor.list(')', () => readSimple(cursor));
  const body = block(at, [block(at, [readStatement(cursor)]), ...steps]);
  return block(at, [start, { kind: 'loop', at, test, body, end: cursor.position }]);
}

/** A type and then a name. */
function seesDeclaration(cursor: TokenCursor): boolean {
  const { kind, text } = cursor.peek();
  if (kind !== 'name' || /^(assert|assume|return|else)$/.test(text)) return false;
  let ahead = 1;
  for (let depth = 0; depth > 0 || cursor.sees('[', ahead); ahead++) {
    if (cursor.peek(ahead).kind === 'end') return false;
    depth += Number(cursor.sees('[', ahead)) - Number(cursor.sees(']', ahead));
  }
  return cursor.peek(ahead).kind === 'name';
}

function readSimple(cursor: TokenCursor): Stmt {
  const at = cursor.peek();
  if (cursor.take('return'))
    return { kind: 'return', at, value: cursor.sees(';') ? undefined : readExpression(cursor) };
  if (cursor.take('assert') || cursor.take('assume')) {
    const test = readExpression(cursor);
    if (cursor.take(':') && cursor.next().kind !== 'string')
      fail(cursor.peek(-1), 'syntax', 'expected a message in quotes');
    return { kind: 'assert', at, test };
  }
  if (cursor.sees('else')) cursor.unexpected('a statement');
  const [before, target] = [cursor.take('++') ?? cursor.take('--'), readExpression(cursor)];
  const one: Expr = { kind: 'number', at: before ?? target.at, value: 1n };
  if (before) return update(target, before, one);
  if (target.kind === 'step') return update(target.parts[0], target.at, one);
  if (cursor.take('=')) return { kind: 'assign', at, target, value: readExpression(cursor) };
  if (/^[-+*/%&|^]=$/.test(cursor.peek().text))
    return update(target, cursor.next(), readExpression(cursor));
  if (target.kind === 'call') return { kind: 'call', at, args: target.parts };
  return cursor.unexpected('`=`');
}

/** `a += b` is `a = a + b`, as long as it does no harm to find `a` twice. */
function update(target: Expr, operator: Token, operand: Expr): Stmt {
  const hasEffect = (part: Expr): boolean =>
    part.kind === 'call' || part.kind === 'step' || partsOf(part).some(hasEffect);
  if (hasEffect(target)) notTranslated(operator, 'a call, `++` or `--` on the left of this');
  const at = { ...operator, text: operator.text[0] };
  return { kind: 'assign', at, target, value: { kind: 'binary', at, parts: [target, operand] } };
}
