import type { Sexp } from '../../../../language/print/sexp.js';
import { LET } from '../logic/code.js';
import { forAll, ite, matchList, nil, plus, TEXT } from '../logic/terms.js';
import type { Path } from '../state/path.js';
import type { SymValue } from '../state/value.js';
import { CODE, NUMBER, STRING } from '../types/types.js';
import type { Unit } from '../unit.js';
import { RegexMatcher } from './matcher.js';
import { mayBeEmpty, Syntax } from './tree.js';

const TEXTS: Sexp = ['List', TEXT];

/** Like a function whose text is known, a regular expression needs no term. */
export function patternValue(literal: string): SymValue {
  return { term: 'true', type: CODE, callee: literal };
}

export function patternIn({ callee }: SymValue): string | undefined {
  return typeof callee === 'string' && callee[0] === '/' ? callee : undefined;
}

export function patternOf(value: SymValue | undefined, path: Path): RegexModel | undefined {
  const literal = value && patternIn(value);
  if (!literal) return undefined;
  const { unit } = path;
  const end = literal.lastIndexOf('/');
  const refuse = (what: string) =>
    path.refuse(`a regular expression with ${what} is not translated`);
  let expression: RegExp;
  try {
    expression = new RegExp(literal.slice(1, end), literal.slice(end + 1));
  } catch {
    return refuse('this syntax');
  }
  const pattern =
    unit.patterns.get(`${expression}`) ??
    new RegexModel(
      expression,
      new Syntax(expression, refuse),
      `pattern-${unit.patterns.size + 1}`,
      unit,
    );
  unit.patterns.set(`${expression}`, pattern);
  unit.readsCodeUnits = true;
  return pattern;
}

/** What a regular expression finds in a text that it `covers`. */
export class RegexModel {
  private readonly matcher: RegexMatcher;

  constructor(
    readonly expression: RegExp,
    readonly syntax: Syntax,
    readonly name: string,
    private readonly unit: Unit,
  ) {
    this.matcher = new RegexMatcher(syntax, expression.multiline, name, unit);
  }

  /** Whether `matches` and `between` can be asked for. */
  get isNeverEmpty(): boolean {
    return !mayBeEmpty(this.syntax.tree);
  }

  covers(text: Sexp): Sexp {
    const [unit, { highest }] = [this.unit.local('unit', NUMBER), this.syntax];
    return highest === undefined ? 'true' : forAll(unit, text, ['<=', unit, `${highest}`]);
  }

  /** Where the first match starts, or -1. */
  start(text: Sexp): Sexp {
    return this.first(
      'start',
      text,
      () => '0',
      (later) => ite(['<', later, '0'], '-1', plus(later, 1)),
    );
  }

  /** The length of the first match, or -1. */
  size(text: Sexp): Sexp {
    return this.first(
      'size',
      text,
      (length) => length,
      (later) => later,
    );
  }

  matches(text: Sexp): Sexp {
    return this.scan(
      'all',
      text,
      nil(TEXTS),
      (match, later) => ['cons', match, later],
      (_, later) => later,
    );
  }

  /** What lies before, between and after the matches. */
  between(text: Sexp): Sexp {
    return this.scan(
      'between',
      text,
      ['only', nil(TEXT)],
      (_, later) => ['cons', nil(TEXT), later],
      (unit, later) => ['cons', ['cons', unit, ['head', later]], ['tail', later]],
    );
  }

  private first(
    wanted: string,
    text: Sexp,
    here: (length: Sexp) => Sexp,
    onward: (later: Sexp) => Sexp,
  ): Sexp {
    const { unit } = this;
    const name = unit.helper(`${this.name}.${wanted}`, [], (self) => {
      const [rest, others] = ['rest', 'others'].map((one) => unit.local(one, STRING));
      const [before, first, length, later] = ['before', 'unit', 'found', 'later'].map((one) =>
        unit.local(one, NUMBER),
      );
      const further = matchList(rest, '-1', first, others, [
        LET,
        later,
        [self, others, first],
        onward(later),
      ]);
      const body = [
        LET,
        length,
        this.matcher.lengthAt([rest, '0', before]),
        ['ite', ['>=', length, '0'], here(length), further],
      ];
      return { parameters: [rest, before], sort: 'Int', body };
    });
    return [name, text, '-1'];
  }

  /** Recurses on the text, and so passes over the rest of a match one unit at a time. */
  private scan(
    wanted: string,
    text: Sexp,
    last: Sexp,
    onMatch: (match: Sexp, later: Sexp) => Sexp,
    onOther: (unit: Sexp, later: Sexp) => Sexp,
  ): Sexp {
    const { unit } = this;
    const name = unit.helper(`${this.name}.${wanted}`, [], (self) => {
      const [rest, others] = ['rest', 'others'].map((one) => unit.local(one, STRING));
      const [before, skipped, first, length] = ['before', 'skipped', 'unit', 'found'].map((one) =>
        unit.local(one, NUMBER),
      );
      const later = unit.symbols.local('later', TEXTS);
      const isInside = ['>', skipped, '0'];
      const here = ite(
        ['>', length, '0'],
        onMatch(['take', rest, length], later),
        onOther(first, later),
      );
      const step = [
        LET,
        length,
        ite(isInside, skipped, this.matcher.lengthAt([rest, '0', before])),
        [LET, later, [self, others, first, plus(length, -1)], ite(isInside, later, here)],
      ];
      return {
        parameters: [rest, before, skipped],
        sort: TEXTS,
        body: matchList(rest, last, first, others, step),
      };
    });
    return [name, text, '-1', '0'];
  }
}
