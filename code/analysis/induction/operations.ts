// What a caller can do to an object, for the classes of which that is known in full. Each check is
// an allow-list: a class of any other form is only tested.
import type TS from 'typescript';
import { quoted } from '../../../language/index.js';
import { isIterator } from '../../frontend/model/syntax/classes.js';
import { ts } from '../../frontend/program/compiler.js';
import { subjectNamed } from '../../frontend/program/functions.js';
import { classesOf } from '../../frontend/program/members.js';
import type { Project } from '../../frontend/program/project.js';
import { hasModifier, keyOf, nodesIn, unwrapped, wrapped } from '../../frontend/program/syntax.js';
import { isHidden } from '../../frontend/signature/classes.js';
import { shapesIn } from '../../frontend/signature/shape.js';
import { ShapeReader } from '../../frontend/signature/shape-reader.js';
import { EffectAnalysis } from './effects.js';
import { type StateField, stateFieldsOf } from './fields.js';
import { illTypedCallIn } from './inner-calls.js';

const { Abstract, NonPublicAccessibilityModifier, Static } = ts.ModifierFlags;

const PRIMITIVE = /^(number|bigint|boolean|string|constant|union)$/;
const OBJECT = /^(array|tuple|set|iterable|record)$/;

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
  /** As it is declared. */
  readonly name: string;
  /** The public methods and getters that are not known to leave every object as it is. */
  readonly mutators: readonly ChangingMember[];
  /** Whether a changing member is private by its name alone, so that TypeScript lets anyone call it. */
  readonly hasUnderscored: boolean;
  /** Absent if they may not hold an object's whole state. */
  readonly fields?: readonly StateField[];
  /** Whether some parameter that has been asked for is an array or an object. */
  takesObjects = false;
  private readonly changing: readonly TS.ClassElement[];
  private readonly reader: ShapeReader;

  constructor(
    private readonly project: Project,
    wanted: string,
  ) {
    const { main, checker } = project;
    this.reader = new ShapeReader(project);
    const node = subjectNamed(classesOf(project), wanted)?.declaration ?? main;
    const isOwn = ts.isClassDeclaration(node) && node.parent === main;
    if (!isOwn || !node.name || !/\.[cm]?tsx?$/.test(main.fileName))
      this.refuse('only a named class of a TypeScript file is translated', node);
    this.node = node;
    this.name = node.name.text;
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
    const effects = new EffectAnalysis(project, node);
    const changing = node.members.filter((one) => !effects.isReadOnly(one));
    this.changing = changing;
    const odd = node.members
      .filter((one) => one.name && !ts.isMemberName(one.name))
      .find((one) => !isIterator(one) || changing.includes(one));
    if (odd) this.refuse('a member whose name is computed or quoted is not translated', odd);
    for (const member of changing) this.requirePublicUse(member);
    const illTyped = illTypedCallIn(node, project);
    if (illTyped) this.refuse('another instance may be given a value outside its type', illTyped);
    // No driver calls a static method, so that must not be given an instance to change.
    for (const one of changing.filter(ts.isMethodDeclaration))
      if (hasModifier(one, Static) && !isHidden(one))
        for (const parameter of one.parameters) this.typed(parameter);
    this.fields = stateFieldsOf(node, project);
    this.hasUnderscored = changing.some(
      (one) =>
        one.name?.getText().startsWith('_') && !hasModifier(one, NonPublicAccessibilityModifier),
    );
    this.mutators = changing
      .filter((one) => ts.isMethodDeclaration(one) || ts.isGetAccessor(one))
      .filter((one) => !isHidden(one) && !hasModifier(one, Static))
      .map((one) => {
        const key = keyOf(one.name) as string;
        // The caller could call it at any time, and a driver never does.
        if (resultsOf(one).some((result) => effects.isCallable(unwrapped(result))))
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
    if (!symbol || this.changing.some(({ name }) => name && keyOf(name) === key)) return undefined;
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

  /** Code that does more with another instance than a caller can may leave it as no list of calls does. */
  private requirePublicUse(member: TS.ClassElement): void {
    const { checker } = this.project;
    const isOfClass = (type: TS.Type): boolean =>
      type.isUnionOrIntersection()
        ? type.types.some(isOfClass)
        : type.symbol?.valueDeclaration === this.node && !type.getProperty('prototype');
    const isInstance = (node: TS.Node) =>
      isOfClass(checker.getApparentType(checker.getTypeAtLocation(node)));
    const memberAt = (node: TS.Node) =>
      ts.isPropertyAccessExpression(node)
        ? this.node.members.find(
            (one) => one === checker.getSymbolAtLocation(node)?.valueDeclaration,
          )
        : undefined;
    const isChecked = (node: TS.Node): boolean =>
      ts.isCallExpression(node)
        ? memberAt(node.expression) !== undefined
        : ts.isIdentifier(node) || ts.isNewExpression(node);
    const isPublicUse = (node: TS.Node): boolean => {
      const { parent } = node;
      if (ts.isVariableDeclaration(parent) || ts.isParameter(parent))
        return ts.isIdentifier(parent.name) && isInstance(parent.name);
      const used = memberAt(parent);
      if (used) return ts.isFunctionLike(used) && !isHidden(used);
      const isResult = resultsOf(member).some((result) => result === node);
      return isResult || parent === member || ts.isExpressionStatement(parent);
    };
    const other = nodesIn(member)
      .filter(ts.isExpression)
      .filter((one) => one.kind !== ts.SyntaxKind.ThisKeyword && unwrapped(one) === one)
      .filter((one) => one !== member.name && !ts.isPartOfTypeNode(one) && isInstance(one))
      .find((one) => !isChecked(one) || !isPublicUse(wrapped(one)));
    if (other) this.refuse('changing another instance from within is not translated', other);
  }

  private refuse(message: string, at: TS.Node): never {
    throw this.project.fault('unsupported', message, at);
  }
}

function resultsOf(member: TS.ClassElement): TS.Expression[] {
  return nodesIn(member)
    .filter(ts.isReturnStatement)
    .filter((one) => ts.findAncestor(one, ts.isFunctionLike) === member)
    .flatMap(({ expression }) => expression ?? []);
}
