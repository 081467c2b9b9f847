// What a caller can do to an object, for the classes of which that is known in full. Each check is
// an allow-list: a class of any other form is only tested.
import type TS from 'typescript';
import { quoted } from '../../../language/index.js';
import { ts } from '../../frontend/program/compiler.js';
import { implementationOf } from '../../frontend/program/functions.js';
import type { Project } from '../../frontend/program/project.js';
import { declarationsOf } from '../../frontend/program/reach.js';
import {
  callOf,
  hasBody,
  hasModifier,
  isAccess,
  isWritten,
  keyOf,
  nodesIn,
  unwrapped,
} from '../../frontend/program/syntax.js';
import { isHidden } from '../../frontend/signature/classes.js';
import { shapesIn } from '../../frontend/signature/shape.js';
import { ShapeReader } from '../../frontend/signature/shape-reader.js';

const { Abstract, Static } = ts.ModifierFlags;

const PRIMITIVE = /^(number|bigint|boolean|string|constant|union)$/;
const OBJECT = /^(array|tuple|set|iterable|record)$/;
/** The built-ins that change neither their receiver nor their arguments. */
const READING =
  /^(\w*Error|Array|Map|Set|String|Number|Boolean|at|concat|entries|every|filter|find\w*|flat\w*|forEach|from|get|has|includes|indexOf|is[A-Z]\w*|join|keys|lastIndexOf|map|reduce\w*|slice|some|stringify|to[A-Z]\w*|values|abs|ceil|floor|max|min|round|sqrt|log)$/;

interface TypedParameter {
  readonly name: string;
  /** As it is written where the class is. */
  readonly type: string;
  readonly isRest: boolean;
  readonly isPrimitive: boolean;
}

export interface ChangingMember {
  readonly key: string;
  readonly parameters: readonly TypedParameter[];
  readonly isGetter?: boolean;
}

/** The constructor and the public members of a class. Throws a `ProblemError` if it is of another form. */
export class ClassOperations {
  readonly node: TS.ClassDeclaration;
  /** The public methods and getters that are not known to leave every object as it is. */
  readonly mutators: readonly ChangingMember[];
  /** Whether some parameter that has been asked for is an array or an object. */
  takesObjects = false;
  private readonly reader: ShapeReader;

  constructor(
    private readonly project: Project,
    readonly name: string,
  ) {
    const { main, checker } = project;
    this.reader = new ShapeReader(project);
    const node = main.statements
      .filter(ts.isClassDeclaration)
      .find((one) => one.name?.text === name);
    if (!node || !/\.[cm]?tsx?$/.test(main.fileName))
      this.refuse('only a named class of a TypeScript file is translated', node ?? main);
    this.node = node;
    const maker = node.members.find(ts.isConstructorDeclaration);
    if (hasModifier(node, Abstract) || (maker && isHidden(maker)))
      this.refuse('a class without a public constructor is not translated', node);
    const offered = checker.getTypeAtLocation(node).getProperties();
    const field = offered.find(
      (one) =>
        one.flags & ts.SymbolFlags.Property &&
        checker.getTypeOfSymbol(one).getNonNullableType().getCallSignatures().length > 0,
    );
    if (field)
      this.refuse('a function in a field is not translated', field.valueDeclaration ?? node);
    const odd = node.members.find((one) => one.name && !ts.isMemberName(one.name));
    if (odd) this.refuse('a member whose name is computed or quoted is not translated', odd);
    const changing = node.members.filter((one) => !this.onlyReads(one, new Set()));
    for (const member of changing) this.requireOwnFields(member, offered);
    this.mutators = changing
      .filter((one) => ts.isMethodDeclaration(one) || ts.isGetAccessor(one))
      .filter((one) => !isHidden(one) && !hasModifier(one, Static))
      .map((one) => {
        const key = keyOf(one.name) as string;
        if (this.returnsFunction(one))
          this.refuse('a changing member that returns a function is not translated', one);
        return { key, parameters: this.parametersOf(key), isGetter: ts.isGetAccessor(one) };
      });
  }

