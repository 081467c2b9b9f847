// What a job answers. All of it is plain JSON, and is released.
import type { Comparison } from './comparison.js';

export interface Bounds {
  /** The most nodes in an input of a recursive sort. */
  readonly maxSize?: number;
  /** The most nested recursive calls that consume no data. */
  readonly maxDepth?: number;
  /** For a function: what `maxSize` limits besides lengths and numbers of nodes. */
  readonly sized?: readonly string[];
  /** For a function: what `maxDepth` limits besides the loops and the recursion of its code. */
  readonly counted?: readonly string[];
}

export interface ReportedProperty {
  /** The term exactly as the grammar derives it. */
  readonly smtlib: string;
  readonly text: string;
  /** For a function: a boolean expression over its parameters, `result` and `after`. */
  readonly typescript?: string;
  /** `bounded`: proved for all inputs within the result's `bounds`. */
  readonly soundness: 'proved' | 'bounded';
  /** No sound property of the grammar is strictly stronger; of an implicant, strictly weaker. */
  readonly best: boolean;
  /** Present if it implies the query, so that one seen on its own is not mistaken for a consequence. */
  readonly goal?: 'implicants';
  /** For a function: present if it speaks of the arguments alone, so that no other call returns. */
  readonly precondition?: true;
}

/** No real call has refuted it. Nothing more is claimed. */
export interface TestedProperty {
  /** Absent if the logic has no term for it. */
  readonly smtlib?: string;
  readonly text: string;
  readonly typescript: string;
  readonly soundness: 'tested';
  readonly best: false;
  readonly precondition?: true;
}

/** What holds of several calls together, for all values of its `variables`. */
export interface Law {
  readonly text: string;
  /** A boolean expression over the variables, which makes the calls. It is false if it throws. */
  readonly typescript: string;
  /** The type of each, by name. An invariant has none, and speaks of `this`. */
  readonly variables?: Readonly<Record<string, string>>;
  /** In a class: the method whose effect it describes, or `constructor`. */
  readonly member?: string;
  readonly soundness: 'proved' | 'bounded' | 'tested';
  readonly best: false;
}

/** A likely bug. */
export interface Finding {
  /**
   * `stateful`: the same call twice gives two results. `inconsistent-order`: a comparator is no order.
   * `round-trip`: one function undoes another, but not on this call.
   */
  readonly kind: 'wrong-type' | 'no-end' | 'stateful' | 'inconsistent-order' | 'round-trip';
  readonly text: string;
  /** A smallest call that shows it, as JavaScript. */
  readonly call: string;
}

/** What kept a function, or some of its properties, from being proved. */
export interface Obstacle {
  readonly kind: 'untranslatable' | 'disagreement' | 'unproved';
  readonly text: string;
  readonly file?: string;
  readonly line?: number;
  readonly column?: number;
}

export type PartialReason = 'timeout' | 'cancelled' | 'unknown' | 'memory';

export interface Stats {
  readonly seconds: number;
  /** By primitive: `synthesize`, `checkSoundness`, `checkPrecision`, `findExample`, `trySamples`, `prove`, `runCode`. */
  readonly primitives: Readonly<
    Record<string, { readonly calls: number; readonly seconds: number }>
  >;
  /** By solver: `checker`, `cvc5`. */
  readonly wins: Readonly<Record<string, number>>;
}

/** Of some small changes to the code that change what it returns, how many break the contract. */
export interface Strength {
  readonly caught: number;
  readonly mutants: number;
}

/** For the contract of a function that was run: how much it guards, and what its calls have not seen. */
export interface Assessment {
  readonly strength?: Strength;
  /** Of the function and its helpers. */
  readonly branches?: { readonly reached: number; readonly total: number };
  /** The first line of each stretch of code in the function's file that no call ran. */
  readonly unreached?: readonly number[];
  /** The same in other files, if there are any. */
  readonly unreachedImports?: readonly { readonly file: string; readonly line: number }[];
}

