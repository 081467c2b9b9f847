import type { Sexp } from '../../../language/print/sexp.js';
import { isCall, isSame, sizeOf } from '../../frontend/model/logic/terms.js';
import type { Unit } from '../../frontend/model/unit.js';

/** A branch up to this size may be written twice. */
const SMALL = 8;

/**
 * The code with a `match` for each branch on `null`. A selector can be undefined and a pattern
 * cannot, so a function such as a length is then seen to have a value, and `0 * len(l)` prints as 0.
 */
export function withMatches(code: Sexp, unit: Unit): Sexp {
  if (typeof code === 'string') return code;
  const parts = code.map((part) => withMatches(part, unit));
  return parts[0] === 'ite' ? branchOn(parts[1], parts[2], parts[3], unit) : parts;
}

function branchOn(test: Sexp, yes: Sexp, no: Sexp, unit: Unit): Sexp {
  const isTester = (part: Sexp): boolean => isCall(part[0], '_');
  if (isCall(test, 'not') && isTester(test[1])) return branchOn(test[1], no, yes, unit);
  if (isCall(test, 'or') && test.slice(1).every(isTester) && sizeOf(yes) <= SMALL)
    return test.slice(1).reduceRight((rest, one) => branchOn(one, yes, rest, unit), no);
  if (!isTester(test)) return ['ite', test, yes, no];
  const [[, , none], subject] = test as Sexp[][];
  const { constructors } = unit.datatypes.declarations.find(
    (declaration) => declaration.constructors[0][0] === none,
  ) as Unit['datatypes']['declarations'][number];
  const [tag, ...fields] = constructors[1];
  const nameOf = (selector: Sexp) =>
    unit.symbols.entryOf(selector as string)?.wanted.replace('get-', '');
  const binders = fields.map(([selector, sort]) =>
    unit.symbols.local(nameOf(selector) as string, sort),
  );
  const bound = (term: Sexp): Sexp => {
    if (typeof term === 'string') return term;
    const i = fields.findIndex(([selector]) => isSame(term, [selector, subject]));
    return binders[i] ?? term.map(bound);
  };
  const pattern = binders.length > 0 ? [tag, ...binders] : tag;
  return [
    'match',
    subject,
    [
      [none, yes],
      [pattern, bound(no)],
    ],
  ];
}
