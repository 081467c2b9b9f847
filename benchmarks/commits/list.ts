import { readFileSync } from 'node:fs';

/** A commit that changes one definition. */
export interface ListedCommit {
  readonly commit: string;
  readonly kind: 'fix' | 'refactor';
  /** From the root of the repository. */
  readonly file: string;
  readonly name: string;
  /** An exported function, one that is not exported, or a class. */
  readonly unit: 'function' | 'private' | 'class';
}

export interface Replayed {
  /** `false`: the reported call does not differ in Node. */
  readonly ending: 'caught' | 'missed' | 'skipped' | 'false';
  /** The call that caught it, or why nothing did. */
  readonly detail: string;
  readonly seconds?: number;
}

const FIELDS: Record<keyof ListedCommit, RegExp> = {
  commit: /^[\da-f]{4,64}$/,
  kind: /^(fix|refactor)$/,
  file: /./,
  name: /./,
  unit: /^(function|private|class)$/,
};

/** Reads JSON Lines. */
export function readList(path: string): ListedCommit[] {
  return readFileSync(path, 'utf8')
    .split('\n')
    .flatMap((line, i) => (line.trim() ? [readEntry(line.trim(), `${path}:${i + 1}`)] : []));
}

function readEntry(line: string, place: string): ListedCommit {
  let entry: ListedCommit | null;
  try {
    entry = JSON.parse(line);
  } catch (error) {
    throw new Error(`${place}: ${(error as Error).message}`);
  }
  for (const [field, form] of Object.entries(FIELDS)) {
    const value = entry?.[field as keyof ListedCommit];
    if (typeof value !== 'string' || !form.test(value))
      throw new Error(`${place}: "${field}" must be a string that matches ${form}`);
  }
  return entry as ListedCommit;
}

export function labelOfCommit({ commit, file, name }: ListedCommit): string {
  return `${commit} ${file}#${name}`;
}
