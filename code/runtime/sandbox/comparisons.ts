// The places where code holds one value against another, which a traced call reports to the fuzzer.
import type TS from 'typescript';
import { hashText } from '../../../search/random.js';
import { ts } from '../../frontend/program/compiler.js';
import { isWritten, nodesIn, operatorOf, unwrapped } from '../../frontend/program/syntax.js';
import { formatReadBy } from '../values/formats.js';
import type { Relation } from './protocol.js';

const METHODS: readonly (readonly [RegExp, Relation])[] = [
  [/^startsWith$/, 'prefix'],
  [/^endsWith$/, 'suffix'],
  [/^(includes|indexOf|lastIndexOf|has|get|getAll|hasOwnProperty)$/, 'member'],
  [/^(split|replace|replaceAll|match|matchAll|search|test|exec)$/, 'member'],
];
const ARITHMETIC = /^([-*/%<>]|[-<>]=|>>>?|<<)$/;
const NO_OPERAND = /^(undefined|null|true|false|void 0|typeof\b.*|super)$/s;

/** The probe's text before an operand. The operand and a parenthesis follow it. */
export function operandProbesIn(file: TS.SourceFile): Map<TS.Node, string> {
  const nodes = nodesIn(file);
  const namesWhere = (test: (parent: TS.Node) => boolean): Set<string> =>
    new Set(nodes.flatMap((node) => (ts.isIdentifier(node) && test(node.parent) ? node.text : [])));
  // Loops compare and index with these at every turn, and no input holds them.
  const counters = namesWhere(isIncrement);
  const numbers = namesWhere((up) => isIncrement(up) || ARITHMETIC.test(operatorOf(up)));
  const isAmong = (names: Set<string>, node: TS.Node) =>
    ts.isIdentifier(node) && names.has(node.text);
  const probes = new Map<TS.Node, string>();

  function trace(relation: Relation, left: TS.Node | undefined, rights: readonly TS.Node[]): void {
    const operands = left ? [left, ...rights] : rights;
    if (rights.length === 0 || !operands.every(canWrap)) return;
    const site = hashText(rights[0].getText(file), rights[0].pos) >>> 12;
    if (left) probes.set(left, ` __probe.left(${site},`);
    for (const right of rights) probes.set(right, ` __probe.right(${site},"${relation}",`);
  }

  function canWrap(node: TS.Node): boolean {
    // Parentheses would end the chain, or take the arguments of `new`.
    const isChained = ts.isOptionalChain(node) && ts.isOptionalChain(node.parent);
    const isCallee = ({ parent, pos }: TS.Node) =>
      ts.isNewExpression(parent) && parent.expression.pos === pos;
    const outermost = ts.findAncestor(node, (up) => up.parent?.pos !== node.pos) as TS.Node;
    return !(
      isChained ||
      isCallee(outermost) ||
      ts.isSpreadElement(node) ||
      ts.isPrivateIdentifier(node) ||
      operatorOf(node) === ',' ||
      (node.end - node.pos < 80 && NO_OPERAND.test(node.getText(file)))
    );
  }

  for (const node of nodes) {
    if (ts.isBinaryExpression(node)) {
      const { left, right } = node;
      const operator = operatorOf(node);
      if (isAmong(counters, left) || isAmong(counters, right)) continue;
      if (/^[=!]==?$/.test(operator)) trace('equal', left, [right]);
      else if (/^[<>]=?$/.test(operator)) trace('order', left, [right]);
      else if (operator === 'in') trace('in', left, [right]);
    } else if (ts.isSwitchStatement(node)) {
      const cases = node.caseBlock.clauses.filter(ts.isCaseClause).map((one) => one.expression);
      trace('equal', node.expression, cases);
    } else if (ts.isElementAccessExpression(node)) {
      const key = unwrapped(node.argumentExpression);
      const isIndex =
        isAmong(numbers, key) ||
        ts.isNumericLiteral(key) ||
        ts.isBinaryExpression(key) ||
        isIncrement(key);
      if (!isIndex && !isWritten(node)) trace('key', node.expression, [node.argumentExpression]);
    } else if (ts.isCallExpression(node) || ts.isNewExpression(node)) {
      const [callee, args = []] = [node.expression, node.arguments?.slice(0, 2)];
      const isMethod = ts.isPropertyAccessExpression(callee);
      const name = isMethod || ts.isIdentifier(callee) ? callee.getText(file) : '';
      const method = isMethod && METHODS.find(([names]) => names.test(callee.name.text));
      const format = formatReadBy(name);
      if (format) trace(`format ${format}`, undefined, args.slice(0, 1));
      else if (/^Object\.(hasOwn|prototype\.hasOwnProperty\.call)$/.test(name))
        trace('key', args[0], args.slice(1));
      else if (method) trace(method[1], callee.expression, args.slice(0, 1));
    }
  }
  return probes;
}

function isIncrement(node: TS.Node): boolean {
  const isUnary = ts.isPrefixUnaryExpression(node) || ts.isPostfixUnaryExpression(node);
  return isUnary && /^(\+\+|--)$/.test(ts.tokenToString(node.operator) ?? '');
}
