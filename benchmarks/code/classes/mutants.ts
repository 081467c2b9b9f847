// Changes to the source of a class, and whether `verify` would report one.
import { dirname, relative } from 'node:path';
import type TS from 'typescript';
import type { CandidateLaw } from '../../../code/analysis/classes/analysis.js';
import type { ClassInterface } from '../../../code/analysis/classes/interface.js';
import type { StoredStatement } from '../../../code/analysis/recheck.js';
import { ts } from '../../../code/frontend/program/compiler.js';
import { nodesIn } from '../../../code/frontend/program/syntax.js';
import { HANDLERS } from '../../../code/reader/handlers.js';
import { standardMutator } from '../../../code/runtime/sandbox/mutations.js';
import { clipped, ProblemError, quoted } from '../../../language/index.js';
import { isUpheld } from '../../../server/project/outcomes.js';
import { heldOutOperators } from '../mutation-operators.js';
import type { ClassLine } from './lines.js';
import type { ChangedFile } from './modules.js';

export interface ClassMutant extends ChangedFile {
  readonly description: string;
}

/** Of the class and those that it inherits from. Types and the messages of errors are left alone. */
export function mutantsOf({ owner, subjects }: ClassInterface): (() => ClassMutant)[] {
  const classes = subjects.flatMap(
    ({ declaration }) => ts.findAncestor(declaration, ts.isClassLike) ?? [],
  );
  const isInert = (node: TS.Node) => ts.isTypeNode(node) || ts.isThrowStatement(node);
  return [...new Set([owner.declaration, ...classes])]
    .flatMap(nodesIn)
    .filter((node) => !ts.findAncestor(node, isInert))
    .flatMap((node) => [...standardMutator(node), ...heldOutOperators(node)])
    .map(([node, text]) => () => {
      const file = node.getSourceFile();
      const { line } = file.getLineAndCharacterOfPosition(node.getStart());
      const [from, to] = [node.getText(), text].map((code) =>
        quoted(clipped(code.replace(/\s+/g, ' '), 50)),
      );
      // Code without semicolons would take a bracket at the start of a line for a call.
      const start =
        ts.isExpressionStatement(node.parent) && ts.isBlock(node.parent.parent) ? ';' : '';
      return {
        path: file.fileName,
        text: file.text.slice(0, node.getStart()) + start + text + file.text.slice(node.end),
        description: `line ${line + 1}: ${to} for ${from}`,
      };
    });
}

/** The tests that `verify` makes of a snapshot's sections. Its proofs could only refute more. */
export class SnapshotCheck {
  private examples?: readonly CandidateLaw[];

  constructor(
    private readonly api: ClassInterface,
    private readonly lines: readonly ClassLine[],
  ) {}

  /** By the examples that `snapshot` adds to the class's section. Like it, this reads them back first. */
  async catchesByExample(mutant: ChangedFile): Promise<boolean> {
    const operation = this.operationOf({ class: this.api.owner.name });
    this.examples ??= await HANDLERS.classExamples(operation)
      .then((texts) => HANDLERS.examineLaws(operation, texts))
      .then(({ candidates }) => candidates.filter(stands))
      .catch(refusal);
    return !!this.examples?.length && this.breaksLaw(mutant, this.examples);
  }

  /** The section is that of the method, or else the class's own, whose lines stand or fall alone. */
  async catches(mutant: ChangedFile, { method, text }: Partial<ClassLine>): Promise<boolean> {
    const lines = this.lines.filter((one) => one.method === method);
    if (method === undefined) {
      const first = lines.filter((one) => one.text === text);
      return (await this.breaksLaw(mutant, first)) || this.breaksLaw(mutant, lines);
    }
    const found = lines.map(
      ({ mark, text }): StoredStatement =>
        mark === 'throws'
          ? { kind: 'throws', text: text.replace(/^true$/, '') }
          : { kind: 'ensures', text },
    );
    // As `snapshot` does, it keeps what reads back, and adds when the method returns.
    const before = await this.recheck(method, found).catch(refusal);
    if (!before) return false;
    const kept = found
      .filter((_, i) => isUpheld(before.statuses[i]))
      .concat(before.returning ?? []);
    const after = await this.recheck(method, kept, mutant).catch(refusal);
    return !after?.statuses.every(isUpheld);
  }

  private async breaksLaw(
    mutant: ChangedFile,
    lines: readonly { text: string }[],
  ): Promise<boolean> {
    const operation = this.operationOf({ class: this.api.owner.name }, mutant);
    const found = await HANDLERS.examineLaws(
      operation,
      lines.map(({ text }) => text),
    ).catch(refusal);
    return !found?.candidates.every(stands);
  }

  private recheck(method: string, stored: readonly StoredStatement[], mutant?: ChangedFile) {
    const name = `${this.api.owner.name}.${method}`;
    const operation = {
      ...this.operationOf({ function: name }, mutant),
      ...{ isOnlyTested: true, isBrief: !!mutant, claims: stored.map(({ text }) => text) },
    };
    const statements = stored.map((one) => ({ ...one, wantsProof: false }));
    return HANDLERS.recheck(operation, { name, statements, wants: { returning: !mutant } });
  }

  private operationOf(about: object, mutant?: ChangedFile) {
    const { fileName: file, text } = this.api.project.main;
    const source = mutant?.path === file ? mutant.text : text;
    const files = mutant && { [relative(dirname(file), mutant.path)]: mutant.text };
    return { input: { file, source, files, onDisk: true, ...about }, seed: 0 };
  }
}

function stands({ refutation, fault }: CandidateLaw): boolean {
  return !refutation && !fault;
}

/** Code that is refused fails `verify` too. */
function refusal(error: unknown): undefined {
  if (!(error instanceof ProblemError)) throw error;
}
