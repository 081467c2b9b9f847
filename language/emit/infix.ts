import { type Application, selectTerm, type Term, type TermOf, testTerm } from '../core/term.js';
import { binaryForm, substitute } from '../core/traverse.js';
import { at, infix, Level, type Phrase } from '../print/phrase.js';

/** The operators that TypeScript and Dafny write alike, given how they write equality. */
export function commonOperator(
  term: Application,
  show: (term: Term) => Phrase,
  equals: string,
): Phrase | undefined {
  const { name, arity } = term.operator;
  const args = () => term.args.map(show);
  if (arity === 'left' && term.args.length === 1) return show(term.args[0]);
  if (name === 'and') return infix(' && ', args(), Level.and, Level.relation, Level.relation);
  if (name === 'or') return infix(' || ', args(), Level.or, Level.relation, Level.relation);
  if (name === 'not') return { text: `!${at(Level.prefix, args()[0])}`, level: Level.prefix };
  if (name === '-' && arity === 'unary')
    return { text: `-${at(Level.atom, args()[0])}`, level: Level.prefix };
  if (term.args.length > 2 && name !== 'ite') return show(binaryForm(term));
  if (name === '+' || name === '-') return infix(` ${name} `, args(), Level.sum, Level.sum);
  if (name === '*') return infix(' * ', args(), Level.product, Level.product);
  const differs = `!${equals.slice(1)}`;
  const symbol =
    { '=': equals, distinct: differs, xor: differs }[name] ?? (/^[<>]=?$/.test(name) && name);
  return symbol ? infix(` ${symbol} `, args(), Level.relation) : undefined;
}

/** The cases of a `match`, each as its test and its body over selectors. The last needs no test. */
export function casesOf({ cases, args: [subject, ...bodies] }: TermOf<'match'>) {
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
export function filled(
  [template, level]: readonly [string, number],
  args: readonly Phrase[],
): Phrase {
  const text = template.replace(/\$(\d)/g, (_, n: string, offset: number) => {
    const isEnclosed =
      /[([,] ?$/.test(template.slice(0, offset)) && /^[)\],]/.test(template.slice(offset + 2));
    return at(isEnclosed ? Level.open : Level.atom, args[Number(n) - 1]);
  });
  return { text, level };
}
