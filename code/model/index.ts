import { ProblemError } from '../../language/errors.js';
import type { Sexp } from '../../language/print/sexp.js';
import { printSymbol } from '../../language/print/smtlib.js';
import { functionsOf, type Subject } from '../program/functions.js';
import type { Project } from '../program/project.js';
import { type Signature, signatureOf } from '../signature/signature.js';
import { type Translated, translateFunction } from './function.js';
import { Handles, toolsFor } from './handles.js';
import { type Definition, leadingTo, mentions, STOP, substitute } from './logic/code.js';
import { Gaps } from './logic/gaps.js';
import { Printer, usedBy } from './logic/printer.js';
import { word } from './logic/symbols.js';
import { applied } from './logic/terms.js';
import { plainTest, tidy } from './logic/tidy.js';
import type { Handle, Library, Model } from './model.js';
import { decode, encode } from './types/data.js';
import { ASSUMPTIONS, Unit } from './unit.js';
import { validity } from './validity.js';

export type { Handle, Library, Model } from './model.js';

/**
 * `changed` lists the arguments that real calls were seen to change. Throws a `ProblemError` that
 * says what cannot be translated.
 */
export function translate(
  project: Project,
  subject: Subject,
  signature: Signature,
  changed: readonly boolean[],
): Model {
  const unit = new Unit(project);
  const translated = placed(project, subject, () =>
    translateFunction(unit, subject, signature, changed),
  );
  const parameters = signature.parameters.map(({ name, shape }) => ({
    term: printSymbol(name),
    shape,
  }));
  const inputs = parameters.map(({ term }) => term);
  const result = translated.result && { ...translated.result, term: 'result' };
  const after = translated.after.map(
    (output, i) =>
      output && { ...output, term: printSymbol(`after.${signature.parameters[i].name}`) },
  );
  const outputs = [result, ...after].filter((output) => output !== undefined);
  const variables: Handle[] = [...parameters, ...outputs];
  const types = variables.map(({ shape }) => unit.shapes.typeOf(shape));
  const conditions = parameters.map(({ term, shape }, i) =>
    validity({ term, type: types[i] }, shape, unit),
  );
  const statements = [
    ...variables.map(({ term }, i) => ['declare-var', term, unit.sortOf(types[i])]),
    ...conditions.filter((test) => test !== 'true').map((test) => ['assume', test]),
    ...outputs.map(({ term, name }) => ['query', ['=', term, applied(name, inputs)]]),
  ];
  const roots = [
    ...statements,
    ...toolsFor(
      variables.map(({ shape }) => shape),
      unit,
    ),
  ];
  const { gap, companions } = gapOf(translated, inputs, word(subject.name), unit);
  const printer = printerFor([...roots, gap], companions, unit);
  const print = (term: Sexp) =>
    printer.print(
      term,
      signature.parameters.map(({ name }) => name),
    ) as string;
  const handleOf = (output?: Handle): Handle | undefined =>
    output && { term: output.term, shape: output.shape };
  return {
    ...new Handles(unit, printer),
    text: `${[...printer.commands(), ...statements.map(print)].join('\n')}\n`,
    parameters,
    result: handleOf(result),
    after: after.map(handleOf),
    gap: gap === 'false' ? undefined : print(gap),
    assumptions: assumptionsOf(unit),
    call: (args) =>
      result && args.length === inputs.length ? print(applied(result.name, args)) : undefined,
    encode: (problem, i, value) => encode(value, types[i], problem.variables[i].sort),
    decode: (_, i, value) => decode(value, types[i]),
  };
}

/** The functions of the project's main file. */
export function translateLibrary(project: Project): Library {
  const unit = new Unit(project);
  const refusals = new Map<string, ProblemError>();
  const defined = functionsOf(project).flatMap((subject) => {
    try {
      unit.steps = 0;
      const signature = signatureOf(subject, unit.reader, project.checker);
      const translated = placed(project, subject, () =>
        translateFunction(unit, subject, signature, []),
      );
      if (!translated.result)
        throw project.fault('unsupported', 'this function returns nothing', subject.declaration);
      return [{ ...translated, own: subject.name, name: translated.result.name }];
    } catch (error) {
      if (!(error instanceof ProblemError)) throw error;
      refusals.set(subject.name, error);
      return [];
    }
  });
  const gaps = new Gaps([...unit.definitions.values()], unit.symbols);
  const hasGaps = defined.some(({ code }) => gaps.ask('gap', code) !== 'false');
  const printer = printerFor(
    defined.map(({ name }) => name),
    [],
    unit,
  );
  // These come last, because they may hide a library's function that the others call.
  const aliases = defined.flatMap(({ own, name }) => {
    if (printer.print(name) === printSymbol(own)) return [];
    const { parameters, sort } = unit.definitions.get(name) as Definition;
    const written = parameters.map((local) => [local, unit.symbols.sortOf(local)]);
    return (
      printer.print(['define-fun', printSymbol(own), written, sort, applied(name, parameters)]) ??
      []
    );
  });
  const assumptions = [...assumptionsOf(unit), ...(hasGaps ? [LEFT_OUT] : [])];
  return { text: `${[...printer.commands(), ...aliases].join('\n')}\n`, refusals, assumptions };
}

const LEFT_OUT =
  'An imported function has no value where it meets a fraction, `NaN` or an element from outside an array.';

function assumptionsOf({ assumptions }: Unit): string[] {
  return [...assumptions].map((key) => ASSUMPTIONS[key]);
}

/** Runs a translation so that every fault has a place. */
function placed(project: Project, { declaration }: Subject, run: () => Translated): Translated {
  try {
    return run();
  } catch (error) {
    if (error instanceof ProblemError && !error.place)
      throw project.fault(error.code, error.message, declaration);
    const isTooDeep = error instanceof RangeError && error.message.includes('call stack');
    throw isTooDeep
      ? project.fault(
          'limit',
          'this code is too long or too deeply nested to translate',
          declaration,
        )
      : error;
  }
}

function gapOf(
  { code, parameters }: Translated,
  inputs: readonly string[],
  owner: string,
  unit: Unit,
) {
  const { symbols } = unit;
  const gaps = new Gaps(usedBy(code, unit.definitions), symbols);
  const body = gaps.ask('gap', code);
  const plain = plainTest(tidy(body));
  const isPlain = !mentions(plain, (atom) => /^(let|match|thrown)$/.test(atom));
  const variables = new Map(parameters.map((local, i) => [local, inputs[i]]));
  if (isPlain) return { gap: substitute(plain, variables), companions: gaps.companions };
  const name = symbols.global(`${owner}.gap`);
  return {
    gap: applied(name, inputs),
    companions: [...gaps.companions, { name, parameters, sort: 'Bool', body }],
  };
}

function printerFor(roots: Sexp, companions: readonly Definition[], unit: Unit): Printer {
  const all = new Map([...unit.definitions, ...companions.map((one) => [one.name, one] as const)]);
  const used = usedBy(roots, all);
  const failing = leadingTo(STOP, used);
  // A companion looks at a value only where it has one.
  const tidied = used.map((one) => ({
    ...one,
    body: tidy(one.body, companions.includes(one) ? undefined : failing),
  }));
  return new Printer(roots, tidied, unit.datatypes.declarations, unit.symbols);
}
