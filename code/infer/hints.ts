import { normalized } from './choice/merge.js';
import type { SourceHints } from './oracle.js';
import { evaluate } from './vocabulary/evaluate.js';
import {
  applied,
  type BoundNames,
  constant,
  type Expression,
  freeNames,
  isAlike,
  isUseOf,
  negation,
  partsIn,
  priced,
  Use,
  withoutRepeats,
} from './vocabulary/expression.js';
import { PropertyReader } from './vocabulary/read/reader.js';
import type { ContractScope } from './vocabulary/scope.js';
import { W } from './vocabulary/table.js';
import { CHARACTER } from './vocabulary/types.js';
import type { Word } from './vocabulary/word.js';

/** A longer term would restate the code. */
const LARGEST = 48;
/** A larger number reads better as it was written, such as `2 ** 31`. */
const LARGEST_FOLDED = 4096;
const MOST_TERMS = 40;
const MOST_BODIES = 10;
const MOST_CONSTANTS = 7;
const BITWISE = /[&|^~]|<<|>>/;

/** The code's own words, as far as the vocabulary can read them. */
export class Hints {
  /** Over the inputs alone. */
  readonly terms: readonly Expression[];
  readonly constants: readonly Expression[];
  /** That a parameter has its default value. */
  readonly defaults: readonly Expression[];
  readonly hasBits: boolean;
  private readonly reader: PropertyReader;
  private readonly looping: readonly string[];

  constructor(
    scope: ContractScope,
    private readonly source: SourceHints,
  ) {
    const { texts, constants, defaults = [] } = source;
    this.reader = new PropertyReader(scope);
    this.looping = texts.filter((text) => text.includes('$1'));
    const terms = texts
      .filter((text) => !text.includes('$1'))
      .map((text) => this.reader.term(text));
    this.terms = discounted(terms, ({ uses }) => (uses & Use.input) !== 0).slice(0, MOST_TERMS);
    this.hasBits = texts.some((text) =>
      BITWISE.test(text.replace(/&&|\|\||"(\\.|[^"])*"|\/\S+\/\w*/g, '')),
    );
    this.defaults = defaults.flatMap((text) => {
      const term = this.reader.term(text);
      return term && isUseOf(term, W.equal) ? priced(term, 2.5) : [];
    });
    this.constants = ['number', 'bigint', 'string', 'object'].flatMap((type) =>
      constants
        .filter((value) => typeof value === type)
        .slice(0, MOST_CONSTANTS)
        .flatMap((value) => {
          const character =
            typeof value === 'string' && value.length === 1 ? [constant(value, CHARACTER)] : [];
          return [constant(value), ...character].map((one) => priced(one, one.cost + 0.1));
        }),
    );
  }

  /** Whether one of the code's expressions matches. */
  mentions(pattern: RegExp): boolean {
    return this.source.texts.some((text) => pattern.test(text));
  }

  /** Whether the code reads a field of this one's name. */
  names(field: Expression): boolean {
    const name = field.kind === 'application' ? field.word.text.replace('{0}.', '') : '';
    return this.source.members?.includes(name) ?? false;
  }

  get sorts(): boolean {
    return this.source.members?.some((name) => /^(sort|toSorted)$/.test(name)) ?? false;
  }

  /** Whether the code itself tests for this, or for its opposite. */
  isOwn(condition: Expression): boolean {
    return [condition, negation(condition)].some((one) =>
      this.terms.some((term) => isAlike(term, one)),
    );
  }

  /** The code's conditions on so many variables of its loops, read as being about these terms. */
  conditionsOn(terms: readonly Expression[], freeSlot: number): Expression[] {
    const holes = Object.fromEntries(terms.map((term, i) => [`$${i + 1}`, term]));
    const readings = this.looping
      .filter((text) => text.includes('$2') === terms.length > 1)
      .map((text) => this.reader.term(text, holes, freeSlot));
    return discounted(
      readings,
      ({ shape, uses }) => shape.kind === 'boolean' && !(uses & Use.self),
    ).slice(0, 4);
  }

  /** The code's expressions on what changes in a loop, read as being about an element. */
  bodies({ element, index }: BoundNames): Expression[] {
    // Two variables of a loop are seldom an element and its own index.
    const isCoincidence = (body: Expression) =>
      body.uses === (Use.element | Use.index) && body.cost < 3.5;
    const readings = this.looping.flatMap((text) =>
      [
        { $1: element, $2: index },
        { $1: index, $2: element },
      ]
        .slice(0, text.includes('$2') ? 2 : 1)
        .map((holes) => this.reader.term(text, holes, index.slot + 1)),
    );
    const bodies = discounted(
      readings,
      (body) => freeNames(body).has(element) && !(body.uses & Use.self) && !isCoincidence(body),
    );
    const isCondition = ({ shape }: Expression) => shape.kind === 'boolean';
    return [
      ...bodies.filter(isCondition).slice(0, MOST_BODIES),
      ...bodies.filter((body) => !isCondition(body)).slice(0, MOST_BODIES),
    ];
  }
}

/** With the arithmetic on whole constants done, which inlining leaves behind. */
function folded(term: Expression): Expression {
  if (term.kind !== 'application') return term;
  const value = term.uses === 0 && isUseOf(term, W.plus, W.minus) ? evaluate(term, []) : undefined;
  if (Number.isInteger(value) && Math.abs(value as number) <= LARGEST_FOLDED)
    return constant(value);
  return applied(term.word, term.args.map(folded), term.shape, term.bound);
}

/** The author has already read these, so they cost less than their size. */
function discounted(
  read: readonly (Expression | undefined)[],
  isWanted: (term: Expression) => boolean,
): Expression[] {
  const terms = read
    .map((term) => term && folded(term))
    .flatMap((term) =>
      term?.kind === 'application' &&
      term.cost <= LARGEST &&
      term.word !== W.choice &&
      isWanted(term)
        ? normalized(term)
        : [],
    );
  const uses = (term: Expression, word: Word) =>
    partsIn(term).filter((part) => isUseOf(part, word)).length;
  const penalty = (term: Expression) =>
    8 * uses(term, W.choice) + 2 * Math.max(0, uses(term, W.truthy) - 1);
  return withoutRepeats(terms).map((term) =>
    priced(term, Math.min(term.cost, 1.6 + 0.6 * term.cost) + penalty(term)),
  );
}
