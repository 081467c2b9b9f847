import { readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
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
}

const load = createRequire(import.meta.url);
// Resolved at once, so that a checker without z3 fails at its start.
const GLUE = load.resolve('z3-solver/build/z3-built.js');
const BINARY = load.resolve('z3-solver/build/z3-built.wasm');

/** Each function is compiled when some instance first calls it, and then serves them all. */
export function readZ3(): WebAssembly.Module {
  return new WebAssembly.Module(readFileSync(BINARY));
}

export function instantiateZ3(code: WebAssembly.Module): Z3Module {
  const module: Partial<Z3Module> & { instantiateWasm: unknown } = {
    instantiateWasm: (
      imports: Parameters<typeof instantiateWithNativeInvokes>[1],
      receive: (instance: WebAssembly.Instance, code: WebAssembly.Module) => unknown,
    ) => receive(instantiateWithNativeInvokes(code, imports), code),
  };
  // Emscripten fills in the object that it is given, and here has nothing to wait for.
  load(GLUE)(module);
  if (!module.calledRun) throw new Error('z3 did not start');
  return module as Z3Module;
}
