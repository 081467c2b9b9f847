export type Constant = null | undefined | string | number | boolean | bigint;

export interface Field {
  readonly name: string;
  /** Includes `undefined` if the field is optional. */
  readonly shape: Shape;
  readonly isOptional: boolean;
  /** Whether it is what a member of an instance gives. That of a method is named `unix()`. */
  readonly isObserver?: boolean;
}

export interface RecordShape {
  readonly kind: 'record';
  readonly name?: string;
  /** They may lead back to this record. */
  readonly fields: readonly Field[];
  /** A `dictionary` of the properties that an index signature allows beside the fields. */
  readonly others?: Shape;
  /** For instances of a class. */
  readonly maker?: Maker;
  /** The methods and accessors of its class, which its values have beside the fields. */
  readonly inherited?: readonly string[];
  /** Whether the code declares no such type, so that its name alone tells a reader nothing. */
  readonly isGuessed?: boolean;
  /** Whether its values have more to them than its fields show, so that nothing is proved of them. */
  readonly isPartial?: boolean;
  /** The same properties for each value that is made, beside its fields. */
  readonly filler?: Readonly<Record<string, unknown>>;
  /** What to tell the user of a function that takes one. */
  readonly assumption?: string;
  /** Whether other arguments name its fields, which are all of one type. */
  readonly isIndexed?: boolean;
}

export interface Maker {
  /** The name that the sandbox has for the class. */
  readonly id: string;
  /** Of its constructor. */
  readonly parameters: readonly Shape[];
  /** The public methods that may change an instance. */
  readonly methods: readonly MethodShape[];
  /** Whether any code may set its fields. */
  readonly isOpen: boolean;
  /** What makes its instances, if that is not its constructor. */
  readonly factories?: readonly Factory[];
  /** Whether its insides are unknown, so that none can be made field by field. */
  readonly isForeign?: boolean;
  /** Some methods by which an instance is recognised, if only its observers are to be seen. */
  readonly marks?: readonly string[];
  /** Whether it is the class that is being described, of which only the observers are seen. */
  readonly isSubject?: boolean;
}

export interface Factory {
  /** The code before the arguments, such as `new Decimal` or `Money.of`. */
  readonly callee: string;
  /** The name in that code, the `FILE#EXPORT` that it stands for, and the package that has that. */
  readonly origin?: { readonly name: string; readonly id: string; readonly from?: string };
  readonly parameters: readonly Shape[];
}

export interface MethodShape {
  /** That of a setter ends in `=`. */
  readonly name: string;
  readonly parameters: readonly Shape[];
}

/** No option is itself a union, and constants come first. */
export interface UnionShape {
  readonly kind: 'union';
  readonly name?: string;
  readonly options: readonly Shape[];
}

export interface FunctionShape {
  readonly kind: 'function';
  readonly parameters: readonly Shape[];
  /** What each further argument is, if it takes any number of them. */
  readonly rest?: Shape;
  readonly result: Shape;
}

/** What a type says about the values that can be met at run time. */
export type Shape =
  | { readonly kind: 'number' | 'bigint' | 'boolean' }
  /** For a template literal type, `pieces` are its texts and its holes, in order. */
  | { readonly kind: 'string'; readonly pieces?: readonly Shape[] }
  /** An instance of a class of the standard library, such as `Date`. */
  | { readonly kind: 'builtin'; readonly name: string }
  | { readonly kind: 'constant'; readonly value: Constant }
  | {
      readonly kind: 'array' | 'set' | 'iterable';
      readonly element: Shape;
      /** For an array such as `[T, ...T[]]`. */
      readonly minLength?: number;
    }
  /** A `dictionary` is a plain object that is used as a map. */
  | { readonly kind: 'map' | 'dictionary'; readonly key: Shape; readonly value: Shape }
  | { readonly kind: 'tuple'; readonly items: readonly Shape[] }
  | { readonly kind: 'promise'; readonly value: Shape }
  | RecordShape
  | UnionShape
  | FunctionShape
  /** `any`, `unknown`, or no type at all. */
  | { readonly kind: 'unknown' }
  /** A type of which no value can be made, such as `symbol` or `never`. */
  | { readonly kind: 'opaque'; readonly name: string };

