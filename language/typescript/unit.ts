import type { Node, Program } from '@babel/types';
import { Names } from '../core/names.js';
import { operatorNames } from '../core/operators.js';
import { LIBRARIES } from '../libraries/index.js';
import type { Sexp } from '../print/sexp.js';
import { Annotations } from './annotations.js';
import { Datatypes } from './datatypes.js';
import { declareAll, type Scope } from './scope.js';
import { nodesIn } from './syntax.js';
import { TypeTable } from './types.js';

/** Where the translation and JavaScript could part ways. The result states those that apply. */
export const ASSUMPTIONS = {
  integers: 'Every `number` is an integer, and no arithmetic passes 2^53.',
  generics: 'Type parameters stand for `number`.',
  throws: 'Inputs on which the function throws are left out.',
  reads: 'Inputs on which it uses an element from outside an array are left out.',
  writes: 'Inputs on which it writes before the start of an array or leaves a gap are left out.',
  division: 'Inputs on which it divides by zero are left out.',
  extremes: 'Inputs on which it takes `Math.min` or `Math.max` of nothing are left out.',
  narrowing: 'Inputs on which a value is not of the type that the code takes it for are left out.',
  constants: "The arrays and records among the file's constants are never changed.",
} as const;

export type Assumption = keyof typeof ASSUMPTIONS;

export interface FunctionDefinition {
  readonly name: string;
  /** A `(NAME SORT)` for each. */
  readonly parameters: Sexp[];
  readonly sort: Sexp;
  readonly body: Sexp;
  readonly node: Node;
}

const KEYWORDS =
  'let match as par forall exists _ true false Int Bool BitVec Range Constant Variable';
const LIBRARY_NAME = /\((?:define-fun|define-fun-rec|define-sort|declare-datatype) (\S+)/g;

/** Names that translated code relies on, so that none of the user's may take them. */
export function reservedNames(): string[] {
  const libraries = ['list', 'sequence', 'javascript'].map((name) => LIBRARIES.get(name)).join();
  const defined = [...libraries.matchAll(LIBRARY_NAME)].map(([, name]) => name);
  const parts = ['nil', 'cons', 'head', 'tail', 'evaluated', 'undefined'];
  return [...KEYWORDS.split(' '), ...operatorNames(), ...defined, ...parts];
}

/** One file while it is translated. Only what the chosen functions use is ever looked at. */
export class Unit {
  readonly reserved = reservedNames();
  readonly names = new Names(this.reserved);
  readonly types = new TypeTable();
  readonly datatypes = new Datatypes(this.names);
  readonly annotations = new Annotations(this.types, () => this.assumptions.add('generics'));
  readonly definitions: FunctionDefinition[] = [];
  readonly assumptions = new Set<Assumption>();
  readonly scope: Scope;
  /** The name under which each top-level name is exported, if it is. */
  readonly exports = new Map<string, string>();

  constructor(program: Program) {
    this.scope = declareAll(
      program.body.map((statement) => this.unwrap(statement)),
      undefined,
    );
    for (const node of nodesIn(program)) {
      if (node.type === 'TSTypeParameter') this.annotations.parameters.add(node.name);
      if (node.type === 'TSTypeAliasDeclaration' || node.type === 'TSInterfaceDeclaration') {
        this.annotations.declare(node);
      }
    }
  }

  /** Notes what the statement exports, and gives the declaration in it. */
  private unwrap(statement: Node): Node {
    if (statement.type === 'ExportDefaultDeclaration') {
      const { declaration } = statement;
      const id = declaration.type === 'FunctionDeclaration' ? declaration.id : declaration;
      const name = id?.type === 'Identifier' ? id.name : 'default';
      if (!this.exports.has(name)) this.exports.set(name, 'default');
      return declaration;
    }
    if (statement.type !== 'ExportNamedDeclaration' || statement.source) return statement;
    for (const specifier of statement.specifiers) {
      if (specifier.type !== 'ExportSpecifier' || specifier.exported.type !== 'Identifier')
        continue;
      this.exports.set(specifier.local.name, specifier.exported.name);
    }
    if (!statement.declaration) return statement;
    for (const name of declareAll([statement.declaration], undefined).own.keys()) {
      this.exports.set(name, name);
    }
    return statement.declaration;
  }
}
