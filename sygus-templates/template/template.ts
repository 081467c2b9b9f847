import {
  cached,
  type Derivation,
  derive,
  deriveConstant,
  type Example,
  type Integer,
  subterms,
} from '../../language/index.js';
import { type Gate, isNonlinear } from '../circuit/gate.js';
import type { CircuitModel } from '../circuit/model.js';
import { assertionForAll } from '../circuit/print.js';
import type { Encoding } from '../examples/encoding.js';
import { SymbolicExample } from '../examples/symbolic-example.js';
import type { Evaluated } from '../symbolic/results.js';
import { type LinearHull, type Node, type RuleChoice, Unrolling } from './unrolling.js';

interface Verdict {
  readonly accepts: Gate;
  readonly rejects: Gate;
}

/** All the properties of an unrolled grammar at once, as a circuit whose unknowns choose the derivation. */
export class Template {
  readonly unrolling: Unrolling;
  /** What the unknowns must satisfy to choose a derivation. */
  readonly constraint: Gate;
  private readonly verdicts = new Map<SymbolicExample | Example, Verdict>();

  constructor(
    private readonly encoding: Encoding,
    depth: number,
    coversAll: boolean,
    linearHull: LinearHull,
  ) {
    this.unrolling = new Unrolling(encoding, depth, coversAll, linearHull);
    const { root, constraints } = this.unrolling;
    this.constraint = root ? encoding.circuit.all(constraints) : encoding.circuit.false;
  }

  /** Where the recursion goes past its bound, the chosen property neither accepts nor rejects. */
  on(example: SymbolicExample | Example): Verdict {
    return cached(this.verdicts, example, () => {
      const { encoding } = this;
      const { root } = this.unrolling;
      const { circuit, interpreter } = encoding;
      const symbolic = example instanceof SymbolicExample ? example : encoding.concrete(example);
      const result = root
        ? this.evaluate(root, symbolic, new Map())
        : interpreter.results.undefined;
      const holds = interpreter.results.is(true, result);
      const isKnown = circuit.not(result.exceeded);
      return {
        accepts: circuit.and(isKnown, holds),
        rejects: circuit.and(isKnown, circuit.not(holds)),
      };
    });
  }

  /** The quantified assertion that the chosen property is sound, and the unknowns that choose. */
  printSoundness(): { text: string; unknowns: readonly Gate[] } | undefined {
    const { circuit, positive } = this.encoding;
    const claim = circuit.not(circuit.and(positive.constraint, this.on(positive).rejects));
    if (this.unrolling.hasVaryingStandIn || isNonlinear(claim)) return undefined;
    return assertionForAll(claim, (gate) => this.unrolling.choices.has(gate));
  }

  /** The derivation that a model chooses, unless it uses a stand-in. */
  decode(model: CircuitModel, node = this.unrolling.root): Derivation | undefined {
    const { rule, children, constant } =
      node?.alternatives.find(({ chosen }) => model.get(chosen)) ?? {};
    if (!rule || !children || node?.isStandIn) return undefined;
    if (rule.kind === 'constant')
      return deriveConstant(rule, model.get(constant as Gate) as Integer);
    const parts = children.map((child) => this.decode(model, child));
    if (!parts.every((part) => part !== undefined)) return undefined;
    return node?.progression ? node.progression.expand(derive(rule, parts)) : derive(rule, parts);
  }

  private evaluate(node: Node, example: SymbolicExample, memo: Map<Node, Evaluated>): Evaluated {
    const { interpreter } = this.encoding;
    const resultOf = ({ rule, children, constant }: RuleChoice): Evaluated => {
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
        : (node.fixed ?? this.unrolling.anyValue(node.nonterminal));
      memo.set(node, result);
    }
    return memo.get(node) as Evaluated;
  }
}
