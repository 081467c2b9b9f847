import { ProblemError } from '../../../language/errors.js';
import { printSymbol } from '../../../language/print/smtlib.js';
import { functionsOf, type Subject } from '../program/functions.js';
import type { Project } from '../program/project.js';
import { typeAssumptionsOf } from '../signature/assumptions.js';
import { ShapeReader } from '../signature/shape-reader.js';
import { signatureOf } from '../signature/signature.js';
import { translateFunction } from './function.js';
import type { ModelFunction } from './logic/code.js';
import { Gaps } from './logic/gaps.js';
import { printerFor } from './logic/printer.js';
import { applied } from './logic/terms.js';
import type { TranslatedFile } from './model.js';
import { Script } from './script.js';

const LEFT_OUT =
  'An imported function has no value where it meets a fraction, `NaN` or an element from outside an array.';

/** Defines the result of each function that can be translated with the types that it declares. */
export function defineAll(subjects: readonly Subject[], unit: Script) {
  const { project } = unit;
  const refusals = new Map<string, ProblemError>();
  const defined = subjects.flatMap((subject) => {
    // Each function has assumptions of its own.
    unit.called.clear();
    unit.aliases.clear();
    unit.assumptions.clear();
    unit.sharesConstant = false;
    try {
      // Each function has type parameters of its own.
      const reader = new ShapeReader(project);
      const signature = signatureOf(subject, reader, project.checker);
      const { result, code } = translateFunction(unit, subject, signature, []);
      if (!result)
        throw project.fault('unsupported', 'this function returns nothing', subject.declaration);
      const assumptions = [
        ...typeAssumptionsOf(signature, signature, reader.standIns, subject.name),
        ...unit.assumptionTexts,
      ];
      return [{ own: subject.name, name: result.name, code, assumptions }];
    } catch (error) {
      if (!(error instanceof ProblemError)) throw error;
      refusals.set(subject.name, error);
      return [];
    }
  });
  return { defined, refusals };
}

/** The functions of the project's main file. */
export function translateLibrary(project: Project): TranslatedFile {
  const unit = new Script(project);
  const { defined, refusals } = defineAll(functionsOf(project), unit);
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
    const { parameters, sort } = unit.definitions.get(name) as ModelFunction;
    const written = parameters.map((local) => [local, unit.symbols.sortOf(local)]);
    return (
      printer.print(['define-fun', printSymbol(own), written, sort, applied(name, parameters)]) ??
      []
    );
  });
  return {
    text: `${[...printer.commands(), ...aliases].join('\n')}\n`,
    refusals,
    assumptions: hasGaps ? [LEFT_OUT] : [],
    assumptionsByName: Object.fromEntries(
      defined.map(({ own, assumptions }) => [own, assumptions]),
    ),
  };
}
