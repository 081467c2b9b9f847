// What a function gives for an empty argument, for when nothing more general is found.
import type { Falsifier } from '../falsifier.js';
import { combined, isCondition, ZERO } from '../templates/template.js';
import { variablesOf } from '../templates/variables.js';
import { evaluate, holdsOn } from '../vocabulary/evaluate.js';
import { apply, constant, type Expression, isUseOf, negation } from '../vocabulary/expression.js';
import { type ContractScope, ownWords } from '../vocabulary/scope.js';
import { W } from '../vocabulary/table.js';

const MOST_EDGES = 2;

/** Each says that the result is empty, absent or one truth value, which it is not for all calls. */
export function edgeCasesOf({ inputs, outputs }: ContractScope, falsifier: Falsifier) {
  const result = outputs.find(({ name }) => name === 'result');
  const { calls } = falsifier;
  const outcomes = (result ? outcomesOf(result) : []).filter((one) => !holdsOn(calls, one));
  return combined([W.equal], combined([W.length], inputs), [ZERO])
    .filter((guard) => calls.some((row) => evaluate(guard, row) === true))
    .flatMap(
      (guard) =>
        outcomes
          .map((outcome) => apply(W.implies, guard, outcome))
          .find((line) => !falsifier.thoroughly(line)) ?? [],
    )
    .slice(0, MOST_EDGES);
}

function outcomesOf(result: Expression): Expression[] {
  if (isCondition(result)) return [result, negation(result)];
  const lists = [result, ...variablesOf(result).filter((one) => isUseOf(one, W.keys, W.mapKeys))];
  return [
    ...combined(ownWords(result.shape).tests, [result]).filter(({ word }) =>
      /= (null|undefined)$/.test(word.text),
    ),
    ...combined([W.equal], [result], [ZERO, constant('')]),
    ...combined([W.equal], combined([W.length], lists), [ZERO]),
  ];
}
