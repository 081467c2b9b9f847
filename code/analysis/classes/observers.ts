// Which members change an object, and which terms show something of it, by trying them.
import type { Random } from '../../../search/random.js';
import { ts } from '../../frontend/program/compiler.js';
import type { Project } from '../../frontend/program/project.js';
import { hasModifier, nodesIn } from '../../frontend/program/syntax.js';
import { isMarked, type ObjectEvaluator, type Observed } from './evaluator.js';
import {
  type ClassInterface,
  callOf,
  type MemberVariable,
  type PublicMember,
} from './interface.js';
import { areAlike, type CallSequence, caseFor } from './sequences.js';

/** A member's value as a primitive or a list of them, such as `s.head?.value`. */
export interface ObserverTerm {
  readonly member: PublicMember;
  readonly kind: 'scalar' | 'list';
  /** Of what it always gives. An invariant defines an observer by those of an earlier rank. */
  readonly rank: (typeof RANKS)[number];
  /** Whether the member also changes the object, as `pop` does. */
  readonly isChanging: boolean;
  /** Whether no change was seen to affect it, as none does a capacity. */
  readonly isFixed: boolean;
  /** The text, given that of the member's call. */
  of(call: string): string;
}

export interface ClassSurvey {
  readonly observers: readonly ObserverTerm[];
  /** The methods that change the object. */
  readonly actions: readonly PublicMember[];
  /** Those, and the methods that give nothing, whose change may be too rare to have been seen. */
  readonly commands: readonly PublicMember[];
  /** All the ways to look at a member's value, even those that no law can use. */
  readonly projections: readonly Pick<ObserverTerm, 'member' | 'of'>[];
}

const RANKS = ['list', 'number', 'boolean', 'other'] as const;
const MOST_FIELDS = 2;

/** A variable for each required parameter. One of `taken` is shared only if it is in `shared` too. */
export function variablesOf(
  { parameters, required }: PublicMember,
  taken: readonly MemberVariable[],
  shared: readonly MemberVariable[] = [],
): MemberVariable[] {
  const own: MemberVariable[] = [];
  for (const parameter of parameters.slice(0, required)) {
    const base = /^(s|it|old)$/.test(parameter.name) ? 'x' : parameter.name;
    for (let turn = 1; own.length <= parameter.index; turn++) {
      const name = turn === 1 ? base : (base === 'x' && 'yz'[turn - 2]) || `${base}${turn}`;
      const known = [...own, ...taken, ...shared].find((one) => one.name === name);
      if (!known) own.push({ ...parameter, name });
      else if (
        shared.includes(known) &&
        !own.includes(known) &&
        areAlike(known.shape, parameter.shape)
      )
        own.push(known);
    }
  }
  return own;
}

export function callOn(member: PublicMember, variables: readonly MemberVariable[], receiver = 's') {
  return callOf(
    member,
    receiver,
    variables.map(({ name }) => name),
  );
}

