import { quoted } from '../../../language/errors.js';
import { branch, loopWhile } from '../../frontend/model/state/control.js';
import type { Path } from '../../frontend/model/state/path.js';
import type { SymValue, VariableCell } from '../../frontend/model/state/value.js';
import { fail, notTranslated, type Token } from '../syntax/tokens.js';
import type {
  Expr,
  FunctionDeclaration,
  LoopStmt,
  Stmt,
  TypedName,
  TypeName,
} from '../syntax/tree.js';
import { arrayOf } from './arrays.js';
import { call } from './calls.js';
import { evaluate, integerOf, testOf, valueAs } from './expressions.js';
import { type Frame, scoped, unset, withName } from './frame.js';
import { countOf } from './items.js';
import { arraysIn } from './structs.js';
import { store, targetOf } from './targets.js';

export function perform(statements: readonly Stmt[], outer: Frame, path: Path): void {
  scoped(path, () => {
    let frame = outer;
    for (const statement of statements) {
      path.unit.step(statement.at);
      path.at = statement.at;
      if (statement.kind !== 'declare') performOne(statement, frame, path);
      else for (const one of statement.declarations) frame = declare(one, frame, path);
    }
  });
}

function performOne(node: Exclude<Stmt, { kind: 'declare' }>, frame: Frame, path: Path): void {
  const nested = (statement?: Stmt) => (inner: Path) =>
    statement && perform([statement], frame, inner);
  if (node.kind === 'block') perform(node.statements, frame, path);
  else if (node.kind === 'assert') path.need(testOf(node.test, frame, path), 'throw');
  else if (node.kind === 'if')
    branch(testOf(node.test, frame, path), path, nested(node.yes), nested(node.no));
  else if (node.kind === 'loop') performLoop(node, frame, path);
  else if (node.kind === 'call') call(node.at, node.args, frame, path, false);
  else if (node.kind === 'assign') {
    scoped(path, () => {
      const target = targetOf(node.target, frame, path);
      store(target, evaluate(node.value, frame, path, target.type), node.value.at, frame, path);
    });
  } else {
    const { at, result } = frame.owner as FunctionDeclaration;
    const { value } = node;
    if (!result !== !value)
      fail(node.at, 'sort', `${quoted(at.text)} ${result ? 'must return a value' : 'is `void`'}`);
    const given = value && result && evaluate(value, frame, path, frame.types.of(result));
    frame.leave?.(path, given, value?.at);
  }
}

function declare({ at, type: declared, value }: TypedName, frame: Frame, path: Path): Frame {
  const { types, loops } = frame;
  if (declared.at.text === 'fun')
    fail(declared.at, 'unsupported', 'only a parameter can be a `fun`');
  const type = types.of(declared);
  const cell = { name: at.text, declaration: at };
  // Most such variables are only declared to be passed for a `ref`, and their `null` is never seen.
  const isDeferred = !value && type.kind === 'union' && !types.isNullable(type);
  path.slots.set(
    cell,
    isDeferred ? unset(type) : path.name(initial(declared, value, at, frame, path), at.text),
  );
  const onUnset = () => types.admitNull(type);
  return withName(frame, at.text, { kind: 'variable', cell, type, loops, onUnset });
}

/** What a variable holds at first. An array of arrays is built row by row, each padded on its own. */
function initial(
  declared: TypeName,
  node: Expr | undefined,
  site: Token,
  frame: Frame,
  path: Path,
): SymValue {
  const { row, length } = declared;
  const [type, at] = [frame.types.of(declared), node?.at ?? site];
  if (!row || (node && node.kind !== 'array'))
    return valueAs(node && evaluate(node, frame, path, type), declared, at, frame, path);
  const count =
    countOf(integerOf(length as Expr, frame, path), path) ??
    notTranslated(at, 'an array of several dimensions whose last is no small constant');
  if (node && node.parts.length > count) fail(at, 'arity', `there is room for only ${count} rows`);
  const rows = Array.from(
    { length: count },
    (_, i) => () => initial(row, node?.parts[i], at, frame, path),
  );
  return arrayOf(path.inOrder(rows), type, path);
}

function performLoop({ at, test, body, end }: LoopStmt, frame: Frame, path: Path): void {
  const inside = { ...frame, loops: frame.loops + 1 };
  const isDead = (cell: VariableCell): boolean => {
    const variable = frame.scope.get(cell.name);
    const isOwn =
      variable?.kind === 'variable' && variable.cell === cell && variable.loops === frame.loops;
    return isOwn && (frame.owner?.lastUses.get(cell.name) ?? end) < end;
  };
  scoped(path, () => {
    // A loop through the indices of an array that a cell holds becomes a recursion on that array.
    for (const value of [...path.slots.values()])
      for (const array of arraysIn(value, frame.types, path))
        path.slots.set({ name: 'array' }, array);
    loopWhile(path, {
      tests: conjunctsOf(test).map((conjunct) => (inner) => testOf(conjunct, inside, inner)),
      isTestedFirst: at.text !== 'do',
      isDead,
      body: (inner) => perform([body], inside, inner),
    });
  });
}

function conjunctsOf(test: Expr): Expr[] {
  return test.kind === 'binary' && test.at.text === '&&' ? test.parts.flatMap(conjunctsOf) : [test];
}
