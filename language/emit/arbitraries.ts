import { showConstant, type Type, typesIn, type Union, type Variant } from '../typescript/types.js';
import { objectOf } from './typescript-data.js';

const DEPTH_LIMIT = "{ maxDepth: 3, depthIdentifier: 'value' }";

/** Writes fast-check's generators for TypeScript types. */
export class Arbitraries {
  private readonly recursive: readonly Union[];

  /** `integer` is the name of the generator of integers, and `fc` that of the library. */
  constructor(
    private readonly roots: readonly Type[],
    private readonly names: { readonly fc: string; readonly integer: string },
    private readonly maxLength: number,
  ) {
    const inside = (union: Union) =>
      typesIn(union.variants.flatMap(({ fields }) => fields.map((f) => f.type)));
    this.recursive = [...typesIn(roots)]
      .filter((type) => type.kind === 'union')
      .filter((type) => inside(type).has(type));
  }

  /** The generator of tuples of the roots. */
  tuple(): string {
    const { fc } = this.names;
    const all = `${fc}.tuple(${this.roots.map((type) => this.of(type)).join(', ')})`;
    if (this.recursive.length === 0) return all;
    const entries = this.recursive.map((union, i) => `  type${i}: ${this.choice(union)},\n`);
    return `${fc}.letrec((tie) => ({\n${entries.join('')}  all: ${all},\n})).all`;
  }

  private of(type: Type): string {
    const { fc, integer } = this.names;
    switch (type.kind) {
      case 'number':
        return integer;
      case 'bigint':
        return `${integer}.map(BigInt)`;
      case 'boolean':
        return `${fc}.boolean()`;
      case 'array': {
        const isDeep = this.recursive.some((union) => typesIn([type]).has(union));
        const any = `${fc}.array(${this.of(type.element)}, { maxLength: ${isDeep ? 2 : this.maxLength} })`;
        if (isDeep) return `${fc}.oneof(${DEPTH_LIMIT}, ${fc}.constant([]), ${any})`;
        // Random arrays are seldom sorted, and many properties are about those that are.
        return type.element.kind === 'number'
          ? `${fc}.oneof(${any}, ${any}.map((xs) => xs.sort((a, b) => a - b)))`
          : any;
      }
      case 'union':
        return this.recursive.includes(type)
          ? `tie('type${this.recursive.indexOf(type)}')`
          : this.choice(type);
    }
  }

  /** Past its depth, `oneof` takes its first choice, so that one must end the value. */
  private choice(union: Union): string {
    const goesOn = ({ fields }: Variant): number =>
      Number(fields.some(({ type }) => type.kind === 'union' && typesIn([type]).has(union)));
    const choices = union.variants
      .toSorted((a, b) => goesOn(a) - goesOn(b))
      .map((v) => this.variant(v));
    const limit = this.recursive.includes(union) ? [DEPTH_LIMIT] : [];
    return choices.length > 1
      ? `${this.names.fc}.oneof(${[...limit, ...choices].join(', ')})`
      : choices[0];
  }

  private variant(variant: Variant): string {
    const { fc } = this.names;
    const fields = variant.fields.map(({ type }) => this.of(type));
    const constant = (value: Parameters<typeof showConstant>[0]) =>
      `${fc}.constant(${showConstant(value)})`;
    if (variant.form === 'constant') return constant(variant.constant);
    if (variant.form === 'plain') return fields[0];
    return variant.form === 'tuple'
      ? `${fc}.tuple(${fields.join(', ')})`
      : `${fc}.record(${objectOf(variant, fields, constant)})`;
  }
}
