import { createRequire } from 'node:module';
import type { Node, Program } from '@babel/types';
import { ProblemError, type ProblemErrorCode } from '../errors.js';
import type { Source } from '../reader/source.js';

export type NodeOf<Kind extends Node['type']> = Extract<Node, { type: Kind }>;
export type FunctionNode = NodeOf<
  'FunctionDeclaration' | 'FunctionExpression' | 'ArrowFunctionExpression'
>;

export function parseTypeScript(source: Source): Program {
  // Loaded on first use, so that other formats do not wait for it.
  const { parse }: typeof import('@babel/parser') = createRequire(import.meta.url)('@babel/parser');
  try {
    return parse(source.text, {
      sourceType: 'module',
      attachComment: false,
      plugins: ['typescript', 'decorators-legacy', ...(/x$/.test(source.file) ? JSX : [])],
    }).program;
  } catch (error) {
    if (!(error instanceof SyntaxError && 'pos' in error)) throw error;
    const message = error.message.replace(/\.? \(\d+:\d+\)$/, '');
    const lowered = message[0].toLowerCase() + message.slice(1);
    throw new ProblemError('syntax', lowered, source.placeOf(Number(error.pos)));
  }
}

const JSX = ['jsx'] as const;

/** A fault at a node. Whoever knows the file turns it into a `ProblemError`. */
export class Refusal extends Error {
  constructor(
    readonly node: Node,
    message: string,
    readonly code: ProblemErrorCode,
  ) {
    super(message);
  }
}

export function refuse(node: Node, message: string, code: ProblemErrorCode = 'unsupported'): never {
  throw new Refusal(node, message, code);
}

const HINTS: Partial<Record<Node['type'], string>> = {
  TemplateLiteral: 'strings are not supported, except as literals in a union type',
  TSStringKeyword: "`string` is not supported; use a union of literals, such as 'a' | 'b'",
  TSAnyKeyword: '`any` is not supported; write the type out',
  TSUnknownKeyword: '`unknown` is not supported; write the type out',
  TSVoidKeyword: 'a function that returns nothing has no result to describe; return a value',
  TSFunctionType: 'a function is not supported as a value; call a named function instead',
  ArrowFunctionExpression:
    'a function is not supported as a value; name it with `const` and call it',
  TryStatement: '`try` is not supported; test for the failing case with `if`',
  ForInStatement: '`for…in` is not supported; use `for…of` or an index',
  ThisExpression: '`this` is not supported; pass the values as parameters',
  NewExpression: '`new` is supported only in `new Array(n).fill(x)` and `[...new Set(xs)]`',
  RestElement: 'a rest element is supported only at the end of an array pattern; pass an array',
};

export function unsupported(node: Node): never {
  const words = node.type.replace(/^TS/, '').replace(/\B[A-Z]/g, ' $&');
  const general = `this ${words.toLowerCase()} is not supported; keep to integers, booleans, arrays and records`;
  return refuse(node, HINTS[node.type] ?? general);
}

export function isFunction(node: Node | null | undefined): node is FunctionNode {
  return /^(Function(Declaration|Expression)|ArrowFunctionExpression)$/.test(node?.type ?? '');
}

export function isNamed(node: Node | null | undefined, name: string): boolean {
  return node?.type === 'Identifier' && node.name === name;
}

/** The name of a key or a member that is written out: `a` in `x.a` and in `{ 'a': 1 }`. */
export function keyOf(key: Node, computed?: boolean | null): string | undefined {
  if (key.type === 'StringLiteral') return key.value;
  return key.type === 'Identifier' && !computed ? key.name : undefined;
}

/** The expression without `!`, which changes nothing at run time. */
export function bare(node: Node): Node {
  return node.type === 'TSNonNullExpression' ? bare(node.expression) : node;
}

/** The node and all that is inside it. */
export function nodesIn(...roots: readonly (Node | null | undefined)[]): Node[] {
  const found = roots.filter((root) => root != null);
  for (const node of found) {
    for (const child of Object.values(node).flat()) {
      if (typeof child?.type === 'string') found.push(child);
    }
  }
  return found;
}

export const MUTATORS = new Set(['push', 'pop', 'shift', 'unshift', 'splice', 'sort', 'reverse']);

export interface Writes {
  /** Names that are given a new value, or whose array or record is changed in place. */
  readonly changed: ReadonlySet<string>;
  /** The latter alone. */
  readonly mutated: ReadonlySet<string>;
}

/** Goes by name, so a shadowed variable may be among them needlessly. */
export function writesIn(...roots: readonly (Node | null | undefined)[]): Writes {
  const [changed, mutated] = [new Set<string>(), new Set<string>()];
  const write = (written: Node | null, isInPlace = false): void => {
    const target = written && bare(written);
    if (target?.type === 'Identifier') {
      changed.add(target.name);
      if (isInPlace) mutated.add(target.name);
    } else if (target?.type === 'MemberExpression') write(target.object, true);
    else if (target?.type === 'ArrayPattern') for (const part of target.elements) write(part);
    else if (target?.type === 'ObjectPattern') for (const part of target.properties) write(part);
    else if (target?.type === 'ObjectProperty') write(target.value);
    else if (target?.type === 'RestElement') write(target.argument);
    else if (target?.type === 'AssignmentPattern') write(target.left);
  };
  for (const node of nodesIn(...roots)) {
    if (node.type === 'AssignmentExpression') write(node.left);
    if (node.type === 'UpdateExpression') write(node.argument);
    if (node.type === 'CallExpression' && node.callee.type === 'MemberExpression') {
      const { property, computed } = node.callee;
      if (MUTATORS.has(keyOf(property, computed) ?? '')) write(node.callee);
    }
  }
  return { changed, mutated };
}

/** The variables that a pattern declares. */
export function namesIn(pattern: Node | null): string[] {
  switch (pattern?.type) {
    case 'Identifier':
      return [pattern.name];
    case 'ArrayPattern':
      return pattern.elements.flatMap(namesIn);
    case 'ObjectPattern':
      return pattern.properties.flatMap(namesIn);
    case 'ObjectProperty':
      return namesIn(pattern.value);
    case 'RestElement':
      return namesIn(pattern.argument);
    case 'AssignmentPattern':
      return namesIn(pattern.left);
    default:
      return [];
  }
}
