import type { Grammar, Nonterminal } from '../core/grammar.js';
import { apply, holeTerm } from '../core/term.js';
import { count, quoted } from '../errors.js';
import {
  expectDistinct,
  expectForm,
  expectList,
  expectSymbol,
  fail,
  type SExpression,
} from '../reader/expression.js';
import { type Context, withVariables } from './context.js';
import { defineTogether } from './definitions.js';
import { GrammarBuilder } from './grammar.js';
import type { ProblemBuilder } from './problem-builder.js';
import { readSort } from './sorts.js';
import { readTermOfSort } from './terms.js';

/** A `target-fun` is a function, its variables, and the query that the output is its result. */
export function readTargetFunction(command: SExpression, problem: ProblemBuilder): void {
  const form = '(target-fun NAME ((INPUT SORT) …) (OUTPUT SORT) BODY)';
  const [, name, parameters, output, body] = expectForm(command, 5, form);
  const [, result] = expectForm(output, 2, '(OUTPUT SORT)');
  const [target] = defineTogether([{ name, parameters, result, body }], problem.scope, true);

  const pairs = [...expectList(parameters, form), output].map((pair) => expectList(pair, form));
  expectDistinct(pairs.map(([variable]) => variable));
  // Several targets may share a variable.
  const variables = pairs.map(([variable, sort]) => {
    const shared = problem.variables.get(expectSymbol(variable));
    return shared?.sort === readSort(sort, problem.scope)
      ? shared
      : problem.declare(variable, sort);
  });
  const application = target.build(variables.slice(0, -1), new Map());
  problem.queries.push(apply('=', [variables[variables.length - 1], application]));
}

/** The grammar of `declare-language`, each production standing for its `declare-semantics` term. */
export function readLanguage(
  language: SExpression,
  semantics: SExpression,
  context: Context,
): Grammar {
  const form = '(declare-language ((NONTERMINAL SORT) …) ((PRODUCTION …) …))';
  const [, declarations, groupList] = expectForm(language, 3, form);
  const builder = new GrammarBuilder(declarations, context);
  const nonterminals = [...builder.declared.values()];
  const groups = expectList(groupList, form);
  if (groups.length !== nonterminals.length) {
    const lists = count(groups.length, 'list');
    fail(
      groupList,
      'arity',
      `${count(nonterminals.length, 'nonterminal')}, but ${lists} of productions`,
    );
  }

  const meanings = readMeanings(semantics, builder);
  nonterminals.forEach((nonterminal, i) => {
    const productions = expectList(groups[i], 'a list of productions').map(splitProduction);
    expectDistinct(productions.map(({ head }) => head));
    for (const { head, args } of productions) {
      const name = expectSymbol(head);
      const index = meanings.findIndex((m) => m.nonterminal === nonterminal && m.name === name);
      if (index < 0)
        fail(head, 'incomplete', `\`declare-semantics\` has no rule for ${quoted(name)}`);
      const [meaning] = meanings.splice(index, 1);
      if (meaning.parameters.length !== args.length) {
        fail(
          meaning.at,
          'arity',
          `the production ${quoted(name)} has ${count(args.length, 'argument')}`,
        );
      }
      const holes = args.map((arg) => nonterminalOrSort(arg, builder, context));
      const named = meaning.parameters.map((parameter, i) => ({
        ...holeTerm(i, holes[i].sort),
        name: expectSymbol(parameter),
      }));
      const scoped = withVariables(context, named);
      const body = readTermOfSort(meaning.body, scoped, nonterminal.sort, 'this rule');
      nonterminal.rules.push({ kind: 'term', body, holes });
    }
  });
  return builder.finish();
}

function splitProduction(production: SExpression): { head: SExpression; args: SExpression[] } {
  const [head = production, ...args] = production.kind === 'list' ? production.items : [];
  expectSymbol(head, "a production's name");
  return { head, args };
}

function readMeanings(semantics: SExpression, builder: GrammarBuilder) {
  const seen = new Set<string>();
  return expectList(semantics, 'a command')
    .slice(1)
    .map((rule) => {
      const [owner, at, body] = expectForm(rule, 3, '(NONTERMINAL (PRODUCTION NAME …) TERM)');
      const nonterminal = builder.named(owner);
      const { head, args: parameters } = splitProduction(at);
      const name = expectSymbol(head);
      const key = `${nonterminal.name}|${name}`;
      if (seen.has(key)) fail(head, 'name', `${quoted(name)} already has a rule`);
      seen.add(key);
      expectDistinct(parameters);
      return { nonterminal, name, parameters, body, at };
    });
}

/** A sort among a production's arguments stands for any constant of it. */
function nonterminalOrSort(
  arg: SExpression,
  builder: GrammarBuilder,
  context: Context,
): Nonterminal {
  const isSort =
    arg.kind !== 'symbol' ||
    (!builder.declared.has(arg.text) &&
      ['Int', 'Bool', ...context.scope.sortNames()].includes(arg.text));
  return isSort ? builder.constantsOf(readSort(arg, context.scope)) : builder.named(arg);
}
