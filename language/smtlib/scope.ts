import type { Datatype, Sort } from '../core/sort.js';
import type { Definition, Term } from '../core/term.js';
import { quoted } from '../errors.js';
import { LIMITS } from '../limits.js';
import { type Atom, expectSymbol, fail, type SExpression } from '../reader/expression.js';
import {
  isDetermined,
  matchSort,
  printPattern,
  type SortBindings,
  type SortPattern,
} from './sort-pattern.js';

/** Anything that can be applied: a defined function, a constructor, a selector, a tester. */
export interface FunctionSymbol {
  readonly parameters: readonly SortPattern[];
  readonly result: SortPattern;
  build(args: readonly Term[], bindings: SortBindings): Term;
  /** Present for defined functions, and for a plain datatype's selectors and constants. */
  setNotation?(template: Atom): void;
}

/** `build` maps each value of `recipe`, a tree of the generator's rules, to what it builds. */
export interface Generator {
  readonly sort: Sort;
  readonly recipe: Datatype;
  readonly build: Definition;
}

export interface SortSymbol {
  readonly arity: number;
  apply(args: readonly SortPattern[]): SortPattern;
  readonly generator?: Generator;
}

/** The sorts and functions that one file can name: its own first, then those that it imports. */
export class Scope {
  private readonly sorts = new Map<string, SortSymbol>();
  private readonly functions = new Map<string, FunctionSymbol[]>();
  private readonly deferred = new Map<string, (() => void)[]>();
  private readonly signatures = new Set<string>();
  /** This scope, then everything that it imports, directly or not. */
  private readonly visible = new Set<Scope>([this]);

  /** A bundled library is trusted, so its parametric functions are checked only when used. */
  constructor(readonly isLibrary = false) {}

  import(other: Scope): void {
    for (const scope of other.visible) this.visible.add(scope);
  }

  declareSort(at: SExpression, symbol: SortSymbol): void {
    const name = expectSymbol(at);
    if (this.sorts.has(name) || name === 'Int' || name === 'Bool') {
      fail(at, 'name', `the sort ${quoted(name)} is already declared`);
    }
    if (this.sorts.size === LIMITS.sorts) {
      fail(at, 'limit', `a file declares at most ${LIMITS.sorts} sorts`);
    }
    this.sorts.set(name, symbol);
  }

  /** A name may be overloaded, as long as the parameter sorts differ. */
  declareFunction(at: SExpression, symbol: FunctionSymbol, name = expectSymbol(at)): void {
    const overloads = this.functions.get(name) ?? [];
    const signature = `${name}|${symbol.parameters.map(printPattern).join('|')}`;
    if (this.signatures.has(signature)) {
      fail(at, 'name', `${quoted(name)} is already defined`);
    }
    if (overloads.length === LIMITS.instances) {
      fail(at, 'limit', `${quoted(name)} has more than ${LIMITS.instances} definitions`);
    }
    if (this.signatures.size === LIMITS.functions) {
      const things = 'functions, constructors, selectors and testers';
      fail(at, 'limit', `a file defines at most ${LIMITS.functions} ${things}`);
    }
    this.signatures.add(signature);
    this.functions.set(name, [...overloads, symbol]);
  }

  /** Puts off a command about a function until its name is looked up. */
  defer(name: string, run: () => void): void {
    this.deferred.set(name, [...(this.deferred.get(name) ?? []), run]);
    this.functions.set(name, this.functions.get(name) ?? []);
  }

  sortNamed(name: string): SortSymbol | undefined {
    return [...this.visible].find((scope) => scope.sorts.has(name))?.sorts.get(name);
  }

  functionsNamed(name: string): FunctionSymbol[] {
    return [...this.visible].flatMap((scope) => scope.overloadsOf(name));
  }

  /** Of the bundled libraries in view that have this function, the one that imports the most. */
  widestLibraryWith(name: string): Scope | undefined {
    return [...this.visible]
      .filter((scope) => scope.isLibrary && scope.functionsNamed(name).length > 0)
      .sort((a, b) => b.visible.size - a.visible.size)[0];
  }

  lastDefined(name: string): FunctionSymbol | undefined {
    return this.functions.get(name)?.at(-1);
  }

  sortNames(): string[] {
    return [...this.visible].flatMap((scope) => [...scope.sorts.keys()]);
  }

  functionNames(): string[] {
    return [...this.visible].flatMap((scope) => [...scope.functions.keys()]);
  }

  /** A call of each function outside the bundled libraries whose parameters have just these sorts. */
  callsOn(args: readonly Term[]): Term[] {
    return [...this.visible]
      .flatMap((scope) => (scope.isLibrary ? [] : [...scope.functions.values()].flat()))
      .flatMap((symbol) => {
        const { parameters, result } = symbol;
        const none: SortBindings = new Map();
        const fits =
          parameters.length === args.length &&
          [...parameters, result].every((pattern) => isDetermined(pattern, none)) &&
          args.every(({ sort }, i) => matchSort(parameters[i], sort, none));
        return fits ? symbol.build(args, none) : [];
      });
  }

  private overloadsOf(name: string): FunctionSymbol[] {
    const commands = this.deferred.get(name) ?? [];
    this.deferred.delete(name);
    for (const run of commands) run();
    return this.functions.get(name) ?? [];
  }
}

/** The name under which a constructor's tester is declared. No user's symbol can contain a bar. */
export function testerName(constructorName: string): string {
  return `is|${constructorName}`;
}
