// The atoms of a user's vocabulary, in a function's model. An atom is translated whole, so that a
// word's `undefined` or `NaN` goes on to the next word as it does in JavaScript.
import { cached } from '../../../language/collections.js';
import { ProblemError } from '../../../language/errors.js';
import type { Sexp } from '../../../language/print/sexp.js';
import { variablesIn, type WordTerm, wordsIn } from '../signature/atoms.js';
import { BOOLEAN, outlineOf } from '../signature/shape.js';
import { assumeOfArguments } from './arguments.js';
import { substitute, withoutHoles } from './logic/code.js';
import { Gaps } from './logic/gaps.js';
import { usedBy } from './logic/printer.js';
import { word } from './logic/symbols.js';
import { applied, or } from './logic/terms.js';
import type { Handle, Model } from './model.js';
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

/** Where a word throws or meets a value that the logic lacks, the term is undefined. */
export interface TranslatedAtom {
  readonly term: string;
  readonly isPartial: boolean;
}

export interface AtomModel {
  /** With the atoms' definitions. */
  readonly model: Model;
  /** For each atom. */
  readonly translations: readonly (TranslatedAtom | ProblemError)[];
  /** A Bool term that is true where some atom meets a value that the logic lacks. */
  readonly gap: string;
}

export function withAtoms(
  model: Model,
  atoms: readonly WordTerm[],
  handleOf: (variable: WordTerm) => Handle,
): AtomModel {
  let partial: (boolean | ProblemError)[] = [];
  const assumptions = new Set(model.assumptions);
  let { mayOverflow } = model;
  const { text, terms } = model.including((unit) => {
    unit.keepsNaN = true;
    // Atoms that differ only in their variables share a definition.
    const known = new Map<string, ReturnType<typeof define>>();
    const defined = atoms.map((atom) => {
      const handles = variablesIn(atom).map(handleOf);
      const key = [patternOf(atom), ...handles.map(({ shape }) => outlineOf(shape))].join();
      return { handles, definition: cached(known, key, () => define(atom, handles, unit)) };
    });
    const calls = defined.map(({ handles, definition }) =>
      typeof definition === 'string'
        ? applied(
            definition,
            handles.map(({ term }) => term),
          )
        : 'false',
    );
    const gaps = new Gaps([...unit.definitions.values()], unit.symbols);
    partial = defined.map(({ definition }, i) =>
      typeof definition === 'string' ? gaps.ask('stops', calls[i]) !== 'false' : definition,
    );
    const unmodelled = calls.map((call) => gaps.ask('gap', call));
    if (usedBy(calls, unit.definitions).some((one) => one.mayDiverge)) assumptions.add(ENDS);
    for (const one of unit.assumptionTexts) assumptions.add(one);
    mayOverflow = unit.mayOverflow;
    return { terms: [...calls, or(...unmodelled)], companions: gaps.companions };
  });
  return {
    model: { ...model, text, assumptions: [...assumptions], mayOverflow },
    translations: partial.map((one, i) =>
      one instanceof ProblemError ? one : { term: terms[i], isPartial: one },
    ),
    gap: terms[atoms.length],
  };
}

/** As in `le(abs(_), _)`. */
function patternOf({ word: own, args = [] }: WordTerm): string {
  return own ? `${word(own.name)}(${args.map(patternOf).join(', ')})` : '_';
}

/** The name of a definition with a parameter for each occurrence of a variable, or why there is none. */
function define(atom: WordTerm, handles: readonly Handle[], unit: Script) {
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
  const body = substitute(withoutHoles(code), new Map([[OUTPUT, truth]]));
  unit.define({ name, parameters, sort: 'Bool', body });
  return name;
}
