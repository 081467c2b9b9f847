import { createRequire } from 'node:module';
import { type Compiled, compileWasm, keepWasm } from '../../compiled/wasm.js';
import { instantiateWithNativeInvokes } from './native-invokes.js';

/** The part of z3's Emscripten module that is used here. */
export interface Z3Module {
  calledRun?: boolean;
  HEAPU8: Uint8Array;
  _malloc(bytes: number): number;
  _free(pointer: number): void;
  _Z3_mk_config(): number;
  _Z3_del_config(config: number): void;
  _Z3_mk_context_rc(config: number): number;
  _Z3_del_context(context: number): void;
  _set_noop_error_handler(context: number): void;
  ccall(name: string, result: 'string', types: string[], args: number[]): string;
  /** Ours: stores what V8 has optimised of it, if that is due. */
  keepCode(): void;
}

const load = createRequire(import.meta.url);
// Resolved at once, so that a checker without z3 fails at its start.
const GLUE = load.resolve('z3-solver/build/z3-built.js');
const BINARY = load.resolve('z3-solver/build/z3-built.wasm');

const TIERING = { saves: 40, tieringBudget: 200_000_000 };

/** Any function that was not stored is compiled when some instance first calls it, and serves them all. */
export function readZ3(): Compiled {
  return compileWasm(BINARY, TIERING);
}

export function instantiateZ3(code: Compiled): Z3Module {
  const module: Partial<Z3Module> & { instantiateWasm: unknown } = {
    instantiateWasm: (
      imports: Parameters<typeof instantiateWithNativeInvokes>[1],
      receive: (instance: WebAssembly.Instance, code: WebAssembly.Module) => unknown,
    ) => {
      const instance = instantiateWithNativeInvokes(code.module, imports);
      module.keepCode = () => keepWasm(code, instance);
      return receive(instance, code.module);
    },
  };
  // Emscripten fills in the object that it is given, and here has nothing to wait for.
  load(GLUE)(module);
  if (!module.calledRun) throw new Error('z3 did not start');
  return module as Z3Module;
}
