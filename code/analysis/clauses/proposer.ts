// A function's clauses in the user's own vocabulary: as a grammar for the paper's loop, and on real calls.
import { cached } from '../../../language/collections.js';
import {
  isApplicationOf,
  ProblemError,
  printTerm,
  quoted,
  type Term,
} from '../../../language/index.js';
import type { Obstacle } from '../../../language/result.js';
import { withAtoms } from '../../frontend/model/atoms.js';
import type { Handle, PredicateTerm } from '../../frontend/model/model.js';
import {
  atomsOver,
  variablesIn,
  type WordTerm,
  wordsIn,
  wordsOf,
} from '../../frontend/signature/atoms.js';
import { showShape } from '../../frontend/signature/shape.js';
import { type Execution, returns } from '../../infer/oracle.js';
import type { Row } from '../../infer/vocabulary/evaluate.js';
import { coverageIn } from '../assessment.js';
import type { ExecutableClaim } from '../claims/claim.js';
import type { FormalModel } from '../model/formal.js';
import { TranslatedPredicates, type Valuation } from '../model/predicates.js';
import type { RealRuns } from '../oracles/real-runs.js';
import type { Proposal } from '../proposal.js';
import type { CodeProposer } from '../proposer.js';
import { wrongCalls } from './negatives.js';
import { clausesBetween } from './tested.js';
import { clauseScript, readClause, showClause } from './text.js';
import { type AtomLiteral, AtomRunner, isTrueOn, type WordClause } from './truth.js';

const USUAL_DISJUNCTS = 3;

/** To prove it has the model validated, on which it rests that there is nothing else to say. */
const TRIVIAL: ExecutableClaim = {
  candidate: { text: 'true', smtlib: 'true' },
  isFalseOf: () => false,
};

/** The clauses as a problem, or why the logic cannot settle them. */
export type ClauseGrammar =
  | {
      readonly problem: string;
      /** A Bool term, true of the values on which the term of `given` or of an atom is not what JavaScript gives. */
      readonly gap: string;
    }
  | { readonly problem?: undefined; readonly reason: string };

const opened = new WeakMap<CodeProposer, ClauseProposer>();

export class ClauseProposer {
  readonly words: readonly string[];
  private readonly oracle: RealRuns;
  private readonly atoms: readonly WordTerm[];
  private readonly runner: AtomRunner;
  private readonly disjuncts: number;
  private readonly warnings: readonly string[];
  /** Of every call that has returned and been looked at, the solvers' too. */
  private readonly valuations = new Map<Execution, Valuation | undefined>();
  private negatives?: ReadonlySet<Valuation>;
  private translations: readonly (PredicateTerm | undefined)[] = [];
  /** Why some atom has no term. */
  private obstacle?: Obstacle;

  /** Throws a `ProblemError` if the words do not fit the function. */
  static of(proposer: CodeProposer): ClauseProposer {
    return cached(opened, proposer, () => new ClauseProposer(proposer));
  }

  private constructor(private readonly proposer: CodeProposer) {
    const { project, scope, formal, oracle, operation, subject } = proposer.analysis;
    const changed = scope.inputs.filter((_, i) => formal?.model.after[i]);
    const variables = scope.names
      .filter(
        (one) =>
          [...scope.inputs, ...scope.outputs].includes(one) ||
          changed.some(({ name }) => one.name === `after.${name}`),
      )
      .map(({ name, shape }) => ({ text: name, shape }));
    const words = wordsOf(project);
    const hidden = words.find(
      ({ name }) => /^(result|after)$/.test(name) || variables.some(({ text }) => text === name),
    );
    if (hidden) {
      const message = `${quoted(hidden.name)} also names a value of the call; rename the word`;
      throw project.fault('name', message, hidden.declaration);
    }
    this.words = words.map(({ name }) => name);
    this.oracle = oracle as RealRuns;
    this.disjuncts = operation.input.disjuncts ?? USUAL_DISJUNCTS;
    this.atoms = atomsOver(variables, words, project).sort(
      (a, b) => wordsIn(a).length - wordsIn(b).length,
    );
    if (this.atoms.length === 0) {
      const typed = variables.map(({ text, shape }) => `${text}: ${showShape(shape)}`).join(', ');
      const message = `no Boolean word can be applied to the values of ${quoted(subject.name)} (${typed})`;
      throw project.fault('sort', message, words[0].declaration);
    }
    const used = new Set(this.atoms.flatMap((one) => [...wordsIn(one), ...variablesIn(one)]));
    this.warnings = [...words, ...variables].flatMap((one) =>
      used.has(one) ? [] : `No well-typed atom has ${quoted('text' in one ? one.text : one.name)}.`,
    );
    this.runner = new AtomRunner(this.oracle.runner, this.atoms);
    this.translate();
  }

  grammar(): ClauseGrammar {
    const { formal, operation, predicates } = this.proposer.analysis;
    if (!formal) return { reason: 'the function has no model' };
    if (this.obstacle) return { reason: 'a word has no model' };
    if (operation.input.given && !formal.given) return { reason: '`given` has no term' };
    const terms = this.literals.map((one) => this.termOf(one) as string);
    const gaps = new Set(predicates.flatMap((one) => one.gaps));
    const gap = gaps.size > 0 ? `(or false ${[...gaps].join(' ')})` : 'false';
    return { problem: formal.problemWith(terms, undefined, this.disjuncts), gap };
  }

