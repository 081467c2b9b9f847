// Sketch has neither equality on structs nor quantifiers, so a program writes them as recursions.
// The logic has both, and proves much more with them. A recursion is one of them if, for every
// answer of the calls and tests in its body, the body gives what one step of that would.
import { flat, type Sexp } from '../../../language/print/sexp.js';
import {
  leadingTo,
  type ModelFunction,
  STOP,
  substitute,
} from '../../frontend/model/logic/code.js';
import { usedBy } from '../../frontend/model/logic/printer.js';
import { tidy } from '../../frontend/model/logic/tidy.js';
import type { Type } from '../../frontend/model/types/types.js';
import type { Routine } from './routines.js';
import type { StructType, Types } from './types.js';

/** Stands for the callback of a function that may be a quantifier. */
export const PREDICATE = '#predicate';

const MOST_FIELDS = 8;

export class RecursionSchemes {
  /** The definitions that are `=`, by their type. */
  private readonly equalities = new Map<Type, string[]>();
  private readonly binders = new Map<string, string>();

  /** What a quantifier binds. All that give it one name share a symbol, so that none is renamed. */
  binder(name: string, type: Type, { unit }: Types): string {
    const key = `${name} ${type.kind}`;
    if (!this.binders.has(key)) this.binders.set(key, unit.local(name, type));
    return this.binders.get(key) as string;
  }

  /** The definition as `=`, if it compares two structs field by field. */
  simplified(
    definition: ModelFunction,
    { inputs, recursion }: Routine,
    types: Types,
  ): ModelFunction {
    const { name, parameters, sort } = definition;
    const [type, other] = inputs.map((input) => types.of(input.type));
    const struct = type === other && parameters.length === 2 && types.structOf(type);
    if (!struct || sort !== 'Bool' || !recursion.isPure) return definition;
    const [left, right] = parameters.map((term) => fieldsOf(term, struct, types));
    const [x, y] = parameters.map((term) => types.isNull({ term, type }));
    const alike = struct.variant.fields.map((field, i) => {
      const heads = [
        '=',
        ...(this.equalities.get(field.type) ?? []),
        ...(field.type === type ? [name] : []),
      ];
      return heads.flatMap((head) => [
        [head, left[i], right[i]],
        [head, right[i], left[i]],
      ]);
    });
    const body = bodyOf(definition, types);
    const whenNull = (a: boolean, b: boolean) =>
      truthOf(body, knowing([[x], [y]], [a, b])) === (a && b);
    const isEquality =
      (x === 'false' || (whenNull(true, true) && whenNull(true, false) && whenNull(false, true))) &&
      always(body, [x, y], alike, (answers) => answers.every(Boolean));
    if (!isEquality) return definition;
    this.equalities.set(type, [...(this.equalities.get(type) ?? []), name]);
    return { ...definition, body: ['=', ...parameters] };
  }
}

/** What a function of a list or a tree and of `PREDICATE` is, if it is a quantifier. */
export function quantifierOf(definition: ModelFunction, type: Type, types: Types) {
  const struct = types.structOf(type);
  const { name, parameters, sort } = definition;
  if (!struct || parameters.length !== 1 || sort !== 'Bool') return undefined;
  const fields = struct.variant.fields.map((field) => field.type);
  const [element, other] = new Set(fields.filter((field) => field !== type));
  if (!fields.includes(type) || !element || other || !/^(number|boolean)$/.test(element.kind))
    return undefined;
  const [term] = parameters;
  const parts = fieldsOf(term, struct, types).map((part, i) => [
    [fields[i] === type ? name : PREDICATE, part],
  ]);
  const [body, isNull] = [bodyOf(definition, types), types.isNull({ term, type })];
  const isAll = truthOf(body, knowing([[isNull]], [true]));
  const step = (answers: boolean[]) => (isAll ? answers.every(Boolean) : answers.some(Boolean));
  if (isAll === undefined || !always(body, [isNull], parts, step)) return undefined;
  return { head: isAll ? 'forall-in' : 'exists-in', element };
}

function fieldsOf(term: Sexp, { type, variant }: StructType, { unit }: Types): Sexp[] {
  return variant.fields.map((_, i) => unit.datatypes.select(type, variant, i, term));
}

function bodyOf({ name, body }: ModelFunction, { unit }: Types): Sexp {
  return tidy(body, leadingTo(STOP, usedBy(name, unit.definitions)));
}

/** Each test is given in all its spellings. */
function knowing(
  tests: readonly (readonly Sexp[])[],
  answers: readonly boolean[],
): Map<string, boolean> {
  return new Map(
    tests.flatMap((spellings, i) => spellings.map((test) => [flat(test), answers[i]] as const)),
  );
}

/** Whether the body gives what is expected for all answers to the tests, where the `denied` fail. */
function always(
  body: Sexp,
  denied: readonly Sexp[],
  tests: readonly (readonly Sexp[])[],
  expected: (answers: boolean[]) => boolean,
): boolean {
  if (tests.length > MOST_FIELDS) return false;
  return Array.from({ length: 2 ** tests.length }, (_, bits) =>
    tests.map((_, i) => (bits >> i) % 2 === 1),
  ).every(
    (answers) =>
      truthOf(body, knowing([denied, ...tests], [false, ...answers])) === expected(answers),
  );
}

/** Nothing if the term needs more than is known. */
function truthOf(term: Sexp, known: ReadonlyMap<string, boolean>): boolean | undefined {
  if (term === 'true' || term === 'false') return term === 'true';
  const given = known.get(flat(term));
  if (given !== undefined || typeof term === 'string') return given;
  const [head, ...args] = term;
  const truth = (part: Sexp) => truthOf(part, known);
  if (head === 'let') return truth(substitute(args[1], new Map(args[0] as [string, Sexp][])));
  if (head === 'and' || head === 'or') {
    for (const arg of args) {
      const answer = truth(arg);
      if (answer !== (head === 'and')) return answer;
    }
    return head === 'and';
  }
  if (head !== 'not' && head !== 'distinct' && head !== 'ite') return undefined;
  const first = truth(head === 'distinct' ? ['=', ...args] : args[0]);
  if (first === undefined) return undefined;
  return head === 'ite' ? truth(args[first ? 1 : 2]) : !first;
}