export const NUMBER: Shape = { kind: 'number' };
export const BIGINT: Shape = { kind: 'bigint' };
export const BOOLEAN: Shape = { kind: 'boolean' };
export const STRING: Shape = { kind: 'string' };
export const DATE: Shape = { kind: 'builtin', name: 'Date' };
export const REGEXP: Shape = { kind: 'builtin', name: 'RegExp' };
/** The `url` of a request: HTTP or HTTPS, without credentials, and in its normal form. */
export const HREF: Shape = { kind: 'string', pieces: [{ kind: 'builtin', name: 'URL' }] };
export const UNKNOWN: Shape = { kind: 'unknown' };
export const NULL: Shape = { kind: 'constant', value: null };
export const UNDEFINED: Shape = { kind: 'constant', value: undefined };
/** What an object is taken for when nothing says more. */
export const TABLE: Shape = { kind: 'dictionary', key: STRING, value: NUMBER };

export function arrayOf(element: Shape): Shape {
  return { kind: 'array', element };
}

export function entryOf({ key, value }: { readonly key: Shape; readonly value: Shape }): Shape {
  return { kind: 'tuple', items: [key, value] };
}

export function isBuiltin(shape: Shape, name: string): boolean {
  return shape.kind === 'builtin' && shape.name === name;
}

/** Whether its values are the objects of the class that is being described. */
export function isSubjectShape(shape: Shape): shape is RecordShape & { readonly maker: Maker } {
  return shape.kind === 'record' && shape.maker?.isSubject === true;
}

export function recordOf(fields: Readonly<Record<string, Shape>>): RecordShape {
  const entries = Object.entries(fields);
  return {
    kind: 'record',
    fields: entries.map(([name, shape]) => ({ name, shape, isOptional: false })),
  };
}

export function optionsOf(shape: Shape): readonly Shape[] {
  return shape.kind === 'union' ? shape.options : [shape];
}

export function unionOf(shapes: readonly Shape[], name?: string): Shape {
  const all = shapes.flatMap(optionsOf);
  if (all.some(({ kind }) => kind === 'unknown')) return UNKNOWN;
  // Two records may have one name, and one that is still being read lacks some of its fields.
  const records: Shape[] = [];
  const keyOf = (shape: Shape): string => {
    if (shape.kind !== 'record') return `${headOf(shape)}(${partsOf(shape).map(keyOf)})`;
    if (!records.includes(shape)) records.push(shape);
    return `#${records.indexOf(shape)}`;
  };
  const rank = ({ kind }: Shape): number => Number(kind !== 'constant');
  const options = [...new Map(all.map((shape) => [keyOf(shape), shape])).values()].sort(
    (a, b) => rank(a) - rank(b),
  );
  if (options.length === 0) return { kind: 'opaque', name: 'never' };
  return options.length === 1 ? options[0] : { kind: 'union', name, options };
}

export function isScalar({ kind }: Shape): boolean {
  return /^(number|string|boolean|bigint|constant)$/.test(kind);
}

export function isNullish(shape: Shape): boolean {
  return shape.kind === 'constant' && shape.value == null;
}

export function isUndefined(shape: Shape): boolean {
  return shape.kind === 'constant' && shape.value === undefined;
}

/** The shape without the options that are unwanted, unless those are all that it has. */
export function without(shape: Shape, isUnwanted: (option: Shape) => boolean): Shape {
  const rest = optionsOf(shape).filter((option) => !isUnwanted(option));
  return rest.length > 0 && rest.length < optionsOf(shape).length ? unionOf(rest) : shape;
}

export function partsOf(shape: Shape): readonly Shape[] {
  if ('element' in shape) return [shape.element];
  if ('key' in shape) return [shape.key, shape.value];
  switch (shape.kind) {
    case 'tuple':
      return shape.items;
    case 'promise':
      return [shape.value];
    case 'record':
      return shape.fields.map((field) => field.shape).concat(shape.others ?? []);
    case 'union':
      return shape.options;
    case 'function':
      return [...shape.parameters, ...(shape.rest ? [shape.rest] : []), shape.result];
    default:
      return [];
  }
}

/** The shapes, and all that occur inside them. */
export function shapesIn(roots: readonly Shape[]): Set<Shape> {
  const found = new Set(roots);
  for (const shape of found) for (const part of partsOf(shape)) found.add(part);
  return found;
}

