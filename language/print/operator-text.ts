import {
  comparisonOf,
  EQUAL,
  isOrdering,
  LESS,
  swapSides,
  type TermComparison,
} from '../core/comparison.js';
import { BOOL } from '../core/sort.js';
import type { Application, Term } from '../core/term.js';
import { applied, at, atom, infix, Level, type Phrase, prefixed } from './phrase.js';

type Show = (term: Term) => Phrase;

/** By `TermComparison.holds`. */
const RELATIONS = ['', '<', '=', '≤', '>', '≠', '≥'];

/** Operators that group to the left. */
const INFIX = new Map<string, readonly [string, number]>([
  ['+', [' + ', Level.sum]],
  ['-', [' - ', Level.sum]],
  ['div', [' div ', Level.product]],
  ['mod', [' mod ', Level.product]],
  ['bvadd', [' + ', Level.sum]],
  ['bvsub', [' - ', Level.sum]],
  ['bvudiv', [' / ', Level.product]],
  ['bvurem', [' % ', Level.product]],
  ['bvsdiv', [' /ₛ ', Level.product]],
  ['bvsrem', [' %ₛ ', Level.product]],
  ['bvand', [' & ', Level.other]],
  ['bvor', [' | ', Level.other]],
  ['bvxor', [' ^ ', Level.other]],
  ['bvshl', [' << ', Level.other]],
  ['bvlshr', [' >> ', Level.other]],
  ['bvashr', [' >>ₛ ', Level.other]],
]);

export function showApplication(term: Application, show: Show): Phrase {
  const comparison = comparisonOf(term);
  if (comparison) return showComparison(comparison, show);
  const { name } = term.operator;
  if (name === 'and') return showConjunction(term.args, show);
  const args = term.args.map(show);
  const [first] = args;
  if (name === 'not') return prefixed('¬', first, Level.prefix);
  if (name === 'or') return connect(' ∨ ', args, Level.or, Level.relation);
  if (name === '=>') return connect(' ⇒ ', args, Level.implies);
  if (name === 'xor') return infix(' ⊕ ', args, Level.iff, Level.relation, Level.relation);
  if (name === '*' || name === 'bvmul') return showProduct(term.args, args);
  if (name === 'ite') {
    const [test, yes] = args.map((arg) => at(Level.iff, arg));
    return { text: `if ${test} then ${yes} else ${args[2].text}`, level: Level.open };
  }
  if (name === 'bvnot') return prefixed('~', first);
  if (name === 'bvneg' || (name === '-' && args.length === 1)) {
    // `-3x` means the same whichever way it groups, and `-x div 2` does not.
    return isProduct(term.args[0])
      ? { text: `-${first.text}`, level: Level.sum }
      : prefixed('-', first);
  }
  const [symbol, level] = INFIX.get(name) ?? [];
  if (symbol && level === Level.other)
    return infix(symbol, args, level, Level.prefix, Level.prefix);
  if (symbol && level) return infix(symbol, args, level, level);
  return applied(term.indices.length > 0 ? `${name}[${term.indices.join(', ')}]` : name, args);
}

function isProduct(term: Term): boolean {
  return term.kind === 'operator' && ['*', 'bvmul'].includes(term.operator.name);
}

/** A quantifier at the end needs no parentheses, but then the whole extends to the right too. */
function connect(symbol: string, operands: readonly Phrase[], level: number, inner = level + 1) {
  const last = operands[operands.length - 1];
  if (last.levelAtEnd === undefined || last.levelAtEnd < inner) {
    return infix(symbol, operands, level, inner, inner);
  }
  const { text } = infix(symbol, [...operands.slice(0, -1), atom(last.text)], level, inner, inner);
  return { text, level: Level.open, levelAtEnd: level };
}

function showProduct(terms: readonly Term[], factors: readonly Phrase[]): Phrase {
  const [coefficient, factor] = terms;
  const isScaled = terms.length === 2 && coefficient.kind === 'literal';
  if (isScaled && factor.kind === 'variable' && /^\p{L}/u.test(factors[1].text)) {
    // A zero or an exponent would make it look like another number: `0x1`, `2e3`.
    const text = `${factors[0].text}${factors[1].text}`;
    if (!/^0|^-?\d+e\d/i.test(text)) return { text, level: Level.product };
  }
  const parts = factors.map((part, i) => (isProduct(terms[i]) ? atom(part.text) : part));
  return infix('·', parts, Level.product);
}

function relationOf({ holds, signed }: TermComparison): string {
  return ` ${RELATIONS[holds]}${signed ? 'ₛ' : ''} `;
}

function showSide(side: Term, { signed }: TermComparison, show: Show): string {
  if (signed && side.kind === 'literal' && side.sort.kind === 'bitvec') {
    return String(BigInt.asIntN(side.sort.width, BigInt(side.value)));
  }
  return at(Level.other, show(side));
}

function showComparison(comparison: TermComparison, show: Show): Phrase {
  const { left, right, holds } = comparison;
  if (left.sort === BOOL && (left.kind !== 'variable' || right.kind !== 'variable')) {
    const symbol = holds === EQUAL ? ' ⇔ ' : ' ⊕ ';
    return infix(symbol, [show(left), show(right)], Level.iff, Level.relation, Level.relation);
  }
  const sides = [left, right].map((side) => showSide(side, comparison, show));
  return { text: sides.join(relationOf(comparison)), level: Level.relation };
}

/** Two bounds on one term are written as a chain: `-20 ≤ x ≤ 10`. */
function showConjunction(conjuncts: readonly Term[], show: Show): Phrase {
  const links = conjuncts.map((conjunct) => {
    const comparison = comparisonOf(conjunct);
    if (!comparison || !isOrdering(comparison)) return undefined;
    const rising = comparison.holds & LESS ? comparison : swapSides(comparison);
    const [low, high] = [rising.left, rising.right].map((side) => showSide(side, rising, show));
    return { ...rising, low, high, relation: relationOf(rising) };
  });
  const phrases: (Phrase | undefined)[] = conjuncts.map(show);
  links.forEach((lower, i) => {
    if (!lower || lower.right.kind === 'literal') return;
    const j = links.findIndex(
      (next, k) => k !== i && next?.low === lower.high && next.signed === lower.signed,
    );
    const upper = links[j];
    if (!upper) return;
    const text = `${lower.low}${lower.relation}${lower.high}${upper.relation}${upper.high}`;
    phrases[Math.min(i, j)] = { text, level: Level.relation };
    phrases[Math.max(i, j)] = links[i] = links[j] = undefined;
  });
  const kept = phrases.filter((phrase) => phrase !== undefined);
  return kept.length > 1 ? connect(' ∧ ', kept, Level.and) : kept[0];
}
