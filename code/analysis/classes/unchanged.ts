// The law `…; s = old(s)`: no later calls tell the object from one that has not taken the steps.
// That is observational equivalence, so it is tested on a second object and never on the fields.
import { times } from '../../../search/lists.js';
import { type Random, shuffled } from '../../../search/random.js';
import { showValue } from '../../runtime/values/index.js';
import type { ClassAnalysis } from './analysis.js';
import { callOf, type MemberVariable } from './interface.js';
import { type ClassSurvey, callOn } from './observers.js';
import { type LawCase, valueMaker, valuesIn } from './sequences.js';
import { javaScriptOf, type LawStatement } from './statement.js';

const MOST_FIRST_CHANGES = 3;
const MOST_REPEATS = 20;
const MOST_READINGS = 6;

/** The case with `later` calls. One change is repeated, since that brings out what lies deep in a container. */
export function withLaterCalls(
  { calls, values }: LawCase,
  variables: readonly MemberVariable[],
  { api, members, commands, projections }: ClassAnalysis,
  random: Random,
): LawCase {
  const given = variables.map(({ shape }, i) => ({ value: values[i], shape }));
  const make = valueMaker(api, random, [...valuesIn(calls), ...given], calls.length);
  const codeOf = ({ member, of }: ClassSurvey['projections'][number]) => {
    const args = member.parameters.slice(0, member.required).map(({ shape }) => make(shape));
    return of(callOf(member, '$s', args.map(showValue)));
  };
  const changes = [
    ...projections.filter(({ member }) => commands.includes(member)),
    ...members.filter(({ kind }) => kind === 'setter').map((member) => ({ member, of: String })),
  ];
  const others = projections.filter((one) => !changes.includes(one));
  const readings = () => shuffled(others, random).slice(0, MOST_READINGS);
  const some = (most: number) => (changes.length > 0 ? random.between(0, most) : 0);
  const [repeated] = shuffled(changes, random);
  const later = [
    ...times(some(MOST_FIRST_CHANGES), () => random.pick(changes)),
    ...readings(),
    ...times(some(Math.min(calls.length + 1, MOST_REPEATS)), () => repeated),
    ...readings(),
  ];
  return { calls, values, later: later.map(codeOf) };
}

/** As much of the law as JavaScript can say of one object: its observers give what they gave. */
export function javaScriptOnOneObject(statement: LawStatement, { observers }: ClassAnalysis) {
  const looks = observers
    .filter(({ member, isChanging }) => !member.required && !isChanging)
    .map(({ member, of }) => `() => ${of(callOn(member, [], statement.receiver))}`);
  const steps = [
    `var $look = () => JSON.stringify([${looks.join(', ')}].map((look) => { try { return look(); } catch { return 'throws'; } }));`,
    'var $seen = $look();',
    // A getter may itself change the object.
    { given: '$look() === $seen' },
    ...statement.steps,
  ];
  return javaScriptOf({ ...statement, steps, holds: '$look() === $seen' });
}
