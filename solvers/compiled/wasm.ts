// V8 optimises WebAssembly while it runs, which in a short job is too late, and takes a core from
// other work. So the first jobs of an installation keep what was optimised, for all later ones.
import { readFileSync } from 'node:fs';
import { setFlagsFromString } from 'node:v8';
import { Shelf } from './shelf.js';

/** Only V8's intrinsics can store machine code. They may change, so each version is tried first. */
const NEWEST_TRIED_NODE = 24;
/** Of the processor's time. It doubles with each lesson, so that the lessons come from many jobs. */
const FIRST_LESSON_MICROSECONDS = 400_000;

export interface Schooling {
  /** The code is stored so many times, at most 255, and then taken to be complete. */
  readonly lessons: number;
  /** From then on, how much any other function must run before it is optimised. */
  readonly tieringBudget: number;
}

/** It can be posted to another thread. */
export interface Compiled {
  readonly file: string;
  readonly module: WebAssembly.Module;
  lessonsLeft: number;
  /** The processor's time at which the next one is due. */
  dueAt: number;
}

/** This may change a flag of V8, after which no other code can be stored for a later process. */
export function compileWasm(file: string, { lessons, tieringBudget }: Schooling): Compiled {
  const bytes = readFileSync(file);
  const isTried = Number.parseInt(process.versions.node, 10) <= NEWEST_TRIED_NODE;
  const shelf = isTried ? new Shelf(file) : undefined;
  const stored = shelf?.read();
  const known =
    stored && withIntrinsics(({ load }) => load(new Uint8Array(stored.subarray(1)).buffer, bytes));
  const wanted = known ? stored[0] : lessons;
  const lessonsLeft = wanted > 0 && shelf?.isWritable ? wanted : 0;
  if (lessonsLeft === 0) setFlagsFromString(`--wasm-tiering-budget=${tieringBudget}`);
  const module = known ?? new WebAssembly.Module(bytes);
  return { file, module, lessonsLeft, dueAt: process.cpuUsage().user + FIRST_LESSON_MICROSECONDS };
}

/** For after some work. It costs nothing once the lessons are over. */
export function keepWasm(compiled: Compiled, { exports }: WebAssembly.Instance): void {
  const now = compiled.lessonsLeft > 0 ? process.cpuUsage().user : 0;
  if (now < compiled.dueAt) return;
  compiled.dueAt = 2 * now;
  const functions = Object.values(exports).filter((one) => typeof one === 'function');
  // To store a module of which nothing is optimised would end the process.
  const code = withIntrinsics(
    ({ isOptimised, save }) => functions.some(isOptimised) && save(compiled.module),
  );
  if (!code) return;
  const parts = [Uint8Array.of(--compiled.lessonsLeft), new Uint8Array(code)];
  new Shelf(compiled.file).write(Buffer.concat(parts));
}

interface Intrinsics {
  isOptimised(exported: unknown): boolean;
  save(module: WebAssembly.Module): ArrayBuffer;
  /** Nothing, if the code was made by another V8 or under other flags. */
  load(code: ArrayBuffer, bytes: Uint8Array): WebAssembly.Module | undefined;
}

const INTRINSICS = `return {
  isOptimised: (exported) => %IsTurboFanFunction(exported),
  save: (module) => %SerializeWasmModule(module),
  load: (code, bytes) => %DeserializeWasmModule(code, bytes),
}`;

function withIntrinsics<Result>(use: (intrinsics: Intrinsics) => Result): Result {
  setFlagsFromString('--allow-natives-syntax');
  try {
    return use(new Function(INTRINSICS)());
  } finally {
    setFlagsFromString('--no-allow-natives-syntax');
  }
}
