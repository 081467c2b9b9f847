import { comparisonOf, isOrdering } from '../core/comparison.js';
import { type Datatype, datatypesInside, INT, recursesTo } from '../core/sort.js';
import { type Definition, isApplicationOf, type Term, type Variable } from '../core/term.js';
import { isRecursive, subterms } from '../core/traverse.js';

const ELEMENT = {};

/**
 * Tells the integers that are of a kind with the elements of collections from those that count or
 * index. Two are of a kind if the program compares, adds or exchanges them. A property that mixes
 * kinds, such as that an index is below an element, is true only by accident.
 */
export class Kinds {
  private readonly parents = new Map<object, object>();
  private readonly visited = new Set<Definition>();
  private readonly ordered: object[] = [];
  private readonly indices: object[] = [];

  constructor(terms: readonly Term[], variables: readonly Term[]) {
    for (const { sort } of variables) if (sort.kind === 'data') this.markElements(sort);
    for (const term of terms) this.kindOf(term, new Map());
  }

  isElement(term: Term | undefined): boolean {
    const kind = term && this.kindOf(term, new Map());
    return kind !== undefined && this.find(kind) === this.find(ELEMENT);
  }

  /** Whether the integer is of a kind with one that indexes, or that goes up at every turn of a loop. */
  isIndex(term: Term | undefined): boolean {
    const kind = term && this.kindOf(term, new Map());
    return kind !== undefined && this.indices.some((index) => this.find(index) === this.find(kind));
  }

  /** Whether the program asks which of two elements is the smaller. */
  get ordersElements(): boolean {
    return this.ordered.some((kind) => this.find(kind) === this.find(ELEMENT));
  }

  private markElements(root: Datatype): void {
    for (const sort of datatypesInside(root)) {
      const holders = recursesTo(sort, sort) ? datatypesInside(sort) : [];
      for (const { constructors } of holders) {
        for (const field of constructors.flatMap(({ fields }) => fields))
          this.merge(field, ELEMENT);
      }
    }
  }

  private find(kind: object): object {
    let root = kind;
    for (let up = this.parents.get(root); up; up = this.parents.get(root)) root = up;
    return root;
  }

  private merge(...kinds: readonly (object | undefined)[]): object | undefined {
    const [first, ...others] = new Set(kinds.flatMap((kind) => (kind ? [this.find(kind)] : [])));
    for (const other of others) this.parents.set(other, first);
    return first;
  }

  /** A literal is of any kind. `given` has the arguments of a library's function. */
  private kindOf(term: Term, given: ReadonlyMap<Term, object | undefined>): object | undefined {
    const kinds = term.args.map((arg) => this.kindOf(arg, given));
    const kind = this.combine(term, kinds, given);
    return term.sort === INT ? kind : undefined;
  }

  private combine(
    term: Term,
    kinds: readonly (object | undefined)[],
    given: ReadonlyMap<Term, object | undefined>,
  ) {
    const pair = (holders: readonly object[]): undefined => {
      for (const [i, holder] of holders.entries()) this.merge(holder, kinds[i]);
    };
    switch (term.kind) {
      case 'variable':
        return given.has(term) ? given.get(term) : term;
      case 'operator': {
        const comparison = comparisonOf(term);
        const [a, b] = kinds;
        if (comparison && isOrdering(comparison) && a && b) this.ordered.push(a);
        return /^(div|mod|\*)$/.test(term.operator.name) ? (a ?? b) : this.merge(...kinds);
      }
      case 'call':
        return this.called(term.definition, kinds);
      case 'construct':
        return pair(term.tag.fields);
      case 'select':
        return term.tag.fields[term.field];
      case 'let':
        pair(term.binders);
        return kinds.at(-1);
      case 'match':
        for (const { tag, binders } of term.cases) {
          for (const [i, binder] of binders.entries()) this.merge(binder, tag?.fields[i]);
        }
        return this.merge(...kinds);
      case 'forall':
      case 'exists':
        return this.merge(term.binder, ELEMENT);
      default:
        return undefined;
    }
  }

  private called(definition: Definition, kinds: readonly (object | undefined)[]) {
    const { parameters, body, place } = definition;
    // `max` of two indices in one place and of two elements in another does not relate them.
    if (!place && !isRecursive(definition)) {
      return this.kindOf(body, new Map(parameters.map((parameter, i) => [parameter, kinds[i]])));
    }
    for (const [i, parameter] of parameters.entries()) this.merge(parameter, kinds[i]);
    if (!this.visited.has(definition)) {
      this.visited.add(definition);
      this.indices.push(...indicesOf(definition));
      this.merge(definition, this.kindOf(body, new Map()));
    }
    return definition;
  }
}

function indicesOf(definition: Definition): object[] {
  const { name, parameters, body, place } = definition;
  if (!place && name.endsWith('index-of')) return [definition];
  if (!place) return name === 'nth' ? [parameters[1]] : [];
  const terms = [...subterms(body)];
  const calls = terms.filter((term) => term.kind === 'call' && term.definition === definition);
  const bound = (term: Term): Term => {
    const binding = terms.find((t) => t.kind === 'let' && t.binders.some((b) => b === term));
    return binding?.kind === 'let' ? binding.args[binding.binders.indexOf(term as Variable)] : term;
  };
  const steps = (term: Term, from: Term): boolean =>
    (isApplicationOf(term, '+') || isApplicationOf(term, '-')) &&
    term.args[0] === from &&
    term.args[1]?.kind === 'literal';
  const stepping = parameters.filter(
    (p, i) => calls.length > 0 && calls.every(({ args }) => steps(bound(args[i]), p)),
  );
  // A recursive search gives its index as its result, and a negative number if there is none.
  const isSearch =
    calls.length > 0 && terms.some((term) => term.kind === 'literal' && term.value === -1);
  return isSearch ? [...stepping, definition] : stepping;
}
