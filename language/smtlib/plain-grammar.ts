import { Names } from '../core/names.js';
import { type Problem, visibleVariables } from '../core/problem.js';
import type { Sort } from '../core/sort.js';
import { subtermsThroughCalls } from '../core/traverse.js';
import { printLiteral, printSort, printSymbol } from '../print/smtlib.js';

const MOST_CONSTANTS = 8;

/**
 * A grammar for implicants or hidden variables, where a problem has none: up to `most` comparisons of
 * its variables, with each other and with the numbers that it mentions.
 */
export function plainGrammar(problem: Problem, most = 3): string {
  const visible = visibleVariables(problem);
  const names = new Names(
    visible.map(({ name }) => name),
    '',
  );
  const [start, atom] = [names.fresh('Property'), names.fresh('Atom')];
  const operands: string[][] = [];
  const atoms = [...new Set(visible.map(({ sort }) => sort))].flatMap((sort) => {
    const own = visible.filter((one) => one.sort === sort).map(({ name }) => printSymbol(name));
    if (sort.kind === 'bool') return own.flatMap((name) => [name, `(not ${name})`]);
    const operand = names.fresh('Term');
    operands.push([operand, printSort(sort), ...own, ...constantsOf(sort, problem)]);
    const orders = { int: ['<', '<='], bitvec: ['bvult', 'bvule'], data: [] }[sort.kind];
    return ['=', 'distinct', ...orders].map((name) => `(${name} ${operand} ${operand})`);
  });
  const connective = problem.goal === 'implicants' ? 'and' : 'or';
  const joins = Array.from({ length: most }, (_, i) =>
    i === 0 ? atom : `(${connective}${` ${atom}`.repeat(i + 1)})`,
  );
  const groups = [
    [start, 'Bool', ...joins],
    [atom, 'Bool', 'true', 'false', ...atoms],
    ...operands,
  ];
  const heads = groups.map(([name, sort]) => `(${name} ${sort})`);
  const rules = groups.map(([name, sort, ...all]) => `(${name} ${sort} (${all.join(' ')}))`);
  return `(grammar (${heads.join(' ')})\n  (${rules.join('\n   ')}))`;
}

function constantsOf(sort: Sort, { queries }: Problem): string[] {
  if (sort.kind === 'data')
    return sort.constructors.flatMap(({ name, fields }) =>
      fields.length > 0 ? [] : printSymbol(name),
    );
  const mentioned = subtermsThroughCalls(...queries).flatMap((term) =>
    term.kind === 'literal' && term.sort === sort ? [term.value] : [],
  );
  const values = [...new Set([0, 1, ...mentioned])].slice(0, MOST_CONSTANTS);
  return values.map((value) => printLiteral(value, sort));
}
