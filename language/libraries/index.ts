import { CONTRACT } from './contract.js';
import { JAVASCRIPT } from './javascript.js';
import { LIST } from './list.js';
import { SEQUENCE } from './sequence.js';
import { TREE } from './tree.js';

/** What `(import NAME)` reads. */
export const LIBRARIES: ReadonlyMap<string, string> = new Map([
  ['list', LIST],
  ['tree', TREE],
  ['sequence', SEQUENCE],
  ['javascript', JAVASCRIPT],
  ['contract', CONTRACT],
]);
