import type { Sexp } from '../../../language/print/sexp.js';
import { printSymbol } from '../../../language/print/smtlib.js';
import { functionsOf, type Subject } from '../program/functions.js';
import type { Project } from '../program/project.js';
import type { Signature } from '../signature/signature.js';
import { translateFunction } from './function.js';
import { Handles, toolsFor } from './handles.js';
import { defineAll } from './library.js';
import { Branches } from './logic/branches.js';
import { type ModelFunction, mentions, substitute } from './logic/code.js';
import { Gaps } from './logic/gaps.js';
import { type ModelPrinter, printerFor, usedBy } from './logic/printer.js';
import { word } from './logic/symbols.js';
import { and, applied, not, or } from './logic/terms.js';
import { plainTest, tidy } from './logic/tidy.js';
import type { Extension, Handle, Model, TraceableCode } from './model.js';
import { wordsFor } from './patterns/words.js';
import { Script } from './script.js';
import { validity } from './validity.js';
import { endingsOf } from './version.js';

/**
 * `changed` lists the arguments that real calls were seen to change. Throws a `ProblemError` that
 * says what cannot be translated.
 */
export function translate(
  project: Project,
  subject: Subject,
  signature: Signature,
  changed: readonly boolean[],
  hasEndings = false,
  isCompared = false,
): Model {
  const unit = new Script(project);
  unit.driver = subject.isDriver ? subject.implementation : undefined;
  unit.hasEndings = hasEndings || isCompared || unit.driver !== undefined;
  unit.isCompared = isCompared;
  if (unit.hasEndings) unit.mistyped = 'gap';
  const translated = translateFunction(unit, subject, signature, changed);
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
  const isValid = ({ term, shape }: Handle) =>
    validity({ term, type: unit.shapes.typeOf(shape) }, shape, unit);
  const conditions = parameters.map(isValid);
  const statements = [
    ...variables.map(({ term }, i) => ['declare-var', term, unit.sortOf(types[i])]),
    ...conditions.filter((test) => test !== 'true').map((test) => ['assume', test]),
    ...outputs.map(({ term, name }) => ['query', ['=', term, applied(name, inputs)]]),
  ];
  const roots = [
    ...statements,
    ...[...unit.patterns.values()].flatMap((pattern) => wordsFor(pattern, unit)),
    ...toolsFor(
      variables.map(({ shape }) => shape),
      unit,
    ),
  ];
  const gaps = new Gaps(usedBy(translated.code, unit.definitions), unit.symbols);
  const allGaps = [gaps];
  const companions: ModelFunction[] = [];
  /** The test as a term over the problem's variables. */
  const overInputs = (test: Sexp, suffix: string): Sexp => {
    const plain = plainTest(tidy(test));
    if (!mentions(plain, (atom) => /^(let|match|thrown)$/.test(atom)))
      return substitute(plain, new Map(translated.parameters.map((one, i) => [one, inputs[i]])));
    const name = unit.symbols.global(`${word(subject.name)}.${suffix}`);
    companions.push({ name, parameters: translated.parameters, sort: 'Bool', body: test });
    return applied(name, inputs);
  };
  const gap = overInputs(gaps.ask('gap', translated.code), 'gap');
  const stops = unit.hasEndings ? overInputs(gaps.ask('stops', translated.code), 'stops') : 'false';
  const { assumptionTexts: assumptions } = unit;
  const endings = isCompared ? endingsOf(translated, gaps, unit) : undefined;
  const tests = endings ? [endings.gap, ...endings.errors.values()] : [];
  companions.push(...tests);
  roots.push(gap, stops, ...tests.map(({ name }) => name), ...helpersOf(subject, unit));
  let printer = printerFor(roots, [...gaps.companions, ...companions], unit);
  const names = signature.parameters.map(({ name }) => name);
  const print = (term: Sexp, by = printer) => by.print(term, names) as string;
  const textOf = (by: ModelPrinter): string =>
    `${[...by.commands(), ...statements.map((one) => print(one, by))].join('\n')}\n`;
  const printerWith = (terms: readonly Sexp[]): ModelPrinter => {
    const all = [...allGaps.flatMap((one) => one.companions), ...companions];
    return printerFor([...roots, ...terms], all, unit, undefined, printer);
  };
  const extendedBy = (terms: readonly Sexp[]): Extension => {
    const wider = printerWith(terms);
    return { text: textOf(wider), terms: terms.map((term) => print(term, wider)) };
  };
  /** `join` makes one term of those that say if each piece of code takes a branch. */
  const traceable = (
    pieces: readonly Sexp[],
    own: Gaps,
    join: (terms: readonly Sexp[]) => Sexp,
  ): TraceableCode => {
    const branches = new Branches(pieces, unit.definitions, own, unit.symbols);
    const reach = (mark: (branch: number) => Sexp): Sexp => {
      const found = branches.reach(mark);
      companions.push(...found.companions);
      return join(found.terms);
    };
    return {
      branches: branches.all,
      reaching: (sets) => extendedBy(sets.map((set) => reach((branch) => `${set.has(branch)}`))),
      tracing: () => {
        const probe = unit.helper('branch.taken', [], () => ({
          parameters: [unit.symbols.local('branch', 'Int')],
          sort: 'Bool',
          body: 'false',
        }));
        return extendedBy([reach((branch) => [probe, `${branch}`]), [probe, '0']]);
      },
    };
  };
  const version = endings && {
    ...endings,
    outputs: translated,
    makes: { records: unit.makesRecords, instances: unit.classes.size > 0 },
    printer,
    roots,
    inputs,
    sorts: types.map((type) => unit.sortOf(type)),
    textOf,
  };
  const handleOf = (output?: Handle): Handle | undefined =>
    output && { term: output.term, shape: output.shape };
  return {
    ...new Handles(unit, printer),
    text: textOf(printer),
    parameters,
    result: handleOf(result),
    after: after.map(handleOf),
    gap: gap === 'false' ? undefined : print(gap),
    stops: stops === 'false' ? undefined : print(stops),
    assumptions,
    mayOverflow: unit.mayOverflow,
    ...traceable([translated.code], gaps, ([term]) => overInputs(term, 'reaches')),
    including(define) {
      const calls = define(unit);
      const own = new Gaps([...unit.definitions.values()], unit.symbols);
      const unmodelled = calls.map((call) => own.ask('gap', call));
      const partial = calls.map((call) => own.ask('stops', call) !== 'false');
      allGaps.push(own);
      roots.push(...calls, ...unmodelled);
      printer = printerWith([]);
      // No real value could confirm a branch that only an ill-formed output takes.
      const valid = outputs
        .filter(({ term }) => mentions([...calls], (one) => one === term))
        .map(isValid);
      return {
        ...traceable(calls, own, (terms) =>
          and(...valid, or(...terms.map((term, i) => and(not(unmodelled[i]), term)))),
        ),
        changes: {
          text: textOf(printer),
          version: version && { ...version, printer },
          assumptions: unit.assumptionTexts,
          mayOverflow: unit.mayOverflow,
        },
        predicates: calls.map((call, i) => ({
          term: print(call),
          gap: print(unmodelled[i]),
          isPartial: partial[i],
        })),
      };
    },
    // A term could not show the rest of a property what the call has changed.
    call: (args) =>
      result && !after.some(Boolean) && args.length === inputs.length
        ? print(applied(result.name, args))
        : undefined,
    types,
    version,
  };
}

/** A call is written out in its caller, but a property may still name the function. */
function helpersOf(subject: Subject, unit: Script): string[] {
  const helpers = functionsOf(unit.project).filter(
    ({ implementation: node }) =>
      node && node !== subject.implementation && unit.called.has(node) && !unit.recursive.has(node),
  );
  return defineAll(helpers, unit).defined.map(({ name }) => name);
}
