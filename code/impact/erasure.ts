// Type erasure: what is left of code once comments, layout and types are gone.
import { createHash } from 'node:crypto';
import type TS from 'typescript';
import { memoized } from '../../language/collections.js';
import { ts } from '../frontend/program/compiler.js';
import { hasModifier, unwrapped } from '../frontend/program/syntax.js';

const { SyntaxKind: Kind, NodeFlags, ModifierFlags } = ts;

/** Any other field of a node counts, so one that nobody thought of costs a search and no more. */
const IGNORED = new Set(
  `pos end parent id original emitNode jsDoc transformFlags modifierFlagsCache multiLine singleQuote
   numericLiteralFlags hasExtendedUnicodeEscape type typeParameters typeArguments exclamationToken
   questionToken`.split(/\s+/),
);
const MEANINGFUL_FLAGS = NodeFlags.BlockScoped | NodeFlags.OptionalChain;
const TYPE_MODIFIERS = [
  Kind.PublicKeyword,
  Kind.ProtectedKeyword,
  Kind.PrivateKeyword,
  Kind.ReadonlyKeyword,
  Kind.OverrideKeyword,
  Kind.AbstractKeyword,
];

/** Two nodes with the same digest compile to the same code. The file must not have been bound. */
export const digestOf = memoized((node: TS.Node): string =>
  createHash('sha256').update(JSON.stringify(node, erase)).digest('base64'),
);

/** Whether the compiler writes nothing for it. It does write out the values of an ambient enum. */
export function isErased(node: TS.Node): boolean {
  if (ts.isImportDeclaration(node)) return node.importClause?.isTypeOnly === true;
  if (ts.isExportDeclaration(node) || ts.isImportOrExportSpecifier(node)) return node.isTypeOnly;
  if (ts.isHeritageClause(node)) return node.token === Kind.ImplementsKeyword;
  if (ts.isParameter(node)) return ts.isIdentifier(node.name) && node.name.text === 'this';
  if (ts.isFunctionLike(node)) return !(node as TS.FunctionLikeDeclaration).body;
  if (ts.isInterfaceDeclaration(node) || ts.isTypeAliasDeclaration(node)) return true;
  if (ts.isEmptyStatement(node) || ts.isSemicolonClassElement(node)) return true;
  return !ts.isEnumDeclaration(node) && isDeclared(node);
}

function isDeclared(node: TS.Node): boolean {
  const isAbstractField =
    ts.isPropertyDeclaration(node) && hasModifier(node, ModifierFlags.Abstract);
  const modifiers = ts.canHaveModifiers(node) ? ts.getModifiers(node) : undefined;
  return isAbstractField || modifiers?.some(({ kind }) => kind === Kind.DeclareKeyword) === true;
}

function erase(this: TS.Node, key: string, value: unknown): unknown {
  if (IGNORED.has(key)) return undefined;
  if (key === 'flags') return (value as number) & MEANINGFUL_FLAGS;
  if (Array.isArray(value)) {
    const kept = value.filter((one) => !isErased(one) && !isIdleModifier(one));
    return kept.length > 0 ? kept : undefined;
  }
  if (typeof value !== 'object' || value === null) return value;
  // In parentheses, `'use strict'` is no directive.
  const isKept = ts.isExpressionStatement(this) && ts.isParenthesizedExpression(value as TS.Node);
  return isKept ? value : unwrapped(value as TS.Expression);
}

/** Before a constructor's parameter, even `private` makes a field. */
function isIdleModifier({ kind, parent }: TS.Node): boolean {
  if (kind === Kind.ExportKeyword || kind === Kind.DefaultKeyword)
    return ts.isSourceFile(parent.parent);
  return TYPE_MODIFIERS.includes(kind) && !ts.isParameter(parent);
}
