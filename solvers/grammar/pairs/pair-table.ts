import type { Derivation, Example } from '../../../language/index.js';
import { fullBits } from '../../../search/bits.js';
import type { Side } from './side.js';

/** A rule's properties as pairs of a left and a right term. */
export interface PairRule {
  readonly left: Side;
  readonly right: Side;
  /** At `256·a + b`, 1 if the property accepts when its sides have the codes `a` and `b`. */
  readonly accepts: Uint8Array;
  /** The codes that a side can have. */
  readonly codes: readonly number[];
  derive(left: number, right: number): Derivation;
}

/** A set of right terms: the words of a bitset that are not zero, and where they stand. */
interface Sparse {
  readonly places: Uint16Array;
  readonly words: Int32Array;
}

/** The sound pairs are kept if they take no more words than this, and otherwise found anew. */
const MOST_KEPT_WORDS = 12_000_000;

/** Finds the pairs with given verdicts on given examples, 32 right terms at a time. */
export class PairTable {
  /** By example and by the code on the left: the right terms with which the pair accepts. */
  private readonly accepting: Int32Array[][] = [];
  /** By left term: the right terms with which the pair accepts the first `checked` positives. */
  private readonly sound: (Sparse & { checked: number })[] = [];
  private readonly everything: Sparse;
  private readonly scratch: Sparse;
  private keptWords = 0;

  constructor(
    readonly rule: PairRule,
    /** The caller may add to these. */
    private readonly positives: readonly number[],
  ) {
    const words = Int32Array.from(fullBits(rule.right.derivations.length));
    const { length } = words;
    this.everything = { places: Uint16Array.from(words, (_, i) => i), words };
    this.scratch = { places: new Uint16Array(length), words: new Int32Array(length) };
  }

  /** An example needs its row before any other method is given its position. */
  addRow(position: number, example: Example): void {
    this.rule.left.tabulate(position, example);
    this.rule.right.tabulate(position, example);
  }

  accepts(left: number, right: number, example: number): boolean {
    const { rule } = this;
    return (
      rule.accepts[(rule.left.rows[example][left] << 8) | rule.right.rows[example][right]] === 1
    );
  }

  /** Visits each sound pair that rejects the examples, while `visit` returns true. Returns whether it did. */
  scan(rejected: readonly number[], visit: (left: number, right: number) => boolean): boolean {
    const { places, words } = this.scratch;
    for (let left = 0; left < this.rule.left.derivations.length; left++) {
      const length = this.narrow(left, this.soundWith(left), rejected, -1);
      for (let i = 0; i < length; i++) {
        for (let word = words[i]; word !== 0; word &= word - 1) {
          if (!visit(left, (places[i] << 5) + 31 - Math.clz32(word & -word))) return false;
        }
      }
    }
    return true;
  }

  private soundWith(left: number): Sparse {
    const { positives } = this;
    const known = this.sound[left];
    if (known?.checked === positives.length) return known;
    const length = known
      ? this.narrow(left, known, positives.slice(known.checked), 0)
      : this.narrow(left, this.everything, positives, 0);
    const { places, words } = this.scratch;
    if (!known && this.keptWords > MOST_KEPT_WORDS)
      return { places: places.subarray(0, length), words: words.subarray(0, length) };
    this.keptWords += length - (known?.words.length ?? 0);
    this.sound[left] = {
      places: places.slice(0, length),
      words: words.slice(0, length),
      checked: positives.length,
    };
    return this.sound[left];
  }

  /** Leaves in `scratch` those of `from` that accept all the examples, or with `flip` −1 reject them. */
  private narrow(left: number, from: Sparse, examples: readonly number[], flip: 0 | -1): number {
    const { places, words } = this.scratch;
    let { length } = from.words;
    places.set(from.places);
    words.set(from.words);
    for (let e = 0; e < examples.length && length > 0; e++) {
      const example = examples[e];
      const mask = (this.accepting[example] ?? this.tabulate(example))[
        this.rule.left.rows[example][left]
      ];
      let kept = 0;
      for (let i = 0; i < length; i++) {
        const place = places[i];
        const word = words[i] & (mask[place] ^ flip);
        places[kept] = place;
        words[kept] = word;
        kept += Number(word !== 0);
      }
      length = kept;
    }
    return length;
  }

  private tabulate(example: number): Int32Array[] {
    const { right, accepts, codes } = this.rule;
    const { length } = this.everything.words;
    const withCode: Int32Array[] = [];
    for (const code of codes) withCode[code] = new Int32Array(length);
    const row = right.rows[example];
    for (let term = 0; term < row.length; term++)
      withCode[row[term]][term >>> 5] |= 1 << (term & 31);

    const masks: Int32Array[] = [];
    let last: number | undefined;
    // Under an order, each mask differs from the one before by the terms of one code.
    for (const a of codes) {
      const mask = last === undefined ? new Int32Array(length) : masks[last].slice();
      for (const b of codes) {
        if (accepts[(a << 8) | b] === (last === undefined ? 0 : accepts[(last << 8) | b])) continue;
        const terms = withCode[b];
        for (let i = 0; i < length; i++) mask[i] ^= terms[i];
      }
      masks[a] = mask;
      last = a;
    }
    this.accepting[example] = masks;
    return masks;
  }
}

/** A property, as the positions of its two terms in a table. */
export interface Pair {
  readonly table: PairTable;
  readonly left: number;
  readonly right: number;
}

interface PairGoal {
  /** Examples, by position, that the pair must reject. */
  readonly rejected: readonly number[];
  /** Of these it must reject at least `fewest`, and the more the better. */
  readonly wanted: readonly number[];
  readonly fewest: number;
}

/** The pair that accepts the positives and best meets the goal, or after about `steps` evaluations the best so far. */
export function bestPair(
  tables: readonly PairTable[],
  { rejected, wanted, fewest }: PairGoal,
  steps: number,
): Pair | undefined {
  if (wanted.length < fewest) return undefined;
  let best: (Pair & { score: number }) | undefined;
  let stepsLeft = steps;
  tables.every((table) =>
    table.scan(rejected, (left, right) => {
      let rejects = 0;
      for (const example of wanted) if (!table.accepts(left, right, example)) rejects++;
      const score = rejects + 1 / (1 + table.rule.left.costs[left] + table.rule.right.costs[right]);
      if (rejects >= fewest && score > (best?.score ?? 0)) best = { table, left, right, score };
      stepsLeft -= wanted.length + 1;
      // Only the search for any pair at all has to go on to the end.
      return (!best && fewest <= 1) || stepsLeft > 0;
    }),
  );
  return best;
}

export function derivationOf({ table, left, right }: Pair): Derivation {
  return table.rule.derive(left, right);
}
