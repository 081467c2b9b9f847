import type { Node } from '@babel/types';
import { type FunctionNode, isFunction, type NodeOf, namesIn } from './syntax.js';
import type { Type } from './types.js';

export interface Variable {
  readonly kind: 'variable';
  readonly name: string;
  /** As declared, or else that of the first value. */
  type?: Type;
  /** Present for a `const`. */
  readonly declarator?: NodeOf<'VariableDeclarator'>;
}

export interface NamedFunction {
  readonly kind: 'function';
  readonly name: string;
  readonly node: FunctionNode;
  readonly scope: Scope;
}

/** An import, a class or an enum: it hides other meanings of its name, and has none here. */
export interface Opaque {
  readonly kind: 'opaque';
  readonly name: string;
}

export type Binding = Variable | NamedFunction | Opaque;

export class Scope {
  readonly own = new Map<string, Binding>();

  constructor(readonly parent: Scope | undefined) {}

  find(name: string): Binding | undefined {
    return this.own.get(name) ?? this.parent?.find(name);
  }

  isTopLevel(binding: Binding): boolean {
    return this.parent ? this.parent.isTopLevel(binding) : this.own.get(binding.name) === binding;
  }

  addVariables(pattern: Node, declarator?: Variable['declarator']): void {
    for (const name of namesIn(pattern)) this.own.set(name, { kind: 'variable', name, declarator });
  }
}

/** A name holds in the whole block that declares it, before its declaration too. */
export function declareAll(statements: readonly Node[], parent: Scope | undefined): Scope {
  const scope = new Scope(parent);
  const addFunction = (name: string, node: FunctionNode) =>
    scope.own.set(name, { kind: 'function', name, node, scope });
  const addOpaque = ({ name }: NodeOf<'Identifier'>) =>
    scope.own.set(name, { kind: 'opaque', name });
  for (const node of statements) {
    if (isFunction(node)) addFunction(('id' in node && node.id?.name) || 'default', node);
    if (node.type === 'ImportDeclaration')
      for (const { local } of node.specifiers) addOpaque(local);
    if ((node.type === 'ClassDeclaration' || node.type === 'TSEnumDeclaration') && node.id) {
      addOpaque(node.id);
    }
    if (node.type !== 'VariableDeclaration') continue;
    for (const declarator of node.declarations) {
      const { id, init } = declarator;
      const isConstant = node.kind === 'const';
      if (isConstant && id.type === 'Identifier' && isFunction(init)) addFunction(id.name, init);
      else scope.addVariables(id, isConstant ? declarator : undefined);
    }
  }
  return scope;
}
