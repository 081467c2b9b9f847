// A request is lines of JSON: the number of an operation, a `Command` about it, and the values that
// this needs. A reply is lines too: an `ReplyStatus`, the meter, and then values.

/** A value that JSON has no form for. Every object on the wire is one of these, or a `Reduced`. */
export type Tagged =
  | { $: 'undefined' | 'opaque' }
  /** `remake` is a factory of the class, and the argument for which that gives an equal instance. */
  | { $: 'object'; v: [string, Encoded][]; of?: string; remake?: [string, string | number] }
  /** An object that the request has more than once. Only the first has its content. */
  | { $: 'shared'; id: number; v?: Encoded }
  | {
      $: 'new';
      v: Encoded[];
      of: string;
      callee?: string;
      steps: [method: string, args: Encoded[]][];
    }
  | { $: 'promise'; v: Encoded }
  | { $: 'verbatim'; v: string }
  | { $: 'callback'; v: number; arity: number }
  /** The default of this parameter, which is a function. */
  | { $: 'default'; v: number };

/** A value as the simpler data that the `ValueCodec` of this name makes of it. */
export type Reduced = { $: string; v: Encoded };

export type Encoded = null | boolean | number | string | Encoded[] | Tagged | Reduced;

/** Variant 0 is the code as it is written, and the others are its mutants. */
export type Command =
  /** Answers, for each operation, whether it is a function. */
  | [op: 'load', steps: number, variant: number]
  /** The dotted names of the built-ins that the code has changed, if it `hasPackages`. */
  | [op: 'patched', steps: number]
  | [op: 'call', steps: number, variant: number, draw: number, isTraced?: boolean]
  /** Calls it on a list of arguments, and answers with the JSON of an `CallObservation`. */
  | [op: 'observe', steps: number, options: ObservationOptions]
  /** Asks how the last call ended, now that the jobs of its promise have run, or else fires a timer. */
  | [op: 'settle', steps: number]
  /** Gives back the value, once it has been built, or else the position of the step that threw. */
  | [op: 'build', steps: number]
  /** Calls the first value on the others. */
  | [op: 'apply', steps: number]
  /** The default of the parameter that comes after the values. */
  | [op: 'default', steps: number]
  /** Runs the body of a function of `tools`, which are `VisitorTools`, and awaits its result. */
  | [op: 'visit', steps: number, body: string]
  /** Keeps an expression, and answers with its number. */
  | [op: 'compile', steps: number, names: string[], body: string]
  /** The values are the arguments, the result, and the arguments after the call. `null` is unknown. */
  | [op: 'evaluate', steps: number, variant: number, expression: number]
  /** The same, on the values of a new call with these arguments. */
  | [op: 'rerun', steps: number, variant: number, expression: number];

export type ReplyStatus =
  /** Followed by the value, and by each argument: an empty line if it is as it was. */
  | 'value'
  /** Followed by the message. */
  | 'threw'
  /** Followed by a `Dependency`. */
  | 'outside'
  | 'pending'
  /** A timer has fired, and the host is to ask again. */
  | 'waiting'
  | 'steps'
  | 'stack'
  | 'memory'
  /** The result is too large to be of use. */
  | 'size'
  /** The result is an iterator that goes on and on. */
  | 'stream'
  /** No call was made: its arguments fail the precondition, or could not be built. */
  | 'rejected';

export interface ObservationOptions {
  /** For each argument. `arity` is that of the callbacks in it, if it may hold any. */
  readonly parameters: readonly { readonly name: string; readonly arity?: number }[];
  /** What chance and the clock follow from. */
  readonly draw: number;
  /** Whether values of equal content are to be written alike. */
  readonly isCanonical: boolean;
  /** Quicker, for texts that are only held against each other: every object counts as changed. */
  readonly isScreening: boolean;
  /** The JavaScript of a function of the result, whose own result is described in its place. */
  readonly use?: string;
  /** Those of the class that is compared which both versions have. */
  readonly observers?: readonly string[];
}

/** All that a caller can see of a call, as text. */
export interface CallObservation {
  readonly ending: 'returns' | 'resolves to' | 'throws' | 'rejects with';
  readonly value: string;
  readonly errorClass?: string;
  /** Such as "xs as [1]", for each argument that has changed. */
  readonly changes: readonly string[];
  /** Those of its callbacks, in order. */
  readonly calls: readonly string[];
  /** Whether it gave a function of its own, whose behaviour the text does not show. */
  readonly hasFunction?: boolean;
}

/** Something of the outside world. `from` is the file that imports it. */
export interface Dependency {
  readonly name: string;
  readonly from?: string;
  /** There if `name` is a file whose top level threw this, or else ran into a limit, at the offset. */
  readonly failure?: { readonly thrown?: string; readonly offset?: number };
}

/** The file that declares an export, and the name that it has there. `*` is all of `module.exports`. */
export interface Origin {
  readonly path: string;
  readonly name: string;
}

