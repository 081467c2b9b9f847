import { dataflowOf } from '../core/dataflow.js';
import { Environment } from '../core/environment.js';
import type { Grammar } from '../core/grammar.js';
import type { Generated, Goal, Problem } from '../core/problem.js';
import { BOOL } from '../core/sort.js';
import { apply, call, type Term, type Variable, variable } from '../core/term.js';
import { conjunctsOf, freeVariables } from '../core/traverse.js';
import { quoted } from '../errors.js';
import { LIMITS } from '../limits.js';
import { expectSymbol, fail, type SExpression } from '../reader/expression.js';
import type { Context } from './context.js';
import { type Binding, readQuery } from './exists.js';
import { libraryOf } from './library.js';
import type { Generator, Scope } from './scope.js';
import { readSort } from './sorts.js';
import { readTermOfSort } from './terms.js';

/** A problem while its file is read. */
export class ProblemBuilder implements Context {
  readonly variables = new Map<string, Variable>();
  readonly hiddenNames = new Map<string, Variable>();
  readonly assumptions: Term[] = [];
  readonly queries: Term[] = [];
  readonly known: Problem['known'][number][] = [];
  /** The commands that make the grammar. They are read last, so they may stand anywhere. */
  readonly grammarCommands = new Map<string, SExpression>();
  /** Where `(exit)` ends the text. */
  end?: number;
  goal?: Goal;
  maxSize?: number;
  maxDepth?: number;
  mayDiverge?: boolean;
  /** Those with a name, and those of each `exists`. */
  readonly hidden: Variable[] = [];
  private readonly generators = new Map<Variable, Generator>();

  constructor(readonly scope: Scope) {}

  declare(nameAt: SExpression, sortAt: SExpression, isHidden = false): Variable {
    const name = expectSymbol(nameAt);
    if (this.variables.has(name) || this.hiddenNames.has(name))
      fail(nameAt, 'name', `${quoted(name)} is already declared`);
    if (name === 'true' || name === 'false') fail(nameAt, 'name', `${quoted(name)} is a constant`);
    const declared = variable(name, readSort(sortAt, this.scope));
    this.admit({ variable: declared, nameAt, sortAt }, isHidden);
    (isHidden ? this.hiddenNames : this.variables).set(name, declared);
    return declared;
  }

  assume(expression: SExpression): void {
    this.assumptions.push(readTermOfSort(expression, this.withHidden(), BOOL, 'an assumption'));
  }

  ask(expression: SExpression): void {
    const { query, bindings } = readQuery(expression, this.withHidden());
    for (const binding of bindings) this.admit(binding, true);
    this.queries.push(query);
  }

  /** A formula over the visible variables. */
  readFormula(expression: SExpression, role: string): Term {
    return readTermOfSort(expression, this, BOOL, role);
  }

  private withHidden(): Context {
    return { scope: this.scope, variables: new Environment(this.hiddenNames, this.variables) };
  }

  private admit({ variable: declared, nameAt, sortAt }: Binding, isHidden: boolean): void {
    if (this.variables.size + this.hidden.length === LIMITS.variables) {
      fail(nameAt, 'limit', `a problem has at most ${LIMITS.variables} variables`);
    }
    if (isHidden) this.hidden.push(declared);
    const generator = sortAt.kind === 'symbol' && this.scope.sortNamed(sortAt.text)?.generator;
    if (generator) this.generators.set(declared, generator);
  }

  finish(grammar: Grammar): Problem {
    const { hidden, queries, known, goal, maxSize, maxDepth, mayDiverge } = this;
    const variables = [...this.variables.values()];
    // An output is as large as the query makes it, so no count of generator steps can confine it.
    const outputs = dataflowOf({ variables: [...variables, ...hidden], assumptions: [], queries })
      .equations.filter(({ value }) => value.kind !== 'variable')
      .map((equation) => equation.variable);
    const generate = (some: readonly Variable[]): Generated[] =>
      [...this.generators]
        .filter(([declared]) => some.includes(declared))
        .map(([declared, { recipe, build }]) => ({
          variable: declared,
          recipe: variable(declared.name, recipe),
          build,
        }));
    const generated = generate(variables.filter((one) => !outputs.includes(one)));
    const chosen = generate(hidden);
    const built = (g: Generated): Term => apply('=', [g.variable, call(g.build, [g.recipe])]);
    const recipeOf = ({ recipe }: Generated): Variable => recipe;
    // What is assumed of a hidden variable is one more thing that some value of it must satisfy.
    const isAboutHidden = (term: Term): boolean => hidden.some((h) => freeVariables(term).has(h));
    const assumed = this.assumptions.flatMap((term) =>
      isAboutHidden(term) ? conjunctsOf(term) : [term],
    );
    return {
      variables: [...variables, ...generated.map(recipeOf), ...hidden, ...chosen.map(recipeOf)],
      hidden: [...hidden, ...chosen.map(recipeOf)],
      generated,
      assumptions: [...generated.map(built), ...assumed.filter((term) => !isAboutHidden(term))],
      queries: [...chosen.map(built), ...assumed.filter(isAboutHidden), ...queries],
      goal,
      known,
      grammar,
      maxSize,
      maxDepth,
      mayDiverge,
      library: libraryOf(this.scope),
      callsOn: (args) => this.scope.callsOn(args),
    };
  }
}
