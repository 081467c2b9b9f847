// What the typed code around a value says of it, where its own type is `any` or did not resolve.
import type TS from 'typescript';
import { ts } from '../program/compiler.js';
import { isAccess, isFallback, isReference, keyOf, nodesIn } from '../program/syntax.js';
import { hasUnknown } from './rewrite.js';
import {
  BOOLEAN,
  DATE,
  ingredientsIn,
  isBuiltin,
  isNullish,
  isScalar,
  NULL,
  NUMBER,
  optionsOf,
  type Shape,
  STRING,
  unionOf,
  without,
} from './shape.js';
import type { ShapeReader } from './shape-reader.js';
import { typesTestedBy, withTested } from './type-tests.js';

const BY_NAME: readonly [RegExp, Shape][] = [
  [/^(is|has|can)[A-Z]|^(alt|ctrl|meta|shift)Key$/, BOOLEAN],
  [/^date$|[a-z](Date|At)$/, DATE],
  [/^(id|name|title|text|type|status|role)$|[a-z](Id|Name|Mode|Type|Status)$/, STRING],
];
const SEARCHES = /^(includes|indexOf|lastIndexOf|has|get|delete)$/;
const PAIRS = /^([=!]==?|[<>]=?|\+=?)$/;

export class TypeContext {
  private untyped?: TS.Node[];

  constructor(
    private readonly reader: ShapeReader,
    private readonly code: readonly TS.Node[],
  ) {}

  /** `guess` is what the uses show by their form alone. */
  improved(guess: Shape, uses: readonly TS.Node[]): Shape {
    if (!isScalar(guess) && guess.kind !== 'unknown') return guess;
    const matched = uses.flatMap(exhaustiveCasesOf);
    if (matched.length > 0) return unionOf(matched.map(constantOf));
    const expected = uses.flatMap((use) => this.expectedOf(use) ?? []);
    const [plainest] = expected.toSorted((a, b) => optionsOf(a).length - optionsOf(b).length);
    // A test for truth, or a place in a template, suits any type.
    const shape = plainest && guess.kind !== 'number' ? plainest : guess;
    const members = shape === STRING ? uses.flatMap(literalComparedWith) : [];
    // It may be an enum, of which the code need not name every member.
    return unionOf([shape, ...members.map(constantOf)]);
  }

  /** The type of a field, by its name if nothing else shows, and with `null` if the code allows for that. */
  ofField(name: string, guess: Shape, uses: readonly TS.Node[]): Shape {
    const named = guess.kind === 'unknown' && BY_NAME.find(([pattern]) => pattern.test(name));
    const shape = named ? named[1] : guess;
    const isAsked = !uses.flatMap(typesTestedBy).every(isNullish);
    const all = isAsked ? withTested(shape, uses) : shape;
    return uses.some(allowsForAbsence) ? unionOf([all, NULL]) : all;
  }

  /** The reads of a field of this name that have no type, of whichever object. */
  readsOf(name: string): TS.Node[] {
    return this.untypedNodes.filter((node) => {
      if (ts.isPropertyAccessExpression(node)) return node.name.text === name;
      return ts.isIdentifier(node) && node.text === name;
    });
  }

  /** The types that the code asks any of its untyped values about. */
  get testedTypes(): Shape[] {
    return [...new Set(this.untypedNodes.flatMap(typesTestedBy))];
  }

  private get untypedNodes(): TS.Node[] {
    const { checker } = this.reader.project;
    const { Any, Unknown } = ts.TypeFlags;
    this.untyped ??= this.code
      .flatMap(nodesIn)
      .filter((node) => isAccess(node) || (ts.isIdentifier(node) && isReference(node)))
      .filter((node) => checker.getTypeAtLocation(node).flags & (Any | Unknown));
    return this.untyped;
  }

  /** The type of the place that it is put in, or of what it is compared with or added to. */
  private expectedOf(use: TS.Node): Shape | undefined {
    const { checker } = this.reader.project;
    const { parent } = use;
    if (!ts.isExpression(use)) return undefined;
    if (ts.isCallExpression(parent) && parent.expression.getText() === 'Number') return NUMBER;
    const isPaired =
      ts.isBinaryExpression(parent) &&
      (PAIRS.test(parent.operatorToken.getText()) ||
        (isFallback(parent) && parent.operatorToken.getText() !== '&&'));
    const other =
      isPaired && checker.getTypeAtLocation(parent.left === use ? parent.right : parent.left);
    const expected = other || checker.getContextualType(use);
    const type =
      expected && (other || isUnchecked(use))
        ? checker.getBaseTypeOfLiteralType(expected)
        : expected;
    const shape = type && without(this.reader.read(type), isNullish);
    if (!shape || hasUnknown(shape) || optionsOf(shape).every(isNullish)) return undefined;
    if (other && (!optionsOf(shape).every(isScalar) || (shape === BOOLEAN && isFallback(parent))))
      return undefined;
    // The sandbox has loaded only the classes that the signature names.
    const isMade = (one: Shape) => one.kind === 'opaque' || (one.kind === 'record' && one.maker);
    if ([...ingredientsIn([shape])].some(isMade)) return undefined;
    const options = optionsOf(shape);
    return options.includes(NUMBER) && options.some((one) => isBuiltin(one, 'Date')) ? DATE : shape;
  }
}

/** Whether it is cast, or is sought in a collection. It may then well be none of the type's members. */
function isUnchecked({ parent }: TS.Node): boolean {
  if (!ts.isCallExpression(parent)) return ts.isAssertionExpression(parent);
  return isAccess(parent.expression) && SEARCHES.test(keyOf(parent.expression) ?? '');
}

function constantOf(value: string): Shape {
  return { kind: 'constant', value };
}

/** The strings in a chain such as `match(use).with('a', f).exhaustive()`, which are all that it can be. */
function exhaustiveCasesOf({ parent }: TS.Node): string[] {
  const cases: string[] = [];
  for (let call = parent; ts.isCallExpression(call) && isAccess(call.parent); ) {
    if (keyOf(call.parent) === 'exhaustive') return cases;
    call = call.parent.parent;
    const given: readonly TS.Node[] = ts.isCallExpression(call) ? call.arguments : [];
    cases.push(...given.filter(ts.isStringLiteralLike).map(({ text }) => text));
  }
  return [];
}

function literalComparedWith({ parent }: TS.Node): string[] {
  const others = ts.isSwitchStatement(parent)
    ? parent.caseBlock.clauses.filter(ts.isCaseClause).map(({ expression }) => expression)
    : ts.isBinaryExpression(parent) && /^[=!]==?$/.test(parent.operatorToken.getText())
      ? [parent.left, parent.right]
      : [];
  return others.filter(ts.isStringLiteralLike).map(({ text }) => text);
}

function allowsForAbsence(use: TS.Node): boolean {
  const { parent } = use;
  if (isAccess(parent)) return parent.expression === use && !!parent.questionDotToken;
  if (
    ts.isBinaryExpression(parent) &&
    parent.left === use &&
    parent.operatorToken.getText() === '??'
  )
    return true;
  return typesTestedBy(use).includes(NULL);
}
