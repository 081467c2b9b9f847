import type { Sexp } from '../../../../language/print/sexp.js';
import { HOLE, TESTS, testsIn } from '../logic/code.js';
import { ite, not } from '../logic/terms.js';
import { admitsUndefined } from '../types/types.js';
import { commonType, widened } from '../values/conversions.js';
import { alternativesOf, refined, type ValueCase } from '../values/variants.js';
import { follow, type Label } from './flow.js';
import type { Path } from './path.js';
import { areApart, type Containment, wholesAround } from './references.js';
import { land } from './regions.js';
import type { SymValue } from './value.js';

type Arm = (path: Path) => SymValue;

/** The value of one arm or the other. */
export function choose(path: Path, given: Sexp, yes: Arm, no: Arm): SymValue {
  const test = path.facts.simplest(given);
  if (test === 'true' || test === 'false') return (test === 'true' ? yes : no)(path);
  const [label, inner] = [{ name: 'next' }, path.open()];
  const code = inner.hole;
  const arms = inner.split(test);
  const holes = arms.map(({ hole }) => hole);
  for (const [i, arm] of arms.entries()) follow(() => arm.jump(label, [yes, no][i](arm)));
  const isPure =
    inner.exits.length === 2 &&
    arms.every((arm, i) => arm.hole === holes[i] && arm.slots.has(label) && hasSlotsOf(arm, path));
  const values = isPure ? arms.map((arm) => refined(arm.read(label), arm)) : [];
  if (isPure && values.every(isPlain)) {
    const ends = values.map((value, i) => [HOLE, ...testsIn(holes[i]), testOf(value)]);
    path.write([TESTS, ['ite', test, ...ends]]);
    return either(test, values, arms);
  }
  const spot = unsureSpot(test, arms, label, path);
  const value = land(path, code, inner.exits, label) as SymValue;
  if (
    spot &&
    value.reference &&
    ![...path.slots.values()].some(({ reference }) => reference === value.reference)
  )
    return { ...value, reference: { ...value.reference, place: spot } };
  // For `a && b` and `a || b`: one answer tells which arm gave it.
  for (const [i, arm] of arms.entries()) {
    const term = arm.slots.get(label)?.term;
    if (term !== 'true' && term !== 'false') continue;
    const other = term === 'true' ? not(value.term) : value.term;
    if (value.type.kind === 'boolean')
      path.facts = path.facts.implying(other, i ? test : not(test));
  }
  return value;
}

/** Runs `next` for each form that the value can have. */
export function byAlternative(
  value: SymValue,
  path: Path,
  next: (one: ValueCase, path: Path) => SymValue,
): SymValue {
  const from = ([first, ...rest]: readonly ValueCase[], at: Path): SymValue => {
    const own = (inner: Path): SymValue => {
      inner.assume(first.test);
      return next(first, inner);
    };
    return rest.length > 0 ? choose(at, first.test, own, (inner) => from(rest, inner)) : own(at);
  };
  const alternatives = alternativesOf(
    value.type.kind === 'union' ? path.share(value) : value,
    path,
  );
  return alternatives.length > 0 ? from(alternatives, path) : path.stop('gap');
}

/** For `table.get(key) ?? []`: one arm gives a part of a whole, and the other something apart. */
function unsureSpot(
  test: Sexp,
  arms: readonly Path[],
  label: Label,
  start: Path,
): Containment | undefined {
  const references = arms.map(({ slots }) => slots.get(label)?.reference);
  const i = references.findIndex((reference) => reference?.place);
  const [place, other] = [references[i]?.place, references[1 - i]];
  if (
    !place ||
    !other ||
    place.isUnsure ||
    !start.isOld(place.key) ||
    !start.isOld(place.whole.term)
  )
    return undefined;
  const isApart = wholesAround(place).every(({ reference }) => areApart([other, reference]));
  if (!isApart || !arms.every((arm) => hasSlotsOf(arm, start))) return undefined;
  const put = (whole: SymValue, part: SymValue, path: Path): SymValue => {
    const [there, apart] = [
      (inner: Path) => place.put(whole, part, inner),
      () => ({ term: whole.term, type: whole.type }),
    ];
    return choose(path, i === 0 ? test : not(test), there, apart);
  };
  return { ...place, isUnsure: true, put };
}

export function hasSlotsOf(later: Path, earlier: Pick<Path, 'slots'>): boolean {
  return [...earlier.slots].every(([cell, value]) => later.slots.get(cell) === value);
}

/** The last operand of `a || b` is a condition too, and should be seen both true and false. */
function testOf({ term, type, present }: SymValue): Sexp {
  const isOpen = type.kind === 'boolean' && !present && term !== 'true' && term !== 'false';
  return isOpen ? ['ite', term, 'true', 'true'] : 'true';
}

function isPlain({ reference, callee, divisor, isRoot }: SymValue): boolean {
  return !(reference || callee || divisor || isRoot);
}

function either(test: Sexp, values: readonly SymValue[], paths: readonly Path[]): SymValue {
  const { type } = commonType(values, paths);
  const isExplicit = admitsUndefined(type);
  const [yes, no] = values.map((value, i) =>
    widened(isExplicit ? value : { ...value, present: undefined }, type, paths[i]),
  );
  const [first, second] = values.map(({ present }) => (!isExplicit && present) || 'true');
  const present = ite(test, first, second);
  return { term: ite(test, yes, no), type, present: present === 'true' ? undefined : present };
}
