// A clause of a user's vocabulary, for people and as JavaScript, and the reading of either form.
import type { WordTerm } from '../../frontend/signature/atoms.js';
import { tokensOf } from '../../infer/vocabulary/read/tokens.js';
import { splitAt } from '../claims/law-syntax.js';
import type { AtomLiteral, WordClause } from './truth.js';

/** The negated atoms are the premises, if there are others. */
export function showClause(clause: WordClause, atoms: readonly WordTerm[]): string {
  const [premises, conclusions] = [false, true].map((sign) =>
    clause.filter(({ isPositive }) => isPositive === sign).map(({ atom }) => atoms[atom].text),
  );
  if (conclusions.length === 0) return premises.map((text) => `¬${text}`).join(' ∨ ');
  return (premises.length > 0 ? `${premises.join(' ∧ ')} ⇒ ` : '') + conclusions.join(' ∨ ');
}

/** Nothing, if the text is no clause of these atoms. */
export function readClause(text: string, atoms: readonly WordTerm[]): WordClause | undefined {
  const keyOf = (code: string) =>
    tokensOf(code)
      .map(({ written }) => written)
      .join(' ');
  const keys = atoms.map((one) => keyOf(one.text));
  const literalsIn = (side: string, signs: RegExp, isPremise: boolean) =>
    splitAt(side, signs).map(({ part }) => {
      const [, negation, atom] = /^\s*([¬!]?)(.*)$/s.exec(part) as RegExpExecArray;
      return { atom: keys.indexOf(keyOf(atom)), isPositive: (negation !== '') === isPremise };
    });
  const clause = splitAt(text, /^(⇒|==>)$/).flatMap(({ part, sign }) =>
    sign ? literalsIn(part, /^(∧|&&)$/, true) : literalsIn(part, /^(∨|\|\|)$/, false),
  );
  return clause.every(({ atom }) => atom >= 0) ? clause : undefined;
}

/** A literal that throws must not keep a later one from being true. */
export function clauseScript(
  clause: WordClause,
  atoms: readonly WordTerm[],
  mayThrow: (literal: AtomLiteral) => boolean,
): string {
  const ordered = clause.toSorted((a, b) => Number(mayThrow(a)) - Number(mayThrow(b)));
  const codeOf = (literal: AtomLiteral, i: number): string => {
    const code = (literal.isPositive ? '' : '!') + atoms[literal.atom].text;
    return mayThrow(literal) && i < ordered.length - 1
      ? `(() => { try { return ${code}; } catch { return false; } })()`
      : code;
  };
  return ordered.map(codeOf).join(' || ');
}
