import {
  INT,
  type Integer,
  Integers,
  printList,
  printLiteral,
  printOperator,
  printSort,
} from '../../language/index.js';
import { coneOf, type Gate, unknownsOf } from './gate.js';
import { linearOf } from './linear.js';

/** The only names in a solver's text are these, so none can be, or clash with, a user's. */
export function gateName(gate: Gate): string {
  return `${gate.kind === 'unknown' ? 'u' : 'g'}${gate.id}`;
}

/** The name of an unknown that a quantifier binds, since other assertions may have it free. */
export function boundName(unknown: Gate): string {
  return `q${unknown.id}`;
}

/** As a declaration or a quantifier has it: `u7 Int`. */
export function sortedName(unknown: Gate, nameOf = gateName): string {
  return `${nameOf(unknown)} ${printSort(unknown.sort)}`;
}

export function printDeclarations(unknowns: readonly Gate[]): string {
  return unknowns.map((unknown) => `(declare-const ${sortedName(unknown)})\n`).join('');
}

/** Each variable is a name and a sort. SMT-LIB has no quantifier over none. */
export function printForAll(variables: readonly string[], body: string, gap = ' '): string {
  const binders = variables.map((one) => `(${one})`).join(' ');
  return binders ? `(forall (${binders})${gap}${body})` : body;
}

/** Declares the unknowns of a Bool gate, and asserts it. */
export function printAssertion(root: Gate): string {
  return `${printDeclarations(unknownsOf([root]))}(assert ${printGate(root)})\n`;
}

/** Text nested deeper than this is given a name, so that no parser runs out of stack on it. */
const DEEPEST_INLINE = 40;

/** A closed term but for its unknowns. Shared gates are bound by `let`, in as few layers as can be. */
export function printGate(root: Gate, nameOf: (unknown: Gate) => string = gateName): string {
  const cone = coneOf([root]);
  const uses = new Map<Gate, number>();
  for (const { inputs } of cone)
    for (const input of inputs) uses.set(input, (uses.get(input) ?? 0) + 1);

  const printed = new Map<Gate, { text: string; layer: number; depth: number }>();
  const entry = (gate: Gate) => printed.get(gate) as { text: string; layer: number; depth: number };
  const layers: string[][] = [];
  for (const gate of cone) {
    const text = gate.kind === 'unknown' ? nameOf(gate) : spell(gate, (input) => entry(input).text);
    let layer = 0;
    let depth = 0;
    for (const input of gate.inputs) {
      layer = Math.max(layer, entry(input).layer);
      depth = Math.max(depth, entry(input).depth + 1);
    }
    const isShared = (uses.get(gate) ?? 0) > 1 && depth > (gate.kind === 'not' ? 1 : 0);
    if (isShared || depth > DEEPEST_INLINE) {
      layers[layer] ??= [];
      layers[layer].push(`(${gateName(gate)} ${text})`);
      printed.set(gate, { text: gateName(gate), layer: layer + 1, depth: 0 });
    } else {
      printed.set(gate, { text, layer, depth });
    }
  }
  const lets = layers.map((bindings) => `(let (${bindings.join(' ')})\n `).join('');
  return `${lets}${entry(root).text}${')'.repeat(layers.length)}`;
}

function spell(gate: Gate, text: (input: Gate) => string): string {
  switch (gate.kind) {
    case 'constant':
      return printLiteral(gate.value, gate.sort);
    case 'sum':
      return spellSum(linearOf(gate).parts, gate.offset, text);
    case 'atLeast':
      return `(>= ${text(gate.inputs[0])} ${printLiteral(gate.bound, INT)})`;
    case 'exactly':
      return spellEquation(gate.inputs[0], gate.bound, text);
    case 'operator':
      if (gate.operator.name === 'divisible')
        return `(= (mod ${text(gate.inputs[0])} ${gate.indices[0]}) 0)`;
      return printList(printOperator(gate.operator.name, gate.indices), gate.inputs.map(text));
    default:
      return printList(gate.kind === 'equal' ? '=' : gate.kind, gate.inputs.map(text));
  }
}

function spellSum(
  parts: readonly (readonly [Gate, Integer])[],
  offset: Integer,
  text: (input: Gate) => string,
) {
  const terms = parts.map(([gate, weight]) =>
    weight === 1 ? text(gate) : `(* ${printLiteral(weight, INT)} ${text(gate)})`,
  );
  if (offset !== 0) terms.push(printLiteral(offset, INT));
  return terms.length === 1 ? terms[0] : printList('+', terms);
}

/** `x = y` is written so, not as `x − y = 0`: solvers settle it by congruence, without arithmetic. */
function spellEquation(sum: Gate, bound: Integer, text: (input: Gate) => string): string {
  const { parts } = linearOf(sum);
  if (bound === 0 && parts.length === 2 && parts[0][1] === Integers.negate(parts[1][1])) {
    return `(= ${text(parts[0][0])} ${text(parts[1][0])})`;
  }
  return `(= ${text(sum)} ${printLiteral(bound, INT)})`;
}

/** That the claim holds for all values of its unknowns, but for those that are free. */
export function assertionForAll(claim: Gate, isFree: (gate: Gate) => boolean) {
  const unknowns = unknownsOf([claim]);
  const nameOf = (gate: Gate): string => (isFree(gate) ? gateName(gate) : boundName(gate));
  const bound = unknowns.filter((gate) => !isFree(gate)).map((gate) => sortedName(gate, nameOf));
  const text = `(assert ${printForAll(bound, printGate(claim, nameOf))})\n`;
  return { text, unknowns: unknowns.filter(isFree) };
}
