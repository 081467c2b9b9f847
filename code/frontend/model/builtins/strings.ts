import type { Sexp } from '../../../../language/print/sexp.js';
import {
  add,
  and,
  append,
  compare,
  drop,
  equals,
  forAll,
  isCall,
  isNil,
  ite,
  lengthOf,
  multiply,
  not,
  subtract,
  textOf,
} from '../logic/terms.js';
import { DOLLAR, withFirstReplaced } from '../patterns/words.js';
import { choose } from '../state/choose.js';
import type { Path } from '../state/path.js';
import type { SymValue } from '../state/value.js';
import { NUMBER, STRING } from '../types/types.js';
import { equal } from '../values/comparisons.js';
import { nthOf } from '../values/elements.js';
import { needSize } from '../values/limits.js';
import { arrayValue } from '../values/lists.js';
import { countOf } from '../values/numbers.js';
import { isText, textOfValue, textValue, writtenText } from '../values/texts.js';
import { constantValue, integerValue, isSomething, truthValue } from '../values/variants.js';
import { indexFromEnd, positionIn, sliced } from './arrays.js';
import type { MethodRule, MethodRules } from './methods.js';

const LAST_ASCII = '127';

function textArgument(value: SymValue | undefined, path: Path): Sexp {
  return path.share(textValue(textOfValue(value ?? constantValue(undefined, path.unit), path)))
    .term;
}

function firstIndexOf(text: Sexp, part: Sexp): Sexp {
  return isCall(part, 'only') ? ['index-of', text, part[1]] : ['index-of-part', text, part];
}

/** What lies from a position on, and that position. */
function from(text: Sexp, position: SymValue | undefined, path: Path): readonly [Sexp, Sexp] {
  if (!position) return [text, '0'];
  const length = lengthOf(text);
  const start = path.name(
    integerValue(['min', ['max', countOf(position, '0', path, length), '0'], length]),
    'start',
  ).term;
  return [drop(text, start), start];
}

/** Other letters than those of ASCII are a gap. */
const casing =
  (name: string): MethodRule =>
  ({ term }, _, path) => {
    path.unit.readsCodeUnits = true;
    const unit = path.unknown('unit', NUMBER);
    const isAscii = (code: Sexp): Sexp => compare('<=', code, LAST_ASCII);
    path.need(isCall(term, 'only') ? isAscii(term[1]) : forAll(unit, term, isAscii(unit)), 'gap');
    return textValue(
      isCall(term, 'only') ? ['only', [`${name}-unit`, term[1]]] : [`${name}-case`, term],
    );
  };

const padding =
  (isAtStart: boolean): MethodRule =>
  ({ term }, [width, filler], path) => {
    const missing = subtract(countOf(width, '0', path), lengthOf(term));
    needSize(missing, path);
    const space = (): SymValue => textValue(textOf(' '));
    const isDefault = filler ? equal(filler, constantValue(undefined, path.unit), path) : 'true';
    const pattern = path.share(
      choose(path, isDefault, space, (inner) => textValue(textArgument(filler, inner))),
    ).term;
    const added = isCall(pattern, 'only')
      ? ['replicate', ['max', missing, '0'], pattern[1]]
      : ['cycled-to', pattern, pattern, missing];
    return textValue(isAtStart ? append(added, term) : append(term, added));
  };

const replacing =
  (isEverywhere: boolean): MethodRule =>
  ({ term }, [pattern, replacement], path) => {
    if (!pattern || !replacement || !isText(replacement, path))
      return path.refuse('replacing is translated only with two strings');
    const [old, next] = [textArgument(pattern, path), textArgument(replacement, path)];
    if (writtenText(next)?.includes('$') !== false) path.need(not(['member', DOLLAR, next]), 'gap');
    if (isEverywhere) {
      path.need(not(equals(lengthOf(old), '0')), 'gap');
      return textValue(['joined-by', ['split-by', term, old], next]);
    }
    const at = path.name(integerValue(firstIndexOf(term, old)), 'at').term;
    return textValue(withFirstReplaced(term, at, lengthOf(old), next));
  };

const trimStart = (text: Sexp): Sexp => ['trimmed-start', text];
const trimEnd = (text: Sexp): Sexp => ['trimmed-end', text];

function unitAt(text: Sexp, index: Sexp, path: Path) {
  return nthOf(text, path.share(integerValue(index)).term, path);
}

