import { elementSort, INT } from '../core/sort.js';
import {
  type Application,
  type Definition,
  disjunction,
  literal,
  type Term,
  type TermOf,
} from '../core/term.js';
import type { ParsedProblem } from '../parse.js';
import { applied, at, atom, Level, type Phrase } from '../print/phrase.js';
import { negation } from '../simplify/logic.js';
import { simplify } from '../simplify/simplify.js';
import type { Signature } from '../typescript/translate.js';
import { BIGINT, isPrimitive, type Type, typesIn } from '../typescript/types.js';
import { casesOf, commonOperator, filled } from './infix.js';
import { Naming } from './specification.js';
import { Totality } from './totality.js';
import { Representation, SAME } from './typescript-data.js';
import { LIBRARY, NUMERIC, OPERATORS, PRIMITIVE } from './typescript-forms.js';

const MEASURES = /^(len|length|count|count-where|height)(\.\d+)?$/;
const INDEXED = /^(nth|nth-defined|take|drop)$/;

/** A property of a TypeScript function, as an expression over its parameters and `result`. */
export function showTypeScript(term: Term, problem: ParsedProblem, signature: Signature): string {
  return new TypeScriptWriter(problem, signature).show(
    new Totality().holds(simplify(term, problem)),
  ).text;
}

export class TypeScriptWriter {
  private readonly data: Representation;
  private readonly naming: Naming;
  /** The variables that are bigints, or arrays of them. */
  private readonly big = new Set<Term>();
  private readonly open = new Set<Definition>();
  private readonly own = new Map<string, { name: string }>();

  constructor(
    { variables }: ParsedProblem,
    private readonly signature: Signature,
  ) {
    this.data = new Representation(signature.unions);
    this.naming = new Naming([], (name) => name.replace(/[^\p{ID_Continue}$]/gu, '_'));
    const types = [...signature.parameters.map(({ type }) => type), signature.result];
    for (const [i, variable] of variables.entries()) {
      this.naming.of(variable);
      if (holdsBigints(types[i])) this.big.add(variable);
    }
  }

  /** `asBig` asks for an integer as a bigint, or as a number. */
  show = (term: Term, asBig = this.isBig(term)): Phrase => {
    if (term.kind === 'literal') {
      const text = `${term.value}${asBig && term.sort === INT ? 'n' : ''}`;
      return { text, level: Number(term.value) < 0 ? Level.prefix : Level.atom };
    }
    const phrase = this.phraseFor(term);
    const fits = term.sort !== INT || asBig === this.isBig(term);
    return fits ? phrase : applied(asBig ? 'BigInt' : 'Number', [phrase]);
  };

  private phraseFor(term: Term): Phrase {
    const { data, naming } = this;
    const show = (part: Term): Phrase => this.show(part);
    switch (term.kind) {
      case 'variable':
        return atom(naming.of(term));
      case 'operator':
        return this.operator(term);
      case 'call':
        return this.call(term);
      case 'construct':
        return data.construct(term.tag, term.args.map(show));
      case 'select':
        return data.select(term.tag, term.field, show(term.args[0]));
      case 'test':
        return data.test(term.tag, show(term.args[0]));
      case 'let': {
        const values = term.args.slice(0, -1).map((value) => show(value).text);
        const names = term.binders.map((binder) => naming.of(binder));
        return atom(
          `((${names.join(', ')}) => ${show(term.args[values.length]).text})(${values.join(', ')})`,
        );
      }
      case 'match': {
        const arms = casesOf(term).map(({ test, body }) => {
          const { text } = this.show(body, this.isBig(term));
          return test ? `${show(test).text} ? ${text} : ` : text;
        });
        return { text: arms.join(''), level: Level.open };
      }
      case 'forall':
      case 'exists': {
        const [list, body] = term.args;
        if (this.isBig(list)) this.big.add(term.binder);
        const method = term.kind === 'forall' ? 'every' : 'some';
        return atom(
          `${at(Level.atom, show(list))}.${method}((${naming.of(term.binder)}) => ${show(body).text})`,
        );
      }
      default:
        throw new Error(`a term of the kind ${term.kind} cannot be written here`);
    }
  }

