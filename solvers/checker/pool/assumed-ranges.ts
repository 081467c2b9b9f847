import {
  type DataValue,
  Domain,
  elementsOf,
  hidingOf,
  type Integer,
  listConstructors,
  listOf,
  type Problem,
  type Term,
  type Value,
  type Variable,
} from '../../../language/index.js';
import type { Random } from '../../../search/random.js';
import type { ValueMaker } from './value-maker.js';

/** Keeps random values within their assumed ranges. Many choices would never all be so by chance. */
export class AssumedRanges {
  private readonly domain: Domain;

  constructor(
    problem: Problem,
    conditions: readonly Term[],
    private readonly random: Random,
  ) {
    const hasChoices = problem.hidden.length > 0 || problem.primal !== undefined;
    this.domain = new Domain(hasChoices ? conditions : [], [...hidingOf(problem).lengths.keys()]);
  }

  fit(variable: Variable, value: Value, maker: ValueMaker, domain = this.domain): Value {
    const range = domain.rangeOf(variable);
    if (!range || range.low > range.high) return value;
    const within = (n: Integer): Integer =>
      range.low <= n && n <= range.high && this.random.chance(0.6)
        ? n
        : this.random.between(range.low, range.high);
    const list = listConstructors(variable.sort);
    if (!list) return within(value as Integer);
    const given = elementsOf(value as DataValue);
    const [element, own] = domain.elementOf(variable);
    const elements = Array.from({ length: Number(within(given.length)) }, (_, i) =>
      this.fit(element, given[i] ?? maker.make(element.sort), maker, own),
    );
    return listOf(elements, list);
  }
}
