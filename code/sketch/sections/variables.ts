import type { Sexp } from '../../../language/print/sexp.js';
import { printSymbol } from '../../../language/print/smtlib.js';
import type { UnionType } from '../../frontend/model/types/types.js';
import type { Frame } from '../lowering/frame.js';
import { type IntRange, within } from '../syntax/ranges.js';
import type { ProblemVariable } from '../syntax/tree.js';
import type { ExampleDomain, Examples } from './examples.js';

/** The commands that declare the variables of a problem, and confine them to their examples. */
export class VariableCommands {
  readonly generators = new Set<Sexp>();
  readonly declarations: Sexp[] = [];
  readonly conditions: Sexp[] = [];
  /** The inputs that a generator confines. */
  readonly generated = new Set<Sexp>();
  /** The outputs that may be confined to these ranges, if no run leaves them. */
  readonly outputRanges = new Map<string, IntRange>();
  /** The most fields that the examples of one variable choose. */
  mostChoices = 0;

  constructor(
    private readonly frame: Frame,
    private readonly examples: Examples,
    /** Whether an output too is one of its type's examples, whatever a run gives. */
    private readonly confinesOutputs: boolean,
  ) {}

  addInput(variable: ProblemVariable): void {
    const [term, domain] = [printSymbol(variable.at.text), this.examples.of(variable)];
    for (const command of domain.commands) this.generators.add(command);
    if (domain.commands.length > 0) this.generated.add(term);
    this.mostChoices = Math.max(this.mostChoices, domain.fields?.length ?? 0);
    this.declarations.push([commandFor(variable), term, domain.sort]);
    if (variable.isHidden && domain.fields) this.hideFields(variable.at.text, domain);
    else this.confine(term, domain);
  }

  addOutput(variable: ProblemVariable): void {
    const { types } = this.frame;
    const [term, domain] = [printSymbol(variable.at.text), this.examples.find(variable)];
    this.declarations.push([
      commandFor(variable),
      term,
      types.unit.sortOf(types.of(variable.type)),
    ]);
    if (!domain || variable.isHidden) return;
    if (this.confinesOutputs) this.confine(term, domain);
    else if (domain.range) this.outputRanges.set(variable.at.text, domain.range);
  }

  private confine(term: Sexp, { type, range, fields = [] }: ExampleDomain): void {
    if (range) this.conditions.push(['assume', within(range, term)]);
    const [{ datatypes }, record] = [this.frame.types.unit, type as UnionType];
    for (const [i, own] of fields.entries())
      if (own)
        this.conditions.push([
          'assume',
          within(own, datatypes.select(record, record.variants[0], i, term)),
        ]);
  }

  /** Each field is a hidden variable of its own, so that a witness is sought choice by choice. */
  private hideFields(name: string, { type, fields = [] }: ExampleDomain): void {
    const [{ unit }, record] = [this.frame.types, type as UnionType];
    const [variant] = record.variants;
    const terms = variant.fields.map((field, i) => {
      const term = unit.symbols.global(`${name}.${field.name}`);
      this.declarations.push(['declare-hidden', term, unit.sortOf(field.type)]);
      if (fields[i]) this.conditions.push(['assume', within(fields[i], term)]);
      return term;
    });
    const built = unit.datatypes.construct(record, variant, terms);
    this.conditions.push(['query', ['=', printSymbol(name), built]]);
  }
}

function commandFor({ isHidden }: ProblemVariable): string {
  return isHidden ? 'declare-hidden' : 'declare-var';
}
