import type { Token } from './tokens.js';

/** `at` is the name, the operator or the opening bracket, and what a message points at. */
export type Expression = { readonly at: Token } & (
  | { readonly kind: 'name' }
  | { readonly kind: 'null' }
  | { readonly kind: 'truth' }
  | { readonly kind: 'number'; readonly value: bigint }
  | { readonly kind: 'hole'; readonly bits?: number }
  | { readonly kind: 'unary' | 'binary' | 'conditional'; readonly parts: readonly Expression[] }
  | { readonly kind: 'call' | 'array'; readonly parts: readonly Expression[] }
  /** What is read from, then the index, then the length of a slice. */
  | { readonly kind: 'field' | 'index' | 'slice'; readonly parts: readonly Expression[] }
  | {
      readonly kind: 'new';
      readonly names: readonly Token[];
      readonly parts: readonly Expression[];
    }
  | Lambda
);

export interface Lambda {
  readonly kind: 'lambda';
  readonly at: Token;
  readonly names: readonly Token[];
  readonly parts: readonly [body: Expression];
}

export function partsOf(expression: Expression): readonly Expression[] {
  return 'parts' in expression ? expression.parts : [];
}

/** The variables and functions that an expression names, and does not bind itself. */
export function freeNames(expression: Expression): string[] {
  const inner = partsOf(expression).flatMap(freeNames);
  if (expression.kind === 'lambda')
    return inner.filter((name) => !expression.names.some(({ text }) => text === name));
  const isName = expression.kind === 'name' || expression.kind === 'call';
  return isName ? [expression.at.text, ...inner] : inner;
}

export interface TypeName {
  readonly at: Token;
  /** Present for an array. */
  readonly length?: Expression;
}

/** A variable, a field, a parameter or a nonterminal. */
export interface Declaration {
  readonly at: Token;
  readonly type: TypeName;
  readonly value?: Expression;
  readonly isRef?: boolean;
}

export type Statement = { readonly at: Token } & (
  | { readonly kind: 'block'; readonly statements: readonly Statement[] }
  | { readonly kind: 'declare'; readonly declarations: readonly Declaration[] }
  | { readonly kind: 'assign'; readonly target: Expression; readonly value: Expression }
  | { readonly kind: 'call'; readonly args: readonly Expression[] }
  /** `assert` or `assume`. */
  | { readonly kind: 'assert'; readonly test: Expression }
  | { readonly kind: 'return'; readonly value?: Expression }
  | {
      readonly kind: 'if';
      readonly test: Expression;
      readonly yes: Statement;
      readonly no?: Statement;
    }
  | Loop
);

export function statementsOf(node: Statement): readonly Statement[] {
  if (node.kind === 'block') return node.statements;
  if (node.kind === 'if') return node.no ? [node.yes, node.no] : [node.yes];
  return node.kind === 'loop' ? [node.body] : [];
}

/** Those of the statement itself, and not of the statements in it. */
export function expressionsOf(node: Statement): readonly Expression[] {
  switch (node.kind) {
    case 'block':
      return [];
    case 'declare':
      return node.declarations.flatMap(({ type, value }) =>
        [type.length ?? [], value ?? []].flat(),
      );
    case 'assign':
      return [node.target, node.value];
    case 'call':
      return node.args;
    case 'return':
      return node.value ? [node.value] : [];
    default:
      return [node.test];
  }
}

export interface Loop {
  readonly kind: 'loop';
  readonly at: Token;
  readonly test: Expression;
  readonly body: Statement;
  /** The position of the token after it. */
  readonly end: number;
}

export interface FunctionDeclaration {
  readonly at: Token;
  /** Absent for `void`. */
  readonly result?: TypeName;
  readonly parameters: readonly Declaration[];
  readonly body: Statement;
  /** For each name in it, the position of its last token. */
  readonly lastUses: ReadonlyMap<string, number>;
}

export interface Struct {
  readonly at: Token;
  readonly fields: readonly Declaration[];
}

/** A line of `generator`, or of `example`, where the name is the type's. */
export interface Rule extends Declaration {
  readonly alternatives: readonly Expression[];
  readonly depth?: number;
}

export interface Section<Item> {
  readonly at: Token;
  readonly items: readonly Item[];
}

/** All the files of a problem together. */
export interface Program {
  readonly structs: ReadonlyMap<string, Struct>;
  readonly functions: ReadonlyMap<string, FunctionDeclaration>;
  readonly constants: ReadonlyMap<string, Declaration>;
  readonly variables: Section<Declaration>;
  readonly relation: Section<Statement>;
  readonly grammar: Section<Rule>;
  readonly examples: Section<Rule>;
}
