import { Lifting } from '../core/lifting.js';
import { type Datatype, isLibraryList, type Sort } from '../core/sort.js';
import { type Application, type Definition, type Term, TRUE, type Variable } from '../core/term.js';
import { isRecursive } from '../core/traverse.js';
import { ProblemError, quoted } from '../errors.js';
import { applied, at, atom, infix, Level, type Phrase } from '../print/phrase.js';
import { premisesOf } from './dafny-contract.js';
import { KEYWORDS, LIBRARY, OPERATORS } from './dafny-forms.js';
import { casesOf, commonOperator, filled } from './infix.js';
import { Naming, type Specification } from './specification.js';

/** A predicate, and for a program with outputs a method that promises it. Lists are sequences. */
export function emitDafny(specification: Specification): string {
  const { problem, inputs, outputs, clauses, isDisjunction } = specification;
  // An implicant says what a run can do, and hidden values are no method's arguments.
  const isPromised = outputs.length > 0 && !isDisjunction && problem.hidden.length === 0;
  const [joiner, neutral] = isDisjunction ? ['|| ', '  false'] : ['&& ', '  true'];
  const writer = new Writer(specification);
  const all = [...inputs, ...outputs];
  const [given, returned, both] = [inputs, outputs, all].map((some) => writer.parameters(some));
  const method = writer.naming.of({ name: specification.answer.name ?? 'Program' });
  const name = writer.naming.of({ name: `${method}Spec` });
  const { lift } = new Lifting((sort, hasIndex) => isLibraryList(sort) && !hasIndex);
  const texts = clauses.map(({ term }) => writer.show(lift(term)));
  const conjuncts = clauses.map(
    ({ text, label }, i) =>
      `  // ${text}  [${label}]\n  ${i > 0 ? joiner : ''}${at(Level.relation, texts[i])}`,
  );
  const predicate = `predicate ${name}(${both})\n{\n${conjuncts.join('\n') || neutral}\n}`;
  const premises = (isPromised ? premisesOf(problem, outputs) : []).map(
    ({ term, hidden, isAboutOutputs }) => {
      const shown = writer.show(lift(specification.totality.holds(term)));
      const some = `(exists ${writer.parameters(hidden)} :: ${shown.text})`;
      return { isAboutOutputs, phrase: hidden.length > 0 ? atom(some) : shown };
    },
  );
  const promise = [
    ...premises.flatMap(({ isAboutOutputs, phrase }) =>
      isAboutOutputs ? at(Level.or, phrase) : [],
    ),
    `${name}(${all.map((v) => writer.naming.of(v)).join(', ')})`,
  ].join(' ==> ');
  const isPartial = problem.queries.some((query) => specification.totality.defined(query) !== TRUE);
  const requires = [
    ...premises.flatMap(({ isAboutOutputs, phrase }) => (isAboutOutputs ? [] : phrase.text)),
    // No method can promise a result for an input on which the program has none.
    ...(isPartial ? [`exists ${returned} :: ${promise}`] : []),
  ].map((condition) => `  requires ${condition}`);
  const contract = [
    `method ${method}(${given}) returns (${returned})`,
    ...requires,
    `  ensures ${promise}`,
  ];
  const parts = [
    specification.header('//').join('\n'),
    ...writer.declarations,
    predicate,
    ...(isPromised ? [contract.join('\n')] : []),
  ];
  return `${parts.join('\n\n')}\n`;
}

class Writer {
  readonly naming = new Naming(KEYWORDS, (name) =>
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
        return commonOperator(term, show, '==') ?? this.operator(term);
      case 'call': {
        const { definition } = term;
        const isOnLists =
          !definition.place &&
          term.args.every(({ sort }) => sort.kind !== 'data' || sort.name !== 'Tree');
        const native = isOnLists && LIBRARY.get(definition.name);
        if (native) return filled(native, args());
        return atom(
          `${this.function(definition)}(${args()
            .map(({ text }) => text)
            .join(', ')})`,
        );
      }
      case 'construct':
        if (!isList) return applied(`${this.type(term.sort)}.${naming.of(term.tag)}`, args());
        return first
          ? filled(['[$1] + $2', Level.sum], args())
          : atom(`(var empty': ${this.type(term.sort)} := []; empty')`);
      case 'select':
        return filled(
          [
            isList
              ? ['$1[0]', '$1[1..]'][term.field]
              : `$1.${naming.of(term.tag.fields[term.field])}`,
            Level.atom,
          ],
          args(),
        );
      case 'test':
        if (isList)
          return filled(
            [term.tag.fields.length > 0 ? '|$1| > 0' : '|$1| == 0', Level.relation],
            args(),
          );
        return filled([`$1.${naming.of(term.tag)}?`, Level.atom], args());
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
    const { name } = term.operator;
    const args = term.args.map(this.show);
    if (name === 'ite')
      return {
        text: `if ${args[0].text} then ${args[1].text} else ${args[2].text}`,
        level: Level.open,
      };
    if (name === '=>') return infix(' ==> ', args, Level.implies);
    if (name === 'divisible') return filled([`$1 % ${term.indices[0]} == 0`, Level.relation], args);
    const template = OPERATORS.get(name);
    if (template) return filled(template, args);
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
