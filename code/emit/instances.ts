// What an emitted test needs to make instances of classes.

import type TS from 'typescript';
import { quoted } from '../../language/index.js';
import { escapeRegExp } from '../../language/regexp.js';
import type { Analysis } from '../analysis/analysis.js';
import { ts } from '../frontend/program/compiler.js';
import { isVariableName } from '../frontend/program/syntax.js';
import { importedName, topLevelOf } from '../frontend/program/top-level.js';
import type { Factory, Shape } from '../frontend/signature/shape.js';
import { partsIn } from '../runtime/values/index.js';
import { classNameIn, constructions } from '../runtime/values/instance.js';

/** A class or a factory that the test names. */
export interface EmittedMaker {
  readonly name: string;
  /** Its import. There is none if the function's own file keeps it to itself. */
  readonly line?: string;
  /** Whether a copy of the function's file has it as a value. */
  readonly isInScope: boolean;
}

/** The arguments of the first calls, with all that they hold and all that they were made from. */
export function samplesOf({ runner }: Analysis): unknown[] {
  const found = new Set(runner?.calls.flatMap(({ args }) => args));
  for (const value of found) {
    const made = constructions.get(value as object);
    const given = made ? [made, ...made.steps].flatMap(({ args }) => args) : partsIn(value);
    for (const part of given) found.add(part);
  }
  return [...found];
}

/** Throws a `ProblemError` if no test could make one of the instances. */
export function makersIn(
  shapes: readonly Shape[],
  { project, subject, runner }: Pick<Analysis, 'project' | 'subject'> & { runner?: unknown },
): EmittedMaker[] {
  const refuse = (cause: string): never => {
    const message = `no test can be written for ${quoted(subject.name)}, since ${cause}`;
    throw project.fault('unsupported', message, subject.declaration);
  };
  const makers = shapes.flatMap((one) => (one.kind === 'record' && one.maker) || []);
  if (makers.length > 0 && !runner) refuse('only running the code shows how to make its arguments');
  const origins = makers.flatMap(
    ({ id, factories }): NonNullable<Factory['origin']>[] =>
      factories?.flatMap(({ origin }) => origin ?? []) ?? [{ id, name: classNameIn(id) }],
  );
  const odd = origins.find(({ name }) => !isVariableName(name));
  if (odd) refuse(`no variable can have the name ${quoted(odd.name)}`);
  const byName = new Map(origins.map((one) => [one.name, one]));
  const twice = origins.find(({ name, id }) => byName.get(name)?.id !== id);
  if (twice) refuse(`its arguments are of two classes that are named ${quoted(twice.name)}`);
  return [...byName.values()].map(({ name, id, from }) => {
    const path = id.slice(0, id.lastIndexOf('#'));
    const file = from ? undefined : project.program.getSourceFile(path);
    const key = file ? exportOf(file, name) : classNameIn(id);
    if (!key && file !== project.main)
      refuse(`${project.relative(path)} does not export ${quoted(name)}`);
    const specifier = from ?? project.relative(path).replace(/^(?!\.\.\/)/, './');
    const [binding] = topLevelOf(project.main).declared.get(name) ?? [];
    return {
      name,
      line: key && importOf([[key, name]], specifier),
      isInScope: binding !== undefined && !ts.isTypeOnlyImportDeclaration(binding),
    };
  });
}

/** Each pair is the name of an export, which may be any string, and its variable. */
export function importOf(pairs: readonly (readonly [string, string])[], specifier: string): string {
  const clauses = pairs.map(([key, local]) =>
    key === local
      ? local
      : `${/^[a-z_$][\w$]*$/i.test(key) ? key : JSON.stringify(key)} as ${local}`,
  );
  return `import { ${clauses.join(', ')} } from ${JSON.stringify(specifier)};`;
}

/** The name under which the file exports a variable. That of CommonJS is taken to be the same. */
function exportOf(file: TS.SourceFile, name: string): string | undefined {
  const { isModule, declared, exported } = topLevelOf(file);
  if (!isModule) {
    const isWhole = new RegExp(String.raw`\bexports\s*=\s*(class\s+)?${escapeRegExp(name)}\b`).test(
      file.text,
    );
    return isWhole ? 'default' : name;
  }
  const isIt = (node: TS.Node): boolean =>
    declared.get(name)?.includes(node) ||
    (ts.isExportAssignment(node) ? node.expression.getText() : importedName(node)) === name;
  return [...exported].find(([, nodes]) => nodes.some(isIt))?.[0];
}
