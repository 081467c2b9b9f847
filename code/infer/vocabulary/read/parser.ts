import { arrayOf, showShape, UNKNOWN } from '../../../frontend/signature/shape.js';
import {
  apply,
  type BoundNames,
  boundOver,
  constant,
  type Expression,
  isAlike,
  isUseOf,
  type Name,
  rewritten,
  tryApply,
  Use,
} from '../expression.js';
import { Precedence } from '../print/format.js';
import { callWords } from '../scope.js';
import { W } from '../table.js';
import { typeKey } from '../types.js';
import { tupleWord } from '../words/structure.js';
import { fitted, readingsOf } from './coercion.js';
import { type Fidelity, isMistake } from './fidelity.js';
import { isPlaceholder, type Spelling, type Spellings } from './forms.js';
import type { PropertyToken } from './tokens.js';

interface Parsed {
  readonly expression: Expression;
  /** The first token after it. */
  readonly end: number;
  readonly distance?: number;
  /** How tightly it holds together, if it is no atom. */
  readonly precedence?: number;
}

/** The furthest that any reading has got, and what stopped it. */
export interface ParseFailure {
  reached: number;
  at: number;
  message?: string;
  unknownName?: string;
  /** Whether the text has no meaning as JavaScript either. */
  isMistake?: boolean;
}

export interface ParserInput {
  readonly tokens: readonly PropertyToken[];
  readonly forms: readonly Spellings[];
  readonly failure: ParseFailure;
  /** Absent for a hint, which need not mean what its text does. */
  readonly fidelity?: Fidelity;
}

/** Reads by precedence, and tries each spelling that could go on. There is one for each body. */
export class Parser {
  private readonly known = new Map<number, Parsed | undefined>();
  private readonly bodies = new Map<string, { bound: BoundNames; parser: Parser }>();

  constructor(
    private readonly source: ParserInput,
    private readonly names: ReadonlyMap<string, Expression>,
    private readonly freeSlot: number,
  ) {}

  expression(start: number, least: number = Precedence.quantifier): Parsed | undefined {
    const key = start * 32 + least;
    if (this.known.has(key)) return this.known.get(key);
    let parsed = this.operand(start, least);
    for (let next = parsed; next; next = this.following(next, least)) parsed = next;
    this.known.set(key, parsed);
    return parsed;
  }

  private text(at: number): string | undefined {
    return this.source.tokens[at]?.text;
  }

  private fail(reached: number, cause: Partial<ParseFailure> = {}): undefined {
    const { failure } = this.source;
    const isInformative =
      (cause.message ?? cause.unknownName) !== undefined && !failure.unknownName;
    if (reached < failure.reached || (reached === failure.reached && !isInformative)) return;
    Object.assign(
      failure,
      { reached, at: reached, message: undefined, unknownName: undefined, isMistake: undefined },
      cause,
    );
  }

  private following(left: Parsed, least: number): Parsed | undefined {
    const forms = this.source.forms.flatMap(
      ({ following }) => following.get(this.text(left.end) ?? '') ?? [],
    );
    // Where `b === c` has no reading, `a && b === c` must not become `(a && b) === c`.
    return longest(
      forms
        .filter(
          ({ precedence }) =>
            precedence >= least && precedence <= (left.precedence ?? Precedence.atom),
        )
        .map((form) => this.match(form, left.end, left.expression)),
    );
  }

