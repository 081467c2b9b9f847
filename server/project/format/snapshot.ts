// What a snapshot file holds. `read.ts` and `print.ts` have its text.
import { createHash } from 'node:crypto';
import type { StoredStatement } from '../../../code/analysis/recheck.js';
import type { SectionSubject } from '../../../code/frontend/program/outline.js';
import type { JobOptions } from '../../options.js';

/**
 * Format 2 adds classes, laws and directives, and format 3 the class of an error. A file is written
 * in the lowest that can hold it.
 */
export const FORMAT = 3;

/**
 * In the brackets, it says that the section's name is that of an export. Earlier releases wrote the
 * name that the file uses. They take this for a deleted line, and keep it.
 */
export const EXPORT_TAG = 'e';

/** From the weakest to the strongest. */
export const MARKS = ['tested', 'bounded', 'proved'] as const;
export type Mark = (typeof MARKS)[number];

export interface Line extends StoredStatement {
  /** Only what a function `ensures` has one, and only once it has been checked. */
  readonly mark?: Mark;
  /** Whether it is written after `requires`, which changes nothing of what it promises. */
  readonly isPrecondition?: boolean;
  /** Whether a person wrote it. */
  readonly isOwn: boolean;
  /** The comments above it. */
  readonly comments: readonly string[];
  /** Where it was read, and where its text starts. */
  readonly place?: { readonly line: number; readonly column: number };
}

/** The lines of a section that promise nothing, and steer the search. */
export const DIRECTIVES = ['given', 'vocabulary'] as const;

export interface Directive {
  readonly keyword: (typeof DIRECTIVES)[number];
  /** A precondition, or a path from the snapshot's folder. */
  readonly text: string;
  /** Until the lines have been searched for under it. */
  readonly isNew?: boolean;
  readonly comments: readonly string[];
}

/** All that is said of one function, of a class's objects, or of a file's functions together. */
export interface Section {
  readonly subject?: SectionSubject;
  /** From the snapshot's folder, with forward slashes. */
  readonly file: string;
  readonly name: string;
  /** Whether it has the `EXPORT_TAG`. */
  readonly isExportName?: boolean;
  readonly parameters: readonly string[];
  /** The parameters whose numbers include fractions, by position. */
  readonly fractional: 'all' | readonly number[];
  /** The positions of those with whose fractions a line that `holdsOnFractions` is tested besides. */
  readonly alsoFractional: readonly number[];
  readonly directives: readonly Directive[];
  readonly lines: readonly Line[];
  /** The digests of the lines that were found, and that a person has deleted. */
  readonly deleted: readonly string[];
  /** Why it could not be described. */
  readonly skipped?: string;
  readonly comments: readonly string[];
}

export type SnapshotSettings = Pick<JobOptions, 'numbers'> & { readonly seed: number };

export interface Snapshot {
  readonly settings: SnapshotSettings;
  /** Files, folders and globs, from the snapshot's folder. */
  readonly paths: readonly string[];
  readonly sections: readonly Section[];
  /** The comments above the first section, and below the last. */
  readonly head: readonly string[];
  readonly foot: readonly string[];
}

export function emptySection({
  file,
  name,
  subject,
}: Pick<Section, 'file' | 'name' | 'subject'>): Section {
  const nothing = { parameters: [], fractional: [], alsoFractional: [], directives: [] };
  return {
    file,
    name,
    ...(subject && { subject }),
    isExportName: subject !== 'laws',
    ...nothing,
    lines: [],
    deleted: [],
    comments: [],
  };
}

/** Tells a line again whatever its mark, its spacing and its names. Part of the format. */
export function digestOf(
  { kind, text }: StoredStatement,
  { name, parameters }: Pick<Section, 'name' | 'parameters'>,
): string {
  const names = [name, ...parameters];
  const plain = text
    .replace(
      /(?<![^.\s]\.|[\p{L}\p{N}_$])[\p{L}_$][\p{L}\p{N}_$]*|(?<=after\.)[\p{L}\p{N}_$]+/gu,
      (word) => (names.includes(word) ? `#${names.lastIndexOf(word)}` : word),
    )
    .replace(/\s+/g, '');
  return createHash('sha256').update(`${kind} ${plain}`).digest('hex').slice(0, 5);
}

/**
 * It is in the brackets once the lines have been searched for under the directive. It is longer
 * than a line's digest, so that it is not kept as that of a deleted line.
 */
export function directiveTag({ keyword, text }: Directive, section: Section): string {
  return `d${digestOf({ kind: 'ensures', text: `${keyword} ${text}` }, section)}`;
}

/**
 * What the brackets say of fractions: a position that is `alsoFractional`, or the digest of a line
 * that `holdsOnFractions`. It is in hexadecimal and never of a digest's length, so that a release
 * that does not know it takes it for a deleted line, and keeps it.
 */
export function fractionTag(of: number | string): string {
  return `f${of}`;
}

export function isWeaker(mark: Mark | undefined, other: Mark | undefined): boolean {
  return MARKS.indexOf(mark ?? 'tested') < MARKS.indexOf(other ?? 'tested');
}
