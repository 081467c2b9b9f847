import type { Node } from '@babel/types';
import { quoted } from '../errors.js';
import { keyOf, type NodeOf, refuse, unsupported } from './syntax.js';
import {
  BIGINT,
  BOOLEAN,
  type Field,
  NUMBER,
  type Type,
  type TypeTable,
  type Variant,
} from './types.js';

export type TypeDeclaration = NodeOf<'TSTypeAliasDeclaration' | 'TSInterfaceDeclaration'>;

/** Reads the types that a file writes. A type parameter stands for `number`. */
export class Annotations {
  readonly parameters = new Set<string>();
  private readonly declarations = new Map<string, TypeDeclaration[]>();
  private readonly objects = new Map<Node, Variant>();
  private readonly open = new Set<Node>();

  constructor(
    private readonly table: TypeTable,
    private readonly onParameter: () => void,
  ) {}

  declare(node: TypeDeclaration): void {
    this.declarations.set(node.id.name, [...(this.declarations.get(node.id.name) ?? []), node]);
  }

  /** The type that is written on a variable or a parameter, if one is. */
  on(pattern: Node): Type | undefined {
    if (pattern.type === 'AssignmentPattern') return this.on(pattern.left);
    if (!('typeAnnotation' in pattern) || !pattern.typeAnnotation) return undefined;
    const type = this.read(pattern.typeAnnotation);
    return 'optional' in pattern && pattern.optional ? this.table.optional(type) : type;
  }

  read(node: Node): Type {
    const { table } = this;
    switch (node.type) {
      case 'TSTypeAnnotation':
      case 'TSParenthesizedType':
        return this.read(node.typeAnnotation);
      case 'TSTypeOperator':
        return node.operator === 'readonly' ? this.read(node.typeAnnotation) : unsupported(node);
      case 'TSNumberKeyword':
        return NUMBER;
      case 'TSBigIntKeyword':
        return BIGINT;
      case 'TSBooleanKeyword':
      case 'TSTypePredicate':
        return BOOLEAN;
      case 'TSNullKeyword':
        return table.unionOf([table.constant(null)]);
      case 'TSUndefinedKeyword':
        return table.unionOf([table.constant(undefined)]);
      case 'TSLiteralType':
        if (node.literal.type !== 'StringLiteral') return this.widened(node);
        return table.unionOf([table.constant(node.literal.value)]);
      case 'TSArrayType':
        return table.arrayOf(this.read(node.elementType));
      case 'TSTupleType':
        return table.tupleOf(node.elementTypes.map((element) => this.read(element)));
      case 'TSNamedTupleMember':
        return node.optional ? unsupported(node) : this.read(node.elementType);
      case 'TSUnionType':
        return table.either(...node.types.map((member) => this.read(member)));
      case 'TSTypeLiteral':
        return table.unionOf([this.object(node, node.members)]);
      case 'TSTypeReference':
        return this.reference(node);
      default:
        return unsupported(node);
    }
  }

  /** `-1 | 0 | 1` is read as `number`: what holds of all numbers holds of these. */
  private widened({ literal }: NodeOf<'TSLiteralType'>): Type {
    const { type } = literal.type === 'UnaryExpression' ? literal.argument : literal;
    if (type === 'BooleanLiteral') return BOOLEAN;
    if (type === 'BigIntLiteral') return BIGINT;
    return type === 'NumericLiteral' ? NUMBER : unsupported(literal);
  }

  private reference(node: NodeOf<'TSTypeReference'>): Type {
    const name = keyOf(node.typeName) ?? unsupported(node.typeName);
    const args = node.typeParameters?.params.map((arg) => this.read(arg)) ?? [];
    const [declaration, again] = this.declarations.get(name) ?? [];
    if (again) refuse(again.id, `the type ${quoted(name)} is declared twice; rename or merge them`);
    if (declaration) {
      if (args.some((arg) => arg !== NUMBER)) {
        refuse(node, 'a generic type is supported only for `number`; write this type out');
      }
      return this.declared(declaration);
    }
    if (this.parameters.has(name)) {
      this.onParameter();
      return NUMBER;
    }
    if (/^(Readonly)?Array$/.test(name) && args.length === 1) return this.table.arrayOf(args[0]);
    if (name === 'Readonly' && args.length === 1) return args[0];
    const hint = 'use an array, or a `type` or an `interface` of this file';
    return refuse(node, `the type ${quoted(name)} is not supported; ${hint}`);
  }

  private declared(node: TypeDeclaration): Type {
    const { name } = node.id;
    if (this.open.has(node)) {
      refuse(node.id, `${quoted(name)} may mention itself only in the property of an object`);
    }
    this.open.add(node);
    try {
      const type =
        node.type === 'TSTypeAliasDeclaration'
          ? this.read(node.typeAnnotation)
          : this.table.unionOf([this.object(node, this.membersOf(node))]);
      if (type.kind !== 'union') return type;
      type.alias ??= name;
      if (type.variants.length === 1) type.variants[0].name ??= name;
      return type;
    } finally {
      this.open.delete(node);
    }
  }

  private membersOf(node: NodeOf<'TSInterfaceDeclaration'>): Node[] {
    const [parent] = node.extends ?? [];
    return parent
      ? refuse(parent, '`extends` is not supported; list the properties')
      : node.body.body;
  }

  private object(node: Node, members: readonly Node[]): Variant {
    const known = this.objects.get(node);
    if (known) return known;
    const tags = new Map<string, string | boolean>();
    const others: (() => Field)[] = [];
    for (const member of members) {
      if (member.type !== 'TSPropertySignature') return unsupported(member);
      const name = keyOf(member.key, member.computed) ?? unsupported(member.key);
      const tag = member.optional ? undefined : tagOf(member.typeAnnotation?.typeAnnotation);
      const typeOf = () => this.on(member) ?? refuse(member, `${quoted(name)} needs a type`);
      if (tag === undefined) others.push(() => ({ name, type: typeOf() }));
      else tags.set(name, tag);
    }
    let fields: Field[] | undefined;
    const variant: Variant = {
      form: 'object',
      tags,
      get fields() {
        fields ??= others.map((read) => read());
        return fields;
      },
    };
    this.objects.set(node, variant);
    return variant;
  }
}

/** The value of a literal, or of a literal type, that can tell objects apart. */
export function tagOf(node: Node | undefined): string | boolean | undefined {
  if (node?.type === 'TSLiteralType') return tagOf(node.literal);
  if (node?.type === 'TSAsExpression') return tagOf(node.expression);
  return node?.type === 'StringLiteral' || node?.type === 'BooleanLiteral' ? node.value : undefined;
}
