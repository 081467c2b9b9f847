import type { Token } from './tokens.js';

/** `at` is the name, the operator or the opening bracket, and what a message points at. */
export type Expr = { readonly at: Token } & (
  | { readonly kind: 'name' }
  | { readonly kind: 'null' }
  | { readonly kind: 'truth' }
  | { readonly kind: 'number'; readonly value: bigint }
  | { readonly kind: 'hole'; readonly bits?: number }
  | { readonly kind: 'unary' | 'binary' | 'conditional'; readonly parts: readonly Expr[] }
  | { readonly kind: 'call' | 'array'; readonly parts: readonly Expr[] }
  /** `a++` or `a--`, where its value is used. */
  | { readonly kind: 'step'; readonly parts: readonly Expr[] }
  /** What is read from, then the index, then the length of a slice. */
  | { readonly kind: 'field' | 'index' | 'slice'; readonly parts: readonly Expr[] }
  | {
      readonly kind: 'new';
      readonly names: readonly Token[];
      readonly parts: readonly Expr[];
    }
  | Lambda
);

export interface Lambda {
  readonly kind: 'lambda';
  readonly at: Token;
  readonly names: readonly Token[];
  readonly parts: readonly [body: Expr];
}

export function partsOf(expression: Expr): readonly Expr[] {
  return 'parts' in expression ? expression.parts : [];
}

/** The variables and functions that an expression names, and does not bind itself. */
export function freeNames(expression: Expr): string[] {
  const inner = partsOf(expression).flatMap(freeNames);
  if (expression.kind === 'lambda')
    return inner.filter((name) => !expression.names.some(({ text }) => text === name));
  const isName = expression.kind === 'name' || expression.kind === 'call';
  return isName ? [expression.at.text, ...inner] : inner;
}

export interface TypeName {
  readonly at: Token;
  /** Present for an array. */
  readonly length?: Expr;
  /** Present for an array of arrays. */
  readonly row?: TypeName;
}

/** A variable, a field, a parameter or a nonterminal. */
export interface TypedName {
  readonly at: Token;
  readonly type: TypeName;
  readonly value?: Expr;
  readonly isRef?: boolean;
}

export type Stmt = { readonly at: Token } & (
  | { readonly kind: 'block'; readonly statements: readonly Stmt[] }
  | { readonly kind: 'declare'; readonly declarations: readonly TypedName[] }
  | { readonly kind: 'assign'; readonly target: Expr; readonly value: Expr }
  | { readonly kind: 'call'; readonly args: readonly Expr[] }
  /** `assert` or `assume`. */
  | { readonly kind: 'assert'; readonly test: Expr }
  | { readonly kind: 'return'; readonly value?: Expr }
  | {
      readonly kind: 'if';
      readonly test: Expr;
      readonly yes: Stmt;
      readonly no?: Stmt;
    }
  | LoopStmt
);

export function statementsOf(node: Stmt): readonly Stmt[] {
  if (node.kind === 'block') return node.statements;
  if (node.kind === 'if') return node.no ? [node.yes, node.no] : [node.yes];
  return node.kind === 'loop' ? [node.body] : [];
}

/** Those of the statement itself, and not of the statements in it. */
export function expressionsOf(node: Stmt): readonly Expr[] {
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

export interface LoopStmt {
  readonly kind: 'loop';
  readonly at: Token;
  readonly test: Expr;
  readonly body: Stmt;
  /** The position of the token after it. */
  readonly end: number;
}

export interface FunctionDeclaration {
  readonly at: Token;
  /** Absent for `void`. */
  readonly result?: TypeName;
  /** First one for each of the `holes`, and then those that are written. */
  readonly parameters: readonly TypedName[];
  /** Those in the body of a `generator` function, each with its arithmetic, as in `??(3) + 2`. */
  readonly holes: readonly Expr[];
  readonly body: Stmt;
  /** For each name in it, the position of its last token. */
  readonly lastUses: ReadonlyMap<string, number>;
}

export interface Struct {
  readonly at: Token;
  readonly fields: readonly TypedName[];
}

export interface ProblemVariable extends TypedName {
  readonly isHidden?: boolean;
  /** The rule that gives its examples, if that is not the first of its type. */
  readonly rule?: Token;
}

/** A line of the grammar or of the examples. In spyro's `example`, the name is the type's. */
export interface SectionRule extends TypedName {
  readonly alternatives: readonly Expr[];
  readonly depth?: number;
}

export interface ProgramSection<Item> {
  readonly at: Token;
  readonly items: readonly Item[];
}

/** All the files of a problem together. */
export interface Program {
  /** Whether the sections are in the syntax of Aspire, the successor of spyro[Sketch]. */
  readonly isAspire: boolean;
  readonly structs: ReadonlyMap<string, Struct>;
  readonly functions: ReadonlyMap<string, FunctionDeclaration>;
  readonly constants: ReadonlyMap<string, TypedName>;
  readonly variables: ProgramSection<ProblemVariable>;
  readonly relation: ProgramSection<Stmt>;
  readonly grammar: ProgramSection<SectionRule>;
  readonly examples: ProgramSection<SectionRule>;
}
