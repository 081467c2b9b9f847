import type { Names } from '../core/names.js';
import {
  type Constructor,
  type Datatype,
  datatypesInside,
  INT,
  listConstructors,
  recursesTo,
  type Sort,
} from '../core/sort.js';
import { selectTerm, type Term, testTerm } from '../core/term.js';
import { type Sexp, stringAtom } from '../print/sexp.js';
import { printSort, printSymbol, printTerm } from '../print/smtlib.js';

/** A number, a truth value or a bit-vector that can be read off a variable. */
export interface Scalar {
  readonly text: string;
  readonly sort: Sort;
  /** Absent for a measure, such as a height. */
  readonly term?: Term;
}

/** A list, or the integers in any other recursive value. */
export interface Sequence {
  readonly text: string;
  /** As a file can write it. */
  readonly sort: string;
  readonly element: Sort;
  readonly isTree: boolean;
}

export function isLibraryList(sort: Sort): boolean {
  return sort.kind === 'data' && sort.name === 'List' && sort.isFromLibrary === true;
}

const DEEPEST_FIELD = 2;

/** What properties can say of the inputs, or of the outputs. */
export class Views {
  readonly scalars: Scalar[] = [];
  readonly sequences: Sequence[] = [];
  /** Which constructor a value has. */
  readonly tests: string[] = [];
  /** Values of datatypes, which can be equal as wholes. */
  readonly wholes: Scalar[] = [];

  constructor(
    variables: readonly Term[],
    private readonly measures: Measures,
  ) {
    for (const variable of variables) this.add(variable, 0);
  }

  get integers(): Scalar[] {
    return this.scalars.filter(({ sort }) => sort === INT);
  }

  private add(term: Term, depth: number): void {
    const { sort } = term;
    const text = printTerm(term);
    if (sort.kind !== 'data') {
      this.scalars.push({ text, sort, term });
      return;
    }
    this.wholes.push({ text, sort, term });
    if (isLibraryList(sort)) {
      this.sequences.push({
        text,
        sort: printSort(sort),
        element: sort.parameters[0],
        isTree: false,
      });
    } else if (isStructure(sort)) {
      const isTree = isBranching(sort);
      this.sequences.push({
        text: `(${this.measures.values(sort)} ${text})`,
        sort: 'Integers',
        element: INT,
        isTree,
      });
      if (isTree) this.scalars.push({ text: `(${this.measures.height(sort)} ${text})`, sort: INT });
    } else {
      const { constructors } = sort;
      const tested = constructors.length > 2 ? constructors : constructors.slice(0, -1);
      this.tests.push(...tested.map((tag) => printTerm(testTerm(tag, term))));
      for (const tag of depth < DEEPEST_FIELD ? constructors : []) {
        for (const field of tag.fields.keys()) this.add(selectTerm(tag, field, term), depth + 1);
      }
    }
  }
}

/** A recursive datatype, or the node of one where it cannot be empty. */
export function isStructure(sort: Datatype): boolean {
  const [{ fields }] = sort.constructors;
  const isNode = (tag: Constructor): boolean =>
    tag.fields.length === fields.length && tag.fields.every((f, i) => f.sort === fields[i].sort);
  return (
    recursesTo(sort, sort) ||
    fields.some((f) => f.sort.kind === 'data' && f.sort.constructors.some(isNode))
  );
}

function childrenOf({ fields }: Constructor): number[] {
  const isChild = (sort: Sort): boolean => sort.kind === 'data' && recursesTo(sort, sort);
  return [...fields.keys()].filter((i) => isChild(fields[i].sort));
}

function isBranching({ constructors }: Datatype): boolean {
  return constructors.some((tag) => childrenOf(tag).length > 1);
}

type Combine = (tag: Constructor, call: (field: number) => Sexp) => Sexp;

/** Defines, on demand, the functions through which recursive values are seen. */
export class Measures {
  readonly commands: Sexp[] = [];
  private readonly known = new Map<string, Map<Sort, string>>();

  constructor(private readonly names: Names) {}

  /** The integers in a value. Those of a binary tree are in order, so a search tree's are sorted. */
  values(sort: Datatype): string {
    return this.fold('values', sort, 'Integers', (tag, call) => {
      const [left, ...others] = childrenOf(tag);
      const all = [...tag.fields.keys()];
      const order =
        others.length === 1
          ? [left, ...all.filter((i) => i !== left && i !== others[0]), others[0]]
          : all;
      const parts = order.flatMap((i) => {
        if (tag.fields[i].sort === INT) return [['only', `x${i}`]];
        return tag.fields[i].sort.kind === 'data' ? [call(i)] : [];
      });
      return parts.length > 0 ? parts.reduceRight((b, a) => ['joined', a, b]) : 'no-integers';
    });
  }

  height(sort: Datatype): string {
    return this.fold('height', sort, 'Int', (tag, call) => {
      const heights = childrenOf(tag).map(call);
      const higher = (a: Sexp, b: Sexp): Sexp => [
        'let',
        [
          ['a', a],
          ['b', b],
        ],
        '(ite (< a b) b a)',
      ];
      return heights.length > 0 ? ['+', '1', heights.reduce(higher)] : '0';
    });
  }

  private fold(wanted: string, root: Datatype, result: string, combine: Combine): string {
    const known = this.known.get(wanted) ?? new Map<Sort, string>();
    this.known.set(wanted, known);
    const sorts = [...new Set([root, ...datatypesInside(root)])].filter((sort) => !known.has(sort));
    for (const sort of sorts) known.set(sort, this.names.fresh(wanted));
    const heads = sorts.map((sort) => [
      known.get(sort) as string,
      [['it', printSort(sort)]],
      result,
    ]);
    const bodies = sorts.map(({ constructors }) => {
      const cases = constructors.map((tag) => {
        const name = printSymbol(tag.name);
        const pattern = tag.fields.length > 0 ? [name, ...tag.fields.map((_, i) => `x${i}`)] : name;
        return [pattern, combine(tag, (i) => [known.get(tag.fields[i].sort) as string, `x${i}`])];
      });
      return ['match', 'it', cases];
    });
    if (sorts.length > 0) this.commands.push(['define-funs-rec', heads, bodies]);
    for (const sort of sorts) {
      const text = wanted === 'values' && listConstructors(sort) ? '{it}' : `${wanted}({it})`;
      this.commands.push(['declare-notation', known.get(sort) as string, stringAtom(text)]);
    }
    return known.get(root) as string;
  }
}
