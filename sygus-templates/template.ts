import {
  apply,
  BOOL,
  type ConstantRule,
  countDerivations,
  type Derivation,
  definitionsUsedBy,
  derive,
  deriveConstant,
  type Example,
  freeVariables,
  holesOf,
  INT,
  type Integer,
  isApplicationOf,
  literal,
  mayRunAway,
  type Nonterminal,
  printSort,
  type Rule,
  reachableFrom,
  type Sort,
  subterms,
  type Term,
  variable,
} from '../language/index.js';
import { type Gate, isNonlinear, TooLarge, unknownsOf } from './circuit/gate.js';
import type { Model } from './circuit/model.js';
import { gateName, printGate } from './circuit/print.js';
import { type Encoding, SymbolicExample } from './encoding.js';
import { linearHull } from './linear-hull.js';
import type { Evaluated } from './symbolic/results.js';

/** A rule that a node may use, which it does if `chosen` holds and no earlier rule's does. */
interface Alternative {
  readonly rule: Rule;
  readonly chosen: Gate;
  readonly children: readonly Node[];
  /** The value of a constant rule. */
  readonly constant?: Gate;
}

/** A derivation that unknowns choose. One with no alternatives stands for whatever lies deeper. */
interface Node {
  readonly nonterminal: Nonterminal;
  readonly alternatives: readonly Alternative[];
  /** For such a stand-in whose terms mention no variable, its value on every example. */
  readonly fixed?: Evaluated;
  /** Its one alternative is no rule of the grammar, but includes all that the grammar has here. */
  readonly isStandIn?: boolean;
}

interface Verdict {
  readonly accepts: Gate;
  readonly rejects: Gate;
}

const MOST_NODES = 3_000;

/**
 * All the properties of a grammar at once, as a circuit whose unknowns choose the derivation.
 * Recursion is unrolled `depth` times. What lies deeper is left out, or with `coversAll` is
 * replaced by any value at all: then no model is a proof for the whole grammar.
 */
export class Template {
  /** What the unknowns must satisfy to choose a derivation. */
  readonly constraint: Gate;
  /** Whether the template is the grammar, no more and no less. */
  isExact = true;
  /** False if a recursive nonterminal of a datatype keeps `coversAll` from being met. */
  isCovering = true;
  private readonly root?: Node;
  private readonly constraints: Gate[] = [];
  private readonly choices = new Set<Gate>();
  private readonly verdicts = new Map<SymbolicExample | Example, Verdict>();
  private hasVaryingStandIn = false;
  private nodeCount = 0;

  constructor(
    private readonly encoding: Encoding,
    private readonly depth: number,
    private readonly coversAll: boolean,
  ) {
    const { circuit, problem } = encoding;
    this.root = this.node(problem.grammar.start, []);
    this.constraint = this.root ? circuit.all(this.constraints) : circuit.false;
  }

  /** Where the recursion goes past its bound, the chosen property neither accepts nor rejects. */
  on(example: SymbolicExample | Example): Verdict {
    let verdict = this.verdicts.get(example);
    if (!verdict) {
      const { encoding, root } = this;
      const { circuit, interpreter } = encoding;
      const symbolic = example instanceof SymbolicExample ? example : encoding.concrete(example);
      const result = root
        ? this.evaluate(root, symbolic, new Map())
        : interpreter.results.undefined;
      const holds = interpreter.results.is(true, result);
      const isKnown = circuit.not(result.exceeded);
      verdict = {
        accepts: circuit.and(isKnown, holds),
        rejects: circuit.and(isKnown, circuit.not(holds)),
      };
      this.verdicts.set(example, verdict);
    }
    return verdict;
  }

  /** The quantified assertion that the chosen property is sound, and the unknowns that choose. */
  printSoundness(): { text: string; unknowns: readonly Gate[] } | undefined {
    const { circuit, positive } = this.encoding;
    const claim = circuit.not(circuit.and(positive.constraint, this.on(positive).rejects));
    if (this.hasVaryingStandIn || isNonlinear(claim)) return undefined;
    const isChoice = (gate: Gate): boolean => this.choices.has(gate);
    const unknowns = unknownsOf([claim]);
    // The inputs are named apart, since other assertions use them for a negative example.
    const nameOf = (gate: Gate): string => (isChoice(gate) ? gateName(gate) : `q${gate.id}`);
    const inputs = unknowns
      .filter((gate) => !isChoice(gate))
      .map((gate) => `(${nameOf(gate)} ${printSort(gate.sort)})`);
    const body = printGate(claim, nameOf);
    const text = `(assert ${inputs.length > 0 ? `(forall (${inputs.join(' ')}) ${body})` : body})\n`;
    return { text, unknowns: unknowns.filter(isChoice) };
  }

  /** The derivation that a model chooses, unless it uses a stand-in. */
  decode(model: Model, node = this.root): Derivation | undefined {
    const { rule, children, constant } =
      node?.alternatives.find(({ chosen }) => model.get(chosen)) ?? {};
    if (!rule || !children || node?.isStandIn) return undefined;
    if (rule.kind === 'constant')
      return deriveConstant(rule, model.get(constant as Gate) as Integer);
    const parts = children.map((child) => this.decode(model, child));
    return parts.every((part) => part !== undefined) ? derive(rule, parts) : undefined;
  }

