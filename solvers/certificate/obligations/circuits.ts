import {
  countDerivations,
  type Example,
  hidingOf,
  Judge,
  type Problem,
  printTerm,
  type Term,
} from '../../../language/index.js';
import { type Gate, reachedFrom, unknownsOf } from '../../../sygus-templates/circuit/gate.js';
import {
  gateName,
  printForAll,
  printGate,
  sortedName,
} from '../../../sygus-templates/circuit/print.js';
import type { SizeBounds } from '../../../sygus-templates/examples/bounds.js';
import { Encoding } from '../../../sygus-templates/examples/encoding.js';
import type { SymbolicExample } from '../../../sygus-templates/examples/symbolic-example.js';
import type { Symbolic } from '../../../sygus-templates/symbolic/values.js';
import { Template } from '../../../sygus-templates/template/template.js';
import { clauseFormsOf } from './clause-forms.js';
import { someCoverRejects } from './covers.js';
import { commentOf, demand, solverNames } from './script.js';

/** How often a recursive nonterminal is unrolled, before any value stands for what lies deeper. */
const TEMPLATE_DEPTH = 2;

/** A question about the examples within the bounds. Its claim holds if it is unsatisfiable. */
export interface CircuitQuery {
  readonly commands: string;
  readonly goal: Gate;
  /** Whether it asks no more than the claim does, and has no quantifier. */
  readonly isFaithful: boolean;
}

/** Some of the examples within the bounds: all of them, or those of one layout of a table. */
export interface CircuitCase {
  readonly encoding: Encoding;
  readonly examples: Pick<Encoding, 'positive' | 'any'>;
  /** The goal about one of those, with all else that a solver is told. */
  complete(goal: Gate, example: SymbolicExample): Gate;
}

export function wholeCase(problem: Problem, bounds: SizeBounds): CircuitCase {
  const encoding = new Encoding(problem, bounds);
  return { encoding, examples: encoding, complete: (goal) => encoding.circuit.withOrder(goal) };
}

/** The obligations that are one query about the problem's circuit. */
export class CircuitObligations {
  private readonly encoding: Encoding;
  private readonly judge: Judge;
  private readonly conjuncts: readonly Term[];

  /** `properties` are the whole answer. */
  constructor(
    problem: Problem,
    private readonly own: CircuitCase,
    properties: readonly Term[],
  ) {
    this.encoding = own.encoding;
    this.judge = new Judge(problem);
    this.conjuncts = [...problem.known.map(({ term }) => term), ...properties];
  }

  /** Asks for a positive example that the property rejects. */
  soundness(property: Term): CircuitQuery {
    const { positive } = this.own.examples;
    return this.query(positive, [positive.rejects(property)]);
  }

  /** Asks for a negative example that the answer accepts. */
  exactness(): CircuitQuery {
    const { encoding, examples } = this.own;
    const example = encoding.problem.primal ? encoding.behaviour : examples.any;
    return this.query(example, [example.isNegative, ...this.acceptedBy(example)]);
  }

  /** Asks for a clause that accepts the examples, and rejects one that the answer accepts. */
  cover(examples: readonly Example[]): CircuitQuery {
    const { encoding, judge } = this;
    const { any } = this.own.examples;
    const { grammar } = encoding.problem;
    const forms = demand(clauseFormsOf(grammar), 'the atoms are too many to list');
    const { condition, choices } = someCoverRejects(forms, this.positives(examples), judge, {
      circuit: encoding.circuit,
      any,
    });
    const query = this.query(any, [...this.acceptedBy(any), condition], choices);
    return { ...query, isFaithful: query.isFaithful && countDerivations(grammar.start) < Infinity };
  }

  /** The same for any derivation of the grammar, which unknowns choose. */
  template(examples: readonly Example[]): CircuitQuery {
    demand(this.own.examples === this.encoding, 'a large table has no template');
    const { any } = this.encoding;
    const template = new Template(this.encoding, TEMPLATE_DEPTH, true, () => undefined);
    demand(template.unrolling.isCovering, 'the grammar has a recursion that no template covers');
    const query = this.query(any, [
      ...this.acceptedBy(any),
      template.constraint,
      template.on(any).rejects,
      // Where it goes past the bound on depth, a property may still accept the example.
      ...this.positives(examples).map((one) => this.encoding.circuit.not(template.on(one).rejects)),
    ]);
    return { ...query, isFaithful: query.isFaithful && template.unrolling.isExact };
  }