/** Where an import leads, or why it leads nowhere. */
export type Resolution =
  | { readonly absent: Dependency; readonly isOptional?: boolean }
  | {
      readonly path: string;
      readonly isPackage: boolean;
      /** Whether an ES module imports CommonJS, whose default export is then all of `module.exports`. */
      readonly isWrapped: boolean;
      /** If the file is a barrel, these are loaded in its place. */
      readonly origins?: Readonly<Record<string, Origin>>;
    };

export type HostCall =
  | [op: 'resolve', specifier: string, importer: string]
  /** Loading has got to this file, or to this statement of it. */
  | [op: 'at', path: string, statement?: number | null]
  | [op: 'script', path: string, variant: number]
  | [op: 'callback', id: number, args: Encoded[]]
  /** What V8 computes otherwise than QuickJS. */
  | [op: 'v8', name: string, args: string[]]
  | [op: 'visitor', question: unknown]
  /** The code of a part of the platform. */
  | [op: 'part', name: string]
  /** One of Node's pure functions, and the JSON of its packed arguments. */
  | [op: 'bridge', name: string, args: string];

/** What code gets that is run beside the loaded module, as a project's tests are. */
export interface VisitorTools {
  /** The function of the request's operation. */
  readonly own: (...args: unknown[]) => unknown;
  readonly meter: Counters;
  /** Those that the function needs, if its own loading has run the file. */
  exportsOf(path: string): unknown;
  /** A class or an export, by `FILE#NAME`. */
  classOf(id: string): unknown;
  /** One of Node's own modules, if it is provided. */
  moduleNamed(specifier: string): unknown;
  write(value: unknown): string;
  ask(question: unknown): unknown;
}

/** The steps that are left, the flags, and then a bit for each probe. It grows with use. */
export type Counters = number[];

/** What a comparison asks of its operands. A `format` is followed by its name. */
export type Relation =
  'equal' | 'order' | 'prefix' | 'suffix' | 'member' | 'key' | 'in' | `format ${string}`;

/** Two values that a traced call held against each other. They follow the meter, as JSON. */
export interface TracedComparison {
  /** Stands for the place in the code. */
  readonly site: number;
  readonly relation: Exclude<Relation, 'in' | `format ${string}`> | 'pattern' | 'format';
  /** For a `key`, one that the table has. `null` if there is no value. */
  readonly left: string | number | null;
  /** What was sought, or a regular expression with its slashes, or the name of a format. */
  readonly right: string | number;
  readonly isMet: boolean;
}

export const PROBE_WORDS = 512;
export const BITS_PER_WORD = 30;
/** From `localTime` on, each says that the call could tell a setting of the machine. */
export const FLAGS = {
  overflow: 1,
  random: 2,
  exhausted: 4,
  localTime: 8,
  locale: 16,
  posix: 32,
  node: 64,
  timers: 128,
} as const;

/** A class whose instances are made by factories, or are seen through observers. See `Maker`. */
export interface ClassSetup {
  readonly id: string;
  readonly factories: readonly { callee: string; origin?: { name: string; id: string } }[];
  readonly observers: readonly string[];
  readonly marks?: readonly string[];
  readonly isSubject?: boolean;
}

export interface GuestSetup {
  /** The files to load: those of the setup, and then the main one. */
  readonly entries: readonly string[];
  readonly env: Readonly<Record<string, string>>;
  /** The properties that Node's `process` has. */
  readonly processKeys: readonly string[];
  readonly classes: readonly ClassSetup[];
  readonly seed: number;
  readonly operations: readonly {
    names: string[];
    hasRest?: boolean;
    isAsync?: boolean;
    /** Whether an object that was made for an earlier request is as good as a new one. */
    mayReuse?: boolean;
  }[];
  /** The fields that the results' types declare. An instance may have one as a getter. */
  readonly fields: readonly string[];
  /** Whether code will load that is not analysed, so that only running it shows what it does. */
  readonly hasPackages: boolean;
  /** The functions of `Math` that the host computes. */
  readonly inexactMath: readonly string[];
  readonly flags: typeof FLAGS;
  readonly outside: readonly string[];
  /** The part of the platform that has each global and module. */
  readonly providers: Readonly<Record<string, string>>;
  /** The `typeof` of each global that Node has, and the sandbox only names. */
  readonly lacking: Readonly<Record<string, string>>;
}

/** What other engines have, and this one must not pretend to lack. */
export const OUTSIDE_GLOBALS = `__dirname __filename Deno Bun XMLHttpRequest EventSource
  requestAnimationFrame Worker window document navigator location localStorage sessionStorage alert
  prompt`.split(/\s+/);

/** The name of a `Dependency` on a part of the language that QuickJS gets wrong. */
export const SHARED_PARAMETER =
  'a parameter that is assigned, and that a default and the body share';
