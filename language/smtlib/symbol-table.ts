import { Names } from '../core/names.js';
import { operatorNames } from '../core/operators.js';
import type { Constructor, Datatype, Sort } from '../core/sort.js';
import { BOOL } from '../core/sort.js';
import {
  call,
  constructTerm,
  type Definition,
  selectTerm,
  type Term,
  testTerm,
  type Variable,
} from '../core/term.js';
import { definitionsUsedBy, subtermsThroughCalls } from '../core/traverse.js';
import { flat, type Sexp } from '../print/sexp.js';
import { type NameSpelling, printSort, printSymbol, sexpOf } from '../print/smtlib.js';
import { type Atom, fail, type SExpression } from '../reader/expression.js';
import { readExpressions } from '../reader/read.js';
import { Source } from '../reader/source.js';
import { defineFunctions } from './definitions.js';
import { Scope, testerName } from './scope.js';
import { readSort } from './sorts.js';
import { readTerm } from './terms.js';

const KEYWORDS = ['true', 'false', 'let', 'match', 'as', 'forall', 'exists', '_', '!'];
const SOURCE = 'symbol table';

/** A name that needs no bars, or only for its letters: `(add _ _)` becomes `add`. */
function plain(name: string): string {
  const words = name.split(/[\s()|\\;"]+/).filter((word) => word !== '' && word !== '_');
  return words.join('-').replace(/^(?=-?\d|$)|(?<=-in)$/, '_');
}

/**
 * Gives each sort and function of some terms one name of its own, so that any term over them can be
 * printed and read back. A file's names cannot do that: they are overloaded, parametric or hidden
 * by others, and what a generator or a lifted comprehension defines has none.
 */
export class SymbolTable {
  private readonly scope = new Scope();
  private readonly sorts = new Names(['Int', 'Bool', 'BitVec'], '.', plain);
  private readonly symbols = new Names([...KEYWORDS, ...operatorNames()], '.', plain);
  private readonly declared = new Set<Definition | Datatype>();
  /** The names that could be taken for a variable's. */
  private readonly constants = [...KEYWORDS];

  /** Equal terms, in one order, give equal names. */
  constructor(terms: readonly Term[]) {
    for (const definition of definitionsUsedBy(...terms)) this.add(definition);
    for (const { sort } of subtermsThroughCalls(...terms)) this.addSort(sort);
  }

  has(definition: Definition): boolean {
    return this.declared.has(definition);
  }

  nameOf(named: Definition | Datatype): string {
    if ('body' in named) return this.symbols.of(named);
    const parameters = named.parameters.map((sort) => this.printSort(sort));
    return this.sorts.of(named, [named.name, ...parameters].join(' '));
  }

  /** Lets later terms call a function. */
  add(definition: Definition, wanted?: string): void {
    const name = this.symbols.of(definition, wanted);
    this.declared.add(definition);
    const sorts = definition.parameters.map(({ sort }) => sort);
    this.declare(name, sorts, definition.sort, (args) => call(definition, args));
    for (const sort of [...sorts, definition.sort]) this.addSort(sort);
  }

  definitionNamed(name: string): Definition | undefined {
    const usage = this.scope.lastDefined(name)?.build([], new Map());
    return usage?.kind === 'call' ? usage.definition : undefined;
  }

  /** Names for variables, which hide no constant. */
  variableNames(): Names {
    return new Names(this.constants, '.', plain);
  }

  printSort(sort: Sort): string {
    return sort.kind === 'data' ? printSymbol(this.nameOf(sort)) : printSort(sort);
  }

  print(term: Term, variables: Names): string {
    return flat(sexpOf(term, this.spelling(variables)));
  }

  /** Functions that may call each other, as one command. */
  printDefinitions(group: readonly Definition[]): string {
    const parts = group.map((definition): Sexp[] => {
      const spelling = this.spelling(this.variableNames());
      const { parameters, sort, body } = definition;
      const typed = parameters.map((one) => [spelling.variable(one), this.printSort(one.sort)]);
      const head = [spelling.definition(definition), typed, this.printSort(sort)];
      return [head, sexpOf(body, spelling)];
    });
    return flat(['define-funs-rec', parts.map(([head]) => head), parts.map(([, body]) => body)]);
  }

  // Each of these throws `ProblemError`.

  readSort(text: string): Sort {
    return readSort(readOne(text), this.scope);
  }

  read(text: string, variables: ReadonlyMap<string, Variable>): Term {
    return readTerm(readOne(text), { scope: this.scope, variables });
  }

  readDefinitions(text: string): void {
    defineFunctions(readOne(text), this.scope);
  }

  private spelling(variables: Names): NameSpelling {
    const own = (named: Constructor | Constructor['fields'][number]) =>
      printSymbol(this.symbols.of(named));
    return {
      variable: (variable) => printSymbol(variables.of(variable)),
      definition: (definition) => printSymbol(this.nameOf(definition)),
      // A pattern is read against its subject's datatype, where a constructor has its first name.
      tag: ({ name }) => printSymbol(name),
      selector: ({ fields }, field) => own(fields[field]),
      instead(term, args) {
        if (term.kind === 'test') return [['_', 'is', own(term.tag)], ...args];
        if (term.kind !== 'construct') return undefined;
        return args.length > 0 ? [own(term.tag), ...args] : own(term.tag);
      },
    };
  }

  private addSort(datatype: Sort): void {
    if (datatype.kind !== 'data' || this.declared.has(datatype)) return;
    this.declared.add(datatype);
    this.scope.declareSort(atomOf(this.nameOf(datatype)), { arity: 0, apply: () => datatype });
    for (const tag of datatype.constructors) {
      const name = this.symbols.of(tag);
      const sorts = tag.fields.map(({ sort }) => sort);
      this.declare(name, sorts, datatype, (args) => constructTerm(tag, args));
      this.declare(testerName(name), [datatype], BOOL, ([subject]) => testTerm(tag, subject));
      for (const [i, field] of tag.fields.entries()) {
        const select = ([subject]: readonly Term[]) => selectTerm(tag, i, subject);
        this.declare(this.symbols.of(field), [datatype], field.sort, select);
        this.addSort(field.sort);
      }
    }
  }

  private declare(
    name: string,
    parameters: readonly Sort[],
    result: Sort,
    build: (args: readonly Term[]) => Term,
  ): void {
    if (parameters.length === 0) this.constants.push(name);
    this.scope.declareFunction(atomOf(name), { parameters, result, build });
  }
}

function atomOf(text: string): Atom {
  return { kind: 'symbol', text, source: new Source(SOURCE, text), offset: 0 };
}

function readOne(text: string): SExpression {
  const [first, extra] = readExpressions(new Source(SOURCE, text));
  if (!first || extra) fail(extra ?? atomOf(text), 'syntax', 'expected one expression');
  return first;
}
