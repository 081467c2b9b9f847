// The paths in a snapshot follow the files that have moved.
import { posix, resolve } from 'node:path';
import { kindOf } from './disk.js';
import type { Section } from './format/snapshot.js';
import { Selection } from './selection.js';
import type { Successors } from './successors.js';

export class Moves {
  private readonly files: ReadonlyMap<string, string>;
  /** For each folder, the one in which its files now have the same places. */
  private readonly folders = new Map<string, string>();

  constructor(
    private readonly root: string,
    successors: Successors,
  ) {
    const moved = [...successors].filter(([from, to]) => from.file !== to.file);
    this.files = new Map(moved.map(([from, to]) => [from.file, to.file]));
    for (let [from, to] of this.files) {
      while (posix.basename(from) === posix.basename(to) && from !== to) {
        [from, to] = [posix.dirname(from), posix.dirname(to)];
        this.folders.set(from, to);
      }
    }
  }

  /** A path that has no file left goes with its files. Any other file that has moved gets its own. */
  paths(stored: readonly string[]): string[] {
    const followed = stored.map((path) =>
      new Selection(this.root, [path]).files().length === 0 ? this.placeOf(path) : path,
    );
    const selection = new Selection(this.root, followed);
    return [...followed, ...[...this.files.values()].filter((file) => !selection.covers(file))];
  }

  /** The section with the path of its vocabulary as it is today. */
  readonly follow = (section: Section): Section => {
    const directives = section.directives.map((one) =>
      one.keyword === 'vocabulary' && !this.has(one.text) && this.has(this.placeOf(one.text))
        ? { ...one, text: this.placeOf(one.text) }
        : one,
    );
    return { ...section, directives };
  };

  private placeOf(path: string): string {
    for (let folder = path; folder !== posix.dirname(folder); folder = posix.dirname(folder)) {
      const to = this.files.get(folder) ?? this.folders.get(folder);
      if (to !== undefined) return posix.join(to, path.slice(folder.length));
    }
    return path;
  }

  private has(path: string): boolean {
    return kindOf(resolve(this.root, path)) !== undefined;
  }
}
