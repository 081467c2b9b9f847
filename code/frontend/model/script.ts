import type TS from 'typescript';
import type { Project } from '../program/project.js';
import { ShapeReader } from '../signature/shape-reader.js';
import { foreignPart } from './types/shapes.js';
import type { Type } from './types/types.js';
import { Unit } from './unit.js';

/** A translation of TypeScript or JavaScript. Nothing under `state/` or `logic/` needs this much. */
export class Script extends Unit {
  /** The functions that have been seen to call themselves. */
  readonly recursive = new Set<TS.Node>();
  /** The functions whose bodies have been read. */
  readonly called = new Set<TS.Node>();
  /** What the constants say that stand for built-in functions, as in `const has = Object.hasOwn`. */
  readonly aliases = new Set<TS.Node>();
  /** Whether the code reads a constant object that its callers can have too. */
  sharesConstant = false;
  readonly reader: ShapeReader;
  private readonly hints = new Map<TS.Node, Type | undefined>();

  constructor(readonly project: Project) {
    super((site) => project.placeOf(site as TS.Node));
    this.reader = new ShapeReader(project);
  }

  /** What the checker expects at a node. A value is held in that type only if it fits. */
  hint(node: TS.Node, ask: (checker: TS.TypeChecker) => TS.Type | undefined): Type | undefined {
    if (!this.hints.has(node)) {
      const type = ask(this.project.checker);
      const shape = type && this.reader.read(type);
      this.hints.set(node, shape && !foreignPart(shape) ? this.shapes.typeOf(shape) : undefined);
    }
    return this.hints.get(node);
  }
}

/** For the code under `syntax/`, which only ever reads a script. */
export function scriptOf(unit: Unit): Script {
  return unit as Script;
}