  private acceptedBy(example: SymbolicExample): Gate[] {
    return this.conjuncts.map((term) => example.accepts(term));
  }

  /** Every sound property accepts these, as the evaluator confirms. */
  private positives(examples: readonly Example[]): readonly Example[] {
    const { judge } = this;
    const { problem } = judge;
    const isDecidable = !problem.primal || problem.hidden.length === 0 || hidingOf(problem).choices;
    demand(isDecidable, 'the evaluator cannot confirm that no hidden values are a witness');
    for (const [i, example] of examples.entries()) {
      const isPositive =
        judge.isExample(example) && judge.isPositive(judge.witnessFor(example) ?? example);
      demand(isPositive, `example ${i + 1} is not a positive one`);
    }
    return examples;
  }

  private query(
    example: SymbolicExample,
    conditions: readonly Gate[],
    choices: ReadonlyMap<Gate, readonly Term[]> = new Map(),
  ): CircuitQuery {
    const { circuit, hidden } = this.encoding;
    const goal = this.own.complete(circuit.all([example.constraint, ...conditions]), example);
    const marker = hidden?.marker && reachedFrom([goal]).has(hidden.marker) && hidden.marker;
    const witness = marker ? hidden.goal(this.encoding.any) : undefined;
    const names = this.namesIn([example, ...(witness ? [witness.example] : [])]);
    if (marker) names.set(marker, 'has-no-witness');
    const nameOf = (gate: Gate): string => names.get(gate) ?? gateName(gate);
    const sorted = (gate: Gate): string => sortedName(gate, nameOf);
    const unknowns = unknownsOf([goal, ...(witness ? [witness.succeeds] : [])]);
    const lines = unknowns
      .filter((gate) => !witness?.unknowns.includes(gate))
      .map((gate) => `(declare-const ${sorted(gate)})${noteOn(choices.get(gate))}`);
    lines.push(`(assert ${printGate(goal, nameOf)})`);
    if (witness) {
      const fails = `(not ${printGate(witness.succeeds, nameOf)})`;
      lines.push(
        `(assert (=> has-no-witness ${printForAll(witness.unknowns.map(sorted), fails)}))`,
      );
    }
    return { commands: `${lines.join('\n')}\n`, goal, isFaithful: !witness };
  }

  /** Names each unknown after the part of a variable that it is, as in `$l.tail.head`. */
  private namesIn(examples: readonly SymbolicExample[]): Map<Gate, string> {
    const names = solverNames();
    const named = new Map<Gate, string>();
    const seen = new Set<Symbolic>();
    const visit = (value: Symbolic | undefined, path: string): void => {
      if (!value || seen.has(value)) return;
      seen.add(value);
      if (value.kind === 'unknown') named.set(value, names.of({ name: shortened(path) }));
      for (const { tag, guard, fields } of value.kind === 'union' ? value.variants : []) {
        visit(guard, `${path}.is-${tag.name}`);
        for (const [i, field] of fields.entries()) visit(field, `${path}.${tag.fields[i].name}`);
      }
    };
    const { inputs } = this.encoding.forward;
    for (const { environment } of examples)
      for (const variable of [...inputs, ...this.encoding.problem.variables])
        visit(environment.get(variable)?.value, variable.name);
    return named;
  }
}

/** `l.tail.tail.head` as `l.tail^2.head`. */
function shortened(path: string): string {
  return path.replace(/(\.[^.]+)\1+(?=\.)/g, (run, step) => `${step}^${run.length / step.length}`);
}

function noteOn(atoms: readonly Term[] = []): string {
  if (atoms.length === 0) return '';
  const others =
    atoms.length > 1 ? `, or one of ${atoms.length - 1} that agree on the examples` : '';
  return ` ${commentOf(`the clause has ${printTerm(atoms[0])}${others}`)}`;
}
