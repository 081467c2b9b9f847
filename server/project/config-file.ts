import { readFileSync, realpathSync } from 'node:fs';
import { dirname, join, posix, resolve } from 'node:path';
import picomatch from 'picomatch';
import { CONFIG_NAME, parseConfig } from '../../code/frontend/program/config.js';
import { foldersAround } from '../../code/frontend/program/sources.js';
import { decodeSource } from '../../language/index.js';
import { withSlashes } from '../../language/paths.js';
import { causeOf } from '../../solvers/process/cause.js';
import { UsageError } from '../options.js';
import { kindOf, pathFrom } from './disk.js';

/** The `tightspec.config.json` in the working directory, or else the nearest one above it. */
export class ConfigFile {
  readonly wantsExamples: boolean;
  private readonly folder: string;
  private readonly exclusions: readonly { matches(file: string): boolean; name?: string }[];

  /** Throws if there is one that has a fault. */
  static find(start = '.'): ConfigFile | undefined {
    const path = foldersAround(withSlashes(resolve(start, CONFIG_NAME)))
      .map((folder) => join(folder, CONFIG_NAME))
      .find(kindOf);
    try {
      return path === undefined
        ? undefined
        : new ConfigFile(path, decodeSource(readFileSync(path)));
    } catch (error) {
      if (!(error as NodeJS.ErrnoException).syscall) throw error;
      throw new UsageError(`cannot read ${pathFrom('.', `${path}`)}: ${causeOf(error)}`);
    }
  }

  private constructor(
    readonly path: string,
    readonly text: string,
  ) {
    this.folder = dirname(path);
    const file = { path: withSlashes(path), name: pathFrom('.', path), text };
    const { exclude, examples } = parseConfig(file, (one) => kindOf(one) === 'file');
    this.wantsExamples = examples;
    this.exclusions = exclude.map((entry) => {
      const [, files, name] = /^(.*?)(?:#([^#/]+))?$/s.exec(withSlashes(entry)) as string[];
      const glob = posix.normalize(files).replace(/\/$/, '');
      return { matches: picomatch([glob, posix.join(glob, '**')], { dot: true }), name };
    });
  }

  /** Whether it leaves out the whole file, or the export that has one of these names. */
  excludes(file: string, ...names: string[]): boolean {
    const path = pathFrom(this.folder, file);
    return this.exclusions.some(
      ({ matches, name }) => (name === undefined || names.includes(name)) && matches(path),
    );
  }

  /** Code gets its settings as one of its `files`, on a service too. */
  filesFor(code: string): Record<string, string> {
    return { [pathFrom(realpathSync(dirname(code)), this.path)]: this.text };
  }
}
