import { cached } from '../../language/index.js';
import type { SmtSignature } from './signature.js';
import { freeNames, partsOf, printFormula, type SmtTerm } from './smt-term.js';

interface Printed {
  readonly text: string;
  /** The commands that declare its constants and its aliases. */
  readonly needs: readonly (readonly [id: number, command: string])[];
}

/** Writes formulas as SMT-LIB, each only once however many scripts have it. */
export class ScriptPrinter {
  private readonly known = new WeakMap<SmtTerm, Printed>();

  constructor(
    private readonly signature: SmtSignature,
    private readonly areListsAbstract: boolean,
  ) {}

  /** Asserts the facts, and knows nothing of any function. A core lists `named` ones by position. */
  script(facts: readonly SmtTerm[], named: readonly SmtTerm[] = []): string {
    const assertions = [
      ...facts.map((fact) => `(assert ${this.printed(fact).text})\n`),
      ...named.map((fact, i) => `(assert (! ${this.printed(fact).text} :named n${i}))\n`),
    ];
    const needs = new Map([...facts, ...named].flatMap((fact) => this.printed(fact).needs));
    const commands = [...needs].sort(([a], [b]) => a - b).map(([, command]) => command);
    const { signature, areListsAbstract } = this;
    const text = commands.join('') + assertions.join('');
    return (
      signature.printDeclarations(areListsAbstract) +
      (areListsAbstract ? signature.abstractTesters(text) : text)
    );
  }

  private printed(fact: SmtTerm): Printed {
    return cached(this.known, fact, () => {
      const constants = freeNames(fact);
      const needs = constants.map(
        ({ id, head, sort }) => [id, `(declare-const ${head} ${sort})\n`] as const,
      );
      // A solver cannot match through arithmetic or a choice, but can through a constant equal to it.
      const aliasOf = ({ args, meaning }: SmtTerm, position: number): string | undefined => {
        const arg = args[position];
        const isOpaque = partsOf(arg).some((part) => !part.meaning && part.args.length > 0);
        if (
          meaning?.kind !== 'call' ||
          !isOpaque ||
          !freeNames(arg).every((name) => constants.includes(name))
        )
          return undefined;
        const sort = this.signature.sort(meaning.definition.parameters[position].sort);
        const value = printFormula(arg, aliasOf);
        needs.push([
          arg.id,
          `(declare-const g${arg.id} ${sort})\n(assert (= g${arg.id} ${value}))\n`,
        ]);
        return `g${arg.id}`;
      };
      return { text: printFormula(fact, aliasOf), needs };
    });
  }
}