export interface Result extends Assessment {
  /** Present if each property implies the query. They are then a disjunction, and none is `false`. */
  readonly goal?: 'implicants';
  /** With `when`: present if no call ends so, with how far that is known. */
  readonly never?: 'proved' | 'bounded' | 'tested';
  /** `best` and `partial` speak of `properties`. `tested`: nothing of a function was proved. */
  readonly status: 'best' | 'partial' | 'tested';
  /** Present when partial. */
  readonly reason?: PartialReason;
  /** Simplest first. Each adds to the rest and the `known` terms, unless a warning says otherwise. */
  readonly properties: readonly ReportedProperty[];
  /** For a function: what holds of every real call that was tried, and is not proved. */
  readonly tested?: readonly TestedProperty[];
  /** For a function: conditions on the arguments under which it throws. */
  readonly throws?: readonly TestedProperty[];
  /** For a function: likely bugs. */
  readonly findings?: readonly Finding[];
  readonly obstacle?: Obstacle;
  /** The user's own words, if the properties are their clauses. `best` then has the paper's meaning. */
  readonly vocabulary?: readonly string[];
  /** With `against`: how each export compares with its old version. There are then no properties. */
  readonly functions?: readonly Comparison[];
  /** The class that is described. There are then no properties, but the next three fields. */
  readonly class?: string;
  /** What holds of every object that the constructor and the public methods can reach. */
  readonly invariants?: readonly Law[];
  /** The contract of each public method, by its name. */
  readonly methods?: Readonly<Record<string, Result>>;
  /** Those of the class, or with the option `laws`, those among the file's functions. */
  readonly laws?: readonly Law[];
  /** Whether the properties, with `known`, are equivalent to the query; `null` if not settled. */
  readonly exact: boolean | null;
  readonly bounds: Bounds | null;
  /** Sentences for the user, such as that the query has no positive example. */
  readonly warnings: readonly string[];
  /** Where code is involved: sentences on what the properties take for granted. */
  readonly assumptions?: readonly string[];
  /** With the option `emit`: the problem or this answer in that form. */
  readonly emitted?: string;
  /** With the option `certificate`: the text of each of its files, by path. */
  readonly certificate?: Readonly<Record<string, string>>;
  readonly seed: number;
  readonly stats: Stats;
}

export interface Progress {
  /** The primitive in hand, named as in `Stats.primitives`. */
  readonly step: string;
  readonly calls: number;
  /** How many best properties have been found. */
  readonly properties: number;
  readonly seconds: number;
}

export type SolveEvent =
  | { readonly type: 'progress'; readonly data: Progress }
  /** A best property, as soon as it is one. Later ones may imply it; the result then omits it. */
  | { readonly type: 'property'; readonly data: ReportedProperty }
  | { readonly type: 'tested'; readonly data: TestedProperty };

/** Whether one property is sound. */
export interface Verdict {
  readonly verdict: 'proved' | 'bounded' | 'tested' | 'false' | 'unknown';
  readonly property: Pick<ReportedProperty, 'smtlib' | 'text'>;
  /** Present if the question was whether the property implies the query. */
  readonly goal?: 'implicants';
  /** When false, by variable: a small positive example that it rejects, or a negative one that an implicant accepts. */
  readonly counterexample?: Readonly<Record<string, string>>;
  /** The values of the hidden variables that make the counterexample positive. */
  readonly hidden?: Readonly<Record<string, string>>;
  /** When false of a function: the call, as JavaScript, and how it ended. */
  readonly call?: string;
  readonly outcome?: string;
  /** When tested. */
  readonly obstacle?: Obstacle;
  /** When unknown. */
  readonly reason?: PartialReason;
  readonly bounds: Bounds | null;
  readonly assumptions?: Result['assumptions'];
  /** With the option `certificate`: the text of each of its files, by path. */
  readonly certificate?: Readonly<Record<string, string>>;
  readonly warnings: readonly string[];
}
