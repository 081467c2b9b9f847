import { readFileSync } from 'node:fs';
import { parseProblem } from '../../../language/index.js';
import { firstOf } from '../../../solvers/proof/scheduler.js';
import { byContainerLaws } from '../../../solvers/proof/tactics/containers.js';
import { byDistanceLaws } from '../../../solvers/proof/tactics/distances.js';
import { GRAMMAR } from '../../language/support.js';
import { provedOf } from './support.js';

export const definition = (name: string) => readFileSync(`benchmarks/definitions/${name}`, 'utf8');

/**
 * Those of the properties that are proved without quantifiers. The other tactics are left out, as
 * they would spend their whole budget on each false claim.
 */
export function provedOnGround(source: string, properties: readonly string[]) {
  const problem = parseProblem({ source: source + GRAMMAR }, definition);
  return provedOf(problem, properties, Infinity, [byDistanceLaws, firstOf(byContainerLaws)]);
}
