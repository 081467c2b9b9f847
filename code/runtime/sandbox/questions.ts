import type { Project } from '../../frontend/program/project.js';
import { encode, fromWire, type Lent } from './codec.js';
import { localised } from './locale.js';
import type { Question, Resolution } from './protocol.js';
import type { Edit, Scripts } from './scripts.js';

/** All that the guest can learn from outside. */
export class Questions {
  /** The callbacks of the request that is running. */
  lent: Lent[] = [];
  /** The change that each mutant makes, from variant 1 on. */
  readonly edits: Edit[] = [];
  private readonly files: Set<string>;

  constructor(
    private readonly project: Project,
    private readonly scripts: Scripts,
  ) {
    this.files = new Set(project.program.getSourceFiles().map(({ fileName }) => fileName));
  }

  answer(question: Question): string {
    switch (question[0]) {
      case 'callback': {
        const { callback, result } = this.lent[question[1]];
        const args = fromWire(question[2], this.lent) as unknown[];
        return encode(callback.apply(args), result, this.lent);
      }
      case 'resolve':
        return JSON.stringify(this.resolve(question[1], question[2]) ?? null);
      case 'script':
        return JSON.stringify(this.script(question[1], question[2]) ?? null);
      default:
        return JSON.stringify(localised(question[1], question[2], question[3]));
    }
  }

  /** Only an import that is written out: a computed one could read any JSON file on the disk. */
  private resolve(specifier: string, importer: string): Resolution | undefined {
    const text = (this.files.has(importer) && this.project.read(importer)) || '';
    const isWritten = ["'", '"', '`'].some((quote) => text.includes(quote + specifier + quote));
    const path = isWritten ? this.project.resolve(specifier, importer) : undefined;
    if (!path) return undefined;
    this.files.add(path);
    const [from, to] = [importer, path].map((one) => this.project.settings.formatOf(one));
    return { path, isWrapped: from === 'module' && to === 'commonjs' };
  }

  /** A mutant has a script of its own for just the file that it changes. */
  private script(path: string, variant: number): string | undefined {
    const edit = this.edits[variant - 1];
    if (edit) return edit.path === path ? this.scripts.textWith(edit) : undefined;
    return this.files.has(path) ? this.scripts.textOf(path) : '';
  }
}
