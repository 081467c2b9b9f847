/** An S-expression that is being written. An atom is its text, quotes and bars included. */
export type Sexp = string | Sexp[];

const WIDTH = 100;
/** Past this column, indenting further would leave no room. */
const DEEPEST = 60;

/** How many items after the head stay on the first line. */
const HEADER_LENGTHS = new Map([
  ['define-fun', 3],
  ['define-fun-rec', 3],
  ['declare-datatype', 1],
  ['let', 1],
  ['match', 1],
  ['ite', 1],
]);

export function flat(sexp: Sexp): string {
  return typeof sexp === 'string' ? sexp : `(${sexp.map(flat).join(' ')})`;
}

/** The text, broken into indented lines where it is too wide. */
export function layOut(sexp: Sexp, column = 0): string {
  const text = flat(sexp);
  if (typeof sexp === 'string' || column + text.length <= WIDTH) return text;
  const [head] = sexp;
  const kept = typeof head === 'string' ? 1 + (HEADER_LENGTHS.get(head) ?? 0) : 1;
  const indent = Math.min(DEEPEST, column + (typeof head === 'string' ? 2 : 1));
  const header = sexp
    .slice(0, kept)
    .reduce<string>((line, item) => `${line}${layOut(item, column + line.length)} `, '(');
  const rest = sexp.slice(kept).map((item) => `\n${' '.repeat(indent)}${layOut(item, indent)}`);
  return `${header.trimEnd()}${rest.join('')})`;
}

export function atomsOf(sexp: Sexp, found = new Set<string>()): Set<string> {
  if (typeof sexp === 'string') return found.add(sexp);
  for (const item of sexp) atomsOf(item, found);
  return found;
}

export function stringAtom(text: string): string {
  return `"${text.replaceAll('"', '""')}"`;
}
