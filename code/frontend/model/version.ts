// What a model must tell of itself to be compared with another.
import type { Sexp } from '../../../language/print/sexp.js';
import type { TranslatedFunction } from './function.js';
import type { ErrorMark, ModelFunction } from './logic/code.js';
import type { Gaps } from './logic/gaps.js';
import { type ModelPrinter, usedBy } from './logic/printer.js';
import { or } from './logic/terms.js';
import type { Unit } from './unit.js';

/** How a call may fail to return. Each definition is a test on the function's parameters. */
interface Endings {
  readonly gap: ModelFunction;
  /** By class of error: that the call ends by throwing one. */
  readonly errors: ReadonlyMap<string, ModelFunction>;
  readonly mayDiverge: boolean;
}

export interface ModelVersion extends Endings {
  readonly outputs: Pick<TranslatedFunction, 'result' | 'after'>;
  /** What the code builds, as opposed to passing it on. */
  readonly makes: { readonly records: boolean; readonly instances: boolean };
  readonly printer: ModelPrinter;
  /** What the model's text must define. */
  readonly roots: readonly Sexp[];
  /** The names of the parameters in that text. */
  readonly inputs: readonly string[];
  /** Of the problem's variables. */
  readonly sorts: readonly Sexp[];
  textOf(printer: ModelPrinter): string;
}

export function endingsOf(
  { code, parameters }: TranslatedFunction,
  gaps: Gaps,
  { definitions, errors, symbols }: Unit,
): Endings {
  const mayDiverge = usedBy(code, definitions).some((one) => one.mayDiverge);
  const test = (wanted: string, body: Sexp): ModelFunction => ({
    name: symbols.global(wanted),
    parameters,
    sort: 'Bool',
    body,
  });
  // The tests pass over the loops on the way to a throw, so they cannot tell if those end.
  const times = mayDiverge ? (['early'] as const) : (['early', 'late'] as const);
  const throwing = (error: string): ModelFunction => {
    const marks = times.map((time): ErrorMark => `#${time} ${error}`);
    return test(`throws.${error}`, or(...marks.map((mark) => gaps.ask(mark, code))));
  };
  return {
    gap: test('is.unmodelled', gaps.ask('gap', code)),
    errors: new Map([...errors].map((error) => [error, throwing(error)])),
    mayDiverge,
  };
}
