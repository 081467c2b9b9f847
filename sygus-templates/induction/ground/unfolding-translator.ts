import {
  type Constructor,
  type Definition,
  isRecursive,
  isStructural,
  shrinkingParameters,
} from '../../../language/index.js';
import type { SmtTerm } from '../smt-term.js';
import { type CallScope, type SmtValue, Translator } from '../translator.js';

/** Choices in arguments multiply. Past this many calls in one formula, the rest stay as they are. */
const MOST_CALLS = 400;

/**
 * Runs calls as far as the shapes of their arguments are known, and moves choices out of those
 * arguments. What is left are calls on values of unknown shape, in which a law's pattern can be seen.
 */
export class UnfoldingTranslator extends Translator {
  private readonly results = new Map<SmtTerm, SmtValue>();
  private readonly sources = new Map<SmtTerm, SmtTerm[]>();

  /** Gives the next formula its own allowance of calls. */
  restart(): void {
    this.results.clear();
    this.sources.clear();
  }

  /** The calls that were run, and gave this value in one of their cases. */
  sourcesOf(value: SmtTerm): readonly SmtTerm[] {
    return this.sources.get(value) ?? [];
  }

  protected override select(tag: Constructor, field: number, subject: SmtTerm): SmtTerm {
    return this.smt.byCases(subject, (value) => super.select(tag, field, value));
  }

  protected override test(tag: Constructor, subject: SmtTerm): SmtTerm {
    return this.smt.byCases(subject, (value) => super.test(tag, value));
  }

  protected override call(definition: Definition, args: SmtTerm[], scope: CallScope): SmtValue {
    if (!isRecursive(definition)) return super.call(definition, args, scope);
    const call = this.signature.call(definition, args);
    let result = this.results.get(call);
    if (!result) {
      result = super.call(definition, args, scope);
      if (this.results.size >= MOST_CALLS) return result;
      this.results.set(call, result);
      result = this.split(definition, args, scope) ?? this.run(definition, args) ?? result;
      this.results.set(call, result);
    }
    return result;
  }

  private split(definition: Definition, args: SmtTerm[], scope: CallScope): SmtValue | undefined {
    const { smt } = this;
    const position = args.findIndex(
      ({ head }, i) => head === 'ite' && definition.parameters[i].sort.kind === 'data',
    );
    if (position < 0) return undefined;
    const [test, ...cases] = args[position].args;
    const [yes, no] = cases.map((arg) => this.call(definition, args.with(position, arg), scope));
    return {
      value: smt.ite(test, yes.value, no.value),
      defined: smt.ite(test, yes.defined, no.defined),
    };
  }

  private run(definition: Definition, args: SmtTerm[]): SmtValue | undefined {
    const isKnown = (position: number): boolean => args[position].meaning?.kind === 'construct';
    if (!isStructural(definition) || !shrinkingParameters(definition).every(isKnown))
      return undefined;
    const result = this.translate(definition.body, this.bind(definition.parameters, args));
    const call = this.signature.call(definition, args);
    this.smt.byCases(result.value, (value) => {
      if (value.meaning?.kind === 'construct' && value.args.length > 0)
        this.sources.set(value, [...this.sourcesOf(value), call]);
      return value;
    });
    return result;
  }
}
