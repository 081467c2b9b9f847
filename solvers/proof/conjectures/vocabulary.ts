import {
  BOOL,
  call,
  constructTerm,
  type Datatype,
  type Definition,
  definitionsUsedBy,
  elementSort,
  INT,
  isRecursive,
  type Sort,
  subterms,
  type Term,
  variable,
} from '../../../language/index.js';
import { equal, over } from './terms.js';

/** A recursive function, membership, or a constructor: something that lemmas are about. */
export interface LawOperation {
  readonly parameters: readonly Sort[];
  readonly sort: Sort;
  readonly definition?: Definition;
  make(args: readonly Term[]): Term;
}

export interface LawVocabulary {
  /** Callees before their callers. */
  readonly functions: readonly LawOperation[];
  readonly constructors: readonly LawOperation[];
}

export function vocabularyOf(terms: readonly Term[]): LawVocabulary {
  const used = [...definitionsUsedBy(...terms)];
  const recursive = functionsOf(terms);
  const functions = recursive.map(operationOf);
  const quantifiers = [...subterms(...terms, ...used.map(({ body }) => body))].filter(
    ({ kind }) => kind === 'forall' || kind === 'exists',
  );
  const foldedOver = recursive
    .filter(({ sort }) => sort === BOOL)
    .flatMap(({ parameters }) => parameters.map(({ sort }) => sort));
  const collections = new Set([...quantifiers.map(({ args }) => args[0].sort), ...foldedOver]);
  const memberships = [...collections].flatMap((sort) =>
    sort.kind === 'data' && elementSort(sort) ? [membership(sort)] : [],
  );
  const results = new Set(functions.map(({ sort }) => sort));
  const constructors = [...results]
    .flatMap((sort) => (sort.kind === 'data' ? sort.constructors : []))
    .map((tag) => ({
      parameters: tag.fields.map(({ sort }) => sort),
      sort: tag.datatype,
      make: (args: readonly Term[]) => constructTerm(tag, args),
    }));
  return { functions: [...memberships, ...functions], constructors };
}

/** The recursive functions that the terms use, callees first. */
export function functionsOf(terms: readonly Term[]): Definition[] {
  return [...definitionsUsedBy(...terms)]
    .filter(isRecursive)
    .map((definition) => ({ definition, size: definitionsUsedBy(definition.body).size }))
    .sort((a, b) => a.size - b.size)
    .map(({ definition }) => definition);
}

/** The first function from values of the sort to integers. Tests tell whether it acts as a size. */
export function sizeAmong(functions: readonly Definition[], of: Sort): Definition | undefined {
  return functions.find(
    ({ sort, parameters: [own, other] }) =>
      sort === INT && of.kind === 'data' && own?.sort === of && !other,
  );
}

export function operationOf(definition: Definition): LawOperation {
  return {
    parameters: definition.parameters.map(({ sort }) => sort),
    sort: definition.sort,
    definition,
    make: (args) => call(definition, args),
  };
}

function membership(collection: Datatype): LawOperation {
  return {
    parameters: [elementSort(collection) as Sort, collection],
    sort: BOOL,
    make: ([item, items]) => over('exists', items, (other) => equal(other, item)),
  };
}

/** A term to find laws of. `inner` is the call or constant that it has as an argument, if any. */
export interface LawSubject {
  readonly term: Term;
  readonly outer: LawOperation;
  readonly inner?: Term;
}

/** Each function on its own, and then on each result of another: `len(l)`, `len(snoc(l, x))`. */
export function subjectsOf({ functions, constructors }: LawVocabulary): LawSubject[] {
  const fresh = ({ parameters }: LawOperation): Term[] =>
    parameters.map((sort, i) => variable(`v${i}`, sort));
  const alone = functions
    .filter(({ definition }) => definition)
    .map((outer) => ({ term: outer.make(fresh(outer)), outer }));
  const producers = [
    ...constructors.filter(({ parameters }) => parameters.length === 0),
    ...functions,
  ];
  const composed = producers
    .filter(({ sort }) => sort.kind === 'data')
    .flatMap((producer) =>
      functions.flatMap((outer) =>
        outer.parameters.flatMap((sort, position) => {
          // A constant in the first place is the function's own base case.
          if (
            sort !== producer.sort ||
            (!producer.definition && outer.parameters.indexOf(sort) === position)
          )
            return [];
          // One direction of associativity is enough.
          if (producer === outer && outer.parameters.indexOf(sort) < position) return [];
          const inner = producer.make(fresh(producer));
          return [{ term: outer.make(fresh(outer).with(position, inner)), outer, inner }];
        }),
      ),
    );
  // Equations between data multiply the solver's terms, so the other laws are proved without them.
  const isData = ({ outer }: LawSubject): number => Number(outer.sort.kind === 'data');
  return [...alone, ...composed.sort((a, b) => isData(a) - isData(b))];
}
