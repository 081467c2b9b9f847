import type TS from 'typescript';
import { ts } from '../../../frontend/program/compiler.js';
import { CONFIG_NAME } from '../../../frontend/program/config.js';
import type { Subject } from '../../../frontend/program/functions.js';
import type { Project } from '../../../frontend/program/project.js';
import { isStatement, statementOf } from '../../../frontend/program/syntax.js';
import { joined } from '../../../frontend/signature/assumptions.js';
import { effectsIn } from './effects.js';
import type { LoadPlan } from './plan.js';

/** Sentences on how the files were loaded, where the function could tell. */
export function loadingAssumptionsOf(subject: Subject, plan: LoadPlan, project: Project): string[] {
  const { env, setup } = project.config;
  const own = statementOf(subject.implementation ?? subject.declaration);
  const code = [...plan.graph.closureOf([own, ...plan.changers])];
  const effects = code
    .filter(isStatement)
    .map(effectsIn)
    .filter(({ names }) => names.has('env'));
  const specifiers = code.filter(ts.isStringLiteralLike) as TS.StringLiteralLike[];
  const environments = [
    ...(effects.some(({ names }) => names.has('process')) ? ['process.env'] : []),
    ...(effects.some(({ usesImportMeta }) => usesImportMeta) ? ['import.meta.env'] : []),
  ];
  const content = Object.keys(env).length > 0 ? `holds only the env of ${CONFIG_NAME}` : 'is empty';
  const standIns = specifiers.flatMap((specifier) => {
    const path = project.aliasOf(specifier.text, specifier.getSourceFile().fileName);
    return path ? [`${project.configured(path)} stands in for ${specifier.text}.`] : [];
  });
  const setups = setup
    .filter((path) => path !== project.vocabulary)
    .map((path) => project.configured(path));
  return [
    ...environments.map((name) => `${name} ${content}.`),
    ...new Set(standIns),
    ...(setups.length > 0 ? [`The code runs after ${joined(setups)}.`] : []),
  ];
}
