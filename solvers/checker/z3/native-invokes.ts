import { blockType, instantiate, unsigned, type WasmFunction } from './wasm-module.js';

type Imports = Record<string, (...args: unknown[]) => unknown>;

const [TRY, CATCH_ALL, RETHROW, IF, END] = [0x06, 0x19, 0x09, 0x04, 0x0b];
const [CALL, CALL_INDIRECT, LOCAL_GET, LOCAL_SET, I32_CONST] = [0x10, 0x11, 0x20, 0x21, 0x41];
const ZEROS: Readonly<Record<string, number[]>> = {
  v: [],
  i: [I32_CONST, 0],
  j: [0x42, 0],
  f: [0x43, 0, 0, 0, 0],
  d: [0x44, 0, 0, 0, 0, 0, 0, 0, 0],
};
const THROWERS = ['__cxa_throw', '__cxa_rethrow', '__resumeException'];

/**
 * Instantiates z3 with its `invoke_*` imports written in WebAssembly.
 *
 * Emscripten sends each C++ call that could throw through such an import, which by default is a
 * JavaScript `try`. Going out to JavaScript and back on each call takes about half of z3's time.
 */
export function instantiateWithNativeInvokes(
  module: WebAssembly.Module,
  imports: { env: Imports },
): WebAssembly.Instance {
  const { env } = imports;
  const invokes = Object.keys(env).filter((name) => /^invoke_[vijfd]+$/.test(name));
  const callees = invokes.map((name) => name.slice('invoke_'.length));

  let isCppException = false;
  for (const name of THROWERS) {
    const thrower = env[name];
    env[name] = (...args) => {
      isCppException = true;
      return thrower(...args);
    };
  }

  // The guards need z3's table, and z3 needs the guards. Forwarders through a table break the cycle.
  const guardTable = new WebAssembly.Table({ element: 'anyfunc', initial: invokes.length });
  const forwarders = instantiate(guardTable, [], callees.map(forwarder));
  Object.assign(env, Object.fromEntries(invokes.map((name, i) => [name, forwarders[i]])));
  const z3 = new WebAssembly.Instance(module, imports);
  const { _emscripten_stack_restore: restoreStack, setThrew } = z3.exports as Imports;

  /** Whether the exception is not C++'s to handle, as an abort is not. */
  const mustRethrow = (stack: number): boolean => {
    restoreStack(stack);
    if (!isCppException) return true;
    isCppException = false;
    setThrew(1, 0);
    return false;
  };
  const guardImports = [
    ['i', z3.exports.emscripten_stack_get_current],
    ['ii', mustRethrow],
  ] as const;
  const guards = instantiate(
    z3.exports.__indirect_function_table as WebAssembly.Table,
    guardImports,
    callees.map(guard),
  );
  for (const [slot, guarded] of guards.entries()) guardTable.set(slot, guarded);
  return z3;
}

/** An invoke takes the callee's place in the table, and then its arguments. */
function invokeSignature(callee: string): string {
  return `${callee[0]}i${callee.slice(1)}`;
}

function locals(from: number, to: number): number[] {
  return Array.from({ length: to - from }, (_, i) => [LOCAL_GET, ...unsigned(from + i)]).flat();
}

function forwarder(callee: string, slot: number): WasmFunction {
  const signature = invokeSignature(callee);
  // A signed number in two bytes of LEB128.
  const slotBytes = [(slot & 0x7f) | 0x80, slot >>> 7];
  return {
    signature,
    code: (typeOf) => [
      ...locals(0, callee.length),
      I32_CONST,
      ...slotBytes,
      CALL_INDIRECT,
      ...typeOf(signature),
      0,
    ],
  };
}

function guard(callee: string): WasmFunction {
  const stack = unsigned(callee.length);
  const saveStack = [CALL, 0, LOCAL_SET, ...stack];
  const recover = [
    LOCAL_GET,
    ...stack,
    CALL,
    1,
    IF,
    blockType('v'),
    RETHROW,
    1,
    END,
    ...ZEROS[callee[0]],
  ];
  return {
    signature: invokeSignature(callee),
    code(typeOf) {
      const call = [
        ...locals(1, callee.length),
        ...locals(0, 1),
        CALL_INDIRECT,
        ...typeOf(callee),
        0,
      ];
      return [...saveStack, TRY, blockType(callee[0]), ...call, CATCH_ALL, ...recover, END];
    },
  };
}
