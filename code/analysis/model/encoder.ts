import { Names } from '../../../language/core/names.js';
import {
  type ParsedProblem,
  type ProblemInput,
  parseProblem,
  type Term,
} from '../../../language/index.js';
import { flat, layOut } from '../../../language/print/sexp.js';
import type { Handle } from '../../frontend/model/model.js';
import { variablesOf } from '../../infer/templates/variables.js';
import type { Expression } from '../../infer/vocabulary/expression.js';
import { type LogicScope, showLogic } from '../../infer/vocabulary/print/logic.js';
import type { ContractScope } from '../../infer/vocabulary/scope.js';
import type { ContractTheory } from '../../infer/vocabulary/word.js';
import { attempt } from '../attempt.js';
import { boundCommands } from './bounds.js';

/** Encodes the vocabulary's expressions in the logic of one problem. */
export class Encoder {
  /** The problem, with the vocabulary's definitions and bounds but no grammar. */
  readonly problem: ParsedProblem;
  private readonly commands: readonly string[];
  private readonly logic: LogicScope;
  private readonly texts = new WeakMap<Expression, string | undefined>();

  /** `variables` has the term for each slot of the scope's rows. */
  constructor(
    input: ProblemInput,
    data: Omit<ContractTheory, 'define'>,
    variables: readonly (Handle | undefined)[],
    scope: ContractScope,
  ) {
    const bare = parseProblem({ ...input, derived: '(import contract)' });
    const names = new Names([...bare.functionNames, ...bare.variables.map(({ name }) => name)]);
    const defined = new Map<string, { names: string[]; command: string }>();
    let isOpen = true;
    const define: ContractTheory['define'] = (key, wanted, command) => {
      if (isOpen && !defined.has(key)) {
        const own = wanted.map((name) => names.fresh(name));
        const notations = own.map((name, i) => `(declare-notation ${name} "${wanted[i]}({it})")`);
        const text = [command(own), ...notations].join('\n');
        const isSound = attempt(() =>
          parseProblem({ ...input, derived: `(import contract)\n${text}` }),
        );
        defined.set(key, isSound ? { names: own, command: text } : { names: [], command: '' });
      }
      return defined.get(key)?.names ?? [];
    };
    this.logic = { theory: Object.assign(Object.create(data), { define }), variables };
    // The measures of the variables are defined now, so that their names depend on no search.
    for (const view of [...scope.inputs, ...scope.outputs].flatMap(variablesOf))
      showLogic(view, this.logic);
    isOpen = false;
    const definitions = [...defined.values()].flatMap(({ command }) => command || []);
    this.commands = ['(import contract)', ...definitions, ...boundCommands(bare)];
    this.problem = parseProblem({ ...input, derived: this.commands.join('\n') });
  }

  /** Cheap, and perhaps ill-sorted. */
  textOf(expression: Expression): string | undefined {
    if (!this.texts.has(expression)) this.texts.set(expression, showLogic(expression, this.logic));
    return this.texts.get(expression);
  }

  termOf(expression: Expression): Term | undefined {
    const text = this.textOf(expression);
    return text === undefined ? undefined : attempt(() => this.problem.parseProperty(text));
  }

  /** What follows the problem's own text. Each property is one of the terms, or a disjunction of so many. */
  withGrammar(terms: readonly string[], disjuncts?: number): string {
    const names = new Names(this.problem.variables.map(({ name }) => name));
    const [start, atom] = ['Property', 'Atom'].map((name) => names.fresh(name));
    const clauses = Array.from({ length: disjuncts ?? 0 }, (_, n) =>
      n === 0 ? atom : flat(['or', ...Array<string>(n + 1).fill(atom)]),
    );
    const rules: [string, readonly string[]][] =
      disjuncts && terms.length > 0
        ? [
            [start, ['true', ...clauses]],
            [atom, terms],
          ]
        : [[start, ['true', ...terms]]];
    const grammar = layOut([
      'grammar',
      rules.map(([name]) => [name, 'Bool']),
      rules.map(([name, own]) => [name, 'Bool', [...own]]),
    ]);
    return [...this.commands, grammar].join('\n');
  }
}
