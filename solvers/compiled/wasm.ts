// V8 optimises WebAssembly while it runs, which in a short job is too late, and takes a core from
// other work. So the first jobs of an installation keep what was optimised, for all later ones.
import { readFileSync } from 'node:fs';
import { setFlagsFromString } from 'node:v8';
import { CodeCache } from './code-cache.js';

/** Only V8's intrinsics can store machine code. They may change, so each version is tried first. */
const NEWEST_TRIED_NODE = 24;
/** Of the processor's time. It doubles with each save, so that the saves come from many jobs. */
const FIRST_SAVE_MICROSECONDS = 400_000;

export interface Tiering {
  /** The code is stored so many times, at most 255, and then taken to be complete. */
  readonly saves: number;
  /** From then on, how much any other function must run before it is optimised. */
  readonly tieringBudget: number;
}

/** It can be posted to another thread. */
export interface Compiled {
  readonly file: string;
  readonly module: WebAssembly.Module;
  savesLeft: number;
  /** The processor's time at which the next one is due. */
  dueAt: number;
}

/** This may change a flag of V8, after which no other code can be stored for a later process. */
export function compileWasm(file: string, { saves, tieringBudget }: Tiering): Compiled {
  const bytes = readFileSync(file);
  const isTried = Number.parseInt(process.versions.node, 10) <= NEWEST_TRIED_NODE;
  const cache = isTried ? new CodeCache(file) : undefined;
  const stored = cache?.read();
  const known =
    stored && withIntrinsics(({ load }) => load(new Uint8Array(stored.subarray(1)).buffer, bytes));
  const wanted = known ? stored[0] : saves;
  const savesLeft = wanted > 0 && cache?.isWritable ? wanted : 0;
  if (savesLeft === 0) setFlagsFromString(`--wasm-tiering-budget=${tieringBudget}`);
  const module = known ?? new WebAssembly.Module(bytes);
  return { file, module, savesLeft, dueAt: process.cpuUsage().user + FIRST_SAVE_MICROSECONDS };
}

/** For after some work. It costs nothing once the saves are over. */
export function keepWasm(compiled: Compiled, { exports }: WebAssembly.Instance): void {
  const now = compiled.savesLeft > 0 ? process.cpuUsage().user : 0;
  if (now < compiled.dueAt) return;
  compiled.dueAt = 2 * now;
  const cache = new CodeCache(compiled.file);
  // Another process has saved since. To overwrite that would lose its code, and put off the last save.
  if ((cache.read()?.[0] ?? Infinity) < compiled.savesLeft) {
    compiled.savesLeft = 0;
    return;
  }
  const functions = Object.values(exports).filter((one) => typeof one === 'function');
  // To store a module of which nothing is optimised would end the process.
  const code = withIntrinsics(
    ({ isOptimised, save }) => functions.some(isOptimised) && save(compiled.module),
  );
  if (!code) return;
  const parts = [Uint8Array.of(--compiled.savesLeft), new Uint8Array(code)];
  cache.write(Buffer.concat(parts));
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
