import { type ConstantRule, printList, printSort, type Term } from '../../language/index.js';
import { gateName, printForAll } from '../circuit/print.js';
import type { Encoding } from '../examples/encoding.js';
import type { PrecisionQuestion, SynthesisQuestion } from '../questions.js';
import { featuresUnder, type Production, type ScalarNonterminal } from './scalar-grammar.js';
import { type Operand, printAdmits, printAll, printVerdict, Semantics } from './semantics.js';
import { type OutcomeText, type Point, type Separation, separationOf } from './separation.js';

/**
 * Unrealizability as Horn clauses (Hu et al., PLDI 2020). A nonterminal's relation holds of the
 * outcomes that one of its terms has at all the points. The clauses are satisfiable exactly when
 * no term of the grammar answers the question. Throws `Inexpressible` or `TooLarge`.
 */
export function hornClauses(
  encoding: Encoding,
  question: SynthesisQuestion | PrecisionQuestion,
): string {
  return new HornWriter(separationOf(encoding, question)).text();
}

/** The clauses as a file for z3, where `sat` means that there is nothing to find. */
export function hornScript(clauses: string): string {
  return `(set-logic HORN)\n${clauses}(check-sat)\n`;
}

/** The variables of one clause. */
class Clause {
  readonly sorts = new Map<string, string>();

  constructor(private readonly semantics: Semantics) {}

  cell(name: string, operand: Operand): OutcomeText {
    this.sorts.set(name, printSort(operand.sort));
    if (!this.semantics.isPartial(operand)) return { value: name, defined: 'true' };
    this.sorts.set(`${name}d`, 'Bool');
    return { value: name, defined: `${name}d` };
  }

  print(premises: readonly string[], conclusion: string): string {
    const variables = [...this.sorts].map(([name, sort]) => `${name} ${sort}`);
    return hornClause(variables, `(=> ${printAll(premises)} ${conclusion})`);
  }
}

/** Each variable is a name and a sort. */
export function hornClause(variables: readonly string[], implication: string): string {
  return `(assert ${printForAll(variables, implication, '\n  ')})\n`;
}

class HornWriter {
  private readonly semantics: Semantics;
  private readonly points: readonly Point[];
  private readonly features: readonly (readonly Term[])[];

  constructor(private readonly separation: Separation) {
    const { grammar, points, fresh } = separation;
    this.semantics = new Semantics(separation);
    this.points = fresh ? [...points, fresh] : points;
    this.features = grammar.nonterminals.map(featuresUnder);
  }

  text(): string {
    const { nonterminals } = this.separation.grammar;
    return [
      ...nonterminals.map((n) => this.declaration(n)),
      ...nonterminals.flatMap((n) => [
        ...n.productions.map((production) => this.productionClause(n, production)),
        ...n.constants.map((rule) => this.constantClause(n, rule)),
      ]),
      this.goalClause(nonterminals[0]),
    ].join('');
  }

  private declaration(nonterminal: ScalarNonterminal): string {
    const clause = new Clause(this.semantics);
    const args = this.argumentsOf(clause, nonterminal, this.outcomes(clause, 'v', nonterminal));
    const sorts = args.map((name) => clause.sorts.get(name));
    return `(declare-fun N${nonterminal.index} (${sorts.join(' ')}) Bool)\n`;
  }

  private productionClause(nonterminal: ScalarNonterminal, production: Production): string {
    const clause = new Clause(this.semantics);
    const meaning = this.semantics.of(production);
    const children = production.holes.map((hole, i) => this.outcomes(clause, `h${i}_`, hole));
    const outcomes = this.pointsOf(nonterminal).map((point, p) =>
      meaning([
        ...production.features.map((feature) =>
          point === this.separation.fresh ? this.freshCell(clause, feature) : point.cellOf(feature),
        ),
        ...children.map((cells) => cells[p] ?? cells[0]),
      ]),
    );
    const premises = production.holes.map((hole, i) => this.holds(clause, hole, children[i]));
    return clause.print(premises, this.holds(clause, nonterminal, outcomes));
  }

  private constantClause(nonterminal: ScalarNonterminal, rule: ConstantRule): string {
    const clause = new Clause(this.semantics);
    clause.sorts.set('c', printSort(rule.sort));
    const outcomes = this.pointsOf(nonterminal).map(() => ({ value: 'c', defined: 'true' }));
    return clause.print([printAdmits(rule, 'c')], this.holds(clause, nonterminal, outcomes));
  }

  private goalClause(start: ScalarNonterminal): string {
    const { fresh } = this.separation;
    const clause = new Clause(this.semantics);
    const outcomes = this.outcomes(clause, 'v', start);
    const premises = [
      this.holds(clause, start, outcomes),
      ...this.points.map((point, p) => printVerdict(outcomes[p] ?? outcomes[0], point.isAccepted)),
    ];
    if (fresh) {
      for (const u of fresh.unknowns) clause.sorts.set(gateName(u), printSort(u.sort));
      premises.push(fresh.condition);
      for (const feature of this.features[start.index]) {
        const texts = this.parts(feature, fresh.cellOf(feature));
        const names = this.parts(feature, this.freshCell(clause, feature));
        premises.push(...names.map((name, i) => `(= ${name} ${texts[i]})`));
      }
    }
    return clause.print(premises, 'false');
  }

  /** A nonterminal without features has one outcome at all points, so the first stands for them. */
  private pointsOf({ index }: ScalarNonterminal): readonly Point[] {
    return this.features[index].length > 0 ? this.points : this.points.slice(0, 1);
  }

  private outcomes(clause: Clause, prefix: string, nonterminal: ScalarNonterminal): OutcomeText[] {
    return this.pointsOf(nonterminal).map((_, p) => clause.cell(`${prefix}${p}`, nonterminal));
  }

  private freshCell(clause: Clause, feature: Term): OutcomeText {
    return clause.cell(`f${this.separation.grammar.features.indexOf(feature)}`, feature);
  }

  private holds(
    clause: Clause,
    nonterminal: ScalarNonterminal,
    outcomes: readonly OutcomeText[],
  ): string {
    return printList(`N${nonterminal.index}`, this.argumentsOf(clause, nonterminal, outcomes));
  }

  /** The fresh point's features come first: they make all parts of a term see one example. */
  private argumentsOf(
    clause: Clause,
    nonterminal: ScalarNonterminal,
    outcomes: readonly OutcomeText[],
  ) {
    const shared = this.separation.fresh ? this.features[nonterminal.index] : [];
    return [
      ...shared.flatMap((feature) => this.parts(feature, this.freshCell(clause, feature))),
      ...outcomes.flatMap((cell) => this.parts(nonterminal, cell)),
    ];
  }

  private parts(operand: Operand, { value, defined }: OutcomeText): string[] {
    return this.semantics.isPartial(operand) ? [value, defined] : [value];
  }
}
