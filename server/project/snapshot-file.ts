import { accessSync, constants, existsSync, readFileSync } from 'node:fs';
import { dirname, join, resolve } from 'node:path';
import { decodeSource } from '../../language/reader/source.js';
import { causeOf } from '../../solvers/process/cause.js';
import { EnvironmentError, UsageError } from '../options.js';
import { kindOf, pathFrom, writeAtomically } from './disk.js';
import { printSnapshot } from './format/print.js';
import { readSnapshot } from './format/read.js';
import type { Snapshot } from './format/snapshot.js';

const NAME = 'tightspec.snap';

/** A snapshot on the disk. Every path in it starts at `root`. */
export class SnapshotFile {
  readonly root: string;
  /** Absent if there is no file yet, or an empty one. */
  readonly snapshot?: Snapshot;
  readonly name: string;
  private readonly text: string;

  /** Without a name, the nearest one from the working directory upwards, or else a new one there. */
  constructor(private readonly given?: string) {
    const name = given ?? pathFrom('.', nearestTo(resolve()) ?? NAME);
    this.name = name;
    this.root = dirname(resolve(name));
    this.text = this.currentText();
    if (this.text.trim() !== '') this.snapshot = readSnapshot(name, this.text);
  }

  /** What a message calls one of the snapshot's files. */
  shown(file: string): string {
    return pathFrom('.', resolve(this.root, file));
  }

  /** To be asked before the work, which may be long. */
  requireWritable(): void {
    try {
      accessSync(this.root, constants.W_OK);
    } catch (error) {
      throw new UsageError(`cannot write ${this.name}: ${causeOf(error)}`);
    }
  }

  /** A new snapshot takes no file that has one already, unless it was asked for by name. */
  requireSole(files: () => readonly string[]): void {
    if (this.given !== undefined || existsSync(this.name)) return;
    for (const folder of new Set(files().map((file) => dirname(resolve(this.root, file))))) {
      const other = nearestTo(folder);
      if (other === undefined) continue;
      const shown = pathFrom('.', other);
      throw new UsageError(
        `there is a snapshot in ${shown}; update it with --file ${shown}, or start another here with --file ${NAME}`,
      );
    }
  }

  /** Where the search for the config starts, so that a subfolder gives the same answers. */
  get home(): string {
    return this.given === undefined ? this.root : '.';
  }

  /** Says whether that changed the file, which keeps its line ends. */
  write(snapshot: Snapshot): boolean {
    const text = printSnapshot(snapshot).replaceAll(
      '\n',
      this.text.includes('\r\n') ? '\r\n' : '\n',
    );
    if (this.currentText() !== this.text) {
      throw new EnvironmentError(
        `${this.name} was edited in the meantime, and stays as it is; run the command again`,
      );
    }
    if (text === this.text) return false;
    try {
      writeAtomically(this.name, text);
    } catch (error) {
      throw new EnvironmentError(`cannot write ${this.name}: ${causeOf(error)}`);
    }
    return true;
  }

  private currentText(): string {
    const { name } = this;
    if (!existsSync(name)) return '';
    if (!kindOf(name)) throw new UsageError(`cannot use ${name}: it is not a regular file`);
    try {
      return decodeSource(readFileSync(name));
    } catch (error) {
      throw new UsageError(`cannot read ${name}: ${causeOf(error)}`);
    }
  }
}

/** The search ends at the top of a repository: what lies around that is another project. */
function nearestTo(folder: string): string | undefined {
  if (existsSync(join(folder, NAME))) return join(folder, NAME);
  const isTop = existsSync(join(folder, '.git')) || folder === dirname(folder);
  return isTop ? undefined : nearestTo(dirname(folder));
}
