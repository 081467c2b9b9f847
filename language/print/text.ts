import { cached } from '../collections.js';
import type { Problem } from '../core/problem.js';
import { type Constructor, listConstructors } from '../core/sort.js';
import {
  type Comprehension,
  isApplicationOf,
  type Term,
  type TermOf,
  type Variable,
} from '../core/term.js';
import { bindersOf } from '../core/traverse.js';
import { simplify } from '../simplify/simplify.js';
import { binderNames } from './binder-names.js';
import { notate, notateNegation } from './notation.js';
import { showApplication } from './operator-text.js';
import { applied, at, atom, infix, Level, type Phrase, showName } from './phrase.js';

/** A property for people: simplified, and infix. */
export function showProperty(term: Term, problem: Problem): string {
  return showTerm(simplify(term, problem));
}

/** A term in infix form, as it stands. */
export function showTerm(root: Term): string {
  return new Layout(root).show(root).text;
}

class Layout {
  private readonly nameOf: (variable: Variable) => string;
  private readonly shown = new Map<Term, Phrase>();

  constructor(root: Term) {
    const nameOf = binderNames(root);
    this.nameOf = (variable) => showName(nameOf(variable));
  }

  show = (term: Term): Phrase => cached(this.shown, term, () => this.phraseFor(term));

  private phraseFor(term: Term): Phrase {
    const args = term.args.map(this.show);
    switch (term.kind) {
      case 'variable':
        return atom(this.nameOf(term));
      case 'literal':
        return { text: `${term.value}`, level: Number(term.value) < 0 ? Level.prefix : Level.atom };
      case 'operator': {
        const negation = isApplicationOf(term, 'not') ? this.negation(term.args[0]) : undefined;
        return negation ?? showApplication(term, this.show);
      }
      case 'call':
        return notate(term.definition, args) ?? applied(showName(term.definition.name), args);
      case 'construct':
        return showConstruction(term.tag, args);
      case 'select': {
        const { name, notation } = term.tag.fields[term.field];
        if (notation === undefined) return applied(showName(name), args);
        return atom(notation.replaceAll('{it}', () => at(Level.atom, args[0])));
      }
      case 'test':
        return showTest(term.tag, args[0], true);
      case 'let': {
        const bound = term.binders.map((v, i) => `${this.nameOf(v)} = ${at(Level.other, args[i])}`);
        const body = args[bound.length];
        if (bound.length === 0) return body;
        return { text: `let ${bound.join(', ')} in ${body.text}`, level: Level.open };
      }
      case 'match':
        return this.match(term, args);
      case 'forall':
      case 'exists':
      case 'each': {
        const [element, index] = bindersOf(term).map(this.nameOf);
        const range = `${element}∈${at(Level.atom, args[0])}${index ? ` at ${index}` : ''}`;
        return showComprehension(term.kind === 'each' ? term.form : term.kind, range, args[1]);
      }
      case 'hole':
        return atom('_');
    }
  }

  /** The negation of a term that has a sign of its own for it. */
  private negation(term: Term): Phrase | undefined {
    if (term.kind === 'test') return showTest(term.tag, this.show(term.args[0]), false);
    if (term.kind === 'call') return notateNegation(term.definition, term.args.map(this.show));
    return undefined;
  }

  private match({ cases }: TermOf<'match'>, [subject, ...bodies]: readonly Phrase[]): Phrase {
    const arms = cases.map(({ tag, binders }, i) => {
      const names = binders.map(this.show);
      return `${(tag ? showConstruction(tag, names) : names[0]).text} → ${bodies[i].text}`;
    });
    return { text: `match ${at(Level.other, subject)} { ${arms.join('; ')} }`, level: Level.open };
  }
}

function showComprehension(form: Comprehension, range: string, body: Phrase): Phrase {
  switch (form) {
    case 'forall':
    case 'exists': {
      const text = `${form === 'forall' ? '∀' : '∃'}${range}. ${body.text}`;
      return { text, level: Level.open, levelAtEnd: Level.prefix };
    }
    case 'map':
      return atom(`[${body.text} for ${range}]`);
    case 'filter':
      return atom(`[${range} where ${body.text}]`);
    case 'sum':
      return atom(`sum(${body.text} for ${range})`);
    default:
      return atom(`${form}(${range} where ${body.text})`);
  }
}

function showConstruction(tag: Constructor, fields: readonly Phrase[]): Phrase {
  if (tag.notation !== undefined) return atom(tag.notation);
  const list = listConstructors(tag.datatype);
  if (!list) return applied(showName(tag.name), fields);
  if (tag === list.nil) return atom('[]');
  if (fields[1].text === '[]') return atom(`[${fields[0].text}]`);
  return infix(' :: ', fields, Level.cons, Level.product, Level.cons);
}

function showTest(tag: Constructor, subject: Phrase, holds: boolean): Phrase {
  if (tag.fields.length === 0) {
    return infix(holds ? ' = ' : ' ≠ ', [subject, showConstruction(tag, [])], Level.relation);
  }
  return infix(holds ? ' is ' : ' is not ', [subject, atom(showName(tag.name))], Level.relation);
}
