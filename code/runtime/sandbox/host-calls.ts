import type { HostCodec } from './codec.js';
import type { Linker } from './loading/linker.js';
import { callHost } from './platform/host/index.js';
import { computeAsV8 } from './platform/host/language.js';
import { codeOfPart } from './platform/parts.js';
import type { HostCall } from './protocol.js';
import type { Edit, Scripts } from './scripts.js';

/** All that the guest can learn from outside. */
export class HostCalls {
  /** The change that each mutant makes, from variant 1 on. */
  readonly edits: Edit[] = [];
  visitor?: (question: unknown) => unknown;

  constructor(
    private readonly linker: Linker,
    private readonly scripts: Scripts,
    private readonly codec: HostCodec,
  ) {}

  answer(hostCall: HostCall): string {
    switch (hostCall[0]) {
      case 'callback': {
        const { callback, result } = this.codec.callbacks[hostCall[1]];
        const args = this.codec.wire.decode(hostCall[2]) as unknown[];
        return this.codec.write(callback.apply(args), result);
      }
      case 'resolve':
        return JSON.stringify(this.linker.resolve(hostCall[1], hostCall[2]) ?? null);
      case 'at':
        this.linker.failures.position = { path: hostCall[1], statement: hostCall[2] ?? undefined };
        return 'null';
      case 'script':
        return JSON.stringify(this.script(hostCall[1], hostCall[2]) ?? null);
      case 'v8':
        return JSON.stringify(computeAsV8(hostCall[1], hostCall[2]));
      case 'visitor':
        return JSON.stringify(this.visitor?.(hostCall[1]) ?? null);
      case 'part':
        return JSON.stringify(codeOfPart(hostCall[1]));
      default:
        return JSON.stringify(callHost(hostCall[1], hostCall[2]));
    }
  }

  /** A mutant has a script of its own for just the file that it changes. */
  private script(path: string, variant: number): string | undefined {
    const edit = this.edits[variant - 1];
    if (edit) return edit.path === path ? this.scripts.textWith(edit) : undefined;
    return this.linker.files.has(path) ? this.scripts.textOf(path) : '';
  }
}
