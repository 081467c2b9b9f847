import type { Relation, TracedComparison } from '../protocol.js';

/** Notes the operands of a traced call's comparisons. It changes no value, and throws nothing. */
export function guestTracer() {
  const { stringify } = JSON;
  const { keys } = Object;
  const MOST_COMPARISONS = 60;
  const MOST_OF_A_RELATION = 4;
  /** At one site. To look into a table costs more than to look at two values. */
  const [MOST_LOOKS, COST_OF_A_TABLE] = [64, 8];
  const MOST_MEMBERS = 4;
  const LONGEST_TEXT = 600;
  let noted: TracedComparison[] | undefined;
  let lefts: Record<number, unknown> = {};
  let counts: Record<string, number> = {};
  let looks: Record<number, number> = {};
  let turn = 0;

  function plain(value: unknown): string | number | undefined {
    if (typeof value === 'string') return value.length <= LONGEST_TEXT ? value : undefined;
    const number = typeof value === 'bigint' || value instanceof Date ? Number(value) : value;
    return typeof number === 'number' && number - number === 0 ? number : undefined;
  }

  function note(
    site: number,
    relation: TracedComparison['relation'],
    a: unknown,
    b: unknown,
    isMet: boolean,
  ) {
    const [left, right] = [plain(a), plain(b)];
    const isAbsent = a === undefined || a === null || Number.isNaN(a);
    if (right === undefined || (left === undefined && !isAbsent)) return;
    // The cases of a `switch` share a site, and a loop meets its own again and again.
    const key = `${site}${isMet}${relation === 'equal' && typeof b === 'string' ? b : ''}`;
    counts[key] = (counts[key] ?? 0) + 1;
    if (counts[key] <= MOST_OF_A_RELATION)
      noted?.push({ site, relation, left: left ?? null, right, isMet });
  }

  /** Of a large table, each call names other members. */
  function noteMembers(site: number, sought: unknown, members: readonly unknown[]): void {
    const { length } = members;
    const isMet = members.includes(sought);
    if (isMet) note(site, 'key', sought, sought, true);
    if (length === 0) note(site, 'key', undefined, sought, false);
    for (let i = 0; i < length && i < (isMet ? 1 : MOST_MEMBERS); i++) {
      const member = members[length > MOST_MEMBERS ? (turn++ * 7919) % length : i];
      if (member !== sought) note(site, 'key', member, sought, false);
    }
  }

  function look(site: number, relation: Relation, a: unknown, b: unknown): void {
    if (relation === 'equal') {
      if (b === undefined) note(site, relation, b, a, false);
      else note(site, relation, a, b, a === b);
    } else if (relation === 'order') {
      note(site, relation, a, b, plain(a) === plain(b));
    } else if (relation === 'in') look(site, 'key', b, a);
    else if (relation === 'key') {
      if (typeof a !== 'object' || a === null || Array.isArray(a) || ArrayBuffer.isView(a)) return;
      const key = plain(b);
      if (key === undefined) return;
      const names = keys(a);
      noteMembers(site, key, typeof key === 'number' ? names.map(Number) : names);
    } else if (relation.startsWith('format')) {
      if (typeof b === 'string') note(site, 'format', b, relation.slice('format '.length), false);
    } else if (a instanceof RegExp) look(site, relation, b, a);
    else if (typeof a === 'string' && b instanceof RegExp) {
      note(site, 'pattern', a, `/${b.source}/${b.flags}`, false);
    } else if (typeof a === 'string' && typeof b === 'string') {
      const isMet =
        relation === 'member'
          ? a.includes(b)
          : relation === 'prefix'
            ? a.startsWith(b)
            : a.endsWith(b);
      note(site, relation as TracedComparison['relation'], a, b, isMet);
    } else if (Array.isArray(a)) noteMembers(site, b, a);
    else if (a instanceof Set) noteMembers(site, b, [...Set.prototype.keys.call(a)]);
    else if (a instanceof Map) noteMembers(site, b, [...Map.prototype.keys.call(a)]);
    else note(site, 'key', undefined, b, false);
  }

  return {
    start(isTraced: boolean): void {
      noted = undefined;
      if (isTraced) [noted, lefts, counts, looks] = [[], {}, {}, {}];
    },
    /** What follows the meter in a reply. */
    text: (): string => (noted ? ` ${stringify(noted)}` : ''),
    probes: {
      left(site: number, value: unknown): unknown {
        if (noted) lefts[site] = value;
        return value;
      },
      right(site: number, relation: Relation, value: unknown): unknown {
        if (!noted || noted.length >= MOST_COMPARISONS) return value;
        looks[site] =
          (looks[site] ?? 0) + (relation === 'equal' || relation === 'order' ? 1 : COST_OF_A_TABLE);
        if (looks[site] > MOST_LOOKS) return value;
        try {
          look(site, relation, lefts[site], value);
        } catch {
          // A proxy may refuse to be looked at, and the stack may be nearly full.
        }
        return value;
      },
    },
  };
}
