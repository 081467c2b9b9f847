import type { Sexp } from '../../../../language/print/sexp.js';
import { append, equals, ite, lengthOf, nil, not, TEXT, textOf } from '../logic/terms.js';
import { isAmong } from '../patterns/matcher.js';
import { patternOf, type RegexModel } from '../patterns/pattern.js';
import { DOLLAR, withFirstReplaced } from '../patterns/words.js';
import { choose } from '../state/choose.js';
import type { Path } from '../state/path.js';
import { fold } from '../state/traverse.js';
import type { SymValue } from '../state/value.js';
import { invoke } from '../syntax/calls.js';
import { NUMBER, STRING } from '../types/types.js';
import { arrayValue } from '../values/lists.js';
import { textOfValue, textValue, writtenText } from '../values/texts.js';
import { constantValue, integerValue, truthValue } from '../values/variants.js';
import { mapped } from './arrays.js';
import type { MethodRule, MethodRules } from './methods.js';

type Use = (text: Sexp, pattern: RegexModel, more: readonly SymValue[], path: Path) => SymValue;

const using =
  (use: Use): MethodRule =>
  ({ term }, [given, ...more], path) => {
    const pattern = patternOf(given, path) as RegexModel;
    path.need(pattern.covers(term), 'gap');
    return use(term, pattern, more, path);
  };

function refuseIfEmpty({ isNeverEmpty }: RegexModel, path: Path): void {
  if (!isNeverEmpty) path.refuse('going through matches that may be empty is not translated');
}

/** What replaces a match: a function of that, or a text that is always the same. */
function replacementOf(
  value: SymValue | undefined,
  path: Path,
): Sexp | ((match: Sexp, path: Path) => Sexp) {
  if (!value) return path.refuse('this call needs a replacement', 'arity');
  const { callee, type } = value;
  if (callee || type.kind === 'callback') {
    const parameters = typeof callee === 'object' ? callee.node.parameters : undefined;
    if (!parameters || parameters.length > 1 || parameters[0]?.dotDotDotToken)
      path.refuse('a replacement that takes more than the match is not translated');
    return (match, inner) => textOfValue(invoke(value, [textValue(match)], inner), inner);
  }
  const { term } = path.share(textValue(textOfValue(value, path)));
  const parts = writtenText(term)?.split('$&');
  if (parts?.some((part) => part.includes('$')))
    path.refuse('a replacement with other uses of `$` than `$&` is not translated');
  if (!parts) path.need(not(['member', DOLLAR, term]), 'gap');
  if (!parts || parts.length === 1) return term;
  return (match) =>
    parts.map(textOf).reduceRight((rest, part) => append(part, append(match, rest)));
}

const replace: Use = (text, pattern, [replacement], path) => {
  const next = replacementOf(replacement, path);
  if (!pattern.expression.global) {
    const [start, size] = [pattern.start(text), pattern.size(text)].map(
      (term) => path.name(integerValue(term), 'at').term,
    );
    if (typeof next !== 'function') return textValue(withFirstReplaced(text, start, size, next));
    const match = ['take', ['drop', text, start], size];
    const changed = (inner: Path) =>
      textValue(withFirstReplaced(text, start, size, next(match, inner)));
    return choose(path, ['<', start, '0'], () => textValue(text), changed);
  }
  refuseIfEmpty(pattern, path);
  if (typeof next !== 'function') return textValue(['joined-by', pattern.between(text), next]);
  const { tree } = pattern.syntax;
  if (tree.kind !== 'unit') {
    const images = mapped(
      arrayValue(pattern.matches(text), STRING, path),
      path,
      ({ term }, _, inner) => textValue(next(term, inner)),
    );
    return textValue(
      images.type.element === STRING ? ['in-turns', pattern.between(text), images.term] : text,
    );
  }
  // One loop over the code units suits induction.
  const over = arrayValue(text, NUMBER, path);
  return fold(
    path,
    { kind: 'replace', over },
    textValue(textOf('')),
    (total, { element }, inner) => {
      const own = ['only', element.term];
      const image = choose(
        inner,
        isAmong(element.term, tree.ranges),
        (at) => textValue(next(own, at)),
        () => textValue(own),
      );
      return textValue(append(total().term, image.term));
    },
  );
};

/** The methods of a string whose first argument is a regular expression. */
export const SEARCHES: MethodRules = {
  search: using((text, pattern) => integerValue(pattern.start(text))),
  replace: using(replace),
  replaceAll: using((text, pattern, more, path) =>
    pattern.expression.global ? replace(text, pattern, more, path) : path.stop('throw'),
  ),
  split: using((text, pattern, [limit], path) => {
    refuseIfEmpty(pattern, path);
    if (limit || pattern.syntax.hasGroups)
      path.refuse('`split` with a limit or with groups is not translated');
    return arrayValue(pattern.between(text), STRING, path);
  }),
  match: using((text, pattern, _, path) => {
    if (pattern.expression.global) refuseIfEmpty(pattern, path);
    else if (pattern.syntax.hasGroups) path.refuse('the groups of a match are not translated');
    const size = pattern.size(text);
    const first = ['only', ['take', ['drop', text, pattern.start(text)], size]];
    const all = pattern.expression.global
      ? pattern.matches(text)
      : ite(['<', size, '0'], nil(['List', TEXT]), first);
    const found = path.name(arrayValue(all, STRING, path), 'found');
    return choose(
      path,
      equals(lengthOf(found.term), '0'),
      ({ unit }) => constantValue(null, unit),
      () => found,
    );
  }),
};

export const PATTERN_METHODS: MethodRules = {
  test(self, [given], path) {
    const text = path.share(
      textValue(textOfValue(given ?? constantValue(undefined, path.unit), path)),
    );
    return using((term, pattern) => {
      if (pattern.expression.global)
        path.refuse('with the flag `g`, `test` keeps state between calls');
      return truthValue(['>=', pattern.size(term), '0']);
    })(text, [self], path);
  },
};
