import type TS from 'typescript';
import { ts } from '../program/compiler.js';
import { implementationOf } from '../program/functions.js';
import { declarationsOf } from '../program/reach.js';
import { isFallback, nodesIn } from '../program/syntax.js';
import {
  arrayOf,
  BOOLEAN,
  DATE,
  isScalar,
  NUMBER,
  optionsOf,
  recordOf,
  type Shape,
  STRING,
  UNKNOWN,
} from './shape.js';
import type { TypeContext } from './type-context.js';
import { typesTestedBy, withTested } from './type-tests.js';

const { SyntaxKind: Kind } = ts;

type Variable = TS.ParameterDeclaration | TS.VariableDeclaration | TS.BindingElement;

/** What has been seen done with one value. */
interface Signs {
  /** The uses of each of its properties, and of its elements. */
  readonly fields: Map<string, TS.Node[]>;
  readonly elements: TS.Node[];
  readonly roles: Set<string>;
  /** If it is called: with how many arguments, and the calls. */
  arity?: number;
  readonly calls: TS.Node[];
}

const noSigns = (): Signs => ({ fields: new Map(), elements: [], roles: new Set(), calls: [] });
const has = (prototype: object, name: string): boolean => Object.hasOwn(prototype, name);
const ARITHMETIC = /^(-|\*\*?|\/|%|&|\||\^|<<|>>>?)=?$/;
const SELECTING = /^(filter|some|every|find\w*)$/;
const ELEMENT_WISE = /^(map|filter|forEach|some|every|find\w*|flatMap|reduce\w*|sort|toSorted)$/;
const LISTING = /^Object\.(values|entries)$/;
const COPYING = /^(filter|slice|sort|toSorted|reverse|toReversed)$/;

/** What the code does with a value whose type it does not state. */
export class Usage {
  /** How far values are followed. Typed code nests its records more deeply. */
  private readonly deepest: number;

  constructor(
    private readonly checker: TS.TypeChecker,
    private readonly context?: TypeContext,
  ) {
    this.deepest = context ? 10 : 4;
  }

  /** The type that a parameter or variable is used as: `unknown` as far as nothing shows. */
  of(declaration: Variable, depth = 0): Shape {
    return this.ofUses(this.usesOf(declaration, depth), depth);
  }

  /** The same for some expressions that all have one type. */
  ofAll(uses: readonly TS.Node[]): Shape {
    return this.ofUses(this.withOnward(uses, 1), 1);
  }

  /** The types that the code asks the value about. */
  testsOf(declaration: Variable): Shape[] {
    return this.usesOf(declaration, 0).flatMap(typesTestedBy);
  }

  /** Its pattern, or its mentions and those of the variables and parameters that it is handed on to. */
  private usesOf(declaration: Variable, depth: number): TS.Node[] {
    const { name } = declaration;
    const scope = ts.findAncestor(declaration.parent, ts.isFunctionLike);
    if (!scope || depth > this.deepest) return [];
    if (!ts.isIdentifier(name)) return [name];
    const own = nodesIn(scope).filter(
      (node) =>
        ts.isIdentifier(node) &&
        node !== name &&
        node.text === name.text &&
        (declarationsOf(node, this.checker).includes(declaration) ||
          this.checker.getShorthandAssignmentValueSymbol(node.parent)?.valueDeclaration ===
            declaration),
    );
    return this.withOnward(own, depth);
  }

  private withOnward(mentions: readonly TS.Node[], depth: number): TS.Node[] {
    const own = mentions.flatMap(withFallbacks);
    const uses = this.context ? own.flatMap(withCopies) : own;
    const receivers = new Set(uses.flatMap((use) => this.receiverOf(use) ?? []));
    return [...uses, ...[...receivers].slice(0, 4).flatMap((next) => this.usesOf(next, depth + 1))];
  }

  private receiverOf(use: TS.Node): Variable | undefined {
    const { parent } = use;
    if (ts.isVariableDeclaration(parent) && parent.initializer === use) return parent;
    if (!ts.isCallExpression(parent) || !ts.isIdentifier(parent.expression)) return undefined;
    const [callee] = declarationsOf(parent.expression, this.checker);
    const helper = callee && implementationOf(callee, this.checker);
    if (!helper || ts.findAncestor(use, (up) => up === helper)) return undefined;
    return helper.parameters[parent.arguments.indexOf(use as TS.Expression)];
  }

  private ofUses(uses: readonly TS.Node[], depth: number): Shape {
    if (depth > this.deepest) return UNKNOWN;
    const signs = noSigns();
    for (const use of uses) this.note(use, signs, depth);
    const { fields, elements } = signs;
    const fieldOf = (name: string): Shape => this.ofField(name, fields.get(name) ?? [], depth + 1);
    if (signs.arity === undefined) {
      const guess = shapeFrom(signs, () => this.ofElements(elements, depth + 1), fieldOf);
      return this.context?.improved(guess, uses) ?? guess;
    }
    const result = signs.roles.has('test')
      ? BOOLEAN
      : this.ofUses(this.withOnward(signs.calls, depth + 1), depth + 1);
    return { kind: 'function', parameters: Array(signs.arity).fill(UNKNOWN), result };
  }

