import { dataflowOf } from '../core/dataflow.js';
import type { Grammar } from '../core/grammar.js';
import type { Generated, Problem } from '../core/problem.js';
import { BOOL } from '../core/sort.js';
import { apply, call, type Term, type Variable, variable } from '../core/term.js';
import { quoted } from '../errors.js';
import { LIMITS } from '../limits.js';
import { type Expression, expectSymbol, fail } from '../reader/expression.js';
import type { Context } from './context.js';
import { libraryOf } from './library.js';
import type { Generator, Scope } from './scope.js';
import { readSort } from './sorts.js';
import { readTermOfSort } from './terms.js';

/** A problem while its file is read. */
export class Draft implements Context {
  readonly variables = new Map<string, Variable>();
  readonly assumptions: Term[] = [];
  readonly queries: Term[] = [];
  readonly known: Problem['known'][number][] = [];
  /** The commands that make the grammar. They are read last, so they may stand anywhere. */
  readonly grammarCommands = new Map<string, Expression>();
  maxSize?: number;
  maxDepth?: number;
  mayDiverge?: boolean;
  private readonly generators = new Map<Variable, Generator>();

  constructor(readonly scope: Scope) {}

  declare(nameAt: Expression, sortAt: Expression): Variable {
    const name = expectSymbol(nameAt);
    if (this.variables.has(name)) fail(nameAt, 'name', `${quoted(name)} is already declared`);
    if (name === 'true' || name === 'false') fail(nameAt, 'name', `${quoted(name)} is a constant`);
    if (this.variables.size === LIMITS.variables) {
      fail(nameAt, 'limit', `a problem has at most ${LIMITS.variables} variables`);
    }
    const declared = variable(name, readSort(sortAt, this.scope));
    this.variables.set(name, declared);
    const generator = sortAt.kind === 'symbol' && this.scope.sortNamed(sortAt.text)?.generator;
    if (generator) this.generators.set(declared, generator);
    return declared;
  }

  readFormula(expression: Expression, role: string): Term {
    return readTermOfSort(expression, this, BOOL, role);
  }

  finish(grammar: Grammar): Problem {
    const { assumptions, queries, known, maxSize, maxDepth, mayDiverge } = this;
    const variables = [...this.variables.values()];
    // An output is as large as the query makes it, so no count of generator steps can confine it.
    const outputs = dataflowOf({ variables, assumptions: [], queries })
      .equations.filter(({ value }) => value.kind !== 'variable')
      .map((equation) => equation.variable);
    const generated: Generated[] = [...this.generators]
      .filter(([declared]) => !outputs.includes(declared))
      .map(([declared, { recipe, build }]) => ({
        variable: declared,
        recipe: variable(declared.name, recipe),
        build,
      }));
    const built = generated.map((g) => apply('=', [g.variable, call(g.build, [g.recipe])]));
    return {
      variables: [...variables, ...generated.map(({ recipe }) => recipe)],
      generated,
      assumptions: [...built, ...assumptions],
      queries,
      known,
      grammar,
      maxSize,
      maxDepth,
      mayDiverge,
      library: libraryOf(this.scope),
    };
  }
}
