// The atoms of a user's vocabulary, or a precondition, in a function's model. An atom is translated
// whole, so that a word's `undefined` or `NaN` goes on to the next word as it does in JavaScript.
import { cached } from '../../../language/collections.js';
import { ProblemError } from '../../../language/errors.js';
import type { Sexp } from '../../../language/print/sexp.js';
import { variablesIn, type WordTerm, wordsIn } from '../signature/atoms.js';
import { BOOLEAN, outlineOf, shapesIn } from '../signature/shape.js';
import { assumeOfArguments } from './arguments.js';
import { substitute, withoutHoles } from './logic/code.js';
import { usedBy } from './logic/printer.js';
import { word } from './logic/symbols.js';
import { applied } from './logic/terms.js';
import type { Handle, Model, PredicateTerm, TraceableCode } from './model.js';
import type { Script } from './script.js';
import { follow } from './state/flow.js';
import { Path } from './state/path.js';
import { referenceTo, tokensOf } from './state/references.js';
import type { SymValue } from './state/value.js';
import { callClosure } from './syntax/calls.js';
import { assumeOfState, requireAsWritten } from './syntax/constants.js';
import { truthOf } from './values/variants.js';

const OUTPUT = '#output';
const ENDS = 'Each word of the vocabulary ends on the values that it is given.';

export interface AtomModel {
  /** With the atoms' definitions. */
  readonly model: Model;
  readonly code: TraceableCode;
  /** For each atom. */
  readonly translations: readonly (PredicateTerm | ProblemError)[];
}

/** If it `isPrecondition`, each truth value of the atom is a branch, since no call shows it false. */
export function withAtoms(
  model: Model,
  atoms: readonly WordTerm[],
  handleOf: (variable: WordTerm) => Handle,
  isPrecondition = false,
): AtomModel {
  const faults = new Map<number, ProblemError>();
  let mayDiverge = false;
  const { changes, predicates, ...code } = model.including((unit) => {
    unit.keepsNaN = true;
    // Atoms that differ only in their variables share a definition.
    const known = new Map<string, ReturnType<typeof define>>();
    const calls = atoms.map((atom, i) => {
      const handles = variablesIn(atom).map(handleOf);
      const key = [patternOf(atom), ...handles.map(({ shape }) => outlineOf(shape))].join();
      const name = cached(known, key, () => define(atom, handles, unit, isPrecondition));
      const terms = handles.map(({ term }) => term);
      if (typeof name === 'string') return applied(name, terms);
      faults.set(i, name);
      return 'false';
    });
    mayDiverge = !isPrecondition && usedBy(calls, unit.definitions).some((one) => one.mayDiverge);
    return calls;
  });
  const assumptions = [...changes.assumptions, ...(mayDiverge ? [ENDS] : [])];
  return {
    model: { ...model, ...changes, assumptions },
    code,
    translations: predicates.map((one, i) => faults.get(i) ?? one),
  };
}

/** As in `le(abs(_), _)`. */
function patternOf({ word: own, args = [] }: WordTerm): string {
  return own ? `${word(own.name)}(${args.map(patternOf).join(', ')})` : '_';
}

/** The name of a definition with a parameter for each occurrence of a variable, or why there is none. */
function define(atom: WordTerm, handles: readonly Handle[], unit: Script, isSplit: boolean) {
  const words = wordsIn(atom);
  const [{ name: owner, declaration }] = words;
  const path = new Path(unit, { owner: word(owner), jumps: new Map(), calls: [] }, declaration);
  const values = handles.map(({ shape }): SymValue => {
    const type = unit.shapes.typeOf(shape);
    const reference = referenceTo(type, { isFixed: true }, { isFixed: true });
    return { term: path.unknown('value', type), type, reference };
  });
  const left = [...values];
  const evaluate = ({ word: own, args = [] }: WordTerm): SymValue => {
    if (!own) return left.shift() as SymValue;
    const node = own.implementation ?? path.refuse('this word has no text of its own');
    return callClosure({ node }, args.map(evaluate), path);
  };
  const code = path.hole;
  let truth: Sexp = 'false';
  try {
    unit.steps = 0;
    if ([...shapesIn(handles.map(({ shape }) => shape))].some(({ kind }) => kind === 'iterable'))
      path.refuse('the call or another word may have used up an iterable');
    for (const one of words) requireAsWritten(one, path, one.declaration.getSourceFile());
    for (const one of values)
      if (one.reference) path.slots.set({ name: 'value', declaration }, one);
    follow(() => {
      truth = truthOf(evaluate(atom), path);
      path.write(OUTPUT);
    });
    if (values.some(({ reference }) => tokensOf(reference).some((one) => unit.changed.has(one))))
      path.refuse('this word may change its argument');
  } catch (error) {
    if (error instanceof ProblemError) return error;
    throw error;
  }
  assumeOfState(unit);
  assumeOfArguments({ parameters: handles, result: BOOLEAN }, false, unit);
  const name = unit.symbols.global(words.length > 1 ? patternOf(atom) : `word.${word(owner)}`);
  const parameters = values.map(({ term }) => term as string);
  const output = isSplit ? ['ite', truth, 'true', 'false'] : truth;
  const body = substitute(withoutHoles(code), new Map([[OUTPUT, output]]));
  unit.define({ name, parameters, sort: 'Bool', body, isProgram: true });
  return name;
}
