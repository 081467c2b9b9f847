import { cartesian } from '../../../language/collections.js';
import { count, quoted } from '../../../language/errors.js';
import type { Sexp } from '../../../language/print/sexp.js';
import { word } from '../../frontend/model/logic/symbols.js';
import type { SymValue } from '../../frontend/model/state/value.js';
import { BOOLEAN } from '../../frontend/model/types/types.js';
import type { Frame } from '../lowering/frame.js';
import { byName } from '../syntax/program.js';
import { fail } from '../syntax/tokens.js';
import { type Expr, freeNames, partsOf, type SectionRule } from '../syntax/tree.js';
import { plainType, type SectionNames, TermTranslator } from './terms.js';

const COMPARISONS = ['==', '!=', '<', '<=', '>', '>='];
const MOST_VARIANTS = 6 ** 3;

const DISJUNCTS = 3;

export const START = 'Property';

/**
 * For Aspire, the first rule gives a property. For spyro it gives one disjunct, and a property is
 * `false` or up to so many of those.
 */
export function grammarOf(
  frame: Frame,
  variables: ReadonlyMap<string, SymValue>,
  disjuncts?: number,
): Sexp {
  const { unit } = frame.types;
  const { isAspire, grammar, variables: declared } = frame.program;
  const { at, items: rules } = grammar;
  if (isAspire && disjuncts !== undefined)
    fail(
      at,
      'unsupported',
      '`disjuncts` is not for Aspire, whose first rule gives a whole property',
    );
  if (rules.length === 0) fail(at, 'incomplete', 'the grammar has no rule');
  const nonterminals = new Map(
    [...byName(rules)].map(([name, rule]) => {
      if (variables.has(name)) fail(rule.at, 'name', `${quoted(name)} is a variable already`);
      const type = plainType(rule.type, frame);
      return [name, { term: unit.symbols.global(word(name)), type, isChoice: true }];
    }),
  );
  const [atom] = nonterminals.values();
  if (atom.type !== BOOLEAN)
    fail(
      rules[0].type.at,
      'sort',
      'the first rule gives a property or its parts, so it must be `boolean`',
    );
  requireEnds(rules);
  const vocabulary: SectionNames = {
    known: [...nonterminals.keys(), ...variables.keys()],
    hasHoles: true,
    isOfProperties: true,
    meaningOf(name) {
      if (declared.items.some((one) => one.isHidden && one.at.text === name.text))
        fail(name, 'name', `${quoted(name.text)} is hidden, so no property can speak of it`);
      return nonterminals.get(name.text) ?? variables.get(name.text);
    },
  };
  const own = [...nonterminals.values()].map(({ term, type }, i) => {
    const variants = rules[i].alternatives.flatMap((one) => (isAspire ? one : variantsOf(one)));
    const bodies = variants.map((one) => TermTranslator.alternative(frame, vocabulary, one, type));
    return [term, unit.sortOf(type), bodies];
  });
  const clauses = Array.from(
    { length: disjuncts ?? DISJUNCTS },
    (_, i): Sexp => (i > 0 ? ['or', ...Array(i + 1).fill(atom.term)] : atom.term),
  );
  const all = isAspire
    ? own
    : [[unit.symbols.global(START), 'Bool', ['false', ...clauses]], ...own];
  return ['grammar', all.map((rule) => rule.slice(0, 2)), all];
}

function requireEnds(rules: readonly SectionRule[]): void {
  let endless = rules;
  for (let before = -1; endless.length !== before; ) {
    const names = new Set(endless.map(({ at }) => at.text));
    const isEndless = (alternative: Expr) => freeNames(alternative).some((name) => names.has(name));
    before = endless.length;
    endless = endless.filter(({ alternatives }) => alternatives.every(isEndless));
  }
  const last = endless.at(-1);
  if (last)
    fail(
      last.at,
      'incomplete',
      `${quoted(last.at.text)} derives nothing; add an alternative that ends the recursion`,
    );
}

/** The expression with each `compare` as each of the six comparisons. */
function variantsOf(node: Expr): Expr[] {
  const { at } = node;
  const options = partsOf(node).map(variantsOf);
  if (options.reduce((n, { length }) => n * length, 1) > MOST_VARIANTS)
    fail(at, 'limit', 'an alternative has `compare` at most 3 times');
  const lists = cartesian(options);
  if (!('parts' in node)) return [node];
  if (node.kind !== 'call' || at.text !== 'compare')
    return lists.map((parts) => ({ ...node, parts }) as Expr);
  if (node.parts.length !== 2)
    fail(at, 'arity', `\`compare\` takes ${count(2, 'argument')}, but has ${node.parts.length}`);
  return lists.flatMap((parts) =>
    COMPARISONS.map((text): Expr => ({ kind: 'binary', at: { ...at, text }, parts })),
  );
}