  private operand(start: number, least: number): Parsed | undefined {
    const token = this.source.tokens[start];
    if (!token) return this.fail(start);
    if (token.kind === 'constant') return { expression: constant(token.value), end: start + 1 };
    if (token.text === '(') {
      const inner = this.expression(start + 1);
      return (
        inner &&
        (this.text(inner.end) === ')'
          ? { ...inner, end: inner.end + 1, precedence: Precedence.atom }
          : this.fail(inner.end))
      );
    }
    const forms = this.source.forms
      .flatMap(({ opening }) => opening.get(token.text) ?? [])
      .filter(
        ({ precedence }) =>
          precedence >= Math.min(least, Precedence.prefix) || precedence === Precedence.quantifier,
      );
    const named = this.named(start);
    // The name of the function, or of a callback, hides a word's.
    if (named?.expression.shape.kind === 'function') return named;
    const others = [this.list(start), this.overIndices(start), named];
    const parsed = longest([...forms.map((form) => this.match(form, start)), ...others]);
    const isNew =
      token.kind === 'name' && (forms.length === 0 || !/^[(.]$/.test(this.text(start + 1) ?? ''));
    return (
      parsed ??
      this.fail(start + Number(isNew), isNew ? { at: start, unknownName: token.text } : {})
    );
  }

  private named(start: number): Parsed | undefined {
    const dotted = this.names.get([0, 1, 2].map((i) => this.text(start + i)).join(''));
    const expression = this.names.get(this.text(start) ?? '');
    // The variable of a body may be called `after`.
    const isHidden = expression && expression.uses & (Use.element | Use.index);
    if (dotted && !isHidden && this.text(start + 1) === '.')
      return { expression: dotted, end: start + 3 };
    return expression && { expression, end: start + 1 };
  }

  private list(start: number): Parsed | undefined {
    if (this.text(start) !== '[') return undefined;
    if (this.text(start + 1) === ']')
      return { expression: constant([], arrayOf(UNKNOWN)), end: start + 2 };
    const items: Expression[] = [];
    for (let item = this.expression(start + 1); item; item = this.expression(item.end + 1)) {
      items.push(item.expression);
      if (this.text(item.end) === ',') continue;
      if (this.text(item.end) !== ']') return undefined;
      if (items.some((one) => this.source.fidelity?.isOnlyTruthy(one))) return this.fail(item.end);
      return {
        expression: apply(tupleWord(items.map(({ shape }) => shape)), ...items),
        end: item.end + 1,
      };
    }
    return undefined;
  }

  /** `∀i<xs.length. …` */
  private overIndices(start: number): Parsed | undefined {
    const word = this.text(start) === '∀' ? W.every : this.text(start) === '∃' ? W.some : undefined;
    const limit =
      word && this.text(start + 2) === '<'
        ? this.expression(start + 3, Precedence.atom)
        : undefined;
    if (!word || !limit || !isUseOf(limit.expression, W.length) || this.text(limit.end) !== '. ')
      return undefined;
    const [whole] = limit.expression.args;
    const inner = this.inside(whole, ['', `${this.text(start + 1)}`]);
    const body = inner?.parser.expression(limit.end + 1);
    if (!inner || !body) return undefined;
    const own = apply(W.at, whole, inner.bound.index);
    const plain = rewritten(body.expression, (part) =>
      isAlike(part, own) ? inner.bound.element : undefined,
    );
    const fit = fitted(word, [inner.list, plain], inner.bound);
    return fit && { ...fit, end: body.end, precedence: Precedence.quantifier };
  }

  private inside(whole: Expression, names: readonly string[]) {
    const list = readingsOf(whole).find(({ shape }) => shape.kind === 'array');
    if (list?.shape.kind !== 'array') return undefined;
    const key = `${names} ${typeKey(list.shape)}`;
    let body = this.bodies.get(key);
    if (!body) {
      const bound = boundOver(list.shape.element, this.freeSlot);
      const given: [string, Name][] = [
        [names[0], bound.element],
        [names[1] ?? '', bound.index],
      ];
      body = {
        bound,
        parser: new Parser(this.source, new Map([...this.names, ...given]), this.freeSlot + 2),
      };
      this.bodies.set(key, body);
    }
    return { ...body, list };
  }

  /** `e`, `(e)` or `(e, i)`. */
  private variables(start: number): { names: string[]; end: number } | undefined {
    const { tokens } = this.source;
    if (tokens[start]?.kind === 'name') return { names: [tokens[start].text], end: start + 1 };
    const written = tokens
      .slice(start, start + 5)
      .map(({ kind, text }) => (kind === 'name' ? 'x' : text))
      .join('');
    const [head] = /^\(x(,x)?\)/.exec(written) ?? [];
    const names = tokens
      .slice(start, start + (head?.length ?? 0))
      .filter(({ kind }) => kind === 'name');
    return head ? { names: names.map(({ text }) => text), end: start + head.length } : undefined;
  }

  /** `names` are those of a quantifier. Without them, it is an arrow function or a callback. */
  private body(whole: Expression, start: number, names?: readonly string[]) {
    const head = names ? undefined : this.variables(start);
    const isArrow = head !== undefined && this.text(head.end) === '⇒';
    const inner = this.inside(whole, names ?? (isArrow ? head.names : []));
    const parsed = inner?.parser.expression(isArrow ? head.end + 1 : start);
    if (!inner || !parsed) return undefined;
    const { expression: callee, end } = parsed;
    if (names || isArrow) return { ...inner, body: callee, end };
    const [word] = callee.shape.kind === 'function' ? callWords(callee.shape, false) : [];
    const usual = [callee, inner.bound.element, inner.bound.index, inner.list];
    const body = word && tryApply(word, usual.slice(0, word.takes.length));
    return body && { ...inner, body, end };
  }

  private match(form: Spelling, start: number, left?: Expression): Parsed | undefined {
    const { word, pieces, precedence } = form;
    const args: Expression[] = [];
    const signs: string[] = [];
    let list: Expression | undefined;
    let [at, names, bound]: [number, string[]?, BoundNames?] = [start];
    for (const [i, piece] of pieces.entries()) {
      if (!isPlaceholder(piece)) {
        if (this.text(at) !== piece.text) return this.fail(at);
        signs.push(this.source.tokens[at++].written);
      } else if (i === 0 && left) args[Number(piece.name)] = left;
      else if (piece.name === 'e') {
        const head = this.variables(at);
        if (!head) return this.fail(at);
        ({ names, end: at } = head);
      } else if (word.binds && piece.name === '1') {
        const found = this.body(args[0], at, names);
        if (!found) return this.fail(at);
        ({ list, body: args[1], bound, end: at } = found);
      } else {
        const parsed = this.expression(at, piece.precedence);
        if (!parsed) return undefined;
        ({ expression: args[Number(piece.name)], end: at } = parsed);
      }
    }
    const [only] = args;
    if (
      word === W.negated &&
      only.kind === 'constant' &&
      /^(number|bigint)$/.test(only.shape.kind)
    ) {
      return { expression: constant(-(only.value as number)), end: at, precedence };
    }
    const fit = fitted(word, list ? args.with(0, list) : args, bound);
    const written = { form, signs, operands: args };
    const objection = fit && this.source.fidelity?.objectionTo(written, fit.expression);
    if (objection) return this.fail(at, { at: start, message: objection });
    if (fit) return { ...fit, end: at, precedence };
    const spelled = word.text.replace(/\{\w\}/g, '…');
    const shapes = args.map(({ shape }) => `\`${showShape(shape)}\``).join(' and ');
    const message = `\`${spelled}\` does not take ${shapes}`;
    return this.fail(at, { at: start, message, isMistake: isMistake(written) });
  }
}

function longest(all: readonly (Parsed | undefined)[]): Parsed | undefined {
  const found = all.filter((parsed) => parsed !== undefined);
  return found.sort((a, b) => b.end - a.end || (a.distance ?? 0) - (b.distance ?? 0))[0];
}
