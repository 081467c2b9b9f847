import { existsSync, mkdtempSync, rmSync, symlinkSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { execa } from 'execa';
import type { ListedCommit } from './list.js';

const SOURCES = ['*.[jt]s', '*.[cm][jt]s', '*.[jt]sx', '*.json', '.gitignore'];

/** A temporary clone in which commits are replayed, so that the given checkout is only read. */
export class Clone {
  private constructor(readonly folder: string) {}

  static async of(checkout: string): Promise<Clone> {
    const clone = new Clone(mkdtempSync(join(tmpdir(), 'tightspec-commits-')));
    try {
      await clone.git('clone', '--shared', '--no-checkout', checkout, '.');
      await clone.git('sparse-checkout', 'set', '--no-cone', ...SOURCES);
    } catch (error) {
      clone.remove();
      throw error;
    }
    const packages = join(checkout, 'node_modules');
    if (existsSync(packages)) symlinkSync(packages, join(clone.folder, 'node_modules'));
    return clone;
  }

  /** A list may have the commits of several repositories. */
  async has({ commit }: ListedCommit): Promise<boolean> {
    return this.git('rev-parse', '--verify', `${commit}^`).then(
      () => true,
      () => false,
    );
  }

  /** The parent's tree with the commit's version of its file, so the commit's tests are absent. */
  async apply(entry: ListedCommit): Promise<void> {
    await this.git('checkout', '--force', '--detach', `${entry.commit}^`);
    await this.git('clean', '-dfx', '--exclude=/node_modules');
    await this.redo(entry);
  }

  async redo({ commit, file }: ListedCommit): Promise<void> {
    await this.git('restore', `--source=${commit}`, '--', file);
  }

  async undo({ file }: ListedCommit): Promise<void> {
    await this.git('restore', '--', file);
  }

  remove(): void {
    rmSync(this.folder, { recursive: true });
  }

  private git(...args: string[]): Promise<unknown> {
    return execa('git', ['--literal-pathspecs', ...args], { cwd: this.folder });
  }
}
