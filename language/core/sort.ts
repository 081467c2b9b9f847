import { cached, memoized } from '../collections.js';

export interface BitVectorSort {
  readonly kind: 'bitvec';
  readonly width: number;
}

/** One instance of a datatype: `(List Int)` and `(List Bool)` are two. */
export interface Datatype {
  readonly kind: 'data';
  readonly name: string;
  readonly parameters: readonly Sort[];
  readonly constructors: Constructor[];
  readonly isFromLibrary?: boolean;
}

export interface Constructor {
  readonly name: string;
  readonly datatype: Datatype;
  /** Its position among the datatype's constructors. */
  readonly index: number;
  /** A field's `notation` is how its selector reads in text, with `{it}` for the value. */
  readonly fields: readonly { readonly name: string; readonly sort: Sort; notation?: string }[];
  /** How one without fields reads in text. */
  notation?: string;
}

/** There is one object per sort, so `===` compares sorts. */
export type Sort = { readonly kind: 'bool' } | { readonly kind: 'int' } | BitVectorSort | Datatype;

export const BOOL: Sort = { kind: 'bool' };
export const INT: Sort = { kind: 'int' };

const bitVectorSorts = new Map<number, BitVectorSort>();

export function bitVector(width: number): BitVectorSort {
  return cached(bitVectorSorts, width, (): BitVectorSort => ({ kind: 'bitvec', width }));
}

/** The datatypes that can occur strictly inside a value of this one. */
export const datatypesInside = memoized((datatype: Datatype): ReadonlySet<Datatype> => {
  const found = new Set<Datatype>();
  const visit = ({ constructors }: Datatype): void => {
    for (const { sort } of constructors.flatMap(({ fields }) => fields)) {
      if (sort.kind !== 'data' || found.has(sort)) continue;
      found.add(sort);
      visit(sort);
    }
  };
  visit(datatype);
  return found;
});

/** Whether a field of this sort leads back to `owner`. */
export function recursesTo(sort: Sort, owner: Datatype): sort is Datatype {
  return sort.kind === 'data' && datatypesInside(sort).has(owner);
}

/** A constructor with a recursive field. These are what `:max-size` counts. */
export function isNode({ fields, datatype }: Constructor): boolean {
  return fields.some(({ sort }) => recursesTo(sort, datatype));
}

/** Whether values of the sort can be arbitrarily deep. */
export function isRecursiveSort(sort: Sort): boolean {
  return sort.kind === 'data' && [...datatypesInside(sort)].some((d) => recursesTo(d, d));
}

/** What a list or a tree holds: the one sort of all fields that are not the datatype itself. */
export function elementSort(datatype: Datatype): Sort | undefined {
  const sorts = new Set(datatype.constructors.flatMap(({ fields }) => fields.map((f) => f.sort)));
  sorts.delete(datatype);
  return sorts.size === 1 ? [...sorts][0] : undefined;
}

export interface List {
  readonly nil: Constructor;
  readonly cons: Constructor;
}

/** The empty and the prepending constructor, if the sort is a plain list. */
export function listConstructors(sort: Sort): List | undefined {
  if (sort.kind !== 'data' || sort.constructors.length !== 2) return undefined;
  const nil = sort.constructors.find(({ fields }) => fields.length === 0);
  const cons = sort.constructors.find(
    ({ fields }) => fields.length === 2 && fields[0].sort !== sort && fields[1].sort === sort,
  );
  return nil && cons && { nil, cons };
}

export function isLibraryList(sort: Sort): boolean {
  return sort.kind === 'data' && sort.name === 'List' && sort.isFromLibrary === true;
}
