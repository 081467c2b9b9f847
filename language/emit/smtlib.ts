import { Lifting } from '../core/lifting.js';
import { operatorNames } from '../core/operators.js';
import type { Constructor, Sort } from '../core/sort.js';
import { type Definition, disjunction, type Term, type Variable } from '../core/term.js';
import { definitionsUsedBy, isRecursive, recursionGroup, subterms } from '../core/traverse.js';
import { layOut, type Sexp } from '../print/sexp.js';
import { printLiteral, printOperator, printSort, printSymbol } from '../print/smtlib.js';
import { RESERVED, spell } from './smtlib-words.js';
import { datatypesIn, Naming, type Specification } from './specification.js';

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
  const datatypes = datatypesIn([...parts].map(({ sort }) => sort));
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
  const assertion = (term: Term): string => layOut(['assert', writer.term(term)]);
  const assertions = specification.isDisjunction
    ? ['', ...comments, assertion(disjunction(terms))]
    : terms.flatMap((term, i) => ['', comments[i], assertion(term)]);
  return `${[...specification.header(';'), ...commands.map((c) => layOut(c)), ...assertions].join('\n')}\n`;
}

class Writer {
  private readonly naming = new Naming([...RESERVED, ...operatorNames()], spell);

  name(thing: { readonly name: string }, sorts: readonly Sort[] = [], base = thing.name): string {
    const wanted = [base, ...sorts.map((sort) => printSort(sort).replace(/\W+/g, ''))].join('-');
    return printSymbol(this.naming.of(thing, wanted));
  }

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
        if (group.length <= 1) {
          return [
            [
              isRecursive(definition) ? 'define-fun-rec' : 'define-fun',
              ...head(definition),
              this.term(definition.body),
            ],
          ];
        }
        return group[0] === definition
          ? [['define-funs-rec', group.map(head), group.map(({ body }) => this.term(body))]]
          : [];
      });
  }

  term(term: Term): Sexp {
    const args = term.args.map((arg) => this.term(arg));
    const applied = (head: Sexp, rest: readonly Sexp[] = args): Sexp =>
      rest.length > 0 ? [head, ...rest] : head;
    switch (term.kind) {
      case 'variable':
        return this.name(term);
      case 'literal':
        return printLiteral(term.value, term.sort);
      case 'operator': {
        const { name, arity } = term.operator;
        if (name === 'divisible') return ['=', ['mod', args[0], `${term.indices[0]}`], '0'];
        if (arity === 'left' && args.length === 1) return args[0];
        const head = printOperator(name, term.indices);
        const isBinary = arity === 'left' && term.sort.kind === 'bitvec';
        return isBinary ? args.reduce((a, b) => [head, a, b]) : applied(head);
      }
      case 'call':
        return applied(this.name(term.definition));
      case 'construct':
        return applied(this.tag(term.tag));
      case 'select':
        return applied(this.selector(term.tag, term.field));
      case 'test':
        return applied(['_', 'is', this.tag(term.tag)]);
      case 'let': {
        const body = args[term.binders.length];
        return term.binders.length > 0
          ? ['let', term.binders.map((b, i) => [this.name(b), args[i]]), body]
          : body;
      }
      case 'match': {
        const cases = term.cases.map(({ tag, binders }, i) => {
          const names = binders.map((binder) => this.name(binder));
          return [tag ? applied(this.tag(tag), names) : names[0], args[i + 1]];
        });
        return ['match', args[0], cases];
      }
      default:
        throw new Error(`a term of the kind ${term.kind} is left in a specification`);
    }
  }
}
