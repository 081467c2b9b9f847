import { apply, dataflowOf, freeVariables, INT, literal } from '../../../language/index.js';
import { dot, INTEGERS, linearRelations, type Vector } from '../../../search/linear.js';
import { spread, times } from '../../../search/lists.js';
import { tidied } from '../hull/space.js';
import { normOf, type Polynomial, plus, scaled } from '../linear/polynomial.js';
import type { GrammarView } from '../view.js';

const MOST_DIVIDERS = 24;
const MOST_POINTS = 200;
const LARGEST = 100_000n;

/**
 * The forms that are zero on all the positive samples on one side of a divider. Where both sides
 * give an output a value, there is also a form that chooses between the two.
 */
export function fittedForms(dividers: readonly Polynomial[], grammar: GrammarView): Polynomial[] {
  const { space, linear, decider } = grammar;
  const { monomials, features } = linear;
  const { pool } = decider;
  const within = pool.positives.filter(({ isWithinBounds }) => isWithinBounds);
  const points = spread(within, MOST_POINTS)
    .map(({ example }) => space.pointOf(example))
    .filter((point) => point !== undefined);
  const through = (own: readonly Vector[]): Polynomial[] => {
    if (own.length < 2 * space.dimension) return [];
    const columns = times(space.dimension, (i) => own.map((point) => point[i]));
    const lines = linearRelations(columns, INTEGERS).filter((line) => line !== undefined);
    return lines
      .map((line, i) => space.constraintOf(tidied(line, lines.toSpliced(i, 1))).form)
      .filter((form) => normOf(form) <= LARGEST);
  };
  const { inputs } = dataflowOf(pool.judge.problem);
  const outputs = monomials.filter((monomial) =>
    [...freeVariables(features.termOf(monomial))].some((name) => !inputs.includes(name)),
  );
  const sides = dividers.slice(0, MOST_DIVIDERS).flatMap((form) => [form, scaled(form, -1n)]);
  return sides.flatMap((side) => {
    const normal = space.vectorOf(side);
    const [above, below] = [true, false].map((isAbove) =>
      through(points.filter((point) => dot(normal, point) > 0n === isAbove)),
    );
    const choices = outputs.flatMap((monomial) => {
      const own = new Map([[monomial, 1n]]);
      const [yes, no] = [above, below].map((forms) => {
        const form = forms.find((one) => (one.get(monomial) ?? 0n) ** 2n === 1n);
        return form && features.sumOf(plus(own, form, -(form.get(monomial) as bigint)));
      });
      if (!yes || !no) return [];
      const test = apply('>', [features.sumOf(side), literal(0, INT)]);
      return [plus(own, features.polynomialOf(apply('ite', [test, yes, no])), -1n)];
    });
    return [...above, ...choices];
  });
}
