// The answer for a class as plain text, for the command line and the playground.
import { showBounds } from '../language/print/bounds.js';
import type { Law, Result } from '../language/result.js';
import { inOrder, printable, propertyLine, summary } from './summary.js';

/** Each line is under the member that it is about, or under `always`. */
export function classLines(result: Result): string[] {
  const { invariants = [], laws = [], methods = {} } = result;
  const rows = new Map<string, string[]>(
    ['always', 'constructor', ...Object.keys(methods)].map((heading) => [heading, []]),
  );
  for (const law of [...invariants, ...laws]) {
    const heading = law.member ?? 'always';
    const mark = law.soundness === 'proved' ? '' : `  [${law.soundness}]`;
    rows.set(heading, [...(rows.get(heading) ?? []), law.text + mark]);
  }
  for (const [key, method] of Object.entries(methods)) {
    const said = laws.filter(({ member }) => member === key).map(asContract);
    // A contract speaks of the calls that return, and so needs no guard against a throw.
    const guards = said.flatMap((text) => /^(.*) ⇒ result throws$/.exec(text)?.[1] ?? []);
    const isSaid = (text: string) =>
      said.includes(text) || guards.some((guard) => said.includes(`¬${guard} ⇒ ${text}`));
    const lines = inOrder(method).filter((one) =>
      one.precondition ? guards.length === 0 : !isSaid(one.text),
    );
    const notes = summary(method).filter(
      ([kind]) => kind === 'finding' || (kind === 'throws' && guards.length === 0),
    );
    rows
      .get(key)
      ?.push(
        ...lines.map((one) => propertyLine(one, true)),
        ...notes.map((note) => note.join(' ')),
      );
  }
  const width = Math.max(...[...rows.keys()].map(({ length }) => length)) + 2;
  const table = [...rows].flatMap(([heading, lines]) =>
    lines.map((line, i) => (i === 0 ? heading : '').padEnd(width) + line),
  );
  const all = [result, ...Object.values(methods)];
  const assumptions = [...new Set(all.flatMap((one) => one.assumptions ?? []))];
  const limits = new Set(all.flatMap(({ bounds }) => (bounds ? showBounds(bounds, true) : [])));
  const closing = summary({ ...result, assumptions }).filter(
    ([kind]) =>
      /^(unproved|assumes|warning|time)$/.test(kind) ||
      (kind === 'status' && result.status === 'partial'),
  );
  return [
    ...(table.length > 0 ? table : ['(no property found)']),
    '',
    ...[...[...limits].map((text) => ['bounds', text]), ...closing].map(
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
