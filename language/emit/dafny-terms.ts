import { Names } from '../core/names.js';
import { type Datatype, isLibraryList, type Sort } from '../core/sort.js';
import {
  type Application,
  type Definition,
  selectTerm,
  type Term,
  type TermOf,
  TRUE,
  testTerm,
  type Variable,
} from '../core/term.js';
import { binaryForm, isRecursive, substitute } from '../core/traverse.js';
import { ProblemError, quoted } from '../errors.js';
import { applied, at, atom, infix, Level, type Phrase, prefixed } from '../print/phrase.js';
import { INFIX, KEYWORDS, LIBRARY, OPERATORS } from './dafny-words.js';
import type { Specification } from './specification.js';

/** Writes terms in Dafny, and collects the declarations of the datatypes and functions in them. */
export class DafnyWriter {
  readonly naming = new Names(KEYWORDS, '_', (name) =>
    name
      .replace(/\W+/g, '_')
      .replace(/^[\d_]+|_$/g, '')
      .replace(/^$|^(?=(array|bv)\d)/, 'v'),
  );
  readonly declarations: string[] = [];
  private readonly declared = new Set<object>();

  constructor(private readonly specification: Specification) {}

  parameters(variables: readonly Variable[]): string {
    return variables.map((v) => `${this.naming.of(v)}: ${this.type(v.sort)}`).join(', ');
  }

  show = (term: Term): Phrase => {
    const { naming, show } = this;
    const [first] = term.args;
    const isList = isLibraryList(term.kind === 'construct' ? term.sort : (first ?? term).sort);
    const args = () => term.args.map(show);
    switch (term.kind) {
      case 'variable':
        return atom(naming.of(term));
      case 'literal':
        if (term.sort.kind === 'bitvec') return atom(`(${term.value} as ${this.type(term.sort)})`);
        return { text: `${term.value}`, level: Number(term.value) < 0 ? Level.prefix : Level.atom };
      case 'operator':
        return this.operator(term);
      case 'call': {
        const { definition } = term;
        const isOnLists =
          !definition.place &&
          term.args.every(({ sort }) => sort.kind !== 'data' || sort.name !== 'Tree');
        const native = isOnLists && LIBRARY.get(definition.name);
        if (native) return filled(...native, args());
        const name = this.function(definition);
        const texts = args().map(({ text }) => text);
        return atom(`${name}(${texts.join(', ')})`);
      }
      case 'construct':
        if (!isList) return applied(`${this.type(term.sort)}.${naming.of(term.tag)}`, args());
        return first
          ? filled('[$1] + $2', Level.sum, args())
          : atom(`(var empty': ${this.type(term.sort)} := []; empty')`);
      case 'select':
        if (isList) return filled(['$1[0]', '$1[1..]'][term.field], Level.atom, args());
        return filled(`$1.${naming.of(term.tag.fields[term.field])}`, Level.atom, args());
      case 'test':
        if (!isList) return filled(`$1.${naming.of(term.tag)}?`, Level.atom, args());
        return filled(
          term.tag.fields.length > 0 ? '|$1| > 0' : '|$1| == 0',
          Level.relation,
          args(),
        );
      case 'let': {
        const bound = term.binders.map(
          (b, i) => `var ${this.parameters([b])} := ${at(Level.iff, show(term.args[i]))}; `,
        );
        return { text: bound.join('') + show(term.args[bound.length]).text, level: Level.open };
      }
      case 'match': {
        const arms = casesOf(term).map(({ test, body }) =>
          test ? `if ${show(test).text} then ${show(body).text} else ` : show(body).text,
        );
        return { text: arms.join(''), level: Level.open };
      }
      case 'forall':
      case 'exists': {
        const [list, body] = args();
        const range = `${naming.of(term.binder)} in ${at(Level.atom, list)} ${term.kind === 'forall' ? '==>' : '&&'}`;
        return {
          text: `${term.kind} ${naming.of(term.binder)} :: ${range} ${at(Level.relation, body)}`,
          level: Level.open,
        };
      }
      default:
        throw new Error(`a term of the kind ${term.kind} is left in a specification`);
    }
  };

