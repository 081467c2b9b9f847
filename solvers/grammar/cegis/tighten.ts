import {
  admitsConstant,
  type Derivation,
  derive,
  deriveConstant,
  type Integer,
  Integers,
} from '../../../language/index.js';
import type { Decider } from '../../checker/decider.js';
import { type ExampleFilter, questionOf } from '../../checker/decider.js';

/** A constant may move this far, in doubling steps, before it is taken to have no limit. */
const LONGEST_STEP = 2n ** 80n;

/**
 * Moves each integer constant of a sound property for as long as that makes it stronger and keeps
 * it sound. Without this, `o ≤ 1000000` would come down one CEGIS round at a time.
 * Gives nothing if a constant moves without end.
 */
export function tighten(property: Derivation, decider: Decider): Derivation | undefined {
  const isNone = (filter: ExampleFilter): boolean =>
    decider.findExample(questionOf(filter)).kind === 'none';
  const isSound = ({ term }: Derivation) => isNone({ polarity: 'positive', rejected: [term] });
  const implies = (a: Derivation, b: Derivation) =>
    isNone({ accepted: [a.term], rejected: [b.term] });

  let current = property;
  for (const path of constantPaths(property)) {
    for (const direction of [1n, -1n]) {
      const tryStep = (step: bigint): boolean => {
        const moved = shifted(current, path, Integers.integer(direction * step));
        if (!moved || !isSound(moved) || !implies(moved, current) || implies(current, moved))
          return false;
        current = moved;
        return true;
      };
      let step = 1n;
      while (step < LONGEST_STEP && tryStep(step)) step *= 2n;
      if (step >= LONGEST_STEP) return undefined;
      for (step /= 2n; step > 0n; step /= 2n) tryStep(step);
    }
  }
  return current;
}

function constantPaths({ rule, children }: Derivation): number[][] {
  if (rule.kind === 'constant') return rule.sort.kind === 'int' ? [[]] : [];
  return children.flatMap((child, i) => constantPaths(child).map((path) => [i, ...path]));
}

function shifted(
  derivation: Derivation,
  path: readonly number[],
  by: Integer,
): Derivation | undefined {
  const { rule, children, term } = derivation;
  if (rule.kind === 'constant') {
    const value = Integers.add(term.kind === 'literal' ? (term.value as Integer) : 0, by);
    return admitsConstant(rule, value) ? deriveConstant(rule, value) : undefined;
  }
  const child = shifted(children[path[0]], path.slice(1), by);
  return child && derive(rule, children.with(path[0], child));
}
