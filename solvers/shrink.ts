import {
  construct,
  Divergence,
  dataflowOf,
  type Example,
  hidingOf,
  Integers,
  type Judge,
  type Term,
  type Value,
} from '../language/index.js';
import { nearerZero, shrinkGreedily } from '../search/shrink.js';

const MOST_TRIES = 2_000;
const DEEPEST_CHANGE = 40;

/** A positive example that the property still rejects, with inputs as small as simple steps get them. */
export function shrink(example: Example, property: Term, judge: Judge): Example {
  const { variables, primal } = judge.problem;
  // Only a solver could tell that a smaller example has no witness either.
  if (primal && !hidingOf(primal).choices) return example;
  const { inputs, equations } = dataflowOf(judge.problem);
  /** Computes the outputs anew, in place. */
  const refutes = (values: Value[]): boolean => {
    try {
      for (const { variable, value } of equations) {
        const result = judge.evaluate(value, values);
        if (result === undefined) return false;
        values[variables.indexOf(variable)] = result;
      }
      const isPositive = () => judge.isPositive((primal && judge.witnessFor(values)) || values);
      return judge.isExample(values) && isPositive() && !judge.accepts(property, values);
    } catch (error) {
      if (error instanceof Divergence) return false;
      throw error;
    }
  };
  function* smaller(values: Example): Generator<Value[]> {
    for (const slot of inputs.map((input) => variables.indexOf(input)))
      for (const value of smallerThan(values[slot], DEEPEST_CHANGE)) yield values.with(slot, value);
  }
  let tries = MOST_TRIES;
  return shrinkGreedily([...example], smaller, refutes, () => --tries < 0);
}

function* smallerThan(value: Value, depth: number): Generator<Value> {
  if (typeof value === 'boolean') {
    if (value) yield false;
  } else if (typeof value !== 'object') {
    if (value !== 0) yield 0;
    if (value < 0) yield Integers.negate(value);
    for (const nearer of nearerZero(BigInt(value))) yield Integers.integer(nearer);
  } else if (depth > 0) {
    const { tag, fields } = value;
    yield* fields.filter((_, i) => tag.fields[i].sort === tag.datatype);
    for (const [i, field] of fields.entries()) {
      for (const part of smallerThan(field, depth - 1)) yield construct(tag, fields.with(i, part));
    }
  }
}
