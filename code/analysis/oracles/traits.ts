import type TS from 'typescript';
import { ts } from '../../frontend/program/compiler.js';
import type { Subject } from '../../frontend/program/functions.js';
import type { Project } from '../../frontend/program/project.js';
import { codeOf } from '../../frontend/program/reach.js';
import { nodesIn } from '../../frontend/program/syntax.js';
import type { CodeTraits } from '../../infer/oracle.js';
import type { CodeCoverage } from '../../runtime/fuzzer/coverage.js';

/** Helpers have branches that this function has no use for, so only a small share is telling. */
const SPARSE_SHARE = 0.5;
const PARTIAL_SHARE = 0.75;
const FOLDS = ['reduce', 'reduceRight', 'forEach'];

export function traitsOf(project: Project, subject: Subject, coverage: CodeCoverage): CodeTraits {
  const nodes = codeOf(project, subject).flatMap(nodesIn);
  const names = new Set(nodes.filter(ts.isIdentifier).map(({ text }) => text));
  const iterates =
    nodes.some((node) => ts.isIterationStatement(node, false) || isRecursiveCall(node)) ||
    FOLDS.some((name) => names.has(name));
  return {
    names,
    factors: new Set(nodes.flatMap(factorsIn)),
    iterates,
    reach: reachOf(project, subject, coverage),
  };
}

function factorsIn(node: TS.Node): number[] {
  if (!ts.isBinaryExpression(node)) return [];
  const operator = node.operatorToken.getText();
  const literals = [node.left, node.right]
    .filter(ts.isNumericLiteral)
    .map(({ text }) => Number(text));
  if (/^(<<|>>>?)=?$/.test(operator)) return literals.map((bits) => 2 ** bits);
  return /^[*/]=?$/.test(operator) ? literals : [];
}

function isRecursiveCall(node: TS.Node): boolean {
  if (!ts.isCallExpression(node) || !ts.isIdentifier(node.expression)) return false;
  const { text } = node.expression;
  const declares = (up: TS.Node) =>
    (ts.isFunctionLike(up) || ts.isVariableDeclaration(up)) && up.name?.getText() === text;
  return ts.findAncestor(node, declares) !== undefined;
}

function reachOf(
  project: Project,
  { implementation, declaration }: Subject,
  { branches, reached, unreached }: CodeCoverage,
): CodeTraits['reach'] {
  if (reached < SPARSE_SHARE * branches) return 'sparse';
  const own = implementation ?? declaration;
  const [from, to] = [own.getStart(), own.end].map((at) =>
    project.placeAt(own.getSourceFile(), at),
  );
  // A call that throws refutes no property of the result.
  const isMissed = unreached.some(
    ({ file, line, column, lineText = '' }) =>
      file === from.file &&
      from.line <= line &&
      line <= to.line &&
      !lineText.startsWith('throw', column - 1),
  );
  return isMissed || reached < PARTIAL_SHARE * branches ? 'partial' : 'full';
}
