import type TS from 'typescript';
import { ts } from '../../frontend/program/compiler.js';
import { callOf, isLookedUp, nodesIn, operatorOf } from '../../frontend/program/syntax.js';
import { FORMATS, type Format, formatReadBy, formatsNamedIn } from '../values/formats.js';
import { RegexSampler } from './regex-sampler.js';

/** What the code itself mentions, and so may treat specially. */
export interface Literals {
  /** Each twice, and its neighbours once. */
  readonly numbers: readonly number[];
  /** What they give when they are combined, such as the solution of `10 * x === 12370`. */
  readonly derived: readonly number[];
  readonly words: readonly string[];
  readonly characters: readonly string[];
  readonly patterns: readonly RegexSampler[];
  /** The words that it cuts texts at, or looks for in them. */
  readonly separators: readonly string[];
  /** The properties that it reads, such as `role` or `user.role`. */
  readonly keys: readonly string[];
  /** Those that its built-ins parse, and that its names and words suggest. */
  readonly formats: readonly Format[];
}

const MOST_OF_A_KIND = 120;
const LONGEST_WORD = 70;
const MOST_FORMATS = 5;
const SEPARATOR = /^[^\p{L}\p{N}]{1,3}$/u;
const PARSING = /^(Number|(Number\.)?parse(Int|Float))$/;
/** What such a call looks for, as if the code had written it out. */
const NUMERAL = '/-?\\d+(\\.\\d+)?/';

export function literalsIn(code: readonly TS.Node[]): Literals {
  const [numbers, words, patterns] = [new Set<number>(), new Set<string>(), new Set<string>()];
  const nodes = code.flatMap(nodesIn);
  for (const node of nodes) {
    const number = constantIn(node);
    const isText = ts.isStringLiteralLike(node) || ts.isTemplateLiteralToken(node);
    const isKey = ts.isIdentifier(node) && isKeyOfTable(node);
    if (number !== undefined && !isMessage(node)) numbers.add(number);
    else if (ts.isRegularExpressionLiteral(node)) patterns.add(node.text);
    else if (parsesNumber(node)) patterns.add(NUMERAL);
    else if ((isText || isKey) && node.text.length <= LONGEST_WORD && !isMessage(node)) {
      if (node.text !== '') words.add(node.text);
    }
  }
  const some = <T>(all: Iterable<T>): T[] => [...new Set(all)].slice(0, MOST_OF_A_KIND);
  const plain = some(numbers).filter((n) => Math.abs(n) <= 2 ** 52);
  const marked = plain.filter((n) => Math.abs(n) > 1).slice(0, 8);
  const read = some(patterns).flatMap((text) => RegexSampler.read(text) ?? []);
  const codes = plain.filter((n) => Number.isInteger(n) && n >= 32 && n < 127);
  return {
    numbers: [...plain, ...some(plain.flatMap((n) => [n, n - 1, n + 1]))],
    derived: marked.flatMap((a) => marked.flatMap((b) => [a + b, a - b, a * b, a / b, a * b + b])),
    words: some(words),
    characters: some([
      ...some(words).flatMap((word) => [...word]),
      ...read.flatMap(({ characters }) => characters),
      ...codes.flatMap((code) => [code, code - 1, code + 1].map((n) => String.fromCharCode(n))),
    ]),
    patterns: read,
    separators: some(
      nodes
        .filter(ts.isStringLiteralLike)
        .filter(isSeparator)
        .map(({ text }) => text),
    ),
    keys: some(nodes.flatMap(keysReadIn)),
    formats: some(nodes.flatMap(formatsSuggestedBy)).slice(0, MOST_FORMATS),
  };
}

function parsesNumber(node: TS.Node): boolean {
  if (ts.isPrefixUnaryExpression(node)) return node.operator === ts.SyntaxKind.PlusToken;
  return ts.isCallExpression(node) && PARSING.test(node.expression.getText());
}

function isSeparator({ text, parent }: TS.StringLiteralLike): boolean {
  if (!SEPARATOR.test(text)) return false;
  if (!ts.isCallExpression(parent)) return /^[=!]==?$/.test(operatorOf(parent));
  return /\.(split|indexOf|lastIndexOf|includes)$/.test(parent.expression.getText());
}

function keysReadIn(node: TS.Node): string[] {
  if (ts.isBindingElement(node)) return [(node.propertyName ?? node.name).getText()];
  const isRead = ts.isPropertyAccessExpression(node) && !callOf(node);
  if (!isRead || node.name.text === 'length') return [];
  const { expression: owner, name } = node;
  return [ts.isPropertyAccessExpression(owner) ? `${owner.name.text}.${name.text}` : name.text];
}

function formatsSuggestedBy(node: TS.Node): Format[] {
  if (ts.isCallExpression(node) || ts.isNewExpression(node)) {
    const name = node.arguments?.length ? formatReadBy(node.expression.getText()) : undefined;
    return name ? [FORMATS[name]] : [];
  }
  const isName =
    ts.isIdentifier(node) && !isLookedUp(node) && !ts.isPropertyAccessExpression(node.parent);
  return isName || (ts.isStringLiteralLike(node) && !isMessage(node))
    ? formatsNamedIn(node.text)
    : [];
}

const FOLDS = new Map<TS.SyntaxKind, (a: number, b: number) => number>([
  [ts.SyntaxKind.PlusToken, (a, b) => a + b],
  [ts.SyntaxKind.MinusToken, (a, b) => a - b],
  [ts.SyntaxKind.AsteriskToken, (a, b) => a * b],
  [ts.SyntaxKind.SlashToken, (a, b) => a / b],
  [ts.SyntaxKind.AsteriskAsteriskToken, (a, b) => a ** b],
  [ts.SyntaxKind.LessThanLessThanToken, (a, b) => a << b],
]);

/** The value of a number that is written out, as in `-1` or `60 * 60`. */
export function constantIn(node: TS.Node): number | undefined {
  if (ts.isNumericLiteral(node)) return Number(node.text);
  if (ts.isBigIntLiteral(node)) return Number(node.text.slice(0, -1));
  if (ts.isParenthesizedExpression(node)) return constantIn(node.expression);
  if (ts.isPrefixUnaryExpression(node) && node.operator === ts.SyntaxKind.MinusToken) {
    const operand = constantIn(node.operand);
    return operand && -operand;
  }
  if (!ts.isBinaryExpression(node)) return undefined;
  const fold = FOLDS.get(node.operatorToken.kind);
  const right = fold && constantIn(node.right);
  const left = right === undefined ? undefined : constantIn(node.left);
  return left === undefined || right === undefined ? undefined : fold?.(left, right);
}

function isKeyOfTable(node: TS.Node): boolean {
  const { parent } = node;
  if (!ts.isPropertyAssignment(parent) || parent.name !== node) return false;
  return ts.isLiteralExpression(parent.initializer);
}

function isMessage(node: TS.Node): boolean {
  const isAside = (up: TS.Node): boolean =>
    ts.isThrowStatement(up) ||
    ts.isTypeNode(up) ||
    (ts.isBinaryExpression(up) && ts.isTypeOfExpression(up.left)) ||
    (ts.isCallExpression(up) && /^(console\.\w+|require)$/.test(up.expression.getText()));
  return ts.findAncestor(node, isAside) !== undefined;
}