  private ofElements(uses: readonly TS.Node[], depth: number): Shape {
    const guess = this.ofUses(uses, depth);
    return this.context ? withTested(guess, uses) : guess;
  }

  /** The uses of a dictionary's values, by way of a call of `Object.values` or `Object.entries`. */
  private valuesBy(call: TS.CallExpression, depth: number): TS.Node[] {
    const signs = noSigns();
    for (const use of this.withOnward([call], depth)) this.note(use, signs, depth);
    if (call.expression.getText() === 'Object.values') return signs.elements;
    return signs.elements
      .filter(ts.isArrayBindingPattern)
      .flatMap(({ elements }) => elements.slice(1, 2).filter(ts.isBindingElement))
      .flatMap((value) => this.usesOf(value, depth + 1));
  }

  private ofField(name: string, mentions: readonly TS.Node[], depth: number): Shape {
    const { context } = this;
    const uses = this.withOnward(mentions, depth);
    const guess = this.ofUses(uses, depth);
    if (!context) return guess;
    // A value that is copied into another record mostly keeps its name there.
    const better =
      guess.kind === 'unknown' ? this.ofUses(context.readsOf(name), this.deepest) : guess;
    const isPlausible = better === DATE || optionsOf(better).every(isScalar);
    return context.ofField(name, isPlausible ? better : guess, uses);
  }

  /** The parameters of a callback to a method of arrays which get the elements. */
  private visitorsIn(call: TS.Node, method: string): readonly Variable[] {
    const [given] = ts.isCallExpression(call) && ELEMENT_WISE.test(method) ? call.arguments : [];
    const [named] = given && ts.isIdentifier(given) ? declarationsOf(given, this.checker) : [];
    const callback = named ? implementationOf(named, this.checker) : given;
    if (!callback || !ts.isFunctionLike(callback)) return [];
    const from = method.startsWith('reduce') ? 1 : 0;
    return callback.parameters.slice(from, /sort/i.test(method) ? 2 : from + 1);
  }

  private note(use: TS.Node, signs: Signs, depth: number): void {
    const { parent } = use;
    const { fields, elements, roles } = signs;
    const method = methodGiven(use);
    if (method) {
      signs.arity = /^(reduce|sort)/.test(method) ? 2 : 1;
      if (SELECTING.test(method)) roles.add('test');
    } else if (ts.isArrayBindingPattern(use)) {
      roles.add('list');
      for (const part of use.elements.filter(ts.isBindingElement))
        if (!part.dotDotDotToken) elements.push(...this.usesOf(part, depth + 1));
    } else if (ts.isObjectBindingPattern(use)) {
      for (const part of use.elements.filter(({ dotDotDotToken }) => !dotDotDotToken)) {
        const key = (part.propertyName ?? part.name).getText();
        fields.set(key, [...(fields.get(key) ?? []), ...this.usesOf(part, depth + 1)]);
      }
    } else if (ts.isCallExpression(parent) && parent.expression === use) {
      signs.arity = Math.max(signs.arity ?? 0, parent.arguments.length);
      signs.calls.push(parent);
    } else if (ts.isCallExpression(parent) && LISTING.test(parent.expression.getText())) {
      roles.add('dictionary');
      if (this.context && depth < this.deepest) elements.push(...this.valuesBy(parent, depth + 1));
    } else if (ts.isPropertyAccessExpression(parent) && parent.expression === use) {
      const { text } = parent.name;
      fields.set(text, [...(fields.get(text) ?? []), parent]);
      for (const element of this.visitorsIn(parent.parent, text))
        elements.push(...this.usesOf(element, depth + 1));
      if (this.context && /^(find|findLast|at|pop|shift)$/.test(text))
        elements.push(...this.withOnward([parent.parent], depth + 1));
    } else if (ts.isElementAccessExpression(parent) && parent.expression === use) {
      roles.add(ts.isDeleteExpression(parent.parent) ? 'dictionary' : 'list');
      elements.push(...this.withOnward([parent], depth + 1));
    } else if (ts.isForOfStatement(parent) && ts.isVariableDeclarationList(parent.initializer)) {
      roles.add('list');
      elements.push(...this.usesOf(parent.initializer.declarations[0], depth + 1));
    } else if (!ts.isVariableDeclaration(parent)) roles.add(roleOf(use));
  }
}

/** The use, and each expression such as `use ?? other` that may have its value. */
function withFallbacks(use: TS.Node): TS.Node[] {
  const { parent } = use;
  const goesOn = ts.isParenthesizedExpression(parent) || isFallback(parent);
  return goesOn ? [use, ...withFallbacks(parent)] : [use];
}

