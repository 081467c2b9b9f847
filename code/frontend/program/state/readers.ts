// The uses of plain data that neither change it nor hand it, or an object in it, to other code.
// A use that is not listed here counts as a change.
import type TS from 'typescript';
import { ts } from '../compiler.js';
import {
  callOf,
  functionAround,
  hasModifier,
  isAccess,
  isChoice,
  isWritten,
  keyOf,
  nodesIn,
  operatorOf,
  unwrapped,
  wrapped,
} from '../syntax.js';
import type { NameIndex } from './bindings.js';
import type { Modules } from './modules.js';

const { SyntaxKind: Kind } = ts;

/** Where a value holds further objects. A primitive has no layout. */
export interface Layout {
  /** Of what it has under the key, or under any. */
  part(key?: string): Layout | undefined;
  /** The methods that may be called on it, if not those of arrays and collections. */
  readonly methods?: RegExp;
  /** Whether it is a regular expression, which the methods of strings take as an argument. */
  readonly isPattern?: boolean;
}

export const FLAT: Layout = { part: () => undefined };
export const DEEP: Layout = { part: () => DEEP };

/** What a built-in gives back of its object: nothing, a part, a list of parts, or lists of those. */
type Yield = 'nothing' | 'part' | 'list' | 'lists';

function table(rows: Record<Yield, string>): Map<string | undefined, Yield> {
  const entries = Object.entries(rows) as [Yield, string][];
  return new Map(entries.flatMap(([kind, names]) => names.split(/\s+/).map((one) => [one, kind])));
}

const METHODS = table({
  nothing: `includes indexOf lastIndexOf has join toString hasOwnProperty some every forEach map
    flatMap findIndex findLastIndex reduce reduceRight`,
  part: 'at get find findLast',
  list: 'slice filter concat keys values toSorted toReversed',
  lists: 'entries flat',
});
const TAKES_CALLBACK = /^(some|every|forEach|map|flatMap|filter|find.*|reduce.*|toSorted)$/;

/** Of one argument. */
const FUNCTIONS = table({
  nothing: 'Object.keys Array.isArray JSON.stringify String Number Boolean structuredClone',
  part: 'Object.freeze',
  list: 'Array.from Object.values Set',
  lists: 'Object.entries Object.fromEntries Map',
});
/** Of any number of arguments. */
const ONLY_READS = /^(Math\.\w+|console\.log|Object\.(hasOwn|prototype\.hasOwnProperty\.call))$/;
const TAKES_PATTERN = /^(replace(All)?|match(All)?|search|split)$/;

/** The nodes that only look at their operands. */
const INSPECTIONS = new Set([
  Kind.ExpressionStatement,
  Kind.IfStatement,
  Kind.WhileStatement,
  Kind.DoStatement,
  Kind.ForStatement,
  Kind.ForInStatement,
  Kind.SwitchStatement,
  Kind.CaseClause,
  Kind.PrefixUnaryExpression,
  Kind.PostfixUnaryExpression,
  Kind.TypeOfExpression,
  Kind.ComputedPropertyName,
]);
const OPERATORS = /^([-+*/%&|^]=?|(\*\*|<<|>>>?)=?|[<>]=?|[=!]==?|in)$/;

/** A recursion can give a parameter ever new ones. */
const MOST_LAYOUTS = 8;

/** Follows one value through the uses that are allowed, and collects the others. */
export class Readers {
  readonly changes: TS.Node[] = [];
  /** The places that pass a regular expression to what should be a string. */
  readonly loans: TS.Node[] = [];
  /** The files that export it, or a function that returns it. */
  readonly exporters = new Set<TS.SourceFile>();
  private readonly followed = new Map<TS.Node, Set<Layout>>();

  constructor(
    private readonly bindings: NameIndex,
    private readonly modules: Modules,
  ) {}

  /** Follows what a variable, a parameter or an export is given. */
  declaration(node: TS.Node, layout: Layout | undefined): void {
    const { name } = node as Partial<TS.VariableDeclaration>;
    if (name && (ts.isObjectBindingPattern(name) || ts.isArrayBindingPattern(name)))
      for (const element of [...name.elements].filter(ts.isBindingElement)) {
        const key = ts.isObjectBindingPattern(name) && keyOf(element.propertyName ?? element.name);
        const part = layout?.part(key || undefined);
        this.declaration(
          element,
          element.dotDotDotToken ? layout && yielded('lists', layout) : part,
        );
      }
    else this.eachUse(node, layout, (use) => this.value(use, layout));
  }

  /** Follows the value of an expression. */
  value(expression: TS.Node, layout: Layout | undefined): void {
    if (layout && !this.isAllowed(wrapped(expression), layout)) this.changes.push(expression);
  }

  private eachUse(node: TS.Node, layout: Layout | undefined, visit: (use: TS.Node) => void): void {
    const layouts = this.followed.get(node) ?? new Set();
    if (!layout || layouts.has(layout)) return;
    this.followed.set(node, layouts.add(layout));
    if (layouts.size > MOST_LAYOUTS) return void this.changes.push(node);
    const { uses, isExported } = this.modules.usesOf(node);
    if (isExported) this.exporters.add(node.getSourceFile());
    for (const use of uses) visit(use);
  }

