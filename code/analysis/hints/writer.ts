import type TS from 'typescript';
import { ts } from '../../frontend/program/compiler.js';
import { implementationOf, type Subject } from '../../frontend/program/functions.js';
import { declarationsOf } from '../../frontend/program/reach.js';
import { nodesIn, unwrapped } from '../../frontend/program/syntax.js';
import {
  accessTo,
  copiedBy,
  entriesIn,
  isAside,
  isConversion,
  isSetOfList,
  isSum,
  isTest,
  isWorthReading,
  returnedBy,
  sumIn,
} from './syntax.js';

const LONGEST_HINT = 600;
const MOST_HINTS = 300;
const DEEPEST_INLINING = 8;

/** The text that stands for each parameter of the functions that are being read. */
type Substitution = ReadonlyMap<TS.Node, string>;

/** Stands for an object of settings, until one of its fields is taken. */
const SETTINGS = /^\(*@(\d+)\)*$/;

/** No two callbacks share it, so that one can be written inside another. */
function nameOf({ name }: TS.ParameterDeclaration): string {
  return `${name.getText()}_${name.pos}`;
}

function withOwn({ parameters }: TS.ArrowFunction, substitution: Substitution): Substitution {
  return new Map([...substitution, ...parameters.map((one) => [one, nameOf(one)] as const)]);
}

/** It is too long for a hint, and to write it anew from each of its operators takes quadratic time. */
function isLongChain(node: TS.Node): boolean {
  const isChain = ts.isBinaryExpression(node) || ts.isConditionalExpression(node);
  return isChain && node.getWidth() > 2 * LONGEST_HINT;
}

/** Writes a function's expressions over its parameters, for the vocabulary to read. */
export class HintWriter {
  /** What is unknown in the expression in hand, such as a loop's variable. */
  private holes: string[] = [];
  private readonly settings: TS.ObjectLiteralExpression[] = [];
  private left = MOST_HINTS;

  constructor(
    private readonly checker: TS.TypeChecker,
    private readonly subject: Subject,
  ) {}

  hintsOf(code: TS.FunctionLikeDeclaration, substitution: Substitution, depth: number): string[] {
    const texts = nodesIn(code.body as TS.Node)
      .filter(isWorthReading)
      .filter((node) => !isAside(node))
      .flatMap((node) => {
        if (this.left-- <= 0 || isLongChain(node)) return [];
        this.holes = [];
        const text = this.write(node, substitution, node, 0);
        const isBare = text === '$1' && !isTest(node);
        const own = !isBare && text.length <= LONGEST_HINT && this.holes.length <= 2 ? [text] : [];
        const helper = depth < 2 && ts.isCallExpression(node) ? this.helperOf(node) : undefined;
        if (!helper) return own;
        return [
          ...own,
          ...this.hintsOf(
            helper,
            this.passed(helper, node as TS.CallExpression, substitution, node, 0, true),
            depth + 1,
          ),
        ];
      });
    return [...new Set(texts)];
  }

  private helperOf({ expression }: TS.CallExpression): TS.FunctionLikeDeclaration | undefined {
    const declarations = ts.isIdentifier(expression)
      ? declarationsOf(expression, this.checker)
      : [];
    const [code] = declarations.flatMap(
      (declaration) => implementationOf(declaration, this.checker) ?? [],
    );
    return code === this.subject.implementation ? undefined : code;
  }

  private passed(
    helper: TS.FunctionLikeDeclaration,
    call: TS.CallExpression,
    substitution: Substitution,
    root: TS.Node,
    depth: number,
    isKnownOnly = false,
  ): Substitution {
    const given = helper.parameters.flatMap((parameter, i) => {
      const arg = call.arguments[i] ?? parameter.initializer;
      const text = arg && `(${this.write(arg, substitution, root, depth + 1)})`;
      return text && !(isKnownOnly && text.includes('$'))
        ? [[parameter as TS.Node, text] as const]
        : [];
    });
    return new Map([...substitution, ...given]);
  }

  private hole(node: TS.Node): string {
    const text = node.getText();
    if (!this.holes.includes(text)) this.holes.push(text);
    return `$${this.holes.indexOf(text) + 1}`;
  }

