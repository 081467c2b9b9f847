// What only a class's driver has and needs. Its text is ours: see `code/analysis/induction/driver.ts`.
import type TS from 'typescript';
import { ts } from '../../program/compiler.js';
import { nodesIn, unwrapped } from '../../program/syntax.js';
import { equals } from '../logic/terms.js';
import { scriptOf } from '../script.js';
import type { Path } from '../state/path.js';
import { region } from '../state/regions.js';
import type { SymValue } from '../state/value.js';
import { homeOf } from '../types/join.js';
import { isComparable, NEVER } from '../types/types.js';
import { convert } from '../values/conversions.js';
import { inFull, typeFor } from '../values/lists.js';
import { hasForm, truthValue } from '../values/variants.js';
import { unsupported } from './expressions.js';
import { readStatement } from './statements.js';

export function isInDriver(node: TS.Node, { unit }: Path): boolean {
  const { driver } = unit;
  return driver !== undefined && ts.findAncestor(node, (up) => up === driver) !== undefined;
}

/**
 * A driver passes only values of the declared types. Code that makes or calls another instance of its
 * class must too, or that instance may be one that no driver reaches. TypeScript does not ensure it,
 * so any other value is a gap.
 */
export function requireDeclaredTypes(
  member: TS.ClassElement & TS.SignatureDeclaration,
  args: readonly SymValue[],
  path: Path,
): void {
  const script = scriptOf(path.unit);
  const [site, name] = [path.at as TS.Node, (member.parent as TS.ClassDeclaration).name?.text];
  if (!script.driver || isInDriver(site, path)) return;
  const isOfThis =
    ts.isMemberName(site) &&
    ts.isPropertyAccessExpression(site.parent) &&
    unwrapped(site.parent.expression).kind === ts.SyntaxKind.ThisKeyword;
  const makesIt = (one: TS.Node) => ts.isNewExpression(one) && one.expression.getText() === name;
  if (isOfThis || !nodesIn(script.driver).some(makesIt)) return;
  for (const [i, arg] of args.entries()) {
    const parameter = member.parameters[Math.min(i, member.parameters.length - 1)];
    const type =
      parameter && script.hint(parameter.name, (checker) => checker.getTypeAtLocation(parameter));
    const wanted =
      type?.kind === 'array' && parameter.dotDotDotToken && !arg.isSpread ? type.element : type;
    if (!wanted || arg.divisor || arg.isRoot || arg.size)
      path.refuse('another instance may be given a value outside its type');
    path.need(
      hasForm(arg, path, ({ variant }) => !!homeOf(variant, wanted, script.types)),
      'gap',
    );
  }
}

/**
 * A `throw` statement jumps to the handler. Any other throw in the block is a gap, and so is one in
 * a recursion or a comparator, or of no plain error: a proof has to show that there is none.
 */
export function readTry(node: TS.TryStatement, outer: Path): void {
  const { tryBlock, catchClause: handler, finallyBlock } = node;
  if (!handler || handler.variableDeclaration || finallyBlock) unsupported(node, outer);
  const { unit } = outer;
  const { thrown } = unit;
  const [end, caught] = [{ name: 'next' }, { name: 'catch' }];
  region(outer, end, (path) => {
    region(path, caught, (inner) => {
      inner.around = { ...inner.around, caught };
      unit.thrown = 'gap';
      try {
        readStatement(tryBlock, inner);
      } finally {
        unit.thrown = thrown;
      }
      inner.jump(end);
    });
    readStatement(handler.block, path);
  });
}

/** `$same`, which compares two arrays of primitives, is the logic's equality. */
export function sameElements(args: readonly SymValue[], path: Path): SymValue {
  const lists = args.map((one) => inFull(one, path));
  const type = typeFor(lists, NEVER, path);
  if (type.kind !== 'array' || !isComparable(type.element))
    path.refuse('only arrays of primitives are compared by their content');
  const [a, b] = lists.map((one) => convert(one, type, path).term);
  return truthValue(equals(a, b));
}
