import {
  type Constructor,
  type Datatype,
  elementsOf,
  printSort,
  printSymbol,
  type Sort,
  type Value,
} from '../../../language/index.js';
import type { Handle } from '../../frontend/model/model.js';
import {
  arrayOf,
  BIGINT,
  BOOLEAN,
  type Field,
  NUMBER,
  optionsOf,
  type Shape,
} from '../../frontend/signature/shape.js';
import { distinctShape } from '../../infer/vocabulary/types.js';
import type { ContractTheory } from '../../infer/vocabulary/word.js';

/** The field that tells the constructors of a datatype apart. No selector can have this name. */
const TAG = '|tag';

/** Lets the vocabulary speak of the sorts of a `.tight` file, as if they were types. */
export class SortTheory implements Omit<ContractTheory, 'define'> {
  private readonly shapes = new Map<Sort, Shape>();
  private readonly sorts = new Map<Shape, Sort>();
  private readonly tags = new Map<Shape, Constructor>();

  shapeOf(sort: Sort): Shape {
    if (sort.kind === 'bool' || sort.kind === 'int') return sort.kind === 'int' ? NUMBER : BOOLEAN;
    const known = this.shapes.get(sort);
    if (known) return known;
    if (sort.kind === 'bitvec') return this.note(sort, distinctShape(BIGINT, printSort(sort)));
    if (isList(sort)) return this.note(sort, arrayOf(this.shapeOf(sort.parameters[0])));
    const name = printSort(sort);
    const options = sort.constructors.map((tag): Shape => {
      const option: Shape =
        tag.fields.length === 0
          ? { kind: 'constant', value: constantFor(tag) }
          : { kind: 'record', name: `${name} ${tag.name}`, fields: [] };
      this.tags.set(option, tag);
      return option;
    });
    const shape = this.note(
      sort,
      options.length > 1 ? { kind: 'union', name, options } : options[0],
    );
    for (const [i, option] of options.entries()) {
      if (option.kind !== 'record') continue;
      const tag = sort.constructors[i];
      const own: Shape = { kind: 'constant', value: tag.name };
      this.tags.set(own, tag);
      const fields = tag.fields.map((field) => ({
        name: field.name,
        shape: this.shapeOf(field.sort),
        isOptional: false,
      }));
      const isOneOfMany = options.filter(({ kind }) => kind === 'record').length > 1;
      (option.fields as Field[]).push(
        ...fields,
        ...(isOneOfMany ? [{ name: TAG, shape: own, isOptional: false }] : []),
      );
    }
    return shape;
  }

  decode(value: Value, sort: Sort): unknown {
    if (typeof value !== 'object')
      return sort.kind === 'bitvec' ? BigInt(value) : sort.kind === 'int' ? Number(value) : value;
    const { tag, fields } = value;
    if (isList(tag.datatype))
      return elementsOf(value).map((one) => this.decode(one, tag.datatype.parameters[0]));
    if (fields.length === 0) return constantFor(tag);
    return Object.fromEntries([
      [TAG, tag.name],
      ...tag.fields.map((field, i) => [field.name, this.decode(fields[i], field.sort)]),
    ]);
  }

  sortOf(shape: Shape): string | undefined {
    const sort = this.sorts.get(shape);
    if (sort) return printSort(sort);
    const element = shape.kind === 'array' && this.sortOf(shape.element);
    return element
      ? `(List ${element})`
      : shape.kind === 'number'
        ? 'Int'
        : shape.kind === 'boolean'
          ? 'Bool'
          : undefined;
  }

  constant(value: unknown, shape: Shape): string | undefined {
    const sort = this.sorts.get(shape);
    if (sort?.kind === 'bitvec') return `(_ bv${value} ${sort.width})`;
    if (Array.isArray(value))
      return value.length === 0 ? `(as nil ${this.sortOf(shape)})` : undefined;
    if (typeof value === 'boolean') return `${value}`;
    return Number.isSafeInteger(value) ? `${value}`.replace(/^-(.*)/, '(- $1)') : undefined;
  }

  part({ term, shape }: Handle, key: string | number): Handle | undefined {
    if (key === TAG) return { term, shape };
    const field = optionsOf(shape)
      .flatMap((option) => this.tags.get(option)?.fields ?? [])
      .find(({ name }) => name === key);
    return (
      field && { term: `(${printSymbol(field.name)} ${term})`, shape: this.shapeOf(field.sort) }
    );
  }

  is({ term }: Handle, option: Shape): string | undefined {
    const tag = this.tags.get(option);
    return tag && `((_ is ${printSymbol(tag.name)}) ${term})`;
  }

  narrow({ term }: Handle, shape: Shape): Handle {
    return { term, shape };
  }

  call = nothing;
  elements = nothing;
  lookup = nothing;
  apply = nothing;

  private note(sort: Sort, shape: Shape): Shape {
    this.shapes.set(sort, shape);
    this.sorts.set(shape, sort);
    return shape;
  }
}

function nothing(): undefined {
  return undefined;
}

function isList(sort: Datatype): boolean {
  return sort.name === 'List' && sort.isFromLibrary === true;
}

/** The one constructor without fields, such as a leaf, is `null`. */
function constantFor({ name, datatype }: Constructor): string | null {
  return datatype.constructors.filter(({ fields }) => fields.length === 0).length > 1 ? name : null;
}
