import { Lifting } from '../core/lifting.js';
import { Names } from '../core/names.js';
import { operatorNames } from '../core/operators.js';
import { type Constructor, datatypesInside, type Sort } from '../core/sort.js';
import { type Definition, disjunction, type Term, type Variable } from '../core/term.js';
import { definitionsUsedBy, isRecursive, recursionGroup, subterms } from '../core/traverse.js';
import { layOut, type Sexp } from '../print/sexp.js';
import { type NameSpelling, printSort, printSymbol, sexpOf } from '../print/smtlib.js';
import { RESERVED, spell } from './smtlib-words.js';
import type { Specification } from './specification.js';

/** Standard SMT-LIB: one datatype for each instance, and a function for each quantifier. */
export function emitSmtlib(specification: Specification): string {
  const { inputs, outputs, clauses } = specification;
  const writer = new Writer();
  const variables = [...inputs, ...outputs];
  const declarations = variables.map((v) => ['declare-const', writer.name(v), writer.sort(v.sort)]);
  const terms = clauses.map(({ term }) => term).map(new Lifting().lift);
  const definitions = [...definitionsUsedBy(...terms)];
  const parts = subterms(
    ...variables,
    ...terms,
    ...definitions.flatMap((d) => [...d.parameters, d.body]),
  );
  const used = [...parts].flatMap(({ sort }) => (sort.kind === 'data' ? [sort] : []));
  const datatypes = [...new Set(used.flatMap((sort) => [...datatypesInside(sort), sort]))];
  const sorts = [
    'declare-datatypes',
    datatypes.map((sort) => [writer.sort(sort), '0']),
    datatypes.map(({ constructors }) =>
      constructors.map((tag) => [
        writer.tag(tag),
        ...tag.fields.map((field, i) => [writer.selector(tag, i), writer.sort(field.sort)]),
      ]),
    ),
  ];
  const commands = [
    ['set-logic', 'ALL'],
    ...(datatypes.length > 0 ? [sorts] : []),
    ...writer.definitions(definitions),
    ...declarations,
  ];
  const comments = clauses.map(({ text, label }) => `; ${text}  [${label}]`);
  const assertion = (term: Term): string => layOut(['assert', sexpOf(term, writer)]);
  const assertions = specification.isDisjunction
    ? ['', ...comments, assertion(disjunction(terms))]
    : terms.flatMap((term, i) => ['', comments[i], assertion(term)]);
  return `${[...specification.header(';'), ...commands.map((c) => layOut(c)), ...assertions].join('\n')}\n`;
}

class Writer implements NameSpelling {
  private readonly naming = new Names([...RESERVED, ...operatorNames()], '_', spell);

  name(thing: { readonly name: string }, sorts: readonly Sort[] = [], base = thing.name): string {
    const wanted = [base, ...sorts.map((sort) => printSort(sort).replace(/\W+/g, ''))].join('-');
    return printSymbol(this.naming.of(thing, wanted));
  }

  variable = this.name;
  definition = this.name;

  sort(sort: Sort): string {
    return sort.kind === 'data' ? this.name(sort, sort.parameters) : printSort(sort);
  }

  /** cvc5 1.0 cannot test for a constructor whose name needs bars. */
  tag(tag: Constructor): string {
    const plain = tag.name.replace(/\W+/g, '').replace(/^(?![a-z])/i, 'c');
    const base = printSymbol(tag.name) === tag.name ? tag.name : plain;
    return this.name(tag, tag.datatype.parameters, base);
  }

  selector(tag: Constructor, field: number): string {
    return this.name(tag.fields[field], tag.datatype.parameters);
  }

  /** Each after those that it calls. */
  definitions(all: readonly Definition[]): Sexp[] {
    const reach = new Map(all.map((d) => [d, definitionsUsedBy(d.body).add(d).size]));
    const typed = (v: Variable): Sexp => [this.name(v), this.sort(v.sort)];
    const head = (d: Definition): Sexp[] => [
      this.name(d),
      d.parameters.map(typed),
      this.sort(d.sort),
    ];
    return all
      .toSorted((a, b) => Number(reach.get(a)) - Number(reach.get(b)))
      .flatMap((definition): Sexp[] => {
        const group = [...recursionGroup(definition)];
        const keyword = isRecursive(definition) ? 'define-fun-rec' : 'define-fun';
        if (group.length <= 1)
          return [[keyword, ...head(definition), sexpOf(definition.body, this)]];
        return group[0] === definition
          ? [['define-funs-rec', group.map(head), group.map(({ body }) => sexpOf(body, this))]]
          : [];
      });
  }

  /** The reader here accepts more forms than every solver does. */
  instead(term: Term, args: readonly Sexp[]): Sexp | undefined {
    if (term.kind === 'let' && args.length === 1) return args[0];
    if (term.kind !== 'operator') return undefined;
    const { name, arity } = term.operator;
    if (name === 'divisible') return ['=', ['mod', args[0], `${term.indices[0]}`], '0'];
    const isFolded = arity === 'left' && (args.length === 1 || term.sort.kind === 'bitvec');
    return isFolded ? args.reduce((a, b) => [name, a, b]) : undefined;
  }
}
