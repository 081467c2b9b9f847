import type { Subject } from '../program/functions.js';
import type { Project } from '../program/project.js';
import type { Signature } from '../signature/signature.js';
import type { Library, Model } from './model.js';

export type { Handle, Library, Model } from './model.js';

/** Throws a `ProblemError` that says what cannot be translated. */
export function translate(
  project: Project,
  subject: Subject,
  _signature: Signature,
  _changed: readonly boolean[],
): Model {
  throw project.fault('unsupported', 'this function is not translated', subject.declaration);
}

export function translateLibrary(_project: Project): Library {
  return { text: '', refusals: new Map(), assumptions: [] };
}
