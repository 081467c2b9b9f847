// A grammar is an object from each nonterminal's name to `{ sort, rules }`. `B` is the start.
import { bits, evaluate, integer, print, WIDTH } from './terms.js';

/** The literals that a `Range` or a bit-vector `Constant` stands for, if the rule is one. */
function literalsOf(rule) {
  if (rule[0] === 'Constant' && rule[1] !== 'Int')
    return Array.from({ length: 2 ** WIDTH }, (_, n) => bits(n));
  if (rule[0] !== 'Range') return undefined;
  const [low, high] = rule.slice(1).map((end) => evaluate(end, {}));
  return Array.from({ length: high - low + 1 }, (_, i) => integer(low + i));
}

function rulesOf(grammar, name) {
  return grammar[name].rules.flatMap((rule) => literalsOf(rule) ?? [rule]);
}

/** Whether the pattern derives exactly this term. */
export function derives(grammar, term, pattern = 'B') {
  if (`${pattern}` === 'Constant,Int') return /^(\d+|\(- \d+\))$/.test(print(term));
  if (Array.isArray(pattern)) {
    if (!Array.isArray(term) || term.length !== pattern.length) return false;
    return pattern.every((part, i) => derives(grammar, term[i], part));
  }
  if (!(pattern in grammar)) return term === pattern;
  return rulesOf(grammar, pattern).some((rule) => derives(grammar, term, rule));
}

/**
 * One term for each meaning that the grammar has on the examples, as `{ term, values }`.
 * Rules are applied until nothing is new, so a recursive grammar is listed in full.
 * `undefined` if that would take more than `budget` terms.
 */
export function listMeanings(grammar, examples, budget) {
  const names = Object.keys(grammar).toReversed();
  const found = Object.fromEntries(names.map((name) => [name, new Map()]));
  const rules = names.flatMap((name) =>
    rulesOf(grammar, name).map((rule) => ({ name, ...withHoles(grammar, rule), tried: -1 })),
  );
  const scopes = examples.map((example) => ({ ...example }));
  let left = budget;
  for (let isGrowing = true; isGrowing; ) {
    isGrowing = false;
    for (const rule of rules) {
      const choices = rule.holes.map((hole) => [...found[hole].values()]);
      const count = choices.reduce((product, { length }) => product * length, 1);
      if (count === rule.tried) continue;
      rule.tried = count;
      left -= count;
      if (left < 0) return undefined;
      isGrowing = true;
      for (const parts of product(choices)) {
        const meaning = apply(rule.body, parts, scopes);
        const key = meaning.values.map(String).join('|');
        if (!found[rule.name].has(key)) found[rule.name].set(key, meaning);
      }
    }
  }
  return [...found.B.values()];
}

/** Names the rule's nonterminals `$0`, `$1` and so on. */
function withHoles(grammar, rule) {
  const holes = [];
  const visit = (part) => {
    if (Array.isArray(part)) return part.map(visit);
    return part in grammar ? `$${holes.push(part) - 1}` : part;
  };
  return { body: visit(rule), holes };
}

/** Sets the holes in the scopes themselves: copying them would take most of the test's time. */
function apply(body, parts, scopes) {
  const names = parts.map((_, i) => `$${i}`);
  const values = scopes.map((scope, at) => {
    for (let i = 0; i < parts.length; i++) scope[names[i]] = parts[i].values[at];
    return evaluate(body, scope);
  });
  return { term: print(body).replace(/\$(\d+)/g, (_, i) => parts[i].term), values };
}

export function product(choices) {
  return choices.reduce((rows, all) => rows.flatMap((row) => all.map((x) => [...row, x])), [[]]);
}
