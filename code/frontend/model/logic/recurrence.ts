import type { Sexp } from '../../../../language/print/sexp.js';
import { casesOf, LET, type ModelFunction, mapEnds, mentions, STOP, substitute } from './code.js';
import { numberOf, type Symbols } from './symbols.js';
import { append, applied, isCall, isSame, nil } from './terms.js';

/** A loop as a function whose calls of itself all come last, and the arguments that start it. */
export interface Recurrence extends ModelFunction {
  readonly args: readonly Sexp[];
}

/**
 * The plainest definition that does the loop's work, and the code that runs it. Local symbols with a
 * number below `first` are from outside the loop.
 */
export function closeLoop(loop: Recurrence, first: number, symbols: Symbols) {
  const needed = loop.parameters.reduce(
    (rest, name) => (isIdle(rest, name) ? withoutParameter(rest, name) : rest),
    loop,
  );
  const built = needed.parameters.find(
    (name) =>
      isCall(loop.sort, 'List') &&
      isSame(symbols.sortOf(name), loop.sort) &&
      onlyGrows(needed, name),
  );
  const plain = built ? consing(needed, built, symbols) : needed;
  const { name, parameters, sort, args } = plain;
  const body = symbols.spelledOut(plain.body, first);
  const outer = symbols.localsIn(body).filter((local) => numberOf(local) < first);
  const pass = (code: Sexp): Sexp => {
    if (typeof code === 'string') return code;
    return code[0] === name ? applied(name, [...code.slice(1), ...outer]) : code.map(pass);
  };
  const definition = { name, parameters: [...parameters, ...outer], sort, body: pass(body) };
  const call = applied(name, [...args, ...outer]);
  if (!built) return { definition, call };
  const added = symbols.local('added', sort);
  const start = needed.args[needed.parameters.indexOf(built)];
  return { definition, call: [LET, added, call, append(start, added)] };
}

function withoutParameter(loop: Recurrence, parameter: string): Recurrence {
  const i = loop.parameters.indexOf(parameter);
  const body = mapEnds(loop.body, (end) =>
    isCall(end, loop.name) ? end.toSpliced(i + 1, 1) : end,
  );
  const [parameters, args] = [loop.parameters.toSpliced(i, 1), loop.args.toSpliced(i, 1)];
  return { ...loop, parameters, args, body };
}

/** Whether the parameter serves only to compute its own next value. */
function isIdle(loop: Recurrence, parameter: string): boolean {
  return !mentions(withoutParameter(loop, parameter).body, (atom) => atom === parameter);
}

/** Whether the loop gives this list with more at its end, and never looks at it. */
function onlyGrows({ name, parameters, body }: Recurrence, list: string): boolean {
  const versions = new Set<Sexp>([list]);
  const isFree = (term: Sexp): boolean => !mentions(term, (atom) => versions.has(atom));
  const grows = (code: Sexp): boolean => {
    if (typeof code === 'string') return versions.has(code);
    const [head, first, second, third] = code;
    switch (head) {
      case STOP:
        return true;
      case LET:
        if (isFree(second)) return grows(third);
        versions.add(first);
        return grows(second) && grows(third);
      case 'ite':
        return isFree(first) && grows(second) && grows(third);
      case 'match':
        return isFree(first) && casesOf(code).every(([, inner]) => grows(inner));
      case 'append':
        return grows(first) && isFree(second);
      case name:
        return parameters.every((other, i) => (other === list ? grows : isFree)(code[i + 1]));
      default:
        return false;
    }
  };
  return grows(body);
}

/** The loop that gives only what is added to the list. Induction on it needs no further law. */
function consing(loop: Recurrence, list: string, symbols: Symbols): Recurrence {
  const i = loop.parameters.indexOf(list);
  const body = mapEnds(substitute(loop.body, new Map([[list, nil(loop.sort)]])), (end) => {
    if (!isCall(end, loop.name)) return end;
    const rest = symbols.local('later', loop.sort);
    return [LET, rest, end.toSpliced(i + 1, 1), ['append', end[i + 1], rest]];
  });
  const [parameters, args] = [loop.parameters.toSpliced(i, 1), loop.args.toSpliced(i, 1)];
  return { ...loop, parameters, args, body };
}
