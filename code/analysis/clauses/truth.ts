// The truth of a vocabulary's atoms on calls, as JavaScript has it.
import { quoted } from '../../../language/index.js';
import { type WordTerm, wordsIn } from '../../frontend/signature/atoms.js';
import type { RealCall } from '../../runtime/calls/call.js';
import { ExpressionRunner } from '../../runtime/calls/expressions.js';
import type { Runner } from '../../runtime/calls/runner.js';
import { WORDS_GLOBAL } from '../../runtime/sandbox/scripts.js';
import type { Valuation } from '../model/predicates.js';

/** An atom by its position, or its negation. Neither is true where a word throws. */
export interface AtomLiteral {
  readonly atom: number;
  readonly isPositive: boolean;
}

export type WordClause = readonly AtomLiteral[];

const CHANGED = 'changed';
/** The content of a value, as far as JSON can be made to show it. */
const SHOW = `(value) => {
  const plain = (_, part) =>
    typeof part === 'bigint' ? part + '' : part instanceof Map || part instanceof Set ? [...part] : part;
  try { return JSON.stringify(value, plain); } catch {}
}`;

export function isTrueOn(valuation: Valuation, { atom, isPositive }: AtomLiteral): boolean {
  return valuation[atom] === (isPositive ? '1' : '0');
}

export class AtomRunner {
  private readonly expressions: ExpressionRunner;
  private readonly script: string;

  constructor(
    private readonly runner: Runner,
    private readonly atoms: readonly WordTerm[],
  ) {
    this.expressions = new ExpressionRunner(runner.caller);
    this.script = this.scriptFor(atoms);
  }

  /** The call is made again, so that the words see its very objects. Nothing, if a limit is met. */
  on(call: RealCall): Valuation | undefined {
    const { isRandom, keepsState } = this.runner;
    return this.evaluate(isRandom || keepsState ? 'evaluate' : 'rerun', call);
  }

  /** For outputs that the function did not give. */
  onRecord(call: RealCall): Valuation | undefined {
    return this.evaluate('evaluate', call);
  }

  /** Throws a `ProblemError` if a word changes a value, since the next atom would see that. */
  private evaluate(op: 'evaluate' | 'rerun', call: RealCall): Valuation | undefined {
    const run = (script: string) => this.expressions.textOn(op, script, call);
    const valuation = run(this.script);
    if (valuation !== CHANGED) return valuation;
    const atom = this.atoms.find((one) => run(this.scriptFor([one])) === CHANGED) ?? this.atoms[0];
    const message = `a word must leave its arguments as they are, but ${quoted(atom.text)} changes one`;
    throw this.runner.project.fault('unsupported', message, wordsIn(atom)[0].declaration);
  }

  private scriptFor(atoms: readonly WordTerm[]): string {
    const codeOf = ({ text, word, args = [] }: WordTerm): string =>
      word ? `${WORDS_GLOBAL}.${word.exportedAs}(${args.map(codeOf)})` : text;
    const names = [...this.runner.signature.parameters.map(({ name }) => name), 'result', 'after'];
    const tests = atoms.map(
      (one) => `try { __out += ${codeOf(one)} ? 1 : 0; } catch { __out += '-'; }`,
    );
    return `((__show) => {
      const __before = __show([${names}]);
      let __out = '';
      ${tests.join('\n')}
      return __before === __show([${names}]) ? __out : '${CHANGED}';
    })(${SHOW})`;
  }
}
