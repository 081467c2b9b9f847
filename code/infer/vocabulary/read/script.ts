// A property that the words cannot say is run, so the printed signs in it have to become JavaScript.
import { ProblemError } from '../../../../language/errors.js';
import { showJavaScript, withHelpers } from '../print/javascript.js';
import { WORDS } from '../table.js';
import type { Word } from '../word.js';
import { type Dialect, dialectOf, PRINTED_SIGN } from './dialect.js';
import type { PropertyReader } from './reader.js';
import { split, type TokenTree, treeOf } from './tree.js';

/** From the loosest. */
const CONNECTIVES = [/^[?:]$/, /^⇔$/, /^⇒$/, /^(∨|\?\?)$/, /^∧$/, /^[|^&]$/];
const RELATION = /^([=≠≈≤≥∈∉⊆<>]|is|divides)$/;
const SIGNS: Readonly<Record<string, string>> = {
  '¬': '!',
  '∧': '&&',
  '∨': '||',
  '≤': '<=',
  '≥': '>=',
  '·': '*',
  '×': '*',
  '−': '-',
  π: 'Math.PI',
};

/** The property as one JavaScript expression. It may call `callable`, whatever words are so named. */
export function scriptOf(
  text: string,
  reader: PropertyReader,
  callable: readonly string[],
): string {
  const writer = new ScriptWriter(text, reader, callable);
  const script = writer.expression(treeOf(text), []);
  return writer.hasNotation ? withHelpers(script, writer.helpers) : text;
}

/** It knows no types, so it leaves to the reader each part that the reader can read. */
class ScriptWriter {
  readonly helpers = new Set<string>();
  hasNotation = false;
  private readonly dialect: Dialect;

  constructor(
    private readonly text: string,
    private readonly reader: PropertyReader,
    private readonly callable: readonly string[],
  ) {
    this.dialect = dialectOf(text);
  }

  /** `bound` are the variables of the quantifiers and arrow functions around it. */
  expression(items: readonly TokenTree[], bound: readonly string[]): string {
    if (items.length === 0) return '';
    const whole = this.inWords(items, bound);
    if (whole) return whole;
    // A quantifier reaches as far as it can, so the signs after it are its own.
    const reach = items.findIndex(({ text }) => text === '∀' || text === '∃');
    if (reach === 0) return this.binder(items[0].text, items.slice(1), bound) ?? this.source(items);
    const cut = (sign: RegExp) =>
      split(
        items,
        ({ text }, at) => (reach < 0 || at < reach) && sign.test(text) && !this.isScript(items, at),
      );
    const each = (parts: readonly TokenTree[][]) =>
      parts.map((part) => `(${this.expression(part, bound)})`);
    for (const connective of CONNECTIVES) {
      const { parts, separators } = cut(connective);
      if (separators.length > 0) return this.connected(each(parts), separators);
    }
    const { parts, separators } = cut(RELATION);
    if (separators.length === 0) return this.sequence(items, bound);
    const [left, right] = parts;
    const phrase =
      separators[0].text === 'is' ? right.splice(0, right[0]?.text === 'a' ? 3 : 1) : [];
    const sign = [separators[0], ...phrase].map(({ written }) => written).join(' ');
    const word =
      PRINTED_SIGN.test(separators[0].written) &&
      separators.length === 1 &&
      WORDS.find(({ text }) => text === `{0} ${sign} {1}` || text === `{0} ${sign}`);
    if (word) return this.spelled(word, each([left, right]));
    const operands = each(parts);
    if (separators.length === 1 || !separators.every(({ text }) => text === '<' || text === '≤'))
      return this.connected(operands, separators);
    this.hasNotation = true;
    return separators.map((one, i) => this.connected(operands.slice(i, i + 2), [one])).join(' && ');
  }

  private source(items: readonly TokenTree[]): string {
    return this.text.slice(items[0].offset, items[items.length - 1].end);
  }

  /** As in `Object.is` and `n += 1`. */
  private isScript(items: readonly TokenTree[], at: number): boolean {
    const [before, item] = [items[at - 1], items[at]];
    if (item.kind === 'name') return !before || before.text === '.' || at === items.length - 1;
    return (
      item.written === '=' && before?.end === item.offset && /^[-+*/%&|^?<>]+$/.test(before.written)
    );
  }

  private inWords(items: readonly TokenTree[], bound: readonly string[]): string | undefined {
    const flat = (some: readonly TokenTree[]): TokenTree[] =>
      some.flatMap((one) => [one, ...flat(one.items ?? [])]);
    const all = flat(items);
    const isNotation = (item: TokenTree, at: number) =>
      (item.kind === 'sign' && PRINTED_SIGN.test(item.written)) ||
      this.wordsCalled(all, at, bound).length > 0;
    if (!all.some(isNotation) || all.some(({ text }) => bound.includes(text))) return undefined;
    const term = this.reader.exactTerm(this.source(items), this.dialect);
    this.hasNotation ||= term !== undefined;
    return term && `(${showJavaScript(term)})`;
  }