export function surveyOf(
  api: ClassInterface,
  members: readonly PublicMember[],
  evaluator: ObjectEvaluator,
  sequences: readonly CallSequence[],
  random: Random,
): ClassSurvey {
  const usable = members.filter(({ kind }) => kind !== 'setter');
  const variables: MemberVariable[] = [];
  const calls = usable.map((member) => {
    const own = variablesOf(member, [], variables);
    variables.push(...own.filter((one) => !variables.includes(one)));
    return callOn(member, own);
  });
  const cases = sequences.map((one) => caseFor(one, variables, api, random));
  const columnsOf = (groups: string[][]) => {
    const rows = evaluator.valuesOf(cases, variables, groups);
    return groups.flat().map((_, i) => rows.map((row) => row[i]));
  };

  const hidden = hiddenNamesIn(api.project);
  const raw = columnsOf(calls.map((call) => [call]));
  const tried = usable.flatMap((member, i) =>
    projectionsOf(raw[i], hidden).map((of) => ({ member, of, text: of(calls[i]) })),
  );
  const columns = columnsOf(tried.map(({ text }) => [text]));
  const terms = tried.flatMap((term, i) => {
    const kind = kindOf(columns[i]);
    const isAlways = (type: string) =>
      type === kind || columns[i].every((one) => typeof one === type);
    return kind ? { ...term, kind, rank: RANKS.find(isAlways) ?? 'other' } : [];
  });

  // A term may hide a change from those after it, so they are read in both orders.
  const texts = terms.map(({ text }) => text);
  const traceAfter = (call: string) =>
    JSON.stringify(
      columnsOf([texts, texts.toReversed()].map((all) => [`void ${call}`, ...all])).filter(
        (_, i) => i % (texts.length + 1) > 0,
      ),
    );
  const untouched = traceAfter('0');
  const actions = usable.filter(
    ({ kind }, i) => kind === 'method' && traceAfter(calls[i]) !== untouched,
  );
  const reading = terms.filter(({ member }) => !actions.includes(member));
  const [initial, ...changed] = [undefined, ...actions].map((action) => {
    const call = action ? calls[usable.indexOf(action)] : 0;
    const [, ...after] = columnsOf([[`void ${call}`, ...reading.map(({ text }) => text)]]);
    return after.map((column) => JSON.stringify(column));
  });
  const observers = terms.map((term) => {
    const at = reading.indexOf(term);
    const isFixed = at >= 0 && changed.every((after) => after[at] === initial[at]);
    return { ...term, isChanging: at < 0, isFixed };
  });
  // Such a method is a helper that only computes, unless the object never changes at all.
  const isHelper = (one: ObserverTerm) =>
    one.isFixed && one.member.required > 0 && actions.length > 0;
  const order = ({ member, rank }: ObserverTerm) =>
    member.required * RANKS.length + RANKS.indexOf(rank);
  return {
    observers: observers.filter((one) => !isHelper(one)).sort((a, b) => order(a) - order(b)),
    actions,
    commands: usable.filter(
      (one, i) => actions.includes(one) || (one.kind === 'method' && raw[i].every(isNothing)),
    ),
    projections: tried,
  };
}

/** The object itself is marked as `other`. */
function isNothing(value: Observed): boolean {
  return value === undefined || isMarked(value, 'other') || isMarked(value, 'throws');
}

function projectionsOf(column: readonly Observed[], hidden: Set<string>): ObserverTerm['of'][] {
  const fieldsIn = (values: readonly Observed[]): string[] => {
    const objects = values.filter((one) => isMarked(one, 'object')) as {
      fields: readonly string[];
    }[];
    const isUsual = (key: string) =>
      objects.filter(({ fields }) => fields.includes(key)).length > objects.length / 2;
    return [...new Set(objects.flatMap(({ fields }) => fields))]
      .filter((key) => /^[a-z][\w$]*$/i.test(key) && !hidden.has(key) && isUsual(key))
      .slice(0, MOST_FIELDS);
  };
  const dot = column.some((one) => one === null || one === undefined) ? '?.' : '.';
  return [
    (call) => call,
    ...(column.some((one) => isMarked(one, 'iterable')) ? [(call: string) => `[...${call}]`] : []),
    ...fieldsIn(column).map((key) => (call: string) => `${call}${dot}${key}`),
    ...fieldsIn(column.flatMap((one) => (Array.isArray(one) ? one : []))).map(
      (key) => (call: string) => `${call}.map((it) => it.${key})`,
    ),
  ];
}

function kindOf(column: readonly Observed[]): ObserverTerm['kind'] | undefined {
  const values = column.filter((one) => !isMarked(one, 'throws') && !isMarked(one, 'unfinished'));
  const isPrimitive = (one: Observed) => typeof one !== 'object' || one === null;
  // `NaN` is marked as `other`, and an object's own calls may give it now and then.
  const isOdd = (one: Observed) => isMarked(one, 'other');
  const isUsual = (one: Observed) => one !== undefined && one !== null && isPrimitive(one);
  if (values.every((one) => isPrimitive(one) || isOdd(one)))
    return values.some(isUsual) && values.filter(isOdd).length < values.length / 4
      ? 'scalar'
      : undefined;
  const isList = (one: Observed) =>
    Array.isArray(one) && one.every((it) => isPrimitive(it) || isOdd(it));
  return values.every(isList) && values.flat().some(isUsual) ? 'list' : undefined;
}

/** A running object does not show which of its fields TypeScript keeps private. */
export function hiddenNamesIn({ program }: Project): Set<string> {
  const files = program.getSourceFiles().filter((file) => !file.isDeclarationFile);
  const fields = files
    .flatMap(nodesIn)
    .filter((one) => ts.isPropertyDeclaration(one) || ts.isParameter(one));
  const isHidden = (one: (typeof fields)[number]) =>
    hasModifier(one, ts.ModifierFlags.NonPublicAccessibilityModifier);
  return new Set(fields.filter(isHidden).map(({ name }) => name.getText()));
}
