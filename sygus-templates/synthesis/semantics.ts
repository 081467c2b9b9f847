import {
  BOOL,
  type ConstantRule,
  printLiteral,
  subterms,
  type Term,
} from '../../language/index.js';
import { Circuit } from '../circuit/circuit.js';
import type { Gate } from '../circuit/gate.js';
import { printGate } from '../circuit/print.js';
import { Interpreter } from '../symbolic/interpreter.js';
import { Values } from '../symbolic/values.js';
import type { Production, ScalarNonterminal } from './scalar-grammar.js';
import { type OutcomeText, printAnyValue, type Separation } from './separation.js';

/** What a production takes. */
export type Operand = Term | ScalarNonterminal;

export function operandsOf({ features, holes }: Production): Operand[] {
  return [...features, ...holes];
}

/** The meanings of a grammar's productions, as solver text. */
export class Semantics {
  private readonly interpreter = new Interpreter(new Values(new Circuit()), 0);
  private readonly partial: Set<Operand>;

  constructor({ grammar, partial }: Separation) {
    this.partial = new Set(partial);
    const mayFail = (production: Production): boolean =>
      this.evaluate(production).defined !== this.interpreter.circuit.true;
    for (let before = -1; this.partial.size > before; ) {
      before = this.partial.size;
      for (const nonterminal of grammar.nonterminals) {
        if (nonterminal.productions.some(mayFail)) this.partial.add(nonterminal);
      }
    }
  }

  /** Whether it may be undefined. The texts carry definedness only for these. */
  isPartial(operand: Operand): boolean {
    return this.partial.has(operand);
  }

  /** The production as a function of the outcomes of its operands. */
  of(production: Production): (operands: readonly OutcomeText[]) => OutcomeText {
    const { value, defined, inputs } = this.evaluate(production);
    return (operands) => {
      const nameOf = (unknown: Gate): string => {
        const i = inputs.findIndex((input) => input.value === unknown || input.defined === unknown);
        return inputs[i].value === unknown ? operands[i].value : operands[i].defined;
      };
      return {
        value: value ? printGate(value as Gate, nameOf) : printAnyValue(production.body.sort),
        defined: printGate(defined, nameOf),
      };
    };
  }

  private evaluate(production: Production) {
    const { circuit, results } = this.interpreter;
    const inputs = operandsOf(production).map((operand) =>
      results.of(
        circuit.unknown(operand.sort),
        this.isPartial(operand) ? circuit.unknown(BOOL) : circuit.true,
      ),
    );
    const { body, features } = production;
    const environment = new Map(features.map((feature, i) => [feature, inputs[i]]));
    for (const term of subterms(body)) {
      if (term.kind === 'hole') environment.set(term, inputs[features.length + term.index]);
    }
    return { ...this.interpreter.evaluate(body, environment), inputs };
  }
}

export function printAll(conditions: readonly string[]): string {
  const needed = conditions.filter((condition) => condition !== 'true');
  return needed.length > 1 ? `(and ${needed.join(' ')})` : (needed[0] ?? 'true');
}

/** That a property with this outcome accepts, or that it rejects. Undefined is never true. */
export function printVerdict({ value, defined }: OutcomeText, isAccepted: boolean): string {
  const accepts = printAll([defined, value]);
  return isAccepted ? accepts : `(not ${accepts})`;
}

export function printAdmits({ sort, low, high }: ConstantRule, name: string): string {
  const atMost = sort.kind === 'bitvec' ? 'bvule' : '<=';
  return printAll([
    low === undefined ? 'true' : `(${atMost} ${printLiteral(low, sort)} ${name})`,
    high === undefined ? 'true' : `(${atMost} ${name} ${printLiteral(high, sort)})`,
  ]);
}
