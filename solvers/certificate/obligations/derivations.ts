import { cached, type Definition, type Problem, type Term, TRUE } from '../../../language/index.js';
import { Kernel } from '../../proof/kernel/kernel.js';
import { derivationOf } from '../../proof/kernel/proof.js';
import type { ProofSolver } from '../../proof/kernel/solver.js';
import type { RankingFunction } from '../../proof/kernel/termination.js';
import { bundledFunction, ClaimNotation } from '../claim-text.js';
import type { ClaimText, DerivationText, StepText, TerminationText } from '../format.js';
import { demand, scriptOf, solverNames, within } from './script.js';
import { StepReader, theoremName, UNLIMITED } from './steps.js';

/** A generated name, which a `#x` literal is not. */
const GENERATED = /(?<![\w#:])(?:[xf]\d+(?:_ok)?|(?:i[ns])?D\d\w*)\b/g;

/**
 * The obligations of a derivation. The kernel applies each step, and every question that it has
 * for its solver is answered `unsat` and written to a file. So its theorems hold if the files do.
 */
export class DerivationObligations {
  private readonly kernel: Kernel;
  private readonly notation: ClaimNotation;
  private readonly steps: StepReader;
  /** Every script that the kernel has asked about, with its file once it has one. */
  private readonly asked = new Map<string, string | undefined>();
  /** The files that are of no one step, and so count for every property. */
  private readonly common: string[] = [];

  constructor(
    problem: Problem,
    properties: readonly Term[],
    private readonly text: DerivationText,
    private readonly files: Map<string, string>,
  ) {
    const solver: ProofSolver = {
      check: (script) => {
        cached(this.asked, script, () => undefined);
        const named = script.match(/(?<=:named )n\d+/g) ?? [];
        return { verdict: 'unsat', output: `(${named.join(' ')})` };
      },
    };
    this.kernel = new Kernel(problem, solver, {
      rankingsOf: (definition) => this.rankingsOf(definition),
      mayBeTotal: (definition) => !this.terminationOf(definition).partial,
      allowance: UNLIMITED,
    });
    this.notation = new ClaimNotation(this.kernel, properties);
    this.steps = new StepReader(this.kernel, this.notation, text);
    within('functions', () => this.readFunctions(problem));
    for (const name of Object.keys(text.termination)) within(name, () => this.admit(name));
    for (const [name, step] of Object.entries(text.steps))
      within(name, () => this.apply(name, step));
  }

  /** The files by which a theorem shows the property to be sound. */
  filesFor(property: Term, theorem?: string): string[] {
    const soundness = this.kernel.soundness(property, this.steps.theorem(theorem));
    const proved = demand(soundness, `${theorem} is not this property of this program`);
    this.writeCommon('Each call in the program and the property is one that ends.');
    const scripts = derivationOf([proved]).flatMap(({ proof }) => proof.obligations);
    return [
      ...new Set([
        ...this.common,
        ...scripts.map(({ script }) => this.asked.get(script) as string),
      ]),
    ];
  }

  private readFunctions(problem: Problem): void {
    const { symbols } = this.notation;
    for (const { name, bundled = '', parameters = [], definition } of this.text.functions) {
      if (definition) symbols.readDefinitions(definition);
      else {
        const sorts = parameters.map((sort) => symbols.readSort(sort));
        const found = bundledFunction(problem, bundled, sorts);
        symbols.add(demand(found, `there is no bundled \`${bundled}\``), name);
      }
    }
  }

  private terminationOf(definition: Definition): TerminationText {
    const name = this.notation.symbols.nameOf(definition);
    return Object.hasOwn(this.text.termination, name) ? this.text.termination[name] : {};
  }

  private rankingsOf(definition: Definition): RankingFunction[] {
    const { measure, domain } = this.terminationOf(definition);
    const read = (term: string): Term => this.notation.readOver(definition.parameters, term);
    return measure ? [{ measure: read(measure), domain: domain ? read(domain) : TRUE }] : [];
  }

  private admit(name: string): void {
    const definition = demand(this.notation.symbols.definitionNamed(name), 'it is no function');
    demand(this.kernel.admit(definition), 'it is not shown to end');
    const { measure, domain = 'true' } = this.terminationOf(definition);
    const how = measure ? `, as each call lowers ${measure} where ${domain}` : '';
    this.writeCommon(`The function ${name} ends${how}, or is defined wherever its own calls are.`);
  }

  private apply(name: string, step: StepText): void {
    demand(/^T\d+$/.test(name), 'a step is named by T and a number');
    const [{ proof }] = this.steps.apply(name, step);
    const { obligations } = proof;
    for (const [i, { script }] of obligations.entries()) {
      const part = obligations.length > 1 ? `, part ${i + 1} of ${obligations.length}` : '';
      const on = step.on?.length ? ` on ${step.on.join(', ')}` : '';
      const file = `${name}-${step.rule.replaceAll(' ', '-')}${part && `-${i + 1}`}.smt2`;
      this.write(file, script, [
        `${name}, by ${step.rule}${on}${part}.`,
        ...this.describe(name, step),
      ]);
    }
    this.writeCommon(`The functions of ${name} end.`);
  }

  private describe(name: string, step: StepText): string[] {
    const { claims = [], invariants = [], facts = [], lemmas = [], assumed = [] } = step;
    const used = [...facts, ...lemmas, ...assumed];
    return [
      ...claims.flatMap((claim, i) => claimLines(theoremName(name, i), claim)),
      ...invariants.map((one) => `${one}: ${this.text.invariants?.[one].holds}`),
      ...(used.length > 0 ? [`It may use ${used.join(', ')}.`] : []),
    ];
  }

  private writeCommon(meaning: string): void {
    for (const [script, file] of this.asked) {
      if (file) continue;
      this.common.push(`termination-${this.common.length + 1}.smt2`);
      this.write(this.common.at(-1) as string, script, [meaning]);
    }
  }

  private write(file: string, script: string, comments: readonly string[]): void {
    if (this.asked.get(script)) return;
    const { symbols } = this.notation;
    const names = solverNames();
    const renamed = new Map<string, string>();
    const commands = script.replace(GENERATED, (generated) =>
      cached(renamed, generated, () => {
        const name = this.kernel.signature.originOf(generated, (one) => symbols.nameOf(one));
        return name ? names.of({ name }) : generated;
      }),
    );
    const last = 'The assertions deny this, so `unsat` confirms it.';
    this.asked.set(script, file);
    this.files.set(file, scriptOf([...comments, last], commands));
  }
}

function claimLines(name: string, claim: ClaimText): string[] {
  const variables = Object.entries(claim.for).map(([one, sort]) => `${one}: ${sort}`);
  return [
    `${name}: for all ${variables.join(', ')}`,
    ...Object.entries(claim.let ?? {}).map(([one, value]) => `  with ${one} = ${value}`),
    ...(claim.if ?? []).map((premise) => `  if ${premise}`),
    `  ${claim.holds}`,
  ];
}
