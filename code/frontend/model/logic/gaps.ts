import { cached } from '../../../../language/collections.js';
import type { Sexp } from '../../../../language/print/sexp.js';
import {
  casesOf,
  type ErrorMark,
  LET,
  leadingTo,
  type ModelFunction,
  mentions,
  STOP,
} from './code.js';
import { type Symbols, word } from './symbols.js';
import { and, applied, isCall, ite, not, or } from './terms.js';

/** Whether code comes to a gap, or to a throw with this mark, or whether it stops for any reason. */
type Question = 'gap' | ErrorMark | 'stops';

/** Writes, for code, the Bool term that says how it ends. That term is defined wherever it ends. */
export class Gaps {
  /** Each answers a question about a call of the definition that it is named after. */
  readonly companions: ModelFunction[] = [];
  private readonly names = new Map<string, string>();
  private readonly reaching = new Map<string, ReadonlySet<string>>();

  constructor(
    private readonly definitions: readonly ModelFunction[],
    private readonly symbols: Symbols,
  ) {}

  ask(question: Question, code: Sexp): Sexp {
    if (!this.mayReach(question, code)) return 'false';
    const ask = (part: Sexp): Sexp => this.ask(question, part);
    if (isCall(code, STOP)) return 'true';
    if (isCall(code, 'ite')) return ite(code[1], ask(code[2]), ask(code[3]));
    if (isCall(code, LET)) {
      const [, name, value, body] = code;
      const later = ask(body);
      const isUsed = mentions(later, (atom) => atom === name);
      return this.inTurn(question, value, isUsed ? [LET, name, value, later] : later);
    }
    if (isCall(code, 'match')) {
      const cases = casesOf(code).map(([pattern, body]) => [pattern, ask(body)]);
      const isNever = cases.every(([, answer]) => answer === 'false');
      return this.inTurn(question, code[1], isNever ? 'false' : ['match', code[1], cases]);
    }
    const [name, ...args] = typeof code === 'string' ? [code] : code;
    return applied(this.companion(question, name as string), args);
  }

  private inTurn(question: Question, first: Sexp, later: Sexp): Sexp {
    const mayBeCut = question !== 'stops' && later !== 'false' && this.mayReach('throw', first);
    const goesOn = mayBeCut ? not(this.ask('stops', first)) : 'true';
    return or(this.ask(question, first), and(goesOn, later));
  }

  private mayReach(end: Question | 'throw', code: Sexp): boolean {
    const find = () => leadingTo(end === 'stops' ? STOP : end, this.definitions);
    const leading = cached(this.reaching, end, find);
    return mentions(code, (atom) => leading.has(atom));
  }

  private companion(question: Question, of: string): string {
    const known = this.names.get(question + of);
    if (known) return known;
    const name = this.symbols.global(`${this.symbols.entryOf(of)?.wanted}.${word(question)}`);
    this.names.set(question + of, name);
    const { parameters, body } = this.definitions.find(
      (other) => other.name === of,
    ) as ModelFunction;
    this.companions.push({ name, parameters, sort: 'Bool', body: this.ask(question, body) });
    return name;
  }
}
