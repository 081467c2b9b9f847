import type { Decider } from '../checker/decider.js';
import { type Atoms, countAtoms, listAtoms, MOST_ATOMS, saturatesEarly } from './clauses/atoms.js';
import { ClauseSearch } from './clauses/clause-search.js';
import { Clauses } from './clauses/shapes.js';
import { TruthTable } from './clauses/truth-table.js';
import { Space } from './hull/space.js';
import { LinearGrammar } from './linear/linear-grammar.js';

/** What the strategies ask about a grammar. Each analysis is made when it is first needed. */
export class GrammarView {
  private readonly known: {
    clauses?: Clauses;
    linear?: LinearGrammar;
    space?: Space;
    atoms?: Atoms;
  } = {};

  constructor(readonly decider: Decider) {}

  get clauses(): Clauses {
    this.known.clauses ??= Clauses.of(this.decider.encoding.problem.grammar);
    return this.known.clauses;
  }

  get linear(): LinearGrammar {
    this.known.linear ??= new LinearGrammar(
      this.decider.encoding.problem.grammar,
      this.clauses.families,
    );
    return this.known.linear;
  }

  get space(): Space {
    const { monomials, features } = this.linear;
    this.known.space ??= new Space(monomials, features, this.decider.pool.judge);
    return this.known.space;
  }

  get atoms(): Atoms {
    this.known.atoms ??= listAtoms(this.clauses.families, this.decider);
    return this.known.atoms;
  }

  get atomCount(): number {
    return countAtoms(this.clauses.families);
  }

  get isScalar(): boolean {
    return this.decider.encoding.problem.variables.every(({ sort }) => sort.kind !== 'data');
  }

  get isOnNumbers(): boolean {
    return this.isScalar && this.linear.monomials.length > 0;
  }

  /** Whether `atoms` is complete. It is not listed to find out where that is unlikely. */
  get isListable(): boolean {
    if (this.atomCount <= MOST_ATOMS && !this.isScalar) return true;
    if (this.linear.isEndless) return false;
    const isLikely = !this.isOnNumbers || saturatesEarly(this.clauses.families, this.decider);
    return isLikely && this.atoms.isComplete;
  }

  /** The set cover over `atoms`. If those are not all, it proves nothing, so its work is limited. */
  cover(): ClauseSearch {
    const { clauses, atoms, decider } = this;
    const fuel = atoms.isComplete ? undefined : decider.encoding.fuel;
    const table = new TruthTable(atoms.byFamily, clauses.shapes, decider.pool, fuel);
    const hasEveryAtom = [...atoms.byFamily.values()].flat().length === this.atomCount;
    return new ClauseSearch(clauses, table, atoms.isComplete, decider, () => {
      if (hasEveryAtom) decider.pool.decisive = table.positives;
    });
  }
}