  private connected(operands: readonly string[], signs: readonly TokenTree[]): string {
    const [{ text }] = signs;
    if (text !== '⇒' && text !== '⇔') {
      if (signs.some(({ written }) => written === '='))
        throw new ProblemError('syntax', '`=` needs parentheses beside another comparison');
      return operands.reduce((left, right, i) => `${left} ${this.sign(signs[i - 1])} ${right}`);
    }
    this.hasNotation = true;
    return text === '⇒'
      ? operands.reduceRight((right, left) => `!${left} || ${right}`)
      : operands.reduce((left, right) => `(!${left} === !${right})`);
  }

  private sign(item: TokenTree): string {
    const isPrinted = Object.hasOwn(SIGNS, item.written);
    this.hasNotation ||= isPrinted;
    return isPrinted ? SIGNS[item.written] : this.source([item]);
  }

  /** `e∈xs. body` or `i<n. body`, after `∀`, `∃`, `count(` or `sum(`. */
  private binder(
    head: string,
    items: readonly TokenTree[],
    bound: readonly string[],
  ): string | undefined {
    const [variable, sign] = items;
    const stop = items.findIndex(({ kind }) => kind === 'stop');
    const word = WORDS.find(
      ({ text, binds }) => binds && text.startsWith(head) && text.includes('∈'),
    );
    if (!word || stop < 3 || !/^[∈<]$/.test(sign.text)) return undefined;
    const range = this.expression(items.slice(2, stop), bound);
    const list = sign.text === '∈' ? `$members(${range})` : `[...Array(${range}).keys()]`;
    this.helpers.add('$members');
    const body = this.expression(items.slice(stop + 1), [...bound, ...namesIn(variable)]);
    return this.spelled(word, [list, `${this.source([variable])} => (${body})`]);
  }

  /** Operands, members, calls and arithmetic, which keep their order. */
  private sequence(items: readonly TokenTree[], bound: readonly string[]): string {
    const pieces: string[] = [];
    for (let at = 0; at < items.length; at++) {
      const item = items[at];
      if (item.text === '∀' || item.text === '∃')
        return [...pieces, `(${this.expression(items.slice(at), bound)})`].join(' ');
      const call = this.call(items, at, bound);
      if (call) at++;
      const isParameters = items[at + 1]?.text === '{';
      const inside =
        !call && !isParameters && item.items && this.list(item.items, bound).join(', ');
      const brackets =
        typeof inside === 'string' && `${item.text}${inside}${item.text === '(' ? ')' : ']'}`;
      pieces.push(call ?? (brackets || this.sign(item)));
    }
    return pieces.join(' ');
  }

  private list(items: readonly TokenTree[], bound: readonly string[]): string[] {
    return split(items, ({ text }) => text === ',').parts.map((part) => {
      const [head, arrow] = part;
      if (head?.text === '...') return `...${this.expression(part.slice(1), bound)}`;
      if (arrow?.written !== '=>') return this.expression(part, bound);
      const [body] = this.list(part.slice(2), [...bound, ...namesIn(head)]);
      return `${this.source([head])} => ${body}`;
    });
  }

  private call(
    items: readonly TokenTree[],
    at: number,
    bound: readonly string[],
  ): string | undefined {
    const words = this.wordsCalled(items, at, bound);
    if (words.length === 0) return undefined;
    const inside = items[at + 1].items ?? [];
    const known =
      this.inWords(items.slice(at, at + 2), bound) ??
      this.binder(`${items[at].text}(`, inside, bound);
    if (known) return known;
    const operands = this.list(inside, bound).map((operand) => `(${operand})`);
    const fitting = words.filter(({ takes }) => takes.length === operands.length);
    // Without types, `keys` of a map cannot be told from `keys` of an object.
    return fitting.length === 1 ? this.spelled(fitting[0], operands) : undefined;
  }

  private wordsCalled(items: readonly TokenTree[], at: number, bound: readonly string[]): Word[] {
    const [before, { text, kind }, next] = [items[at - 1], items[at], items[at + 1]];
    const isCall =
      kind === 'name' && next?.text === '(' && !/^(\.|new|function)$/.test(before?.text ?? '');
    if (!isCall || text in globalThis || [...bound, ...this.callable].includes(text)) return [];
    return WORDS.filter((word) =>
      [word.text, word.longhand].some(
        (one) => one?.startsWith(`${text}({0}`) && !one.includes(' / '),
      ),
    );
  }

  private spelled({ js, text }: Word, operands: readonly string[]): string {
    const form = (js ?? text)
      .replace(/\{=(\d)\}/g, '$key({$1})')
      .replace(/\{\*(\d)\}/g, '$members({$1}).map($key)');
    for (const name of form.match(/\$[a-z]\w+/gi) ?? []) this.helpers.add(name);
    this.hasNotation = true;
    return `(${form.replace(/\{(\d)\}/g, (_, slot) => operands[slot])})`;
  }
}

function namesIn(pattern: TokenTree): string[] {
  return pattern.kind === 'name' ? [pattern.text] : (pattern.items ?? []).flatMap(namesIn);
}
