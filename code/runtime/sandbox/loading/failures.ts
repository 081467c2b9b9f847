import type TS from 'typescript';
import { isInPackage } from '../../../frontend/program/sources.js';
import { isStatement } from '../../../frontend/program/syntax.js';
import type { Dependency } from '../protocol.js';
import { withFieldsApart } from './fields.js';
import type { LoadPlan } from './plan.js';

/** Where loading has got to. `statement` is a position among those of the file. */
export interface LoadPosition {
  readonly path: string;
  readonly statement?: number;
}

/**
 * The statements and the files of packages that could not run. The code is loaded again without
 * them, and a call that touches what they would have made or changed is refused for their reason.
 */
export class LoadFailures {
  position?: LoadPosition;
  readonly statements = new Map<TS.Node, Dependency>();
  /** Those that have failed as a whole, and now run one field at a time. */
  readonly split = new Set<TS.Node>();
  readonly files = new Map<string, Dependency>();

  constructor(private readonly plan: LoadPlan) {}

  /**
   * Blames the position, and gives the files whose scripts that changes, or nothing if loading cannot
   * do without it. There is no `need` if the code threw `thrown`, or ran into a limit.
   */
  add(need: Dependency | undefined, thrown?: string): TS.SourceFile[] | undefined {
    const { plan, position } = this;
    if (!position) return undefined;
    const { path, statement: index } = position;
    const file = plan.fileAt(path);
    const statement = index === undefined ? undefined : file?.statements[index];
    const cause = need ?? { name: path, failure: { thrown, offset: statement?.getStart() } };
    if (!file) {
      const isNew = isInPackage(path) && !this.files.has(path);
      this.files.set(path, cause);
      return isNew ? [] : undefined;
    }
    if (!statement || this.statements.has(statement)) return undefined;
    const isOutside = need !== undefined || /^ReferenceError: .* is not defined/.test(thrown ?? '');
    if (!isOutside && !plan.interference.isFallible(statement)) return undefined;
    const canBeSplit =
      !this.split.has(statement) &&
      withFieldsApart(statement) !== statement &&
      plan.interference.affectedBy(statement, plan.needed).every((one) => this.statements.has(one));
    if (need && canBeSplit) {
      this.split.add(statement);
      return [file];
    }
    const lost = new Set<TS.Node>([statement]);
    for (const one of lost) {
      if (!this.statements.has(one)) this.statements.set(one, cause);
      for (const other of plan.interference.affectedBy(one, plan.needed).filter(isStatement))
        lost.add(other);
    }
    return [...lost].map((one) => one.getSourceFile());
  }
}
