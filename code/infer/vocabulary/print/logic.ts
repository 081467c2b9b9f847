import { printSymbol } from '../../../../language/print/smtlib.js';
import type { Handle } from '../../../frontend/model/model.js';
import type { Expression } from '../expression.js';
import { CHARACTER } from '../types.js';
import type { ContractTheory } from '../word.js';
import { BoundNaming, usesIndex } from './binding.js';
import { inOrder, type Polarity, polarityOf } from './evaluation-order.js';
import { differsInLogic } from './representation.js';

/** A theory, with the term for each name of a row by its slot. */
export interface LogicScope {
  readonly theory: ContractTheory;
  readonly variables: readonly (Handle | undefined)[];
}

/** The expression in SMT-LIB, if all of its words have a logic. */
export function showLogic(root: Expression, logic: LogicScope): string | undefined {
  const reserved = logic.variables.flatMap((variable) => variable?.term ?? []);
  return handleOf(root, BoundNaming.of(root, reserved), logic, 1)?.term;
}

function handleOf(
  expression: Expression,
  outer: BoundNaming,
  logic: LogicScope,
  polarity: Polarity,
): Handle | undefined {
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
  const translation = inOrder(expression, polarity);
  if (!translation || differsInLogic(expression)) return undefined;
  const naming = bound ? outer.inside(expression, bound) : outer;
  const args = expression.args.flatMap(
    (arg, i) => handleOf(arg, i === 0 ? outer : naming, logic, polarityOf(word, i, polarity)) ?? [],
  );
  if (args.length < expression.args.length) return undefined;
  if (typeof translation === 'function') {
    const term = translation(args, theory);
    return typeof term === 'object' ? term : own(term);
  }
  const binders = bound ? [bound.element, ...(usesIndex(expression) ? [bound.index] : [])] : [];
  const names = binders.map((name) => naming.nameOf(name)).join(' ');
  return own(
    translation.replace(/\{(\d+|e)\}/g, (_, slot) => (slot === 'e' ? names : args[slot].term)),
  );
}