  private operator(term: Application): Phrase {
    const { name } = term.operator;
    const { args } = term;
    const isBig = args.some((arg) => this.isBig(arg));
    const show = (part: Term): Phrase => this.show(part, isBig);
    if (name === '=>')
      return show(
        disjunction([...args.slice(0, -1).map(negation), ...args.slice(-1)].flatMap(disjunctsOf)),
      );
    if (name === 'ite') return filled(['$1 ? $2 : $3', Level.open], args.map(show));
    if (
      (name === '=' || name === 'distinct') &&
      args.length === 2 &&
      !this.isPrimitive(args[0].sort)
    ) {
      return filled([`${name === '=' ? '' : '!'}${SAME}($1, $2)`, Level.prefix], args.map(show));
    }
    const template = (!isBig && NUMERIC.get(name)) || OPERATORS.get(name);
    return template
      ? filled(template, args.map(show))
      : (commonOperator(term, show, '===') as Phrase);
  }

  private call({ definition, args }: TermOf<'call'>): Phrase {
    const { name, place, parameters, body } = definition;
    const isBig = args.some((arg) => this.isBig(arg));
    const shown = args.map((arg, i) => this.show(arg, isBig && !(i === 1 && INDEXED.test(name))));
    const list = args.at(-1)?.sort;
    const isPlain = list?.kind !== 'data' || this.isPrimitive(elementSort(list) ?? list);
    const native =
      !place &&
      ((isPlain && PRIMITIVE.get(name)) || (!isBig && NUMERIC.get(name)) || LIBRARY.get(name));
    if (native) {
      const text = native[0]
        .replace(/\b_(\w+)/g, (_, local: string) => this.local(local))
        .replace(/EQUAL\(([^,]+), ([^)]+)\)/g, (_, a, b) =>
          isPlain ? `${a} === ${b}` : `${SAME}(${a}, ${b})`,
        )
        .replace('ZERO', () => this.show(literal(0, INT), isBig).text);
      return filled([text, native[1]], shown);
    }
    const given = `(${shown.map(({ text }) => text).join(', ')})`;
    if (this.open.has(definition)) return atom(this.naming.of(definition) + given);
    for (const parameter of parameters) this.big[isBig ? 'add' : 'delete'](parameter);
    this.open.add(definition);
    const names = parameters.map((parameter) => this.naming.of(parameter)).join(', ');
    const text = `(function ${this.naming.of(definition)}(${names}) { return ${this.show(body).text}; })`;
    this.open.delete(definition);
    return atom(text + given);
  }

  private local(name: string): string {
    if (!this.own.has(name)) this.own.set(name, { name });
    return this.naming.of(this.own.get(name) as { name: string });
  }

  private isPrimitive(sort: Term['sort']): boolean {
    if (sort.kind !== 'data') return true;
    const union = sort.isFromLibrary ? undefined : this.signature.unions.get(sort.name);
    return union !== undefined && isPrimitive(union);
  }

  private isBig(term: Term): boolean {
    if (term.sort.kind === 'bool') return false;
    if (term.kind === 'variable') return this.big.has(term);
    if (term.kind === 'match') return casesOf(term).some(({ body }) => this.isBig(body));
    const field = term.kind === 'select' && this.data.variantOf(term.tag)?.fields[term.field];
    if (field) return holdsBigints(field.type);
    const name = term.kind === 'call' ? term.definition.name : '';
    if (MEASURES.test(name)) return false;
    return term.args.slice(0, INDEXED.test(name) ? 1 : undefined).some((arg) => this.isBig(arg));
  }
}

function disjunctsOf(term: Term): readonly Term[] {
  return term.kind === 'operator' && term.operator.name === 'or' ? term.args : [term];
}

/** Whether the integers in a value of the type are bigints. */
function holdsBigints(root: Type): boolean {
  return typesIn([root]).has(BIGINT);
}
