import { cached, ProblemError } from '../../../language/index.js';
import { BOOLEAN } from '../../frontend/signature/shape.js';
import type { Oracle } from '../oracle.js';
import { holdsOn, type Row } from '../vocabulary/evaluate.js';
import { applied, type Expression, partsIn, priced } from '../vocabulary/expression.js';
import { Precedence, type Printed } from '../vocabulary/print/format.js';
import { dialectOf } from '../vocabulary/read/dialect.js';
import type { PropertyReader } from '../vocabulary/read/reader.js';
import { scriptOf } from '../vocabulary/read/script.js';
import { tokensOf } from '../vocabulary/read/tokens.js';
import { bool, exactly } from '../vocabulary/types.js';
import { MISSING, type Word } from '../vocabulary/word.js';

/** Makes a word of each condition that only JavaScript can say. It is run in the sandbox, and never proved. */
export class ScriptMaker {
  private readonly made = new Map<string, Expression | undefined>();

  constructor(
    private readonly oracle: Oracle,
    private readonly reader: PropertyReader,
  ) {}

  /** `code` may be a plainer way to run it. */
  of(printed: Printed, code = printed.text): Expression | undefined {
    return cached(this.made, printed.text, () => {
      try {
        return this.make(printed, code);
      } catch (error) {
        if (error instanceof ProblemError) return undefined;
        throw error;
      }
    });
  }

  /** Whether a line with such words would still be true of the rows, if it were read from a snapshot. */
  isReadBack(line: string, rows: readonly Row[]): boolean {
    // A text in the printed form is not run where its words have no value.
    const words = dialectOf(line) === 'printed' && this.reader.exactTerm(line, 'printed');
    return words ? holdsOn(rows, words) : !this.reader.isMistaken(line);
  }

  private make(printed: Printed, code: string): Expression | undefined {
    const { oracle } = this;
    const { inputs, outputs } = oracle.scope;
    const [call] = oracle.executions;
    if (!oracle.truthOf || !call) return undefined;
    const callbacks = inputs.flatMap(({ name, shape }) => (shape.kind === 'function' ? name : []));
    const js = scriptOf(code, this.reader, callbacks);
    const tokens = tokensOf(printed.text);
    const names = [...inputs, ...outputs].filter(({ name }) =>
      tokens.some(({ text }, i) => text === name && tokens[i - 1]?.text !== '.'),
    );
    const known = new WeakMap<Row, unknown>();
    const valueOn = (row: Row) => {
      if (!known.has(row)) known.set(row, oracle.truthOf?.(js, row) ?? MISSING);
      return known.get(row);
    };
    valueOn(call.row);
    const precedence = js === code ? printed.precedence : Precedence.quantifier;
    const word: Word = {
      takes: names.map(({ shape }) => exactly(shape)),
      gives: bool,
      value: () => MISSING,
      text: printed.text,
      script: { printed, js: { text: js, precedence }, valueOn },
    };
    return priced(applied(word, names, BOOLEAN), 1 + 0.3 * tokens.length);
  }
}

export function hasScript(property: Expression): boolean {
  return partsIn(property).some((part) => part.kind === 'application' && part.word.script);
}
