import type TS from 'typescript';
import { ts } from '../../frontend/program/compiler.js';
import { callOf, isChoice } from '../../frontend/program/syntax.js';
import { operandProbesIn } from './comparisons.js';
import { isFeatureTest } from './feature-tests.js';
import { withV8Power } from './powers.js';
import { BITS_PER_WORD, type Counters, PROBE_WORDS, SHARED_PARAMETER } from './protocol.js';
import { sharesAssignedParameter } from './shared-parameters.js';

const { SyntaxKind: Kind } = ts;

const STEP = '--__meter[0]<0&&__probe.stop()';
/** It is read straight after it is set, so one serves for all sums. */
const PARTIAL = '__probe.partial';
const LONG_SUM = 200;
const SUMS = [Kind.PlusToken, Kind.MinusToken, Kind.PlusEqualsToken, Kind.MinusEqualsToken];
const PRODUCTS = [Kind.AsteriskToken, Kind.AsteriskEqualsToken];
const LINKS = [Kind.PlusToken, Kind.MinusToken, Kind.AsteriskToken];
const POWERS = [Kind.AsteriskAsteriskToken, Kind.AsteriskAsteriskEqualsToken];

/** Probes share bits once there are more of them than bits. */
function placeOf(probe: number): [word: number, bit: number] {
  return [2 + (Math.floor(probe / BITS_PER_WORD) % PROBE_WORDS), 1 << (probe % BITS_PER_WORD)];
}

export function wasHit(probe: number, meter: Counters): boolean {
  const [word, bit] = placeOf(probe);
  return (meter[word] & bit) !== 0;
}

export function probesHit(meter: Counters): number[] {
  const probes = Array(BITS_PER_WORD * Math.max(0, meter.length - 2)).keys();
  return [...probes].filter((probe) => wasHit(probe, meter));
}

/**
 * The script with probes, which count its steps, mark the branches that it takes and notice numbers
 * that lose their precision. `number` gives a branch its probe, if it is to have one.
 */