  /** Those of a method, or of the `constructor`. */
  parametersOf(key: string): TypedParameter[] {
    const [member, overload] = this.node.members
      .filter((one) => ts.isMethodDeclaration(one) || ts.isConstructorDeclaration(one))
      .filter((one) => !hasModifier(one, Static))
      .filter((one) => (one.name ? keyOf(one.name) : 'constructor') === key);
    if (member && (overload || member.typeParameters))
      this.refuse('a generic or overloaded member is not translated', member);
    return member?.parameters.map((parameter) => this.typed(parameter)) ?? [];
  }

  variableType(key: string, index: number): string {
    const parameter = this.parametersOf(key).at(index);
    if (!parameter || parameter.isRest) this.refuse('a variable has no type of its own', this.node);
    return parameter.type;
  }

  hasMethod(key: string): boolean {
    const isOwn = (one: TS.MethodDeclaration) => keyOf(one.name) === key;
    const methods = this.node.members.filter(ts.isMethodDeclaration).filter(isOwn);
    return methods.length > 0 && !methods.some((one) => hasModifier(one, Static));
  }

  /** What a member gives, if it changes nothing and that is a primitive or an array of them. */
  observerKind(key: string): 'primitive' | 'list' | undefined {
    const { checker } = this.project;
    const symbol = checker.getTypeAtLocation(this.node).getProperty(key);
    if (!symbol || this.mutators.some((one) => one.key === key)) return undefined;
    const type = checker.getTypeOfSymbol(symbol);
    const shape = this.reader.read(type.getCallSignatures()[0]?.getReturnType() ?? type);
    const parts = [...shapesIn([shape.kind === 'array' ? shape.element : shape])];
    if (!parts.every(({ kind }) => PRIMITIVE.test(kind))) return undefined;
    return shape.kind === 'array' ? 'list' : 'primitive';
  }

  private typed(parameter: TS.ParameterDeclaration): TypedParameter {
    const { checker } = this.project;
    const { name, type, initializer, questionToken, dotDotDotToken } = parameter;
    const own = checker.getTypeAtLocation(parameter);
    const shapes = [...shapesIn([this.reader.read(own)])];
    const isData = shapes.every(
      (one) =>
        PRIMITIVE.test(one.kind) || (OBJECT.test(one.kind) && !('maker' in one && one.maker)),
    );
    const isInferred = /^(-?\d+|true|false)$/.test(initializer?.getText() ?? '');
    const text = type?.getText() ?? (isInferred ? checker.typeToString(own) : undefined);
    if (!isData || !text || /\b(this|typeof)\b/.test(`${name.getText()} ${text}`))
      this.refuse(`${quoted(name.getText())} is not declared to be plain data`, parameter);
    const isPrimitive = shapes.every(({ kind }) => PRIMITIVE.test(kind));
    this.takesObjects ||= !isPrimitive;
    return {
      name: name.getText(),
      isPrimitive,
      type: initializer || questionToken ? `(${text}) | undefined` : text,
      isRest: dotDotDotToken !== undefined,
    };
  }

  /** Code that gets at the fields of another instance could leave it as no calls of its own do. */
  private requireOwnFields(member: TS.ClassElement, properties: readonly TS.Symbol[]): void {
    const { checker } = this.project;
    const isInner = ({ flags, valueDeclaration: own }: TS.Symbol) =>
      flags & ts.SymbolFlags.Property || (own && isHidden(own));
    const inner = properties.filter(isInner).flatMap(({ declarations = [] }) => declarations);
    const isOther = (node: TS.Node): boolean => {
      const receiver = isAccess(node) ? unwrapped(node.expression) : undefined;
      if (receiver?.kind === ts.SyntaxKind.ThisKeyword) return false;
      const key = isAccess(node)
        ? keyOf(node)
        : ts.isBindingElement(node) && keyOf(node.propertyName ?? node.name);
      const owner = key && checker.getTypeAtLocation(receiver ?? node.parent).getNonNullableType();
      if (!owner) return false;
      const isNamed = (one: TS.Declaration) => keyOf(ts.getNameOfDeclaration(one) ?? one) === key;
      const isInstance =
        owner.flags & ts.TypeFlags.Any || owner.symbol?.declarations?.includes(this.node);
      return Boolean(isInstance) && inner.some(isNamed);
    };
    const access = nodesIn(member).find(isOther);
    if (access) this.refuse('changing another instance from within is not translated', access);
  }

