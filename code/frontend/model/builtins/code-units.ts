import type { Sexp } from '../../../../language/print/sexp.js';
import { and, ite, not, textOf } from '../logic/terms.js';
import { choose } from '../state/choose.js';
import type { Path } from '../state/path.js';
import { nthOf } from '../values/elements.js';
import { countOf } from '../values/numbers.js';
import { textValue } from '../values/texts.js';
import { constantValue, integerValue } from '../values/variants.js';
import { indexFromEnd } from './arrays.js';
import type { Methods } from './methods.js';

function unitAt(text: Sexp, index: Sexp, path: Path) {
  return nthOf(text, path.share(integerValue(index)).term, path);
}

/** The methods of a string that look at one place. */
export const UNIT_METHODS: Methods = {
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
};
