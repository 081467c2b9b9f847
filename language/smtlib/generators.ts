import { fillHoles } from '../core/grammar.js';
import { type Datatype, recursesTo, type Sort } from '../core/sort.js';
import {
  apply,
  atMost,
  type Case,
  call,
  literal,
  type Term,
  TRUE,
  variable,
} from '../core/term.js';
import { quoted } from '../errors.js';
import { printTerm } from '../print/smtlib.js';
import {
  expectForm,
  expectList,
  expectSymbol,
  fail,
  headOf,
  isSymbol,
  placeOf,
  type SExpression,
} from '../reader/expression.js';
import type { Context } from './context.js';
import { readRange, readRule } from './rules.js';
import type { Generator, Scope } from './scope.js';
import { readSort } from './sorts.js';

/** A hole of a generator's rule: a field of the recipe, and how it becomes a value of `sort`. */
interface RecipeField {
  readonly sort: Sort;
  readonly stored: Sort;
  use(field: Term): Term;
}

/** Turns a generator into a datatype with one constructor per rule, and a function that runs it. */
export function declareGenerator(command: SExpression, scope: Scope): void {
  const form = '(declare-generator NAME SORT (RULE …))';
  const [, nameAt, sortAt, ruleList] = expectForm(command, 4, form);
  const name = expectSymbol(nameAt);
  const sort = readSort(sortAt, scope);
  const recipe: Datatype = { kind: 'data', name, parameters: [], constructors: [] };
  const subject = variable('steps', recipe);
  const build = { name, parameters: [subject], sort, body: TRUE as Term, place: placeOf(nameAt) };
  const generator: Generator = { sort, recipe, build };
  scope.declareSort(nameAt, { arity: 0, apply: () => sort, generator });

  const context: Context = { scope, variables: new Map() };
  const cases: Case[] = [];
  const bodies = expectList(ruleList, 'a list of rules').map((rule, index) => {
    const { body, holes } = readRule(rule, context, sort, (part, hint) =>
      fieldFor(part, context, hint),
    );
    const fields = holes.map(({ stored }, i) => ({ name: `part${i}`, sort: stored }));
    const binders = fields.map((field) => variable(field.name, field.sort));
    const tag = { name: printTerm(body), datatype: recipe, index, fields };
    recipe.constructors.push(tag);
    cases.push({ tag, binders });
    return fillHoles(
      body,
      holes.map((hole, i) => hole.use(binders[i])),
    );
  });
  if (recipe.constructors.every(({ fields }) => fields.some((f) => recursesTo(f.sort, recipe)))) {
    fail(ruleList, 'incomplete', `${quoted(name)} builds nothing; add a rule that does not use it`);
  }
  build.body = { kind: 'match', cases, sort, args: [subject, ...bodies] };
}

function fieldFor(part: SExpression, context: Context, hint?: Sort): RecipeField | undefined {
  const { scope } = context;
  const head = part.kind === 'symbol' ? part.text : headOf(part);
  if (head === undefined || scope.functionsNamed(head).length > 0) return undefined;
  if (head === 'Range') {
    const { sort, low, high } = readRange(part, context, hint);
    const [first, last] = [literal(low, sort), literal(high, sort)];
    const clamp = (x: Term): Term =>
      apply('ite', [atMost(x, first), first, apply('ite', [atMost(last, x), last, x])]);
    return { sort, stored: sort, use: clamp };
  }
  const sortAt = head === 'Constant' ? expectForm(part, 2, '(Constant SORT)')[1] : part;
  const generator = sortAt.kind === 'symbol' ? scope.sortNamed(sortAt.text)?.generator : undefined;
  if (generator) {
    const { sort, recipe, build } = generator;
    return { sort, stored: recipe, use: (field) => call(build, [field]) };
  }
  const isBitVector = head === '_' && part.kind === 'list' && isSymbol(part.items[1], 'BitVec');
  if (
    !['Constant', 'Int', 'Bool', 'BitVec'].includes(head) &&
    !isBitVector &&
    !scope.sortNamed(head)
  ) {
    return undefined;
  }
  const sort = readSort(sortAt, scope);
  return { sort, stored: sort, use: (field) => field };
}