export function withProbes(
  file: TS.SourceFile,
  number: (branch: TS.Node) => number | undefined,
  watchesNumbers = true,
): string {
  // Comparisons are traced in the scripts whose branches have probes.
  let operands: ReadonlyMap<TS.Node, string> | undefined;
  const probesOf = (node: TS.Node): string => {
    const role = roleOf(node);
    const probe = role && number(node);
    if (probe !== undefined) operands ??= operandProbesIn(file);
    const [word, bit] = probe === undefined ? [] : placeOf(probe);
    const mark = word === undefined ? [] : [`__meter[${word}]|=${bit}`];
    return [...mark, ...(role === 'step' ? [STEP] : [])].join(',');
  };
  const print = (node: TS.Node, inherited = ''): string => {
    // In a chain of tests, an arm's probes go before its own test, so that they do not nest it deeper.
    const test = chainedTestOf(node);
    const [probes, passed] = test ? ['', probesOf(node)] : [inherited || probesOf(node), ''];
    let [text, at] = ['', node === file ? 0 : node.getStart(file)];
    const copyTo = (end: number): void => {
      text += file.text.slice(at, Math.max(at, end));
      at = Math.max(at, end);
    };
    let earlier = '';
    const opening = openingOf(node, probes);
    const open = (): void => {
      if (!opening || at > opening.at) return;
      copyTo(opening.at);
      text += opening.text;
      opening.at = -1;
    };
    ts.forEachChild(node, (child) => {
      if (opening && child.pos >= opening.at) open();
      copyTo(child.getStart(file));
      const part = print(child, child === test ? passed : '');
      if (isPartialSum(child)) earlier = `${part},`;
      text += isPartialSum(child) ? PARTIAL : part;
      at = child.end;
    });
    open();
    copyTo(node.end);
    text = watched(node, withV8Power(node, text), watchesNumbers);
    if (isPartialSum(node)) return `${earlier}${PARTIAL}=${text}`;
    if (earlier) text = `(${earlier}${text})`;
    if (operands?.has(node)) text = `${operands.get(node)}${text})`;
    const otherwise = ts.isIfStatement(node) && !node.elseStatement && probesOf(node.getChildAt(0));
    if (otherwise) text += `else{${otherwise}}`;
    if (!probes || opening) return text;
    return ts.isExpression(node) ? `(${probes},${text})` : `{${probes};${text}}`;
  };
  return print(file).replace(/^#!.*/, '');
}

/** The keyword of an `if` stands for the `else` that it lacks. */
export function isImplicitElse(branch: TS.Node): boolean {
  return branch.kind === Kind.IfKeyword;
}

/** Every endless run passes a `step` again and again. */
function roleOf(node: TS.Node): 'step' | 'branch' | undefined {
  const { parent } = node;
  if (!parent) return undefined;
  if (ts.isFunctionLike(parent))
    return 'body' in parent && parent.body === node ? 'step' : undefined;
  if (ts.isIterationStatement(parent, false)) return parent.statement === node ? 'step' : undefined;
  const isBranch =
    (ts.isIfStatement(parent) && parent.expression !== node) ||
    (ts.isConditionalExpression(parent) &&
      [parent.whenTrue, parent.whenFalse].some((n) => n === node)) ||
    (isChoice(parent) && parent.right === node) ||
    (ts.isCatchClause(parent) && parent.block === node) ||
    ts.isCaseOrDefaultClause(node);
  return isBranch ? 'branch' : undefined;
}

/** The start of a long sum or product. Each is worked out in turn, as probes around them would nest too deeply. */
function isPartialSum(node: TS.Node): boolean {
  const isLink = (one?: TS.Node): one is TS.BinaryExpression =>
    one !== undefined && ts.isBinaryExpression(one) && LINKS.includes(one.operatorToken.kind);
  const { parent } = node;
  return isLink(node) && isLink(parent) && parent.left === node && node.end - node.pos > LONG_SUM;
}

/** The test of an `else if`, or of a conditional that is the last arm of another. */
function chainedTestOf(node: TS.Node): TS.Node | undefined {
  const { parent } = node;
  if (ts.isIfStatement(node))
    return ts.isIfStatement(parent) && parent.elseStatement === node ? node.expression : undefined;
  const isArm = parent && ts.isConditionalExpression(parent) && parent.whenFalse === node;
  return isArm && ts.isConditionalExpression(node) ? node.condition : undefined;
}

/** What goes before the first statement of a block or a case, but after its directives. */
function openingOf(node: TS.Node, probes: string): { at: number; text: string } | undefined {
  if (!ts.isBlock(node) && !ts.isCaseOrDefaultClause(node)) return undefined;
  let at = node.statements.pos;
  for (const statement of node.statements) {
    if (!ts.isExpressionStatement(statement) || !ts.isStringLiteral(statement.expression)) break;
    at = statement.end;
  }
  if (!ts.isCatchClause(node.parent)) return { at, text: probes && `;${probes};` };
  const name = node.parent.variableDeclaration?.name;
  const error = name ? (ts.isIdentifier(name) ? name.text : '0') : '__error';
  return { at, text: `;${probes};__probe.caught(${error});` };
}

/** The node's text, inside the probe that looks at its value. */
function watched(node: TS.Node, text: string, watchesNumbers: boolean): string {
  if (ts.isCatchClause(node) && !node.variableDeclaration) {
    return text.replace('catch', 'catch(__error)');
  }
  if (ts.isMetaProperty(node) && node.keywordToken === Kind.ImportKeyword) {
    return '__probe.meta';
  }
  if (ts.isContinueStatement(node) && node.label) return `continue ${lastLabelOf(node.label)};`;
  if (sharesAssignedParameter(node)) return `__probe.refuse(${JSON.stringify(SHARED_PARAMETER)})`;
  // QuickJS hides a function's body from its parameters only if it sees a default among them.
  const isComputed =
    ts.isBindingElement(node) && node.propertyName?.kind === Kind.ComputedPropertyName;
  if (isComputed && !node.initializer) return `${text}=void 0`;
  if (isFeatureTest(node)) return ` __probe.peek(()=>${text})`;
  // Inside a `with`, which stands around a module with lost names, QuickJS cannot compile `name?.()`.
  if (ts.isIdentifier(node) && callOf(node)?.questionDotToken) return ` __probe.same(${text})`;
  if (ts.isShorthandPropertyAssignment(node) && text === 'length' && isArrayLike(node.parent)) {
    return 'length:__probe.length(length)';
  }
  const probe = watchesNumbers && arithmeticIn(node);
  const checked = probe ? ` __probe.${probe}(${text})` : text;
  return isLength(node) ? ` __probe.length(${checked})` : checked;
}

/** Of a loop's labels, as in `x: y: for`, QuickJS lets `continue` name only the last. */
function lastLabelOf(label: TS.Identifier): string {
  let last = ts.findAncestor(
    label,
    (up): up is TS.LabeledStatement => ts.isLabeledStatement(up) && up.label.text === label.text,
  );
  while (last && ts.isLabeledStatement(last.statement)) last = last.statement;
  return (last?.label ?? label).text;
}

function arithmeticIn(node: TS.Node): 'number' | 'power' | undefined {
  if (ts.isCallExpression(node)) {
    const callee = node.expression;
    const isMath = ts.isPropertyAccessExpression(callee) && callee.name.text === 'pow';
    if (isMath) return 'power';
    const isParse = ts.isIdentifier(callee) && /^(Number|parseInt)$/.test(callee.text);
    return isParse ? 'number' : undefined;
  }
  if (!ts.isBinaryExpression(node)) return undefined;
  const { kind } = node.operatorToken;
  if (POWERS.includes(kind)) return 'power';
  if (PRODUCTS.includes(kind)) return 'number';
  // Counters are most of the sums, and no input is near enough to the edge for one to cross it.
  const isHarmless = (side: TS.Node): boolean =>
    ts.isStringLiteralLike(side) || (ts.isNumericLiteral(side) && Number(side.text) < 1000);
  return SUMS.includes(kind) && !isHarmless(node.left) && !isHarmless(node.right)
    ? 'number'
    : undefined;
}

/** Whether native code will make an array or a string of this length. */
function isLength(node: TS.Node): boolean {
  const { parent } = node;
  if (!parent || ts.isSpreadElement(node)) return false;
  if (ts.isPropertyAssignment(parent)) {
    const { initializer, name } = parent;
    return initializer === node && name.getText() === 'length' && isArrayLike(parent.parent);
  }
  if (ts.isBinaryExpression(parent) && parent.operatorToken.kind === Kind.EqualsToken) {
    const { left, right } = parent;
    const isCut = ts.isPropertyAccessExpression(left) && left.name.text === 'length';
    return isCut && right === node;
  }
  if (!ts.isCallExpression(parent) && !ts.isNewExpression(parent)) return false;
  if (parent.arguments?.[0] !== node) return false;
  const callee = parent.expression;
  if (ts.isPropertyAccessExpression(callee))
    return /^(repeat|pad(Start|End))$/.test(callee.name.text);
  const isArray =
    ts.isIdentifier(callee) && /^((Big)?(Uint|Int|Float)\d+)?Array$/.test(callee.text);
  return isArray && parent.arguments.length === 1;
}

function isArrayLike({ parent }: TS.ObjectLiteralExpression): boolean {
  return ts.isCallExpression(parent) && parent.expression.getText().endsWith('Array.from');
}
