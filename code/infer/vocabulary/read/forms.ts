import { formatOf, type Placeholder } from '../print/format.js';
import { W } from '../table.js';
import type { Word } from '../word.js';
import { type PropertyToken, tokensOf } from './tokens.js';

/** One spelling of a word. */
export interface Spelling {
  readonly word: Word;
  readonly spelling: string;
  readonly pieces: readonly (PropertyToken | Placeholder)[];
  readonly precedence: number;
}

export function isPlaceholder(piece: PropertyToken | Placeholder): piece is Placeholder {
  return 'precedence' in piece;
}

/** JavaScript reads `a ** b ** c` and `p ? a : q ? b : c` from the right. Neither is printed so. */
function groupedRight(
  word: Word,
  pieces: Spelling['pieces'],
  precedence: number,
): Spelling['pieces'] {
  const last = pieces[pieces.length - 1];
  const isRight = (word === W.power || word === W.choice) && isPlaceholder(last);
  return isRight ? pieces.with(-1, { ...last, precedence }) : pieces;
}

/** The spellings of some words, by their first token. Those that start with an operand are apart. */
export class Spellings {
  readonly opening = new Map<string, Spelling[]>();
  readonly following = new Map<string, Spelling[]>();

  constructor(words: readonly Word[]) {
    for (const word of words) {
      for (const spelling of [word.text, word.longhand ?? [], word.also ?? []]
        .flat()
        .filter((text) => text !== '{0}')) {
        const { pieces: written, precedence } = formatOf(spelling);
        const pieces = written.flatMap((piece): (PropertyToken | Placeholder)[] =>
          typeof piece === 'string' ? tokensOf(piece) : [piece],
        );
        const forms = isPlaceholder(pieces[0]) ? this.following : this.opening;
        const { text } = pieces.find((piece) => !isPlaceholder(piece)) as PropertyToken;
        forms.set(text, [
          ...(forms.get(text) ?? []),
          { word, spelling, pieces: groupedRight(word, pieces, precedence), precedence },
        ]);
      }
    }
  }
}