  private node(nonterminal: Nonterminal, above: readonly Nonterminal[]): Node | undefined {
    const { circuit } = this.encoding;
    if (++this.nodeCount > MOST_NODES) throw new TooLarge();
    if (above.filter((other) => other === nonterminal).length >= this.depth)
      return this.standIn(nonterminal);
    // Only one rule is in use at a time, so the rules share their nth child of each nonterminal.
    const shared = new Map<Nonterminal, (Node | undefined)[]>();
    const child = (hole: Nonterminal, nth: number): Node | undefined => {
      const made = shared.get(hole) ?? [];
      shared.set(hole, made);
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
    const hull = linearHull(nonterminal);
    if (hull && !mayBeUndefined(nonterminal))
      return { nonterminal, alternatives: [this.weightedSum(hull)], isStandIn: true };
    const isFixed = bodiesUnder(nonterminal).every((body) => freeVariables(body).size === 0);
    this.hasVaryingStandIn ||= !isFixed;
    return {
      nonterminal,
      alternatives: [],
      fixed: isFixed ? this.anyValue(nonterminal) : undefined,
    };
  }

  /** `Σ weight·term`, with each weight any constant within its bounds. */
  private weightedSum(hull: NonNullable<ReturnType<typeof linearHull>>): Alternative {
    const finite = (end: number): number | undefined => (Number.isFinite(end) ? end : undefined);
    const holes = hull.map(({ weight }): Nonterminal => {
      const rule = {
        kind: 'constant',
        sort: INT,
        low: finite(weight.low),
        high: finite(weight.high),
      } as const;
      return { name: 'weight', sort: INT, rules: [rule] };
    });
    const summands = hull.map(({ term = literal(1, INT) }, index) =>
      apply('*', [{ kind: 'hole', index, sort: INT, args: [] }, term]),
    );
    const body = apply('+', [literal(0, INT), ...summands]);
    const children = holes.map((hole) => this.node(hole, []) as Node);
    return { rule: { kind: 'term', body, holes }, chosen: this.encoding.circuit.true, children };
  }

  private anyValue(nonterminal: Nonterminal): Evaluated {
    const { circuit, interpreter } = this.encoding;
    const defined = mayBeUndefined(nonterminal) ? this.choice(BOOL) : circuit.true;
    return interpreter.results.of(this.choice(nonterminal.sort), defined);
  }

  private constant(rule: ConstantRule): Gate {
    const { circuit, interpreter } = this.encoding;
    const { sort, low, high } = rule;
    const count = countDerivations({ name: '', sort, rules: [rule] });
    // A choice among a few numbers keeps a product with it linear.
    if (sort.kind === 'int' && count <= 129 && typeof low === 'number') {
      let choice = circuit.integer(low);
      for (let i = 1; i < count; i++)
        choice = circuit.ite(this.choice(BOOL), circuit.integer(low + i), choice);
      return choice;
    }
    const value = this.choice(sort);
    const name = variable('constant', sort);
    const atMost = (a: Term, b: Term): void => {
      const term = apply(sort.kind === 'int' ? '<=' : 'bvule', [a, b]);
      this.constraints.push(
        interpreter.evaluate(term, new Map([[name, interpreter.results.of(value)]])).value as Gate,
      );
    };
    if (low !== undefined) atMost(literal(low, sort), name);
    if (high !== undefined) atMost(name, literal(high, sort));
    return value;
  }

  private evaluate(node: Node, example: SymbolicExample, memo: Map<Node, Evaluated>): Evaluated {
    const { interpreter } = this.encoding;
    const resultOf = ({ rule, children, constant }: Alternative): Evaluated => {
      if (rule.kind === 'constant') return interpreter.results.of(constant as Gate);
      const environment = new Map(example.environment);
      for (const part of subterms(rule.body)) {
        if (part.kind === 'hole')
          environment.set(part, this.evaluate(children[part.index], example, memo));
      }
      return interpreter.evaluate(rule.body, environment);
    };
    if (!memo.has(node)) {
      const last = node.alternatives.at(-1);
      const result = last
        ? node.alternatives.slice(0, -1).reduceRight(
            (rest, option) =>
              interpreter.results.choose(
                option.chosen,
                () => resultOf(option),
                () => rest,
              ),
            resultOf(last),
          )
        : (node.fixed ?? this.anyValue(node.nonterminal));
      memo.set(node, result);
    }
    return memo.get(node) as Evaluated;
  }
}

function bodiesUnder(nonterminal: Nonterminal): Term[] {
  const rules = [...reachableFrom(nonterminal)].flatMap((inner) => inner.rules);
  return rules.flatMap((rule) => (rule.kind === 'term' ? [rule.body] : []));
}

function mayBeUndefined(nonterminal: Nonterminal): boolean {
  const bodies = bodiesUnder(nonterminal);
  const called = [...definitionsUsedBy(...bodies)].map(({ body }) => body);
  const isPartial = (term: Term): boolean =>
    term.kind === 'select' || isApplicationOf(term, 'div') || isApplicationOf(term, 'mod');
  return [...subterms(...bodies, ...called)].some(isPartial) || bodies.some(mayRunAway);
}