  private isAllowed(node: TS.Node, layout: Layout): boolean {
    const { parent } = node;
    if (isAccess(parent)) return parent.expression !== node || this.member(parent, layout);
    if (ts.isCallExpression(parent) || ts.isNewExpression(parent))
      return parent.expression !== node && this.argument(parent, node, layout);
    if (ts.isSpreadElement(parent) || ts.isSpreadAssignment(parent)) {
      const list = parent.parent;
      if (!layout.part()) return true;
      if (!ts.isArrayLiteralExpression(list)) return false;
      this.value(list, yielded('list', layout));
    } else if (ts.isReturnStatement(parent) || ts.isArrowFunction(parent)) {
      return this.returned(functionAround(node) as TS.FunctionLikeDeclaration, layout);
    } else if (ts.isForOfStatement(parent)) {
      const { initializer, awaitModifier } = parent;
      if (awaitModifier || !ts.isVariableDeclarationList(initializer)) return !layout.part();
      this.declaration(initializer.declarations[0], layout.part());
    } else if (ts.isVariableDeclaration(parent) || ts.isParameter(parent)) {
      const isProperty: boolean = ts.isParameterPropertyDeclaration(parent, parent.parent);
      if (isProperty || ts.findAncestor(parent, ts.isModuleBlock)) return false;
      this.declaration(parent, layout);
    } else if (isChoice(parent) || ts.isConditionalExpression(parent)) {
      if ((parent as TS.ConditionalExpression).condition !== node) this.value(parent, layout);
    } else if (ts.isBinaryExpression(parent)) {
      return operatorOf(parent) === '=' ? parent.left === node : OPERATORS.test(operatorOf(parent));
    } else if (ts.isTemplateSpan(parent))
      return !ts.isTaggedTemplateExpression(parent.parent.parent);
    else return INSPECTIONS.has(parent.kind);
    return true;
  }

  private member(access: TS.Node, layout: Layout): boolean {
    const [key, call, { parent }] = [keyOf(access), callOf(access), wrapped(access)];
    // Tags, decorators and `f<T>` call a method too.
    const isCalledOddly =
      ts.isTaggedTemplateExpression(parent) ||
      ts.isDecorator(parent) ||
      ts.isExpressionWithTypeArguments(parent);
    if (isWritten(access) || isCalledOddly) return false;
    if (!call) this.value(access, layout.part(key));
    if (!call || layout.methods) return !call || !!layout.methods?.test(key ?? '');
    const kind = METHODS.get(key);
    if (!kind || !key) return false;
    const isFold = key.startsWith('reduce');
    // Without a start, a fold may give the only element.
    const mayGivePart = isFold && (call.arguments.length < 2 || hasSpread(call));
    this.value(call, yielded(mayGivePart ? 'part' : kind, layout));
    const [callback] = call.arguments;
    if (!TAKES_CALLBACK.test(key) || !callback) return true;
    if (/^(Number|String|Boolean)$/.test(this.bindings.globalName(callback) ?? '')) return true;
    const part = layout.part();
    return this.passed(callback, [
      ...(mayGivePart ? [part] : isFold ? [undefined] : []),
      part,
      part,
      layout,
    ]);
  }

  private argument(call: TS.CallExpression | TS.NewExpression, node: TS.Node, layout: Layout) {
    const args: readonly TS.Node[] = call.arguments ?? [];
    const callee = unwrapped(call.expression);
    const name = this.bindings.globalName(callee) ?? '';
    const kind = args.length === 1 && FUNCTIONS.get(name);
    if (kind) this.value(call, name === 'Object.freeze' ? layout : yielded(kind, layout));
    if (kind || ONLY_READS.test(name)) return true;
    if (layout.isPattern && isAccess(callee) && TAKES_PATTERN.test(keyOf(callee) ?? ''))
      return this.loans.push(node) > 0;
    const given = args.map((arg) => (arg === node ? layout : undefined));
    return !hasSpread(call) && this.passed(callee, given);
  }

  /** To a function whose text is known. */
  private passed(callee: TS.Expression, given: readonly (Layout | undefined)[]): boolean {
    const code = this.bindings.functionAt(callee);
    const isOpaque = (node: TS.Node): boolean =>
      ts.isIdentifier(node)
        ? /^(arguments|this)$/.test(node.text)
        : ts.isParameter(node) && node.parent === code && node.dotDotDotToken !== undefined;
    if (!code || nodesIn(code).some(isOpaque)) return false;
    for (const [i, parameter] of code.parameters.entries()) this.declaration(parameter, given[i]);
    return true;
  }

  /** From a function that is only ever called by its name. */
  private returned(code: TS.FunctionLikeDeclaration | undefined, layout: Layout): boolean {
    const declaration = code && declarationOfFunction(code);
    if (!declaration || code.asteriskToken || hasModifier(code, ts.ModifierFlags.Async))
      return false;
    this.eachUse(declaration, layout, (use) => {
      const call = callOf(use);
      if (call) this.value(call, layout);
      else this.changes.push(use);
    });
    return true;
  }
}

/** The one declaration through which code can name a function. */
export function declarationOfFunction(code: TS.Node): TS.Node | undefined {
  if (ts.findAncestor(code, ts.isModuleBlock)) return undefined;
  // Outside strict mode, a function in a block has a second variable.
  if (ts.isFunctionDeclaration(code))
    return ts.isSourceFile(code.parent) || ts.isFunctionLike(code.parent.parent) ? code : undefined;
  const { parent } = wrapped(code);
  const isNameless = ts.isArrowFunction(code) || (ts.isFunctionExpression(code) && !code.name);
  return isNameless && ts.isVariableDeclaration(parent) ? parent : undefined;
}

function yielded(kind: Yield, layout: Layout): Layout | undefined {
  const part = layout.part();
  if (!part || kind === 'nothing') return undefined;
  if (kind === 'lists' || part === layout) return part === layout ? layout : DEEP;
  return kind === 'part' ? part : { part: (key) => (key === 'length' ? undefined : part) };
}

function hasSpread(call: TS.CallExpression | TS.NewExpression): boolean {
  return call.arguments?.some(ts.isSpreadElement) ?? false;
}