  /** The caller could call it at any time, and a driver never does. */
  private returnsFunction(member: TS.ClassElement): boolean {
    return nodesIn(member)
      .filter(ts.isReturnStatement)
      .filter((one) => ts.findAncestor(one, ts.isFunctionLike) === member)
      .some(({ expression }) => expression && this.mayBeFunction(expression));
  }

  private mayBeFunction(node: TS.Expression): boolean {
    const type = this.project.checker.getTypeAtLocation(unwrapped(node));
    return (type.isUnion() ? type.types : [type]).some((one) => one.getCallSignatures().length > 0);
  }

  /** Whether the code, and all that it names, changes nothing but the arrays that it makes. */
  private onlyReads(code: TS.Node, seen: Set<TS.Node>): boolean {
    if (seen.has(code)) return true;
    seen.add(code);
    const { project } = this;
    const declared = (node: TS.Node) =>
      declarationsOf(ts.isPropertyAccessExpression(node) ? node.name : node, project.checker);
    const bodiesOf = (node: TS.Node) =>
      declared(node).flatMap((one) => implementationOf(one, project.checker) ?? []);
    const isNew = (node: TS.Expression): boolean =>
      ts.isArrayLiteralExpression(unwrapped(node)) ||
      (ts.isIdentifier(node) &&
        declared(node).some((one) => isNewArray(one) && ts.findAncestor(one, (up) => up === code)));
    const isHarmless = (callee: TS.Expression): boolean => {
      const [first] = declared(callee);
      if (!first || !project.isLibrary(first))
        return bodiesOf(callee).length > 0 || (first !== undefined && isCallback(first));
      const isOfNew = isAccess(callee) && callOf(callee) && isNew(callee.expression);
      return Boolean(isOfNew) || READING.test(keyOf(callee) ?? '');
    };
    const isHarmlessArgument = (node: TS.Expression): boolean =>
      ts.isFunctionLike(node) || !this.mayBeFunction(node) || isHarmless(node);
    return nodesIn(code).every((node) => {
      if (ts.isCallOrNewExpression(node))
        return (
          isHarmless(unwrapped(node.expression)) &&
          (node.arguments ?? []).every((one) => isHarmlessArgument(unwrapped(one)))
        );
      // As in `this[key]` and `const { key } = this`, a getter may run without being named.
      if (node.kind === ts.SyntaxKind.ThisKeyword && !ts.isPropertyAccessExpression(node.parent))
        return this.node.members.filter(ts.isGetAccessor).every((one) => this.onlyReads(one, seen));
      if (isAccess(node) && isWritten(node)) return isNew(node.expression);
      if (ts.isMemberName(node)) return bodiesOf(node).every((one) => this.onlyReads(one, seen));
      return !ts.isTaggedTemplateExpression(node);
    });
  }

  private refuse(message: string, at: TS.Node): never {
    throw this.project.fault('unsupported', message, at);
  }
}

function isNewArray(node: TS.Node): boolean {
  if (!ts.isVariableDeclaration(node) || !node.initializer) return false;
  const isConstant = (ts.getCombinedNodeFlags(node) & ts.NodeFlags.Const) !== 0;
  return isConstant && ts.isArrayLiteralExpression(node.initializer);
}

/** A parameter whose value is written at each call. That of an inner function may come from a list. */
function isCallback(node: TS.Node): boolean {
  if (!ts.isParameter(node) || node.initializer || !hasBody(node.parent)) return false;
  const isInner = ts.findAncestor(node.parent.parent, ts.isFunctionLike) !== undefined;
  return !isInner && !ts.isConstructorDeclaration(node.parent);
}
