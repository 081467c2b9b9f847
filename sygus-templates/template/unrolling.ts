import {
  apply,
  atMost,
  BOOL,
  type ConstantRule,
  cached,
  countConstants,
  freeVariables,
  holesOf,
  holeTerm,
  INT,
  isPartial,
  literal,
  mayRunAway,
  type Nonterminal,
  type Rule,
  reachableFrom,
  ruleBodies,
  type Sort,
  subtermsThroughCalls,
  type Term,
  variable,
} from '../../language/index.js';
import { type Gate, TooLarge } from '../circuit/gate.js';
import type { Encoding } from '../examples/encoding.js';
import type { Evaluated } from '../symbolic/results.js';
import { type Progression, progressionOf } from './progression.js';

/** A rule that a node may use, which it does if `chosen` holds and no earlier rule's does. */
export interface RuleChoice {
  readonly rule: Rule;
  readonly chosen: Gate;
  readonly children: readonly Node[];
  /** The value of a constant rule. */
  readonly constant?: Gate;
}

/** A derivation that unknowns choose. One with no alternatives stands for whatever lies deeper. */
export interface Node {
  readonly nonterminal: Nonterminal;
  readonly alternatives: readonly RuleChoice[];
  /** For such a stand-in whose terms mention no variable, its value on every example. */
  readonly fixed?: Evaluated;
  /** Its one alternative is no rule of the grammar, but includes all that the grammar has here. */
  readonly isStandIn?: boolean;
  /** Present if its alternatives are those of the closed form. */
  readonly progression?: Progression;
}

type WeightedTerm = { readonly term: Term; readonly low: number; readonly high: number };

/** If all that a nonterminal derives are weighted sums of some terms: those, with bounds on each weight. */
export type LinearHull = (nonterminal: Nonterminal) => readonly WeightedTerm[] | undefined;

const MOST_NODES = 3_000;

/**
 * A grammar as a tree of choices among its rules. Recursion is unrolled `depth` times. What lies
 * deeper is left out, or with `coversAll` is replaced by any value at all: then no model is a proof
 * for the whole grammar.
 */
export class Unrolling {
  /** Absent if nothing is derived at this depth. */
  readonly root?: Node;
  /** The unknowns that choose a derivation, and what they must satisfy. */
  readonly choices = new Set<Gate>();
  readonly constraints: Gate[] = [];
  /** Whether the tree is the grammar, no more and no less. */
  isExact = true;
  /** False if a recursive nonterminal of a datatype keeps `coversAll` from being met. */
  isCovering = true;
  /** Whether some stand-in takes a value of its own on each example. */
  hasVaryingStandIn = false;
  private nodeCount = 0;

  constructor(
    private readonly encoding: Encoding,
    private readonly depth: number,
    private readonly coversAll: boolean,
    private readonly linearHull: LinearHull,
  ) {
    this.root = this.node(encoding.problem.grammar.start, []);
  }

  private node(nonterminal: Nonterminal, above: readonly Nonterminal[]): Node | undefined {
    const { circuit } = this.encoding;
    if (++this.nodeCount > MOST_NODES) throw new TooLarge();
    const progression = progressionOf(nonterminal);
    if (progression) {
      const node = this.node(progression.closedForm, above);
      return node && { ...node, progression };
    }
    if (above.filter((other) => other === nonterminal).length >= this.depth)
      return this.standIn(nonterminal);
    // Only one rule is in use at a time, so the rules share their nth child of each nonterminal.
    const shared = new Map<Nonterminal, (Node | undefined)[]>();
    const child = (hole: Nonterminal, nth: number): Node | undefined => {
      const made = cached(shared, hole, () => []);
      if (nth >= made.length) made[nth] = this.node(hole, [...above, nonterminal]);
      return made[nth];
    };
    const usable = nonterminal.rules.flatMap((rule) => {
      const holes = holesOf(rule);
      const children = holes.map((hole, i) =>
        child(hole, holes.slice(0, i).filter((other) => other === hole).length),
      );
      return children.every((node) => node !== undefined) ? [{ rule, children }] : [];
    });
    const alternatives = usable.map(({ rule, children }, i) => ({
      rule,
      children,
      chosen: i < usable.length - 1 ? this.choice(BOOL) : circuit.true,
      constant: rule.kind === 'constant' ? this.constant(rule) : undefined,
    }));
    return alternatives.length > 0 ? { nonterminal, alternatives } : undefined;
  }

  private choice(sort: Sort): Gate {
    const unknown = this.encoding.circuit.unknown(sort);
    this.choices.add(unknown);
    return unknown;
  }

  private standIn(nonterminal: Nonterminal): Node | undefined {
    this.isExact = false;
    if (!this.coversAll || nonterminal.sort.kind === 'data') {
      this.isCovering = false;
      return undefined;
    }
    const hull = this.linearHull(nonterminal);
    if (hull && !mayBeUndefined(nonterminal))
      return { nonterminal, alternatives: [this.weightedSum(hull)], isStandIn: true };
    const bodies = ruleBodies(reachableFrom(nonterminal));
    const isFixed = bodies.every((body) => freeVariables(body).size === 0);
    this.hasVaryingStandIn ||= !isFixed;
    return {
      nonterminal,
      alternatives: [],
      fixed: isFixed ? this.anyValue(nonterminal) : undefined,
    };
  }

  /** `Σ weight·term`, with each weight any constant within its bounds. */
  private weightedSum(hull: readonly WeightedTerm[]): RuleChoice {
    const finite = (end: number): number | undefined => (Number.isFinite(end) ? end : undefined);
    const holes = hull.map((weight): Nonterminal => {
      const [low, high] = [weight.low, weight.high].map(finite);
      return { name: 'weight', sort: INT, rules: [{ kind: 'constant', sort: INT, low, high }] };
    });
    const summands = hull.map(({ term }, index) => apply('*', [holeTerm(index, INT), term]));
    const body = apply('+', [literal(0, INT), ...summands]);
    const children = holes.map((hole) => this.node(hole, []) as Node);
    return { rule: { kind: 'term', body, holes }, chosen: this.encoding.circuit.true, children };
  }

  anyValue(nonterminal: Nonterminal): Evaluated {
    const { circuit, interpreter } = this.encoding;
    const defined = mayBeUndefined(nonterminal) ? this.choice(BOOL) : circuit.true;
    return interpreter.results.of(this.choice(nonterminal.sort), defined);
  }

  private constant(rule: ConstantRule): Gate {
    const { circuit, interpreter } = this.encoding;
    const { sort, low, high } = rule;
    const count = countConstants(rule);
    // A choice among a few numbers keeps a product with it linear.
    if (sort.kind === 'int' && count <= 129 && typeof low === 'number') {
      let choice = circuit.integer(low);
      for (let i = 1; i < count; i++)
        choice = circuit.ite(this.choice(BOOL), circuit.integer(low + i), choice);
      return choice;
    }
    const value = this.choice(sort);
    const name = variable('constant', sort);
    const environment = new Map([[name, interpreter.results.of(value)]]);
    const constrain = (term: Term) =>
      this.constraints.push(interpreter.evaluate(term, environment).value as Gate);
    if (low !== undefined) constrain(atMost(literal(low, sort), name));
    if (high !== undefined) constrain(atMost(name, literal(high, sort)));
    return value;
  }
}

function mayBeUndefined(nonterminal: Nonterminal): boolean {
  const bodies = ruleBodies(reachableFrom(nonterminal));
  return subtermsThroughCalls(...bodies).some(isPartial) || bodies.some(mayRunAway);
}