/** The use, and each expression such as `use.filter(f)` or `use as T` that has a value of its type. */
function withCopies(use: TS.Node): TS.Node[] {
  const { parent } = use;
  const isMethod = ts.isPropertyAccessExpression(parent) && COPYING.test(parent.name.text);
  const isSpread = ts.isSpreadElement(parent) && ts.isArrayLiteralExpression(parent.parent);
  const isCast = ts.isAsExpression(parent) || ts.isNonNullExpression(parent);
  const copy = isCast ? parent : isMethod || isSpread ? parent.parent : undefined;
  return copy ? [use, ...withFallbacks(copy).flatMap(withCopies)] : [use];
}

/** The method of arrays to which the value is given as the callback. */
function methodGiven(use: TS.Node): string | undefined {
  const { parent } = use;
  if (!ts.isCallExpression(parent) || parent.arguments[0] !== use) return undefined;
  const name = ts.isPropertyAccessExpression(parent.expression) ? parent.expression.name.text : '';
  return ELEMENT_WISE.test(name) && name in [] ? name : undefined;
}

/** The most telling sign decides. */
function shapeFrom(signs: Signs, element: () => Shape, fieldOf: (name: string) => Shape): Shape {
  const { roles, elements } = signs;
  const names = [...signs.fields.keys()];
  const uses = (pattern: RegExp): boolean => names.some((name) => pattern.test(name));
  const only = (own: object, other: object) => names.some((n) => has(own, n) && !has(other, n));
  const isBuiltIn = names.every((name) => name in [] || name in Object('') || name in Object(0));
  if (isBuiltIn && only(String.prototype, Array.prototype)) return STRING;
  if (uses(/^(call|apply)$/)) return { kind: 'function', parameters: [UNKNOWN], result: UNKNOWN };
  if (roles.has('dictionary') || uses(/^hasOwnProperty$/))
    return { kind: 'dictionary', key: STRING, value: element() };
  if (uses(/^(get|set)$/)) return { kind: 'map', key: UNKNOWN, value: UNKNOWN };
  if (uses(/^(has|add)$/)) return { kind: 'set', element: UNKNOWN };
  if (uses(/^get(UTC)?(Time|FullYear|Month|Date|Day|Hours)$|^toISOString$/)) return DATE;
  if (!isBuiltIn) return recordOf(Object.fromEntries(names.map((name) => [name, fieldOf(name)])));
  if (only(Array.prototype, String.prototype) || roles.has('array')) return arrayOf(element());
  if (roles.has('list') || only(Array.prototype, Number.prototype)) {
    const isText = roles.has('string') || elements.some((use) => roleOf(use) === 'string');
    return isText ? STRING : arrayOf(element());
  }
  if (roles.has('number') || only(Number.prototype, String.prototype)) return NUMBER;
  if (roles.has('string') || roles.has('shown')) return STRING;
  return roles.size === 1 && roles.has('condition') ? BOOLEAN : UNKNOWN;
}

function roleOf(use: TS.Node): string {
  const { parent } = use;
  if (ts.isSpreadElement(parent)) return 'list';
  if (ts.isTemplateSpan(parent)) return 'shown';
  const [clause] = ts.isSwitchStatement(parent) ? parent.caseBlock.clauses : [];
  if (clause && ts.isCaseClause(clause) && ts.isStringLiteralLike(clause.expression))
    return 'string';
  if (ts.isForInStatement(parent) || ts.isSpreadAssignment(parent)) return 'dictionary';
  if (
    ts.isIfStatement(parent) ||
    (ts.isConditionalExpression(parent) && parent.condition === use)
  ) {
    return 'condition';
  }
  if (ts.isPrefixUnaryExpression(parent) || ts.isPostfixUnaryExpression(parent)) {
    return parent.operator === Kind.ExclamationToken ? 'condition' : 'number';
  }
  if (ts.isCallExpression(parent)) {
    const callee = parent.expression.getText();
    const isOfKeys = /^Object\.(keys|hasOwn)$|hasOwnProperty\.call$/.test(callee);
    if (isOfKeys) return parent.arguments[0] === use ? 'dictionary' : 'string';
    if (/^(parseInt|parseFloat|JSON\.parse)$|\.(test|exec)$/.test(callee)) return 'string';
    if (/^(Math\.|Number\.is)/.test(callee)) return 'number';
    if (callee === 'Array.isArray') return 'array';
  }
  if (!ts.isBinaryExpression(parent)) {
    const test =
      ts.isTypeOfExpression(parent) && /['"](string|number)['"]/.exec(parent.parent.getText());
    return test ? test[1] : 'other';
  }
  const operator = parent.operatorToken.getText();
  const other = parent.left === use ? parent.right : parent.left;
  if (operator === 'in') return parent.right === use ? 'dictionary' : 'shown';
  if (ARITHMETIC.test(operator) || ts.isNumericLiteral(other)) return 'number';
  if (operator === '+' && ts.isStringLiteralLike(other)) return 'shown';
  return ts.isStringLiteralLike(other) && /^[=!<>]/.test(operator) && operator !== '='
    ? 'string'
    : 'other';
}
