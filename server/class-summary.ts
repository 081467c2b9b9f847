// The answer for a class as plain text, for the command line and the playground.
import { showBounds } from '../language/print/bounds.js';
import type { Law, Result } from '../language/result.js';
import { inOrder, printable, propertyLine, summary, withoutRepeats } from './summary.js';

/** What is said of one member, or under `always` of every object. */
interface ClassSection {
  readonly heading: string;
  readonly laws: readonly Law[];
  /** Without its `throws`, if a law says when it does. */
  readonly method?: Result;
  /** The lines of the method's contract that no law says too. */
  readonly contract: ReturnType<typeof inOrder>;
}

/** Each law is under the member that it is about. */
export function classSections({
  invariants = [],
  laws = [],
  methods = {},
}: Result): ClassSection[] {
  const all = [...invariants, ...laws];
  const headingOf = ({ member = 'always' }: Law) => member;
  const contracts = new Map(Object.entries(methods));
  const headings = new Set(['always', 'constructor', ...contracts.keys(), ...all.map(headingOf)]);
  return [...headings].map((heading) => {
    const [own, method] = [all.filter((law) => headingOf(law) === heading), contracts.get(heading)];
    const said = own.map(asContract);
    if (!method) return { heading, laws: own, contract: [] };
    // A contract speaks of the calls that return, and so needs no guard against a throw.
    const guards = said.flatMap((text) => /^(.*) ⇒ result throws$/.exec(text)?.[1] ?? []);
    const isSaid = (text: string) =>
      said.includes(text) || guards.some((guard) => said.includes(`¬${guard} ⇒ ${text}`));
    const contract = inOrder(method).filter((one) =>
      one.precondition ? guards.length === 0 : !isSaid(one.text),
    );
    const throws = guards.length === 0 ? method.throws : [];
    return { heading, laws: own, method: { ...method, throws }, contract };
  });
}

export function classLines(result: Result): string[] {
  const { methods = {}, bounds } = result;
  const rows = new Map(
    classSections(result).map(({ heading, laws, method, contract }) => [
      heading,
      [
        ...laws.map((law) => law.text + (law.soundness === 'proved' ? '' : `  [${law.soundness}]`)),
        ...contract.map((one) => propertyLine(one, true)),
        ...(method ? summary(method) : [])
          .filter(([kind]) => /^(throws|finding)$/.test(kind))
          .map((note) => note.join(' ')),
      ],
    ]),
  );
  const width = Math.max(...[...rows.keys()].map(({ length }) => length)) + 2;
  const table = [...rows].flatMap(([heading, lines]) =>
    lines.map((line, i) => (i === 0 ? heading : '').padEnd(width) + line),
  );
  const all = [result, ...Object.values(methods)];
  const assumptions = withoutRepeats(all.flatMap((one) => one.assumptions ?? []));
  const closing = summary({ ...result, assumptions }).filter(
    ([kind]) =>
      /^(unproved|assumes|warning|time)$/.test(kind) ||
      (kind === 'status' && result.status === 'partial'),
  );
  return [
    ...(table.length > 0 ? table : ['(no property found)']),
    '',
    ...[...(bounds ? [['bounds', showBounds(bounds, true)]] : []), ...closing].map(
      ([kind, text]) => `${kind}: `.padEnd(9) + text,
    ),
  ].map(printable);
}

/** How a method's contract would say the same. */
function asContract({ text, member }: Law): string {
  const call = `s\\.${member?.replaceAll('$', '\\$')}\\([^()]*\\)`;
  const [guard, conclusion = ''] = text.split(new RegExp(`${call}(?:; | returns ⇒ )`));
  const before = (part: string) =>
    part.replace(new RegExp(call), 'result').replace(/\bs\./g, 'this.');
  return (before(guard) + conclusion.replace(/(?<!old\()\bs\./g, 'after.this.')).replace(
    /old\((?:s|this)\.((?:[^()]|\([^()]*\))*)\)/g,
    'this.$1',
  );
}
