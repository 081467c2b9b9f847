import { printSymbol } from '../../../language/print/smtlib.js';
import type { Handle } from '../../model/model.js';
import { partsOf, shapesIn } from '../../signature/shape.js';
import type { Expression } from '../expression.js';
import { CHARACTER, isUnordered } from '../types.js';
import type { Theory } from '../word.js';
import { Naming, usesIndex } from './binding.js';

/** A theory, with the term for each name of a row by its slot. */
export interface Logic {
  readonly theory: Theory;
  readonly variables: readonly (Handle | undefined)[];
}

/** The expression in SMT-LIB, if all of its words have a logic. */
export function showLogic(root: Expression, logic: Logic): string | undefined {
  const reserved = logic.variables.flatMap((variable) => variable?.term ?? []);
  return handleOf(root, Naming.of(root, reserved), logic)?.term;
}

function handleOf(expression: Expression, outer: Naming, logic: Logic): Handle | undefined {
  const { theory, variables } = logic;
  const { shape } = expression;
  const own = (term: string | undefined) => (term === undefined ? term : { term, shape });
  if (expression.kind === 'constant') {
    const { value } = expression;
    return own(
      shape === CHARACTER ? `${(value as string).charCodeAt(0)}` : theory.constant(value, shape),
    );
  }
  if (expression.kind === 'name') {
    const bound = outer.nameOf(expression);
    return bound ? own(printSymbol(bound)) : variables[expression.slot];
  }
  const { word, bound } = expression;
  if (!word.logic) return undefined;
  const isByContent = /\{[=*]\d|\$key/.test(word.js ?? '');
  const inside = expression.args.flatMap((arg) => (bound ? arg.shape : partsOf(arg.shape)));
  if (isByContent && [...shapesIn(inside)].some(isUnordered)) return undefined;
  const naming = bound ? outer.inside(expression, bound) : outer;
  const args = expression.args.flatMap(
    (arg, i) => handleOf(arg, i === 0 ? outer : naming, logic) ?? [],
  );
  if (args.length < expression.args.length) return undefined;
  if (typeof word.logic === 'function') {
    const term = word.logic(args, theory);
    return typeof term === 'object' ? term : own(term);
  }
  const binders = bound ? [bound.element, ...(usesIndex(expression) ? [bound.index] : [])] : [];
  const names = binders.map((name) => naming.nameOf(name)).join(' ');
  return own(
    word.logic.replace(/\{(\d+|e)\}/g, (_, slot) => (slot === 'e' ? names : args[slot].term)),
  );
}
