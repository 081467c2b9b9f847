// Feedback-directed random testing: a sequence that leaves an object in a new abstract state is
// extended by a few calls. So the rare states that a faulty method makes are reached, and gone on from.
import { times } from '../../../search/lists.js';
import type { Random } from '../../../search/random.js';
import type { ClassAnalysis } from './analysis.js';
import type { Observed } from './evaluator.js';
import { callOn } from './observers.js';
import { type CallSequence, caseFor } from './sequences.js';

const GENERATIONS = 6;
const OFFSPRING = 100;
const MOST_ADDED_CALLS = 3;
const MOST_KEPT = 260;
const MOST_STEPS = 300_000;
/** Larger numbers and lengths count as this one. */
const MANY = 4;

/** Extensions of the `seeds`, each the first to reach its state by its last two calls. */
export function exploredFrom(
  seeds: readonly CallSequence[],
  { api, commands, observers, evaluator }: ClassAnalysis,
  random: Random,
): CallSequence[] {
  if (commands.length === 0) return [];
  const terms = observers
    .filter(({ member, isChanging, isFixed }) => !member.required && !isChanging && !isFixed)
    .map(({ member, of }) => of(callOn(member, [])));
  const byState = new Map<string, CallSequence[]>();
  const seen = new Set<string>();
  const novelAmong = (sequences: readonly CallSequence[]) => {
    const cases = sequences.map((calls) => ({ calls, values: [] }));
    const rows = evaluator.valuesOf(cases, [], [terms]);
    return sequences.filter((calls, i) => {
      const state = rows[i].map(abstractionOf).join();
      const key = `${state} ${calls.slice(-2).map(({ member }) => member.key)}`;
      if (seen.has(key)) return false;
      byState.set(state, [...(byState.get(state) ?? []), calls]);
      return seen.add(key);
    });
  };
  const extended = (parent: CallSequence): CallSequence => {
    const calls = [...parent];
    for (const member of times(random.between(1, MOST_ADDED_CALLS), () => random.pick(commands))) {
      const { values } = caseFor(calls, member.parameters.slice(0, member.required), api, random);
      calls.push({ member, args: values });
    }
    return calls;
  };

  const limit = evaluator.spent + MOST_STEPS;
  novelAmong(seeds);
  const found: CallSequence[] = [];
  for (let turn = 0; turn < GENERATIONS && byState.size > 0 && evaluator.spent < limit; turn++) {
    const states = [...byState.values()];
    const offspring = times(OFFSPRING, () => extended(random.pick(random.pick(states))));
    const novel = novelAmong(evaluator.pruned(offspring));
    if (novel.length === 0) break;
    found.push(...novel);
  }
  // The later ones are the harder to reach by chance.
  return found.slice(-MOST_KEPT);
}

function abstractionOf(value: Observed): unknown {
  if (Array.isArray(value)) return Math.min(value.length, MANY);
  if (typeof value === 'number') return Math.max(-1, Math.min(Math.round(value), MANY));
  if (typeof value === 'string') return value === '' ? 'empty' : 'text';
  return typeof value === 'object' && value !== null ? value.is : `${value}`;
}
