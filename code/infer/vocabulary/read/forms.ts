import { type Slot, templateOf } from '../print/template.js';
import { W } from '../table.js';
import type { Word } from '../word.js';
import { type Token, tokensOf } from './tokens.js';

/** One spelling of a word. */
export interface Form {
  readonly word: Word;
  readonly spelling: string;
  readonly pieces: readonly (Token | Slot)[];
  readonly level: number;
}

export function isSlot(piece: Token | Slot): piece is Slot {
  return 'level' in piece;
}

/** JavaScript reads `a ** b ** c` and `p ? a : q ? b : c` from the right. Neither is printed so. */
function groupedRight(word: Word, pieces: Form['pieces'], level: number): Form['pieces'] {
  const last = pieces[pieces.length - 1];
  const isRight = (word === W.power || word === W.choice) && isSlot(last);
  return isRight ? pieces.with(-1, { ...last, level }) : pieces;
}

/** The spellings of some words, by their first token. Those that start with an operand are apart. */
export class Forms {
  readonly opening = new Map<string, Form[]>();
  readonly following = new Map<string, Form[]>();

  constructor(words: readonly Word[]) {
    for (const word of words) {
      for (const spelling of [word.text, word.longhand ?? [], word.also ?? []]
        .flat()
        .filter((text) => text !== '{0}')) {
        const { pieces: written, level } = templateOf(spelling);
        const pieces = written.flatMap((piece): (Token | Slot)[] =>
          typeof piece === 'string' ? tokensOf(piece) : [piece],
        );
        const forms = isSlot(pieces[0]) ? this.following : this.opening;
        const { text } = pieces.find((piece) => !isSlot(piece)) as Token;
        forms.set(text, [
          ...(forms.get(text) ?? []),
          { word, spelling, pieces: groupedRight(word, pieces, level), level },
        ]);
      }
    }
  }
}
