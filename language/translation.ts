// A whole problem in another language, which a higher layer has translated to `.tight` text.
// `code/sketch` does so for spyro[Sketch].
import type { Problem, ProblemInput, Translation } from './core/problem.js';
import { datatypesInside, isLibraryList } from './core/sort.js';
import type { Place } from './errors.js';
import { Source } from './reader/source.js';
import { Untranslated } from './smtlib/importer.js';

/** A whole problem. It stands in `translations` under `MAIN`. */
export interface ProblemTranslation extends Translation {
  /** Where the user wrote each name, and what became of a command that starts so, as in `(query`. */
  readonly origins: Readonly<Record<string, Place>>;
}

export const MAIN = '.';

/** Throws `Untranslated` if the input has no translation yet. */
export function translationOf({ translations }: ProblemInput, original: Source) {
  const translation = translations?.[MAIN] as ProblemTranslation | undefined;
  if (!translation) throw new Untranslated(MAIN, original);
  return { source: new Translated(translation, original), caveats: translation.assumptions };
}

/** The laws of the bundled lists only slow a proof down, unless some variable holds an array. */
export function libraryFor({ variables, library }: Problem): Problem['library'] {
  const inside = variables.flatMap(({ sort }) =>
    sort.kind === 'data' ? [...datatypesInside(sort)] : [],
  );
  return inside.some(isLibraryList) ? library : undefined;
}

/** Text that the user never sees, so its places are those of what it was made from. */
class Translated extends Source {
  constructor(
    private readonly translation: ProblemTranslation,
    private readonly original: Source,
  ) {
    super(original.file, translation.text);
  }

  override placeOf(offset: number): Place {
    const { origins } = this.translation;
    const wordsAt = (start: number): string[] =>
      this.text.slice(start, start + 200).split(/[\s)]+/, 2);
    const [head, name] = wordsAt(this.text.lastIndexOf('\n(', offset) + 1);
    // A loop or a copy of a function has its name, a dot and more.
    const keys = [wordsAt(offset)[0], name ?? '', head].map((word) => word.split('.')[0]);
    const key = keys.find((one) => Object.hasOwn(origins, one));
    return key ? origins[key] : this.original.placeOf(0);
  }
}