  /** The clauses that the grammar has derived, in SMT-LIB. Nothing, if a real call refutes one. */
  derived(texts: readonly string[]): Proposal | null {
    const { problem } = this.proposer.analysis.formal as FormalModel;
    const keyOf = (one: AtomLiteral) => printTerm(problem.parseProperty(`${this.termOf(one)}`));
    const literals = new Map(this.literals.map((one) => [keyOf(one), one]));
    const clauseOf = (term: Term): WordClause =>
      isApplicationOf(term, 'or')
        ? term.args.flatMap(clauseOf)
        : [literals.get(printTerm(term)) as AtomLiteral];
    const claims = texts.map((text) => this.claimOf(clauseOf(problem.parseProperty(text))));
    const { runs } = this.proposer.analysis;
    if (claims.some((one) => runs.some(one.isFalseOf))) return null;
    return this.proposalOf(claims.length > 0 ? claims : [TRIVIAL]);
  }

  /** The strongest clauses that no real call refutes. */
  tested(): Proposal {
    const { analysis } = this.proposer;
    for (const run of [...analysis.runs, ...this.oracle.reserve]) this.valuationOf(run);
    const positives = new Set([...this.valuations.values()].flatMap((one) => one ?? []));
    if (positives.size === 0) return this.proposalOf([]);
    const calls = analysis.runs.map(({ row }) => this.oracle.callOf(row));
    this.negatives ??= new Set(
      wrongCalls(calls, analysis.signature, analysis.operation.seed).flatMap(
        (one) => this.runner.onRecord(one) ?? [],
      ),
    );
    const negatives = [...this.negatives].filter((one) => !positives.has(one));
    const clauses = clausesBetween([...positives], negatives, this.disjuncts);
    return this.proposalOf(clauses.map((one) => this.claimOf(one)));
  }

  /** Nothing, if the text is no clause of the words. */
  read(text: string): ExecutableClaim | undefined {
    const clause = readClause(text, this.atoms);
    return clause && this.claimOf(clause);
  }

  private get literals(): AtomLiteral[] {
    return this.atoms.flatMap((_, atom) =>
      [true, false].map((isPositive) => ({ atom, isPositive })),
    );
  }

  /** Adds the atoms to the model. */
  private translate(): void {
    const { analysis } = this.proposer;
    const { formal: bare, scope } = analysis;
    if (!bare) return;
    const { parameters, result, after } = bare.model;
    const handles = [...parameters, result, ...after.map((one, i) => one ?? parameters[i])];
    const handleOf = ({ text }: WordTerm) =>
      handles[scope.names.findIndex(({ name }) => name === text)] as Handle;
    const added = withAtoms(bare.model, this.atoms, handleOf);
    this.translations = added.translations.map((one, atom) => {
      if (!(one instanceof ProblemError)) return one;
      const { file, line, column } =
        one.place ?? analysis.project.placeOf(wordsIn(this.atoms[atom])[0].declaration);
      this.obstacle ??= { kind: 'untranslatable', text: one.message, file, line, column };
      return undefined;
    });
    const formal = bare.extended(added.model);
    const valuationOf = (run: Execution) =>
      this.oracle.callOf(run.row) ? this.valuationOf(run) : this.valuationOfRow(run.row);
    analysis.include(
      new TranslatedPredicates(formal, this.atoms, added, 'calls', valuationOf),
      formal,
    );
  }

  /** Of a solver's values, which no call need give. */
  private valuationOfRow(row: Row): Valuation | undefined {
    const { length } = this.proposer.analysis.scope.inputs;
    const after = row.slice(length + 1, 2 * length + 1);
    const outcome = { kind: 'returned', value: row[length], after } as const;
    return this.runner.onRecord({ args: row.slice(0, length), outcome });
  }

  private valuationOf(run: Execution): Valuation | undefined {
    if (returns(run) && !this.valuations.has(run))
      this.valuations.set(run, this.runner.on(this.oracle.callOf(run.row)));
    return this.valuations.get(run);
  }

  private termOf({ atom, isPositive }: AtomLiteral): string | undefined {
    const term = this.translations[atom]?.term;
    return term && (isPositive ? term : `(not ${term})`);
  }

  private claimOf(literals: WordClause): ExecutableClaim {
    const { atoms } = this;
    const { inputs } = this.proposer.analysis.scope;
    const clause = literals.toSorted((a, b) => +a.isPositive - +b.isPositive || a.atom - b.atom);
    const terms = clause.map((one) => this.termOf(one));
    const smtlib = terms.length > 1 ? `(or ${terms.join(' ')})` : terms[0];
    const variables = clause.flatMap(({ atom }) => variablesIn(atoms[atom]));
    const mayThrow = ({ atom }: AtomLiteral) =>
      this.translations[atom]?.isPartial ||
      [...this.valuations.values()].some((one) => one?.[atom] === '-');
    return {
      candidate: {
        text: showClause(clause, atoms),
        typescript: clauseScript(clause, atoms, mayThrow),
        smtlib: terms.includes(undefined) ? undefined : smtlib,
        isPrecondition: variables.every(({ text }) => inputs.some(({ name }) => name === text)),
      },
      isFalseOf: (run) => {
        const valuation = this.valuationOf(run);
        return valuation !== undefined && !clause.some((one) => isTrueOn(valuation, one));
      },
    };
  }

  private proposalOf(claims: readonly ExecutableClaim[]): Proposal {
    const { analysis } = this.proposer;
    const proposal = this.proposer.proposalOf(claims);
    return {
      ...proposal,
      findings: this.oracle.runner.findings(),
      assessment: coverageIn(analysis),
      warnings: [...proposal.warnings, ...this.warnings],
      obstacle: proposal.obstacle ?? this.obstacle,
      vocabulary: this.words,
    };
  }
}
