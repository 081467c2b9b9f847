// The user's precondition. As JavaScript it chooses the calls. For the proofs it is a function that
// is added to the file, and is translated and validated as a word of a vocabulary is.
import { ProblemError, quoted } from '../../language/index.js';
import { withAtoms } from '../frontend/model/atoms.js';
import { chooseFunction, functionsOf, type Subject } from '../frontend/program/functions.js';
import type { Project } from '../frontend/program/project.js';
import { BOOLEAN } from '../frontend/signature/shape.js';
import { ShapeReader } from '../frontend/signature/shape-reader.js';
import { type Signature, signatureOf } from '../frontend/signature/signature.js';
import type { Execution } from '../infer/oracle.js';
import { PropertyReader } from '../infer/vocabulary/read/reader.js';
import { scriptOf } from '../infer/vocabulary/read/script.js';
import { ExpressionRunner } from '../runtime/calls/expressions.js';
import { givenFault } from '../runtime/calls/precondition.js';
import type { Runner } from '../runtime/calls/runner.js';
import { BUILTIN_NAMES } from '../runtime/values/index.js';
import type { Analysis } from './analysis.js';
import { attempt } from './attempt.js';
import { exportsIn, shadowedIn } from './claims/exports.js';
import { mentionsIn } from './claims/rename.js';
import { TranslatedPredicates } from './model/predicates.js';
import { scopeOf } from './oracles/scope.js';

const GIVEN = '$given';

/** Throws a `ProblemError` if the text is no condition on the parameters. */
export function givenScript(text: string, signature: Signature, project: Project): string {
  const scope = scopeOf(signature, { changed: [], defaults: [] });
  const names = scope.inputs.map(({ name }) => name);
  const mentioned = mentionsIn(text).map((one) => one.text);
  const isOutput = (name: string) => /^(result|after)$/.test(name) && !names.includes(name);
  if (mentioned.some(isOutput) || !mentioned.some((name) => names.includes(name))) {
    const message = `\`given\` must speak of the parameters alone: ${names.map(quoted).join(', ') || 'there are none'}`;
    throw givenFault(message, text);
  }
  const callable = scope.inputs.flatMap(({ name, shape }) =>
    shape.kind === 'function' ? name : [],
  );
  return scriptOf(text, new PropertyReader(scope, ''), [
    ...callable,
    ...exportsIn([text], project).keys(),
  ]);
}

/** The file with the precondition as a function. Nothing, if that could mean something else there. */
export function withGiven(text: string, file: Project, own: Subject) {
  return attempt(() => {
    const signature = signatureOf(own, new ShapeReader(file, BUILTIN_NAMES), file.checker);
    const script = givenScript(text, signature, file);
    const names = signature.parameters.map(({ name }) => name);
    const mentioned = mentionsIn(text).map((one) => one.text);
    // The precondition sees an argument that is left out as `undefined`, and the model as its default.
    const seesDefault = signature.parameters.some(
      ({ name, declaration }) => declaration?.initializer && mentioned.includes(name),
    );
    const isShadowed = shadowedIn(script, file).some((name) => !names.includes(name));
    if (own.member || seesDefault || isShadowed || file.main.text.includes(GIVEN)) return undefined;
    const focus = exportsIn([text], file).size === 0 ? own.name : undefined;
    const project = file.followedBy(`function ${GIVEN}(${names}) { return (${script}\n); }`, focus);
    const subject = chooseFunction(project, own.name);
    return subject.declaration.pos === own.declaration.pos ? { project, subject } : undefined;
  });
}

/** If it does not translate, proofs are of all calls, which is more than was asked. */
export function assumeGiven(text: string, analysis: Analysis, { caller }: Runner): void {
  const { formal: bare, project, signature } = analysis;
  const word = functionsOf(project).find(({ name }) => name === GIVEN);
  if (!bare || !word) return;
  const { parameters } = bare.model;
  const args = parameters.map(({ term, shape }) => ({ text: term, shape }));
  const atoms = [{ text, shape: BOOLEAN, word, args }];
  const added = withAtoms(bare.model, atoms, ({ text: term, shape }) => ({ term, shape }), true);
  const [translation] = added.translations;
  if (translation instanceof ProblemError) return;
  const script = givenScript(text, signature, project);
  const truth = `(() => { try { return (${script}\n) ? '1' : '0'; } catch { return '-'; } })()`;
  const expressions = new ExpressionRunner(caller);
  const valuationOf = ({ row }: Execution) =>
    expressions.textOn('evaluate', truth, {
      args: row.slice(0, args.length),
      outcome: { kind: 'unfinished' },
    });
  // It is validated without being assumed, since a mistake would lie among the inputs that it rejects.
  const unassumed = bare.extended(added.model);
  const { term, gap } = translation;
  analysis.include(
    new TranslatedPredicates(unassumed, atoms, added, 'arguments', valuationOf),
    bare.extended(added.model, gap === 'false' ? term : `(or ${gap} ${term})`),
  );
}
