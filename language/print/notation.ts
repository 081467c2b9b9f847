import type { Definition } from '../core/term.js';
import { at, Level, type Phrase } from './phrase.js';

const PLACEHOLDER = /\{([^{}]*)\}/g;
const BRACKETED = /\([^()]*\)|\[[^[\]]*\]|\{[^{}]*\}|^\|[^|]*\|$/g;
const RELATION = /^[^\s∀∃¬!]+ ([=≠∈∉⊆⊈⊂⊄≡≢∣∤<≤>≥]) [^\s∀∃]+$/u;

/** Orders are absent: a user's `≤` may be partial, and then its negation is not `>`. */
const OPPOSITES = new Map(
  ['=≠', '∈∉', '⊆⊈', '⊂⊄', '≡≢', '∣∤'].flatMap(([a, b]) => [
    [a, b],
    [b, a],
  ]),
);

/** The template with each placeholder and each bracketed part reduced to a letter. */
function outlineOf(template: string): string {
  const reduced = template.replace(BRACKETED, 'a');
  return reduced === template ? template : outlineOf(reduced);
}

function levelOf(outline: string, isFormula: boolean): number {
  if (/^[\p{L}\p{N}_.']*$/u.test(outline)) return Level.atom;
  if (RELATION.test(outline)) return Level.relation;
  if (!isFormula) return Level.other;
  return /^[\p{L}\p{N}\s_.'-]*$/u.test(outline) ? Level.relation : Level.open;
}

/** A call written by its function's template, if there is one. */
export function notate(definition: Definition, args: readonly Phrase[]): Phrase | undefined {
  const { notation, parameters, sort } = definition;
  if (notation === undefined) return undefined;
  const outline = outlineOf(notation);
  const text = notation.replace(PLACEHOLDER, (whole, name: string, offset: number) => {
    const arg = args[parameters.findIndex((parameter) => parameter.name === name)];
    if (!arg) return whole;
    const [before, after] = [notation.slice(0, offset), notation.slice(offset + whole.length)];
    if (/[([{,]\s*$/.test(before) && /^\s*[)\]},]/.test(after)) return arg.text;
    const isSide = (before === '' && after[0] === ' ') || (after === '' && before.endsWith(' '));
    return at(isSide && RELATION.test(outline) ? Level.other : Level.atom, arg);
  });
  return { text, level: levelOf(outline, sort.kind === 'bool') };
}

/** The negation of a call, if its template is a relation that can be struck through. */
export function notateNegation(
  definition: Definition,
  args: readonly Phrase[],
): Phrase | undefined {
  const { notation = '' } = definition;
  const symbol = RELATION.exec(outlineOf(notation))?.[1] ?? '';
  const opposite = OPPOSITES.get(symbol);
  const sides = notation.split(` ${symbol} `);
  if (!opposite || sides.length !== 2) return undefined;
  return notate({ ...definition, notation: sides.join(` ${opposite} `) }, args);
}
