import {
  construct,
  Divergence,
  dataflowOf,
  type Example,
  hidingOf,
  Integers,
  type Judge,
  type Outcome,
  type Term,
  type Value,
} from '../index.js';

const MOST_TRIES = 2_000;
const DEEPEST_CHANGE = 40;

/** A positive example that the property still rejects, with inputs as small as simple steps get them. */
export function shrink(example: Example, property: Term, judge: Judge): Example {
  const { variables, primal } = judge.problem;
  // Only a solver could tell that a smaller example has no witness either.
  if (primal && !hidingOf(primal).choices) return example;
  const { inputs, equations } = dataflowOf(judge.problem);
  const rerun = (values: Outcome[]): Example | undefined => {
    try {
      for (const { variable, value } of equations)
        values[variables.indexOf(variable)] = judge.evaluate(value, values);
      if (!values.every((value) => value !== undefined)) return undefined;
      const isPositive = () => judge.isPositive((primal && judge.witnessFor(values)) || values);
      return judge.isExample(values) && isPositive() && !judge.accepts(property, values)
        ? values
        : undefined;
    } catch (error) {
      if (error instanceof Divergence) return undefined;
      throw error;
    }
  };

  let tries = MOST_TRIES;
  const step = (current: Example): Example | undefined => {
    for (const slot of inputs.map((input) => variables.indexOf(input))) {
      for (const value of smallerThan(current[slot], DEEPEST_CHANGE)) {
        if (--tries < 0) return undefined;
        const smaller = rerun(current.with(slot, value));
        if (smaller) return smaller;
      }
    }
    return undefined;
  };
  let smallest = example;
  for (let next = step(example); next; next = step(next)) smallest = next;
  return smallest;
}

function* smallerThan(value: Value, depth: number): Generator<Value> {
  if (typeof value === 'boolean') {
    if (value) yield false;
  } else if (typeof value !== 'object') {
    const size = Integers.absolute(value);
    const half = Integers.divide(size, 2);
    const candidates =
      value < 0
        ? [0, size, Integers.negate(half), Integers.add(value, 1)]
        : [0, half, Integers.add(value, -1)];
    if (value !== 0) yield* new Set(candidates);
  } else if (depth > 0) {
    const { tag, fields } = value;
    yield* fields.filter((_, i) => tag.fields[i].sort === tag.datatype);
    for (const [i, field] of fields.entries()) {
      for (const part of smallerThan(field, depth - 1)) yield construct(tag, fields.with(i, part));
    }
  }
}
