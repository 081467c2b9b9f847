import {
  type ConstantRule,
  cached,
  constantsOf,
  countConstants,
  type Derivation,
  printList,
  printLiteral,
  printSort,
  type Sort,
} from '../../language/index.js';
import { gateName } from '../circuit/print.js';
import type { Encoding } from '../examples/encoding.js';
import type { Improvement, PrecisionQuestion, SynthesisQuestion } from '../questions.js';
import type { Production, ScalarNonterminal } from './scalar-grammar.js';
import { type Operand, operandsOf, printAdmits, printVerdict, Semantics } from './semantics.js';
import {
  type OutcomeText,
  type Point,
  printAnyValue,
  type Separation,
  separationOf,
  universalName,
} from './separation.js';
import { fallbackOf, type NamedRule, PROPERTY, readSolution } from './sygus-answer.js';

/** Up to this many constants are listed; more are left to the solver's arithmetic. */
const MOST_LISTED = 32;

/** With programming by example on, cvc5 says `fail` where it could say `infeasible`. */
const OPTIONS = [':sygus-pbe false'];

/** What makes cvc5 drop terms without refuting them, and the options under which it finds most. */
const HAZARDS = [
  // It solves for these where it would count up. `:sygus-repair-const` would lose it answers.
  { pattern: /\(Constant /, options: [':sygus-grammar-cons any-const', ':sygus-enum smart'] },
  // Its rewriter discards the terms that it suspects of dividing by zero.
  {
    pattern: /^\(define-fun.*\((div|mod|bv[us](div|rem|mod)) /s,
    options: [':sygus-rewriter none'],
  },
];

export interface SygusQuery {
  readonly text: string;
  /** Whether cvc5's `infeasible` is a proof. It is not where the text has one of `HAZARDS`. */
  readonly isRefutable: boolean;
  /** The finding in a solver's output, if it is readable. */
  decode(output: string): Derivation | Improvement | undefined;
}

/**
 * Synthesize or CheckPrecision as SyGuS. Each production is a named function, so that an answer
 * spells out its derivation. `isWhole` is as in `separationOf`.
 * Throws `Inexpressible` or `TooLarge`.
 */
export function sygusQuery(
  encoding: Encoding,
  question: SynthesisQuestion | PrecisionQuestion,
  isWhole = false,
): SygusQuery {
  const separation = separationOf(encoding, question, isWhole);
  const writer = new SygusWriter(separation);
  const { fresh } = separation;
  return {
    ...writer.script(),
    decode(output) {
      const solution = readSolution(output, writer.rules, fresh?.unknowns ?? []);
      if (!solution || !fresh) return solution?.property;
      return { property: solution.property, negative: fresh.example.decode(solution.model) };
    },
  };
}

class SygusWriter {
  readonly rules = new Map<string, NamedRule>();
  private readonly semantics: Semantics;
  private readonly definitions: string[] = [];
  /** What may be undefined is a pair of a value and a flag, with one datatype for each sort. */
  private readonly pairs = new Map<Sort, string>();
  private readonly constantGroups: Group[] = [];
  private readonly parameters: ReadonlyMap<Operand, string>;

  constructor(private readonly separation: Separation) {
    this.semantics = new Semantics(separation);
    this.parameters = new Map(separation.grammar.features.map((feature, i) => [feature, `f${i}`]));
  }

  script(): Omit<SygusQuery, 'decode'> {
    const { grammar, points, fresh, universals } = this.separation;
    const groups = grammar.nonterminals.map((n) => this.group(n));
    const parameters = [...this.parameters].map(([f, name]) => `(${name} ${this.sortOf(f)})`);
    const commands = [
      ...this.definitions,
      printSynthFun(PROPERTY, parameters, [...groups, ...this.constantGroups]),
      ...points.map((point) => `(constraint ${this.verdict(point)})`),
      ...[...new Set(universals.flatMap(({ unknowns }) => unknowns))].map(
        (u) => `(declare-var ${universalName(u)} ${printSort(u.sort)})`,
      ),
      ...universals.map((point) => `(constraint (=> ${point.condition} ${this.verdict(point)}))`),
    ];
    if (fresh) {
      commands.push(
        ...fresh.unknowns.map((u) => printSynthFun(gateName(u), [], [anyConstant('C', u.sort)])),
        `(constraint ${fresh.condition})`,
        `(constraint ${this.verdict(fresh)})`,
      );
    }
    const datatypes = [...this.pairs].map(
      ([sort, P]) =>
        `(declare-datatype ${P} ((${P}.of (${P}.value ${printSort(sort)}) (${P}.defined Bool))))`,
    );
    const hazards = HAZARDS.filter(({ pattern }) => commands.some((text) => pattern.test(text)));
    const options = [...OPTIONS, ...hazards.flatMap((hazard) => hazard.options)].map(
      (option) => `(set-option ${option})`,
    );
    const lines = ['(set-logic ALL)', ...options, ...datatypes, ...commands, '(check-synth)', ''];
    return { text: lines.join('\n'), isRefutable: hazards.length === 0 };
  }

  private group(nonterminal: ScalarNonterminal): Group {
    const rules = [
      ...nonterminal.productions.map((production) => this.production(nonterminal, production)),
      ...nonterminal.constants.map((rule) => this.constant(nonterminal, rule)),
    ];
    return { name: `N${nonterminal.index}`, sort: this.sortOf(nonterminal), rules };
  }

  private production(nonterminal: ScalarNonterminal, production: Production): string {
    const operands = operandsOf(production);
    const parameters = operands.map((operand, i) => `(a${i} ${this.sortOf(operand)})`);
    const cells = operands.map((operand, i) => this.unpack(operand, `a${i}`));
    const outcome = this.semantics.of(production)(cells);
    return printList(this.define(production, parameters, nonterminal, outcome), [
      ...production.features.map((feature) => this.parameters.get(feature) as string),
      ...production.holes.map(({ index }) => `N${index}`),
    ]);
  }

  private constant(nonterminal: ScalarNonterminal, rule: ConstantRule): string {
    const { sort } = rule;
    const group = anyConstant(`C${this.constantGroups.length}`, sort);
    const isListed = countConstants(rule) <= MOST_LISTED;
    const listed = isListed && constantsOf(rule).map((value) => printLiteral(value, sort));
    this.constantGroups.push(listed ? { ...group, rules: listed } : group);
    const admits = isListed ? 'true' : printAdmits(rule, 'c');
    const value =
      admits === 'true' ? 'c' : `(ite ${admits} c ${printLiteral(fallbackOf(rule), sort)})`;
    const name = this.define(rule, [`(c ${group.sort})`], nonterminal, { value, defined: 'true' });
    return `(${name} ${group.name})`;
  }

  private define(
    rule: Production | ConstantRule,
    parameters: readonly string[],
    result: ScalarNonterminal,
    outcome: OutcomeText,
  ): string {
    const name = `r${this.rules.size}`;
    this.rules.set(name, { rule, owner: result.index });
    const signature = `${name} (${parameters.join(' ')}) ${this.sortOf(result)}`;
    this.definitions.push(`(define-fun ${signature} ${this.pack(result, outcome)})`);
    return name;
  }

  private verdict({ cellOf, isAccepted }: Point): string {
    const { features, nonterminals } = this.separation.grammar;
    const args = features.map((feature) => this.pack(feature, cellOf(feature)));
    const outcome = this.unpack(nonterminals[0], printList(PROPERTY, args));
    return printVerdict(outcome, isAccepted);
  }

  private pairOf(operand: Operand): string | undefined {
    if (!this.semantics.isPartial(operand)) return undefined;
    return cached(this.pairs, operand.sort, () => `P${this.pairs.size}`);
  }

  private sortOf(operand: Operand): string {
    return this.pairOf(operand) ?? printSort(operand.sort);
  }

  private pack(operand: Operand, { value, defined }: OutcomeText): string {
    const pair = this.pairOf(operand);
    if (!pair) return value;
    if (defined === 'true' || defined === 'false') return `(${pair}.of ${value} ${defined})`;
    // cvc5 gives up on a term that it cannot evaluate, such as a quotient by zero.
    return `(ite ${defined} (${pair}.of ${value} true) (${pair}.of ${printAnyValue(operand.sort)} false))`;
  }

  private unpack(operand: Operand, text: string): OutcomeText {
    const pair = this.pairOf(operand);
    if (!pair) return { value: text, defined: 'true' };
    return { value: `(${pair}.value ${text})`, defined: `(${pair}.defined ${text})` };
  }
}

/** A nonterminal of a SyGuS grammar, as text. */
interface Group {
  readonly name: string;
  readonly sort: string;
  readonly rules: readonly string[];
}

function anyConstant(name: string, sort: Sort): Group {
  const rules = sort.kind === 'bool' ? ['false', 'true'] : [`(Constant ${printSort(sort)})`];
  return { name, sort: printSort(sort), rules };
}

function printSynthFun(name: string, parameters: readonly string[], groups: readonly Group[]) {
  const heads = groups.map((group) => `(${group.name} ${group.sort})`);
  const bodies = groups.map((group) => `(${group.name} ${group.sort} (${group.rules.join(' ')}))`);
  const signature = `${name} (${parameters.join(' ')}) ${groups[0].sort}`;
  return `(synth-fun ${signature} (${heads.join(' ')})\n  (${bodies.join('\n   ')}))`;
}
