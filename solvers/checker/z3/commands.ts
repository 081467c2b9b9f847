import { type Gate, isNonlinear, reachedFrom } from '../../../sygus-templates/circuit/gate.js';
import type { CheckOptions } from '../z3.js';

/** On circuits with linear arithmetic, this is two to five times as fast as z3's default. */
export const LINEAR =
  '(check-sat-using (using-params smt :auto_config false :relevancy 0 :arith.solver 2))';
/** z3's complete nonlinear procedure heeds a limit poorly, and its other steps are slow ones. */
const BRIEFLY_NONLINEAR = '(check-sat-using (using-params smt :arith.nl.nra false))';
const NONLINEAR_SLOWDOWN = 100;
/** A limit on a whole job is spent on many goals, and most are not the worst. */
const USUAL_SLOWDOWN = 3;
/** z3 counts next to nothing of what it does to turn an integer into bits. */
const STEPS_PER_CONVERSION = 12_000;
const BIT_BLASTING = '(check-sat-using qfbv)';
/** The default is more robust, so it gets a turn after this much, and a larger one later. */
const TURN = 30_000_000;

/** The ways to put a goal to z3, to try in order. `effort` limits each; without it the last has no limit. */
export function attemptsFor(goal: Gate, effort = Infinity, isMetered = false): CheckOptions[] {
  const cone = [...reachedFrom([goal])];
  const whole = Number.isFinite(effort) ? effort : undefined;
  if (cone.some(({ sort }) => sort.kind === 'bitvec')) {
    const conversions = cone.filter(
      ({ sort, inputs }) => sort.kind === 'bitvec' && inputs[0]?.sort.kind === 'int',
    );
    if (isMetered && conversions.length > 0) {
      const slowness = USUAL_SLOWDOWN + conversions.length;
      return conversions.length * STEPS_PER_CONVERSION > effort
        ? []
        : [{ effort: whole, slowness }];
    }
    return [
      {
        effort: whole,
        command: cone.some(({ sort }) => sort.kind === 'int') ? undefined : BIT_BLASTING,
      },
    ];
  }
  if (isNonlinear(goal)) {
    const slowness = isMetered ? USUAL_SLOWDOWN : NONLINEAR_SLOWDOWN;
    return [
      whole ? { effort: Math.ceil(whole / slowness), slowness, command: BRIEFLY_NONLINEAR } : {},
    ];
  }
  const divides = cone.some(({ kind }) => kind === 'operator');
  if (whole) return [{ effort: whole, command: LINEAR }, ...(divides ? [{ effort: whole }] : [])];
  // Without division, linear arithmetic rarely stalls, and a hard goal is hard for its logic.
  const first = divides ? TURN / 3 : 4 * TURN;
  return [
    { effort: first, command: LINEAR },
    { effort: TURN },
    { effort: 20 * TURN, command: LINEAR },
    {},
  ];
}

/** For a goal beside a quantified assertion. */
export const WITH_QUANTIFIERS = '(check-sat-using (or-else (then simplify qsat) smt))';

/** Tries each tactic for so many milliseconds, for goals on which z3 does not count its steps. */
export function withTimeLimit(ms: number, ...tactics: string[]): string {
  const limited = tactics.map((tactic) => `(try-for ${tactic} ${ms})`);
  return `(check-sat-using ${limited.reduce((first, next) => `(or-else ${first} ${next})`)})`;
}