/** The same, without what callbacks take: that comes from the function, and not from its caller. */
export function suppliedIn(roots: readonly Shape[]): Set<Shape> {
  const found = new Set(roots);
  for (const shape of found)
    for (const part of shape.kind === 'function' ? [shape.result] : partsOf(shape)) found.add(part);
  return found;
}

/** The same, with what the instances among them are made from. */
export function ingredientsIn(roots: readonly Shape[]): Set<Shape> {
  const found = new Set(roots);
  for (const shape of found) {
    const maker = shape.kind === 'record' ? shape.maker : undefined;
    const calls = maker ? [...(maker.factories ?? [maker]), ...maker.methods] : [];
    for (const part of [...partsOf(shape), ...calls.flatMap(({ parameters }) => parameters)])
      found.add(part);
  }
  return found;
}

/** Of the records in it that are no instances of a known class, without their methods. */
export function fieldNamesIn(root: Shape): string[] {
  const fields = [...shapesIn([root])].flatMap((one) =>
    one.kind === 'record' && !one.maker ? one.fields : [],
  );
  const isData = ({ shape }: Field) => optionsOf(shape).every(({ kind }) => kind !== 'function');
  return [...new Set(fields.filter(isData).map(({ name }) => name))];
}

/** All that tells a shape from others with the same parts, unless it is a record. */
function headOf(shape: Shape): string {
  if (/^(constant|string|builtin|opaque)$/.test(shape.kind)) return showShape(shape);
  if (shape.kind === 'function') return `function ${shape.parameters.length}`;
  return 'element' in shape ? `${shape.kind} ${shape.minLength ?? 0}` : shape.kind;
}

/** The same for two readings of one declared type. */
export function outlineOf(root: Shape): string {
  const seen = new Map<Shape, number>();
  const write = (shape: Shape): string => {
    if (shape.kind !== 'record') return `${headOf(shape)}(${partsOf(shape).map(write)})`;
    if (seen.has(shape)) return `^${seen.get(shape)}`;
    seen.set(shape, seen.size);
    const fields = shape.fields.map((field) => JSON.stringify(field.name) + write(field.shape));
    return `${shape.name}{${fields}}`;
  };
  return write(root);
}

/** As TypeScript writes it, but for what lies very deep. */
export function showShape(shape: Shape, depth = 0): string {
  return depth > 5 ? '…' : showWith(shape, (part) => showShape(part, depth + 1));
}

/** `show` writes its parts. */
export function showWith(shape: Shape, show: (part: Shape) => string): string {
  const showOption = (part: Shape) => (part.kind === 'function' ? `(${show(part)})` : show(part));
  switch (shape.kind) {
    case 'constant':
      if (typeof shape.value === 'string') return JSON.stringify(shape.value);
      return `${shape.value}${typeof shape.value === 'bigint' ? 'n' : ''}`;
    case 'string': {
      if (shape === HREF) return 'string';
      const showPiece = (piece: Shape) =>
        piece.kind === 'constant' ? piece.value : `\${${show(piece)}}`;
      return shape.pieces ? `\`${shape.pieces.map(showPiece).join('')}\`` : 'string';
    }
    case 'array': {
      const element = show(shape.element);
      const list = /^(union|function)$/.test(shape.element.kind)
        ? `(${element})[]`
        : `${element}[]`;
      return shape.minLength ? `[${`${element}, `.repeat(shape.minLength)}...${list}]` : list;
    }
    case 'set':
    case 'iterable':
    case 'map':
    case 'dictionary':
    case 'promise':
      return `${GENERIC_NAMES[shape.kind]}<${partsOf(shape).map(show).join(', ')}>`;
    case 'tuple':
      return `[${shape.items.map(show).join(', ')}]`;
    case 'record':
      return (
        shape.name ?? `{ ${shape.fields.map((f) => `${f.name}: ${show(f.shape)}`).join('; ')} }`
      );
    case 'union':
      return shape.name ?? shape.options.toReversed().map(showOption).join(' | ');
    case 'function':
      return `(${shape.parameters.map(show).join(', ')}) => ${show(shape.result)}`;
    case 'builtin':
    case 'opaque':
      return shape.name;
    default:
      return shape.kind;
  }
}

const GENERIC_NAMES = {
  set: 'Set',
  iterable: 'Iterable',
  map: 'Map',
  dictionary: 'Record',
  promise: 'Promise',
} as const;