export const STRING_METHODS: MethodRules = {
  charAt({ term: text }, [index], path) {
    const { term, present = 'true' } = unitAt(text, countOf(index, '0', path), path);
    return textValue(ite(present, ['only', term], textOf('')));
  },
  charCodeAt({ term: text }, [index], path) {
    path.unit.readsCodeUnits = true;
    const { term, present = 'true' } = unitAt(text, countOf(index, '0', path), path);
    return choose(
      path,
      present,
      () => integerValue(term),
      ({ unit }) => constantValue(Number.NaN, unit),
    );
  },
  codePointAt({ term: text }, [index], path) {
    path.unit.readsCodeUnits = true;
    const { term, present } = unitAt(text, countOf(index, '0', path), path);
    path.need(not(and(present ?? 'true', ['<=', `${0xd800}`, term, `${0xdbff}`])), 'gap');
    return { ...integerValue(term), present };
  },
  at({ term: text }, [index], path) {
    const { term, present } = unitAt(text, indexFromEnd(text, index, path), path);
    return { ...textValue(['only', term]), present };
  },
  slice: ({ term }, args, path) => textValue(sliced(term, args, path)),
  substring({ term }, [first, second], path) {
    const length = lengthOf(term);
    const [a, b] = [countOf(first, '0', path, length), countOf(second, length, path, length)];
    if (!second) return textValue(drop(term, a));
    const isInOrder = a === '0' || path.knows(compare('<=', a, b));
    return textValue(
      isInOrder ? drop(['take', term, b], a) : drop(['take', term, ['max', a, b]], ['min', a, b]),
    );
  },
  substr({ term }, [start, count], path) {
    const rest = drop(term, positionIn(term, start, '0', path));
    return textValue(
      count ? ['take', rest, countOf(count, lengthOf(term), path, lengthOf(term))] : rest,
    );
  },
  concat: ({ term }, args, path) =>
    textValue(
      [term, ...args.map((arg) => textArgument(arg, path))].reduceRight((rest, part) =>
        append(part, rest),
      ),
    ),
  includes({ term }, [sought, position], path) {
    const [part, [rest]] = [textArgument(sought, path), from(term, position, path)];
    return truthValue(
      isCall(part, 'only') ? ['member', part[1], rest] : ['>=', firstIndexOf(rest, part), '0'],
    );
  },
  indexOf({ term }, [sought, position], path) {
    const [part, [rest, start]] = [textArgument(sought, path), from(term, position, path)];
    if (start === '0') return integerValue(firstIndexOf(rest, part));
    const at = path.name(integerValue(firstIndexOf(rest, part)), 'at').term;
    return integerValue(ite(['<', at, '0'], '-1', add(at, start)));
  },
  lastIndexOf({ term }, [sought, position], path) {
    const part = textArgument(sought, path);
    if (position || !isCall(part, 'only'))
      return path.refuse('`lastIndexOf` is translated only for one character');
    return integerValue(['last-index-of', term, part[1]]);
  },
  startsWith: ({ term }, [part, position], path) =>
    truthValue(['begins-with', from(term, position, path)[0], textArgument(part, path)]),
  endsWith({ term }, [part, end], path) {
    const text = end ? ['take', term, countOf(end, lengthOf(term), path, lengthOf(term))] : term;
    return truthValue(['begins-with', ['reverse', text], ['reverse', textArgument(part, path)]]);
  },
  repeat({ term }, [times], path) {
    const count = countOf(times, '0', path);
    path.need(compare('>=', count, '0'), 'throw', 'RangeError');
    needSize(multiply(count, lengthOf(term)), path);
    return textValue(
      isCall(term, 'only') ? ['replicate', count, term[1]] : ['repeated-text', term, count],
    );
  },
  split({ term }, [separator, limit], path) {
    if (!separator || limit || !isText(separator, path))
      return path.refuse('`split` is translated only with one string');
    path.need(isSomething(separator, path), 'gap');
    const between = textArgument(separator, path);
    const isEmpty = isNil(between) ? 'true' : equals(lengthOf(between), '0');
    return arrayValue(
      ite(isEmpty, ['code-units', term], ['split-by', term, between]),
      STRING,
      path,
    );
  },
  padStart: padding(true),
  padEnd: padding(false),
  replace: replacing(false),
  replaceAll: replacing(true),
  toUpperCase: casing('upper'),
  toLowerCase: casing('lower'),
  trim: ({ term }) => textValue(trimStart(trimEnd(term))),
  trimStart: ({ term }) => textValue(trimStart(term)),
  trimEnd: ({ term }) => textValue(trimEnd(term)),
  toString: (self: SymValue) => self,
};