  private operator(term: Application): Phrase {
    const { name, arity } = term.operator;
    const isBinary = !['and', 'or', 'ite'].includes(name);
    if (arity === 'left' && term.args.length === 1) return this.show(term.args[0]);
    if (isBinary && term.args.length > 2) return this.show(binaryForm(term));
    const args = term.args.map(this.show);
    const [first, second, third] = args.map(({ text }) => text);
    if (name === 'ite')
      return { text: `if ${first} then ${second} else ${third}`, level: Level.open };
    if (name === 'not') return prefixed('!', args[0], Level.prefix);
    if (name === '-' && arity === 'unary') return prefixed('-', args[0]);
    if (name === 'divisible') return filled(`$1 % ${term.indices[0]} == 0`, Level.relation, args);
    const row = INFIX.get(name);
    if (row) return infix(` ${row[0]} `, args, row[1], row[2], row[3]);
    const template = OPERATORS.get(name);
    if (template) return filled(...template, args);
    throw new ProblemError(
      'unsupported',
      `Dafny has no operator for ${quoted(name)}; emit smtlib instead`,
    );
  }

  private type(sort: Sort): string {
    if (sort.kind === 'bitvec') return `bv${sort.width}`;
    if (sort.kind !== 'data') return sort.kind;
    return isLibraryList(sort) ? `seq<${this.type(sort.parameters[0])}>` : this.datatype(sort);
  }

  private datatype(sort: Datatype): string {
    const { naming } = this;
    return this.declare(sort, () => {
      const constructors = sort.constructors.map(
        (tag) =>
          applied(
            naming.of(tag),
            tag.fields.map((field) => atom(`${naming.of(field)}: ${this.type(field.sort)}`)),
          ).text,
      );
      return `datatype ${naming.of(sort)} = ${constructors.join(' | ')}`;
    });
  }

  private function(definition: Definition): string {
    const { parameters, sort, body } = definition;
    return this.declare(definition, () => {
      const domain = isRecursive(definition) ? TRUE : this.specification.totality.defined(body);
      const requires = domain === TRUE ? '' : `\n  requires ${this.show(domain).text}`;
      const head = `function ${this.naming.of(definition)}(${this.parameters(parameters)}): ${this.type(sort)}`;
      return `${head}${requires}\n{\n  ${this.show(body).text}\n}`;
    });
  }

  private declare(thing: { readonly name: string }, write: () => string): string {
    if (!this.declared.has(thing)) {
      this.declared.add(thing);
      this.declarations.push(write());
    }
    return this.naming.of(thing);
  }
}

/** The cases of a `match`, each as its test and its body over selectors. The last needs no test. */
function casesOf({ cases, args: [subject, ...bodies] }: TermOf<'match'>) {
  return cases.map(({ tag, binders }, i) => {
    const parts = binders.map((binder, field): [Term, Term] => [
      binder,
      tag ? selectTerm(tag, field, subject) : subject,
    ]);
    return {
      test: tag && i < cases.length - 1 ? testTerm(tag, subject) : undefined,
      body: substitute(bodies[i], new Map(parts)),
    };
  });
}

/** The template with `$1`, `$2`, … for the arguments, in parentheses where they need them. */
function filled(template: string, level: number, args: readonly Phrase[]): Phrase {
  const text = template.replace(/\$(\d)/g, (_, n: string, offset: number) => {
    const isEnclosed =
      /[([,] ?$/.test(template.slice(0, offset)) && /^[)\],]/.test(template.slice(offset + 2));
    return at(isEnclosed ? Level.open : Level.atom, args[Number(n) - 1]);
  });
  return { text, level };
}
