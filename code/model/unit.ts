import type TS from 'typescript';
import type { Sexp } from '../../language/print/sexp.js';
import type { Project } from '../program/project.js';
import { ShapeReader } from '../signature/shape-reader.js';
import type { Definition } from './logic/code.js';
import { Symbols } from './logic/symbols.js';
import type { Pattern } from './patterns/pattern.js';
import { Datatypes } from './types/datatypes.js';
import { foreignPart, Shapes } from './types/shapes.js';
import { type Type, TypeTable } from './types/types.js';

const ASSUMPTIONS = {
  constants: "The arrays and records among the file's constants are never changed.",
  apart: 'No array or object occurs twice in the arguments.',
} as const;

/** Loops and calls are read again until their types settle, so nesting multiplies the work. */
const MOST_STEPS = 60_000;

/** All that one translation has made so far. */
export class Unit {
  readonly symbols = new Symbols();
  readonly types = new TypeTable();
  readonly shapes = new Shapes(this.types);
  readonly datatypes = new Datatypes(this.symbols);
  /** Those from an earlier reading of the same code stay here, but nothing calls them. */
  readonly definitions = new Map<string, Definition>();
  readonly assumptions = new Set<keyof typeof ASSUMPTIONS>();
  /** The functions that have been seen to call themselves. */
  readonly recursive = new Set<TS.Node>();
  /** The functions whose bodies have been read. */
  readonly called = new Set<TS.Node>();
  /** The classes that have instances, by the name of the field that marks those. */
  readonly classes = new Map<string, TS.ClassDeclaration>();
  /** The regular expressions that the code uses, by their text. */
  readonly patterns = new Map<string, Pattern>();
  /** Whether the code can tell a code unit from any other integer. */
  readsCodeUnits = false;
  mayOverflow = false;
  steps = 0;
  readonly reader: ShapeReader;
  private readonly helpers = new Map<string, string>();
  private readonly hints = new Map<TS.Node, Type | undefined>();

  constructor(readonly project: Project) {
    this.reader = new ShapeReader(project);
  }

  get assumptionTexts(): string[] {
    return [...this.assumptions].map((key) => ASSUMPTIONS[key]);
  }

  step(at: TS.Node): void {
    if (++this.steps <= MOST_STEPS) return;
    throw this.project.fault('limit', 'the loops and calls here nest too deeply to follow', at);
  }

  define(definition: Definition): void {
    this.definitions.set(definition.name, definition);
  }

  /** A function that cannot fail, defined once for each `key`. Gives its name. */
  helper(
    wanted: string,
    key: readonly unknown[],
    make: (name: string) => Omit<Definition, 'name'>,
  ): string {
    const id = [wanted, ...key.map((part) => this.types.idOf(part))].join();
    const known = this.helpers.get(id);
    if (known) return known;
    const name = this.symbols.global(wanted);
    this.helpers.set(id, name);
    this.define({ name, ...make(name) });
    return name;
  }

  local(name: string, type: Type): string {
    return this.symbols.local(name, this.sortOf(type));
  }

  sortOf(type: Type): Sexp {
    return this.datatypes.sortOf(type);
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
