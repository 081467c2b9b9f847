// Packages are too large to be parsed, so their text is searched for the usual forms of a patch.

import { posix } from 'node:path';
import { cached } from '../../../../language/collections.js';
import type { Project } from '../project.js';

const CLASS = '(?:Object|Function|Array|String|Number|Boolean|BigInt|RegExp|Set|Map|Math|JSON)';
const HOLDER = String.raw`(?<![\w$])(?<!(?<!globalThis|global)\.)${CLASS}(?:\.prototype)?`;
const PATCH = new RegExp(
  String.raw`${HOLDER}(?:\.(\w+)|\[[^\]\n]{1,60}\])\s*=(?![=>])|(?:definePropert\w+|assign)\(\s*${HOLDER}\s*,\s*(?:['"](\w+))?`,
  'g',
);
/** The first group is there if the import is only for its effect. */
const IMPORT = /(?:(^import\s*|^require\()|\bfrom\s*|\brequire\()['"]([^'"\n]+)['"]/gm;
const ENDINGS = ['', '.js', '/index.js'];
const MOST_FILES = 30;
/** How far before a polyfill its test for the missing member may stand. */
const GUARD_DISTANCE = 120;

const known = new WeakMap<Project, Map<string, boolean>>();

/** Whether the first files of a package look as if they change a built-in. False proves nothing. */
export function looksLikePatcher(entry: string, project: Project): boolean {
  const answers = cached(known, project, () => new Map<string, boolean>());
  return cached(answers, entry, () => search(entry, project));
}

function search(entry: string, project: Project): boolean {
  if (project.settings.manifestOf(entry)?.sideEffects === false) return false;
  const stems = new Set([entry]);
  for (const stem of stems) {
    for (const path of ENDINGS.map((ending) => stem + ending)) {
      const text = project.sources.peek(path);
      if (text === undefined) continue;
      if (hasPatch(text)) return true;
      for (const [, isForEffect, name] of text.matchAll(IMPORT)) {
        if (stems.size >= MOST_FILES) break;
        if (name.startsWith('.')) stems.add(posix.join(posix.dirname(path), name));
        else if (isForEffect) stems.add(project.resolve(name, path) ?? entry);
      }
      break;
    }
  }
  return false;
}

/** A polyfill of what Node has anyway is none. */
function hasPatch(text: string): boolean {
  return [...text.matchAll(PATCH)].some(({ 1: assigned, 2: defined, index }) => {
    const key = assigned ?? defined;
    const near = text.slice(Math.max(0, index - GUARD_DISTANCE), index);
    const isComment = /(^|\n)\s*(\*|\/\/)[^\n]*$/.test(near);
    return !isComment && !(key && new RegExp(String.raw`(!|typeof )[\w.]*\.${key}\b`).test(near));
  });
}
