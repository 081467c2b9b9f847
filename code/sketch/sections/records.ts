// A `generator` function mostly puts a hole in each field of a struct. Such examples are a product
// of ranges, which can be listed or explored choice by choice, where a generator's values cannot.
import type { Sexp } from '../../../language/print/sexp.js';
import { isCall, isSame, literalOf } from '../../frontend/model/logic/terms.js';
import { tidy } from '../../frontend/model/logic/tidy.js';
import type { Type } from '../../frontend/model/types/types.js';
import type { Unit } from '../../frontend/model/unit.js';
import { isSet } from '../lowering/expressions.js';
import type { IntRange } from '../syntax/ranges.js';

/** The range of an integer, or nothing for a bit that may be either. */
export type FieldDomain = IntRange | undefined;

/** The domain of each field, if the rule's body is a call that gives each a hole of its own. */
export function recordOf(body: Sexp, type: Type, unit: Unit): FieldDomain[] | undefined {
  const { definitions, datatypes } = unit;
  const definition = typeof body === 'string' ? undefined : definitions.get(body[0] as string);
  if (!definition || type.kind !== 'union' || type.variants.length > 1) return undefined;
  const term = tidy(definition.body, new Set(definitions.keys()));
  if (!isCall(term, datatypes.construct(type, type.variants[0], []) as string)) return undefined;
  const holes = new Map<Sexp, IntRange>();
  for (const [i, parameter] of definition.parameters.entries()) {
    const arg = body[i + 1];
    if (!isCall(arg, 'Range')) return undefined;
    holes.set(parameter, { low: literalOf(arg[1]) as bigint, high: literalOf(arg[2]) as bigint });
  }
  const domains: FieldDomain[] = [];
  for (const field of term.slice(1)) {
    const isBit = ([hole, { low }]: [Sexp, IntRange]) =>
      low === 0n && isSame(isSet(hole).term, field);
    const [hole = field] = [...holes].find(isBit) ?? [];
    domains.push(holes.get(field));
    if (!holes.delete(hole)) return undefined;
  }
  return domains;
}
