import { ProblemError, quoted } from '../../../../language/errors.js';
import { Source } from '../../../../language/reader/source.js';
import { didYouMean, listed } from '../../../../language/smtlib/hints.js';
import { showShape } from '../../../frontend/signature/shape.js';
import type { Expression } from '../expression.js';
import { type ContractScope, wordsOf } from '../scope.js';
import { WORDS } from '../table.js';
import { type Dialect, dialectOf } from './dialect.js';
import { Fidelity } from './fidelity.js';
import { Spellings } from './forms.js';
import { type ParseFailure, Parser } from './parser.js';
import { type PropertyToken, tokensOf } from './tokens.js';

/** Reading is recursive, and no property that a person reads is longer. */
const MOST_TOKENS = 600;

let common: Spellings | undefined;

/** Reads what `showText` prints, and the JavaScript that says the same. */
export class PropertyReader {
  private readonly forms: readonly Spellings[];

  constructor(
    private readonly scope: ContractScope,
    private readonly functionName?: string,
  ) {
    common ??= new Spellings(WORDS);
    this.forms = [new Spellings(wordsOf(scope)), common];
  }

  /**
   * A term of any type, in which `extra` may be named too. Its bodies use slots from `freeSlot`.
   * JavaScript is taken for the nearest words, which may mean something else.
   */
  term(
    text: string,
    extra: Readonly<Record<string, Expression>> = {},
    freeSlot?: number,
  ): Expression | undefined {
    return this.parse(text, extra, freeSlot).expression;
  }

  /** A term that means what its text does, as a part of a text in that dialect. */
  exactTerm(text: string, dialect: Dialect): Expression | undefined {
    const fidelity = new Fidelity(dialect, this.functionName);
    const { expression } = this.parse(text, {}, undefined, fidelity);
    return expression && !fidelity.isOnlyTruthy(expression) ? expression : undefined;
  }

  /** Whether it gives a word of the vocabulary operands for which that has no meaning. */
  isMistaken(text: string): boolean {
    const { expression, failure } = this.parseExactly(text);
    return !expression && failure.isMistake === true;
  }

  /** Throws `ProblemError`, also if the words would not mean what the text does. */
  property(text: string): Expression {
    const { expression, failure, tokens } = this.parseExactly(text);
    if (expression?.shape.kind === 'boolean') return expression;
    const source = new Source('property', text);
    if (expression) {
      const message = `a property is true or false, but this is a \`${showShape(expression.shape)}\``;
      throw new ProblemError('sort', message, source.placeOf(0));
    }
    const { at, message, unknownName } = failure;
    const offset = tokens[at]?.offset ?? text.trimEnd().length;
    const place = source.placeOf(offset);
    if (unknownName) {
      const names = [...this.scope.inputs, ...this.scope.outputs].map(({ name }) => name);
      const hint = didYouMean(unknownName, names) || `; the variables are ${listed(names)}`;
      throw new ProblemError('name', `unknown name ${quoted(unknownName)}${hint}`, place);
    }
    if (message) throw new ProblemError('sort', message, place);
    const written = text.slice(offset, tokens[at + 1]?.offset).trim();
    const unexpected =
      tokens.length === 0
        ? 'the property is empty'
        : written
          ? `${quoted(written)} cannot stand here`
          : 'the property ends too soon';
    throw new ProblemError('syntax', unexpected, place);
  }

  private parseExactly(text: string) {
    const dialect = dialectOf(text.slice(0, 20 * MOST_TOKENS));
    return this.parse(text, {}, undefined, new Fidelity(dialect, this.functionName));
  }

  private parse(
    text: string,
    extra: Readonly<Record<string, Expression>>,
    freeSlot = this.scope.names.length,
    fidelity?: Fidelity,
  ): { tokens: PropertyToken[]; failure: ParseFailure; expression?: Expression } {
    const tokens = tokensOf(text.slice(0, 20 * MOST_TOKENS));
    const failure: ParseFailure = { reached: 0, at: 0 };
    if (tokens.length > MOST_TOKENS || text.length > 20 * MOST_TOKENS) {
      return { tokens, failure: { ...failure, message: 'the property is too long' } };
    }
    const own = this.scope.names
      .toReversed()
      .map((name): [string, Expression] => [name.name, name]);
    const names = new Map([...own, ...Object.entries(extra)]);
    const parsed = new Parser(
      { tokens, forms: this.forms, failure, fidelity },
      names,
      freeSlot,
    ).expression(0);
    if (parsed?.end === tokens.length) return { tokens, failure, expression: parsed.expression };
    const isFurther = parsed && parsed.end > failure.reached;
    return { tokens, failure: isFurther ? { reached: parsed.end, at: parsed.end } : failure };
  }
}
