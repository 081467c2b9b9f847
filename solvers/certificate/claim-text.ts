import {
  cached,
  type Definition,
  type Names,
  type Problem,
  ruleBodies,
  SymbolTable,
  type Term,
  type Variable,
  variable,
} from '../../language/index.js';
import type { Claim, Conjecture } from '../../sygus-templates/induction/claim.js';
import type { Kernel } from '../proof/kernel/kernel.js';
import type { ClaimText } from './format.js';

/**
 * Writes the kernel's claims as text, and reads them back in another kernel of the same problem.
 * The problem's variables keep their identity, since a cut tells hypotheses apart by it.
 */
export class ClaimNotation {
  readonly symbols: SymbolTable;
  private readonly own: readonly Variable[];
  /** By name and sort. */
  private readonly variables = new Map<string, Variable>();

  /** `properties` are the whole answer. */
  constructor(kernel: Kernel, properties: readonly Term[]) {
    const { variables, assumptions, queries, generated, grammar }: Problem = kernel.lifted;
    this.own = variables;
    this.symbols = new SymbolTable([
      ...variables,
      ...queries,
      ...assumptions,
      ...generated.map(({ build }) => build.body),
      ...properties.map((property) => kernel.goalOf(property)),
      ...ruleBodies(grammar.nonterminals),
    ]);
    const names = this.namesOf(variables);
    for (const one of variables)
      this.variables.set(`${names.of(one)} ${this.symbols.printSort(one.sort)}`, one);
  }

  /** Names for these variables, and then for any others. */
  namesOf(variables: readonly Variable[]): Names {
    const names = this.symbols.variableNames();
    if (variables.some((one) => this.own.includes(one))) for (const one of this.own) names.of(one);
    for (const one of variables) names.of(one);
    return names;
  }

  namesIn({ variables, equations }: Claim): Names {
    return this.namesOf([...variables, ...equations.map((equation) => equation.variable)]);
  }

  print(claim: Claim | Conjecture): ClaimText {
    const { symbols } = this;
    const names = this.namesIn(claim);
    const print = (term: Term): string => symbols.print(term, names);
    const sorts = claim.variables.map((one) => [names.of(one), symbols.printSort(one.sort)]);
    return {
      for: Object.fromEntries(sorts),
      let: claim.equations.length > 0 ? this.printEquations(claim.equations, names) : undefined,
      if: claim.premises.length > 0 ? claim.premises.map(print) : undefined,
      holds: print(claim.conclusion),
      trigger: 'trigger' in claim ? claim.trigger.map(print) : undefined,
    };
  }

  printEquations(equations: Claim['equations'], names: Names): Record<string, string> {
    return Object.fromEntries(
      equations.map((one) => [names.of(one.variable), this.symbols.print(one.value, names)]),
    );
  }

  /** A term over these variables alone, such as a function's parameters. */
  printOver(variables: readonly Variable[], term: Term): string {
    return this.symbols.print(term, this.namesOf(variables));
  }

  readOver(variables: readonly Variable[], text: string): Term {
    const names = this.namesOf(variables);
    return this.symbols.read(text, new Map(variables.map((one) => [names.of(one), one])));
  }

  /** `scope` has the claim's variables, by the names that the text gives them. */
  read(text: ClaimText): Conjecture & { readonly scope: ReadonlyMap<string, Variable> } {
    const { symbols } = this;
    const scope = new Map<string, Variable>();
    const declare = (name: string, sort: Variable['sort']): Variable => {
      const key = `${name} ${symbols.printSort(sort)}`;
      const declared = cached(this.variables, key, () => variable(name, sort));
      scope.set(name, declared);
      return declared;
    };
    const read = (term: string): Term => symbols.read(term, scope);
    const variables = Object.entries(text.for).map(([name, sort]) =>
      declare(name, symbols.readSort(sort)),
    );
    const equations = Object.entries(text.let ?? {}).map(([name, term]) => {
      const value = read(term);
      return { variable: declare(name, value.sort), value };
    });
    const [premises, trigger] = [text.if, text.trigger].map((terms = []) => terms.map(read));
    return { variables, equations, premises, conclusion: read(text.holds), trigger, scope };
  }
}

/** The bundled function of this name on these sorts, if the problem has the laws of lists. */
export function bundledFunction(
  { library }: Problem,
  name: string,
  sorts: readonly Variable['sort'][],
): Definition | undefined {
  const parameters = sorts.map((sort, i) => variable(`p${i}`, sort));
  const usage = library?.read(
    `(${name} ${parameters.map((one) => one.name).join(' ')})`,
    parameters,
  );
  return usage?.kind === 'call' ? usage.definition : undefined;
}
