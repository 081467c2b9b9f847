import {
  admitsConstant,
  type ConstantRule,
  type Derivation,
  deriveConstant,
  type Integer,
  Integers,
  ProblemError,
  type Sort,
} from '../../language/index.js';
import { headOf, type SExpression } from '../../language/reader/expression.js';
import { readExpressions } from '../../language/reader/read.js';
import { Source } from '../../language/reader/source.js';
import type { Gate } from '../circuit/gate.js';
import { CircuitModel } from '../circuit/model.js';
import { gateName } from '../circuit/print.js';
import type { Production } from './scalar-grammar.js';

/** The name of the function to synthesize. */
export const PROPERTY = 'property';

/** What a function of the grammar stands for, and the index of its nonterminal. */
export interface NamedRule {
  readonly rule: Production | ConstantRule;
  readonly owner: number;
}

type Rules = ReadonlyMap<string, NamedRule>;

/** An application, or a symbol or a literal with no arguments. It has no `let`. */
interface Tree {
  readonly head: string;
  readonly args: readonly Tree[];
}

class Unreadable extends Error {}

/** SyGuS has no ranges, so a constant outside its rule's range stands for this one. */
export function fallbackOf({ low, high }: ConstantRule): Integer {
  return low ?? high ?? 0;
}

/** Reads the `define-fun`s that answer `check-synth`. Nothing, unless all are there and make sense. */
export function readSolution(
  output: string,
  rules: Rules,
  unknowns: readonly Gate[],
): { property: Derivation; model: CircuitModel } | undefined {
  try {
    const bodies = definitionsIn(output);
    const bodyOf = (name: string): Tree => treeOf(bodies.get(name), new Map());
    const model = new CircuitModel(unknowns.map((u) => [u, scalarOf(bodyOf(gateName(u)), u.sort)]));
    return { property: derivationOf(bodyOf(PROPERTY), 0, rules), model };
  } catch (error) {
    if (error instanceof Unreadable || error instanceof ProblemError) return undefined;
    throw error;
  }
}

function itemsOf(expression: SExpression | undefined): readonly SExpression[] {
  if (expression?.kind !== 'list') throw new Unreadable();
  return expression.items;
}

function textOf(expression: SExpression | undefined): string {
  if (!expression || expression.kind === 'list') throw new Unreadable();
  return expression.text;
}

function definitionsIn(output: string): Map<string, SExpression> {
  const [answer] = readExpressions(new Source('answer', output));
  const definitions = itemsOf(answer).map(itemsOf);
  return new Map(definitions.map(([, name, , , body]) => [textOf(name), body]));
}

function treeOf(expression: SExpression | undefined, bound: ReadonlyMap<string, Tree>): Tree {
  if (expression?.kind !== 'list') {
    return bound.get(textOf(expression)) ?? { head: textOf(expression), args: [] };
  }
  const [head, ...args] = expression.items;
  if (headOf(expression) !== 'let') {
    return { head: textOf(head), args: args.map((arg) => treeOf(arg, bound)) };
  }
  const inner = new Map(bound);
  for (const [name, value] of itemsOf(args[0]).map(itemsOf)) {
    inner.set(textOf(name), treeOf(value, bound));
  }
  return treeOf(args[1], inner);
}

function derivationOf({ head, args }: Tree, owner: number, rules: Rules): Derivation {
  const named = rules.get(head);
  if (named?.owner !== owner) throw new Unreadable();
  const { rule } = named;
  if ('kind' in rule) {
    const value = integerOf(args[0]);
    return deriveConstant(rule, admitsConstant(rule, value) ? value : fallbackOf(rule));
  }
  const children = args.slice(rule.features.length);
  if (children.length !== rule.holes.length) throw new Unreadable();
  return rule.derive(children.map((child, i) => derivationOf(child, rule.holes[i].index, rules)));
}

function scalarOf(tree: Tree, sort: Sort): boolean | Integer {
  if (sort.kind === 'bool') {
    if (tree.head !== 'true' && tree.head !== 'false') throw new Unreadable();
    return tree.head === 'true';
  }
  const value = integerOf(tree);
  if (sort.kind === 'bitvec' && BigInt(value) >> BigInt(sort.width) !== 0n) throw new Unreadable();
  return value;
}

/** A literal, or a sum of them. */
function integerOf(tree: Tree | undefined): Integer {
  const { head = '', args = [] } = tree ?? {};
  if (/^(\d+|#b[01]+|#x[\da-f]+)$/i.test(head)) {
    return Integers.integer(BigInt(head.replace('#', '0')));
  }
  const values = args.map(integerOf);
  if (head === '-' && values.length === 1) return Integers.negate(values[0]);
  if (head === '-' && values.length > 1) return values.reduce(Integers.subtract);
  if (head === '+') return values.reduce(Integers.add, 0);
  throw new Unreadable();
}
