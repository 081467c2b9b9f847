import {
  BOOL,
  constructTerm,
  type Datatype,
  elementSort,
  FALSE,
  isNode,
  rewrite,
  shrinkingParameters,
  substitute,
  type Term,
  TRUE,
  variable,
} from '../../language/index.js';

/**
 * Quantifiers that a call of a recursive predicate may amount to: "it holds of every one-element
 * part", and "of some". The solver reasons far better about a quantifier than about a recursion.
 */
export function asQuantifier(term: Term): Term[] {
  if (term.kind !== 'call') return [];
  const { definition, args } = term;
  const [position, second] = shrinkingParameters(definition);
  if (position === undefined || second !== undefined) return [];
  const collection = args[position].sort as Datatype;
  const element = elementSort(collection);
  const empty = collection.constructors.find(({ fields }) => fields.length === 0);
  const node = collection.constructors.find(isNode);
  if (!element || !empty || !node) return [];

  const binder = variable('element', element);
  const singleton = constructTerm(
    node,
    node.fields.map(({ sort }) => (sort === collection ? constructTerm(empty, []) : binder)),
  );
  const parameters = new Map(
    definition.parameters.map((parameter, i) => [parameter, i === position ? singleton : args[i]]),
  );
  return (['forall', 'exists'] as const).map((kind) => {
    const neutral = kind === 'forall' ? TRUE : FALSE;
    const step = rewrite(definition.body, (part) =>
      part.kind === 'call' && part.definition === definition ? neutral : undefined,
    );
    return { kind, binder, sort: BOOL, args: [args[position], substitute(step, parameters)] };
  });
}
