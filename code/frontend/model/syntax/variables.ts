import type TS from 'typescript';
import { ts } from '../../program/compiler.js';
import { functionAround, isAccess, isWritten, nodesIn } from '../../program/syntax.js';
import { drop } from '../logic/terms.js';
import type { Path } from '../state/path.js';
import { copyOf } from '../state/references.js';
import type { SymValue, VariableCell } from '../state/value.js';
import { elementAt } from '../values/elements.js';
import { gathered, type ListValue } from '../values/lists.js';
import { constantValue } from '../values/variants.js';
import { storeAll } from './destructuring.js';
import { cellOf } from './names.js';

const hoisted = new WeakMap<TS.Node, TS.Identifier[]>();

/** The names that the function declares with `var`. */
export function hoistedIn(node: TS.Node): TS.Identifier[] {
  const names =
    hoisted.get(node) ??
    nodesIn(node)
      .filter(
        (part) =>
          ts.isVariableDeclarationList(part) &&
          !(part.flags & ts.NodeFlags.BlockScoped) &&
          functionAround(part) === node,
      )
      .flatMap((list) =>
        (list as TS.VariableDeclarationList).declarations.flatMap(({ name }) => namesIn(name)),
      );
  hoisted.set(node, names);
  return names;
}

function namesIn(pattern: TS.BindingName): TS.Identifier[] {
  if (ts.isIdentifier(pattern)) return [pattern];
  return [...pattern.elements].flatMap((part) =>
    ts.isBindingElement(part) ? namesIn(part.name) : [],
  );
}

/** Gives the variables that the parameters declare. */
export function bindParameters(
  node: TS.FunctionLikeDeclaration,
  args: readonly SymValue[],
  path: Path,
): VariableCell[] {
  const parameters = node.parameters.filter(
    ({ name }) => !ts.isIdentifier(name) || name.text !== 'this',
  );
  const firstSpread = args.findIndex(({ isSpread }) => isSpread);
  const known = firstSpread < 0 ? args.length : firstSpread;
  const more =
    firstSpread < 0
      ? undefined
      : (path.name(gathered(args.slice(known), path), 'items') as ListValue);
  const values = parameters.map(({ dotDotDotToken }, i): SymValue => {
    if (dotDotDotToken)
      return more && i > known
        ? { ...more, term: drop(more.term, `${i - known}`), reference: copyOf(more) }
        : gathered(args.slice(i), path);
    if (i < known) return args[i];
    return more ? elementAt(more, `${i - known}`, path) : constantValue(undefined, path.unit);
  });
  storeAll(
    parameters.map(({ name, initializer }) => ({ target: name, fallback: initializer })),
    values,
    path,
  );
  return parameters.flatMap(({ name }) =>
    namesIn(name).map((own) => cellOf(own, path) as VariableCell),
  );
}

/** Whether the method call that is being read gives its result to a variable whose field is then set. */
export function isResultChanged({ at }: Path): boolean {
  const variable = (at as TS.Node).parent?.parent?.parent;
  if (!variable || !ts.isVariableDeclaration(variable)) return false;
  return nodesIn(variable.parent.parent.parent)
    .filter(isAccess)
    .some((one) => isWritten(one) && one.expression.getText() === variable.name.getText());
}