  private write(given: TS.Node, substitution: Substitution, root: TS.Node, depth: number): string {
    const node = ts.isExpression(given) ? unwrapped(given) : given;
    const inner = (part: TS.Node): string => this.write(part, substitution, root, depth);
    const spelled = (part: TS.Node): string =>
      `${this.hasType(part, ts.TypeFlags.NumberLike) ? 'String' : ''}(${inner(part)})`;
    if (node !== given) return `(${inner(node)})`;
    if (ts.isIdentifier(node)) return this.name(node, substitution, root, depth);
    if (ts.isObjectLiteralExpression(node)) return `@${this.settings.push(node) - 1}`;
    if (ts.isPropertyAccessExpression(node))
      return this.part(inner(node.expression), `.${node.name.text}`, depth);
    if (ts.isNoSubstitutionTemplateLiteral(node)) return JSON.stringify(node.text);
    if (ts.isTemplateExpression(node)) {
      const spans = node.templateSpans.flatMap(({ expression, literal }) => [
        spelled(expression),
        JSON.stringify(literal.text),
      ]);
      return `(${[JSON.stringify(node.head.text), ...spans].filter((part) => part !== '""').join(' + ')})`;
    }
    if (isSum(node) && this.hasType(node, ts.TypeFlags.StringLike))
      return `${spelled(node.left)} + ${spelled(node.right)}`;
    if (ts.isArrowFunction(node)) {
      const body = returnedBy(node);
      const text = body ? this.write(body, withOwn(node, substitution), root, depth) : '{}';
      return `(${node.parameters.map(nameOf).join(', ')}) => ${text}`;
    }
    const copied = copiedBy(node, this.checker);
    if (copied) return `(${inner(copied)})`;
    // As far as its members go, a set is the list that it is made of.
    if (isSetOfList(node)) {
      const list = inner(node.arguments[0]);
      return ts.isVariableDeclaration(node.parent) ? list : `distinct(${list})`;
    }
    if (ts.isElementAccessExpression(node)) {
      const before = [...this.holes];
      const place = inner(node.argumentExpression);
      if (!/\$\d/.test(place)) return `${inner(node.expression)}[${place}]`;
      this.holes = before;
      return this.hole(node);
    }
    if (ts.isCallExpression(node)) {
      const helper = depth < DEEPEST_INLINING ? this.helperOf(node) : undefined;
      const body = helper && returnedBy(helper);
      if (helper && body)
        return `(${this.write(body, this.passed(helper, node, substitution, root, depth), body, depth + 1)})`;
      const method = ts.isPropertyAccessExpression(node.expression) ? node.expression : undefined;
      // A copy is its original, and a sort is most likely the usual one.
      if (method?.name.text === 'slice' && node.arguments.length === 0)
        return inner(method.expression);
      if (method && /^(sort|toSorted)$/.test(method.name.text))
        return `sort(${inner(method.expression)})`;
      const sum = method?.name.text === 'reduce' ? sumIn(node) : undefined;
      if (method && sum) {
        const names = sum.step.parameters.slice(1, 3).map(nameOf).join(', ');
        const term = this.write(sum.term, withOwn(sum.step, substitution), root, depth);
        return `sum((${names})∈(${inner(method.expression)}). ${term})`;
      }
      const walk = entriesIn(node);
      if (method && walk) {
        const [table, key] = [`(${inner(walk.table)})`, `key_${node.end}`];
        const texts = [key, `${table}[${key}]`];
        const known = walk.parts.map((part, i) => [part, texts[i]] as const);
        const body = this.write(walk.body, new Map([...substitution, ...known]), root, depth);
        return `keys(${table}).${method.name.text}(${key} => ${body})`;
      }
      if (method && isConversion(node.arguments[0]))
        return `${inner(method)}(e_${node.end} => ${node.arguments[0].text}(e_${node.end}))`;
      if (node.expression.getText() === 'Array.from' && node.arguments.length === 1)
        return `(${inner(node.arguments[0])})`;
      return `${inner(node.expression)}(${node.arguments.map(inner).join(', ')})`;
    }
    const children = node.getChildren().filter((child) => !ts.isJSDoc(child));
    return children.length > 0 ? children.map(inner).join(' ') : node.getText();
  }

  private hasType(node: TS.Node, flags: TS.TypeFlags): boolean {
    return (this.checker.getTypeAtLocation(node).flags & flags) !== 0;
  }

  private part(whole: string, access: string, depth: number): string {
    const field = this.settings[Number(SETTINGS.exec(whole)?.[1])]?.properties
      .filter(ts.isPropertyAssignment)
      .find(({ name }) => `.${name.getText()}` === access);
    return field ? `(${this.write(field.initializer, new Map(), field, depth)})` : whole + access;
  }

  private name(
    node: TS.Identifier,
    substitution: Substitution,
    root: TS.Node,
    depth: number,
  ): string {
    const [declaration] = declarationsOf(node, this.checker);
    const known = declaration && substitution.get(declaration);
    if (known) return known;
    const isInside =
      declaration &&
      ts.isParameter(declaration) &&
      ts.findAncestor(declaration, (up) => up === root);
    if (
      !declaration ||
      isInside ||
      declaration.getSourceFile().isDeclarationFile ||
      implementationOf(declaration, this.checker)
    )
      return node.text;
    const whole = ts.isBindingElement(declaration) ? declaration.parent.parent : undefined;
    if (whole && ts.isVariableDeclaration(whole) && whole.initializer && depth < DEEPEST_INLINING) {
      const text = `(${this.write(whole.initializer, substitution, whole.initializer, depth + 1)})`;
      return this.part(text, accessTo(declaration as TS.BindingElement), depth);
    }
    const isConstant =
      ts.isVariableDeclaration(declaration) &&
      ts.getCombinedNodeFlags(declaration) & ts.NodeFlags.Const;
    const value = isConstant && depth < DEEPEST_INLINING ? declaration.initializer : undefined;
    // An empty array or a new object is there to be filled.
    const isBuilt =
      value &&
      ((ts.isNewExpression(value) && !isSetOfList(value)) ||
        (ts.isObjectLiteralExpression(value) && ts.findAncestor(value, ts.isFunctionLike)) ||
        value.getText() === '[]');
    return value && !isBuilt
      ? `(${this.write(value, substitution, value, depth + 1)})`
      : this.hole(node);
  }
}
