import type { Project } from '../../frontend/program/project.js';
import type { HostCodec } from './codec.js';
import { callHost } from './platform/host/index.js';
import { codeOfPart } from './platform/parts.js';
import type { HostCall, Resolution } from './protocol.js';
import type { Edit, Scripts } from './scripts.js';

/** All that the guest can learn from outside. */
export class HostCalls {
  /** The change that each mutant makes, from variant 1 on. */
  readonly edits: Edit[] = [];
  private readonly files: Set<string>;

  constructor(
    private readonly project: Project,
    private readonly scripts: Scripts,
    private readonly codec: HostCodec,
  ) {
    this.files = new Set(project.program.getSourceFiles().map(({ fileName }) => fileName));
  }

  answer(hostCall: HostCall): string {
    switch (hostCall[0]) {
      case 'callback': {
        const { callback, result } = this.codec.callbacks[hostCall[1]];
        const args = this.codec.wire.decode(hostCall[2]) as unknown[];
        return this.codec.write(callback.apply(args), result);
      }
      case 'resolve':
        return JSON.stringify(this.resolve(hostCall[1], hostCall[2]) ?? null);
      case 'script':
        return JSON.stringify(this.script(hostCall[1], hostCall[2]) ?? null);
      case 'part':
        return JSON.stringify(codeOfPart(hostCall[1]));
      default:
        return JSON.stringify(callHost(hostCall[1], hostCall[2]));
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
