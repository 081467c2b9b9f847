import {
  type Derivation,
  type Grammar,
  holesOf,
  type Nonterminal,
  type Rule,
  reachableFrom,
  shortestDerivations,
} from '../core/grammar.js';
import { BOOL, type Sort } from '../core/sort.js';
import { constructTerm, FALSE, holeTerm, type Term, TRUE } from '../core/term.js';
import { quoted } from '../errors.js';
import { LIMITS } from '../limits.js';
import { printSort } from '../print/smtlib.js';
import {
  expectAtMost,
  expectDistinct,
  expectForm,
  expectList,
  expectSymbol,
  fail,
  headOf,
  type SExpression,
} from '../reader/expression.js';
import type { Context } from './context.js';
import { listed } from './hints.js';
import { anyConstant, readRange, readRule } from './rules.js';
import { termChecker } from './size-limits.js';
import { readSort } from './sorts.js';

/** The nonterminals of one grammar while its rules are read. */
export class GrammarBuilder {
  readonly declared = new Map<string, Nonterminal>();
  private readonly places = new Map<Nonterminal, SExpression>();
  private readonly constants = new Map<Sort, Nonterminal>();
  private readonly unnamed = new Map<string, Nonterminal>();

  /** `list` is `((NAME SORT) …)`, the start first. */
  constructor(
    list: SExpression,
    private readonly context: Context,
  ) {
    const pairs = expectList(list, 'a list of nonterminals').map((pair) =>
      expectForm(pair, 2, '(NONTERMINAL SORT)'),
    );
    if (pairs.length === 0) fail(list, 'incomplete', 'a grammar needs at least one nonterminal');
    const names = pairs.map(([name]) => name);
    expectAtMost(names, LIMITS.nonterminals, 'a grammar has', 'nonterminals');
    expectDistinct(names);
    for (const [nameAt, sortAt] of pairs) {
      const name = expectSymbol(nameAt);
      const nonterminal = { name, sort: readSort(sortAt, context.scope), rules: [] };
      if (this.declared.size === 0 && nonterminal.sort !== BOOL) {
        fail(sortAt, 'sort', 'the first nonterminal derives the properties, so it must be Bool');
      }
      this.declared.set(name, nonterminal);
      this.places.set(nonterminal, nameAt);
    }
  }

  named(at: SExpression): Nonterminal {
    const name = expectSymbol(at, 'a nonterminal');
    const found = this.declared.get(name);
    if (found) return found;
    const known = `the nonterminals are ${listed([...this.declared.keys()])}`;
    return fail(at, 'name', `unknown nonterminal ${quoted(name)}; ${known}`);
  }

  /** One nonterminal serves all the places where `(Range …)` or `(Variable …)` is written alike. */
  private shared(name: string, sort: Sort, rules: () => Rule[]): Nonterminal {
    const existing = this.unnamed.get(name);
    const nonterminal = existing?.sort === sort ? existing : { name, sort, rules: rules() };
    this.unnamed.set(name, nonterminal);
    return nonterminal;
  }

  /** A nonterminal that derives every value of the sort. */
  constantsOf(sort: Sort): Nonterminal {
    const existing = this.constants.get(sort);
    if (existing) return existing;
    const nonterminal: Nonterminal = { name: `(Constant ${printSort(sort)})`, sort, rules: [] };
    this.constants.set(sort, nonterminal);
    if (sort.kind === 'bool') nonterminal.rules.push(leafRule(TRUE), leafRule(FALSE));
    else if (sort.kind !== 'data') nonterminal.rules.push(anyConstant(sort));
    else {
      for (const tag of sort.constructors) {
        const args = tag.fields.map((field, i) => holeTerm(i, field.sort));
        const holes = tag.fields.map((field) => this.constantsOf(field.sort));
        nonterminal.rules.push({ kind: 'term', body: constructTerm(tag, args), holes });
      }
    }
    return nonterminal;
  }

  /** The nonterminal that a part of a rule stands for, if it does. */
  resolve = (part: SExpression, hint?: Sort): Nonterminal | undefined => {
    if (part.kind === 'symbol') return this.declared.get(part.text);
    const keyword = headOf(part);
    if (keyword === 'Range') {
      const rule = readRange(part, this.context, hint);
      return this.shared(`(Range ${rule.low} ${rule.high})`, rule.sort, () => [rule]);
    }
    if (keyword !== 'Constant' && keyword !== 'Variable') return undefined;
    const sort = readSort(expectForm(part, 2, `(${keyword} SORT)`)[1], this.context.scope);
    if (keyword === 'Constant') return this.constantsOf(sort);
    const { variables } = this.context;
    return this.shared(`(Variable ${printSort(sort)})`, sort, () =>
      [...variables.keys()]
        .map((name) => variables.get(name) as Term)
        .filter((variable) => variable.sort === sort)
        .map(leafRule),
    );
  };

  /** Drops the rules that derive nothing, and the nonterminals that the start cannot reach. */
  finish(): Grammar {
    const [start] = this.declared.values();
    const reachable = reachableFrom(start);
    for (const [nonterminal, at] of this.places) {
      if (nonterminal.rules.length === 0 && reachable.has(nonterminal)) {
        fail(at, 'incomplete', `the nonterminal ${quoted(nonterminal.name)} has no rules`);
      }
    }
    const all = [...reachable];
    const productive = shortestDerivations(all);
    if (!productive.has(start)) {
      const message = `${quoted(start.name)} derives no term: none of its rules ever ends`;
      fail(this.places.get(start) as SExpression, 'incomplete', message);
    }
    this.checkSizes(productive);
    for (const { rules } of all) {
      const useful = rules.filter((rule) => holesOf(rule).every((hole) => productive.has(hole)));
      rules.length = 0;
      for (const rule of useful) rules.push(rule);
    }
    return { start, nonterminals: [...reachableFrom(start)] };
  }

  /** `shortest` has the parts of a term before the term, so each is measured in few steps. */
  private checkSizes(shortest: ReadonlyMap<Nonterminal, Derivation>): void {
    const [startAt] = this.places.values();
    const checkTerm = termChecker();
    for (const [nonterminal, { term }] of shortest) {
      const role = `the simplest term of ${quoted(nonterminal.name)}`;
      checkTerm(term, this.places.get(nonterminal) ?? startAt, role);
    }
  }
}

function leafRule(body: Term): Rule {
  return { kind: 'term', body, holes: [] };
}

export function readGrammar(command: SExpression, context: Context): Grammar {
  const form = '(grammar ((NONTERMINAL SORT) …) ((NONTERMINAL SORT (RULE …)) …))';
  const [, declarations, groups] = expectForm(command, 3, form);
  const builder = new GrammarBuilder(declarations, context);
  const ruleContext = { ...context, nonterminalNames: [...builder.declared.keys()] };

  for (const group of expectList(groups, form)) {
    const [nameAt, sortAt, rules] = expectForm(group, 3, '(NONTERMINAL SORT (RULE …))');
    const { name, sort, rules: target } = builder.named(nameAt);
    if (context.variables.get(name)) {
      fail(nameAt, 'name', `${quoted(name)} is both a variable and a nonterminal; rename one`);
    }
    if (readSort(sortAt, context.scope) !== sort) {
      fail(sortAt, 'sort', `${quoted(name)} was declared as ${printSort(sort)}`);
    }
    for (const rule of expectList(rules, 'a list of rules')) {
      target.push({ kind: 'term', ...readRule(rule, ruleContext, sort, builder.resolve) });
    }
  }
  return builder.finish();
}
