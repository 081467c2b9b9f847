// QuickJS through its C interface. Only text passes, so the handles of the usual wrapper, which
// cost more than most calls do, are not needed.
import { createRequire } from 'node:module';
import type * as C from '@jitl/quickjs-ffi-types';
import { isStackOverflow } from '../../../language/index.js';
import { type Compiled, compileWasm, keepWasm } from '../../../solvers/compiled/wasm.js';
import type { EngineMaker, Host, JsEngine } from './engine.js';
import { hostMath } from './platform/host/language.js';
import { endsWithin } from './watchdog.js';

const require = createRequire(import.meta.url);
const BUILD = '@jitl/quickjs-wasmfile-release-sync';

const PAGES_PER_MB = 16;
const FIRST_MB = 16;
const MOST_MB = 96;
/** This build cannot add up its allocations, so its own limit bounds each of them alone. */
const LARGEST_ALLOCATION = 8 << 20;
/** About 1,300 calls deep. Much more, and Node's own stack would overflow first. */
const STACK_BYTES = 256 << 10;
const POINTER_BYTES = 4;
const JOBS_AT_ONCE = 100;
/** A job of a promise takes as long as many steps, and the engine's own count hardly sees it. */
const STEPS_PER_JOB = 20;
const MOST_JOBS = 100_000;
/** QuickJS asks whether to go on after 10,000 jumps and calls, of which a step has a few. */
const STEPS_PER_TICK = 2000;
/** For reading the request and writing the reply, and for code without probes. */
const SPARE_TICKS = 25;

const TIERING = { saves: 12, tieringBudget: 30_000_000 };

type Module = C.QuickJSEmscriptenModule & { _work?: () => void };

let compiled: Compiled | undefined;
let latest: WebAssembly.Instance | undefined;

/** For when QuickJS has run some code. It speeds up later processes. */
export function keepEngineCode(): void {
  if (compiled && latest) keepWasm(compiled, latest);
}

export const startQuickJs: EngineMaker = async (script, host) => {
  compiled ??= compileWasm(require.resolve(`${BUILD}/wasm`), TIERING);
  const code = compiled.module;
  const wasmMemory = new WebAssembly.Memory({
    initial: FIRST_MB * PAGES_PER_MB,
    maximum: MOST_MB * PAGES_PER_MB,
  });
  const load: C.EmscriptenModuleLoader<Module> = require(`${BUILD}/emscripten-module`);
  const module = await load({
    wasmMemory,
    // Waiting for an instance can mean waiting for V8 to finish optimising an earlier one.
    instantiateWasm: (imports: object, receive: (instance: object) => void) => {
      latest = new WebAssembly.Instance(code, imports);
      receive(latest);
    },
    print() {},
    printErr() {},
  } as unknown as C.EmscriptenModuleLoaderOptions);
  const { QuickJSFFI } = require(`${BUILD}/ffi`);
  return new QuickJs(module, new QuickJSFFI(module), wasmMemory, script, host);
};

/** It has a memory of its own, which is collected with it, and is put back if it has to be stopped. */
class QuickJs implements JsEngine {
  resets = 0;
  hasOverflowed = false;
  private ticks = 0;
  private jobs = 0;
  private lastTick = Number.POSITIVE_INFINITY;
  private saved = new Uint8Array();
  private readonly runtime: C.JSRuntimePointer;
  private readonly context: C.JSContextPointer;
  private readonly guest: C.JSValuePointer;
  /** Room for one pointer. */
  private readonly slot: number;
  private readonly enter: (text: string) => void;

  constructor(
    private readonly module: Module,
    private readonly c: C.QuickJSFFI,
    private readonly memory: { buffer: ArrayBuffer },
    script: string,
    host: Host,
  ) {
    const noModules = () => 0 as C.BorrowedHeapCharPointer;
    module.callbacks = {
      callFunction: (_, __, ___, count, args) => {
        const arg = (i: number) => c.QTS_ArgvGetJSValueConstPointer(args, i);
        if (count === 1) return this.answered(() => host(this.textOf(arg(0))));
        const number = (i: number) => c.QTS_GetFloat64(this.context, arg(i));
        return c.QTS_NewFloat64(this.context, hostMath(number(0), number(1), number(2)));
      },
      shouldInterrupt: () => (++this.ticks > this.lastTick ? 1 : 0),
      freeHostRef() {},
      loadModuleSource: noModules,
      normalizeModule: noModules,
    };
    this.runtime = c.QTS_NewRuntime();
    c.QTS_RuntimeSetMaxStackSize(this.runtime, STACK_BYTES);
    c.QTS_RuntimeSetMemoryLimit(this.runtime, LARGEST_ALLOCATION);
    c.QTS_RuntimeEnableInterruptHandler(this.runtime);
    this.context = c.QTS_NewContext(this.runtime, 0 as C.IntrinsicsFlags);
    this.slot = module._malloc(POINTER_BYTES);
    this.enter = module.cwrap('work', null, ['string']);
    const [asScript, global] = [0 as C.EvalDetectModule, 0 as C.EvalFlags];
    const start = this.withBytes(script, (bytes, length) =>
      c.QTS_Eval(this.context, bytes, length, 'guest', asScript, global),
    );
    const ask = c.QTS_NewFunction(this.context, 'ask', 1, false, 1 as C.HostRefId);
    const guest = this.called(start, ask);
    if (!guest) throw new Error('the sandbox did not start');
    this.guest = guest;
    this.save();
  }

  get steps(): number {
    return this.ticks * STEPS_PER_TICK + this.jobs * STEPS_PER_JOB;
  }

  send(request: string, steps: number): string | undefined {
    this.lastTick = this.ticks + SPARE_TICKS + (10 * steps) / STEPS_PER_TICK;
    let reply: string | undefined;
    this.hasOverflowed = false;
    this.keepingStack(() => {
      try {
        reply = this.exchange(request);
      } catch (error) {
        // Otherwise the instance has trapped for want of memory.
        this.hasOverflowed = isStackOverflow(error);
      }
    });
    if (reply === undefined) this.reset();
    return reply;
  }

  watch(work: () => void, milliseconds: number): boolean {
    let hasEnded = false;
    this.keepingStack(() => {
      hasEnded = endsWithin(milliseconds, work);
    });
    if (!hasEnded) this.reset();
    return hasEnded;
  }

  /**
   * Work that is stopped just as the memory grows leaves Emscripten with views of the old buffer.
   * It renews them only after growing, so it is asked for more, and given none.
   */
  private renewViews(): void {
    const { module, memory } = this;
    if (module.HEAPU8.buffer === memory.buffer) return;
    new Uint8Array(memory.buffer).set(this.saved);
    Reflect.set(memory, 'grow', () => 0);
    try {
      module._malloc(MOST_MB << 20);
    } catch {
      // It has written beyond the memory.
    }
    Reflect.deleteProperty(memory, 'grow');
  }

  /** An instance that was stopped halfway is in no state to go on, but its memory is all of it. */
  save(): void {
    // No gap in the heap is this large, so the block comes from its end.
    const end = this.module._malloc(LARGEST_ALLOCATION);
    this.module._free(end);
    this.saved = new Uint8Array(this.memory.buffer).slice(0, end || undefined);
  }

  reset(): void {
    this.renewViews();
    new Uint8Array(this.memory.buffer).set(this.saved);
    this.resets++;
  }

  /** Nothing, if the guest or a job of a promise throws, or the time is up. */
  private exchange(request: string): string | undefined {
    const { c, runtime } = this;
    const text = this.stringOf(request);
    const result = this.called(this.guest, text);
    if (!result) return undefined;
    const reply = this.textOf(result);
    this.free(result);
    this.free(text);
    const slot = this.slot as C.JSContextPointerPointer;
    for (let done = 0; c.QTS_IsJobPending(runtime); done += JOBS_AT_ONCE) {
      if (done > MOST_JOBS || this.ticks > this.lastTick) return undefined;
      if (done > 0) this.jobs += JOBS_AT_ONCE;
      const countOrError = c.QTS_ExecutePendingJob(runtime, JOBS_AT_ONCE, slot);
      if (Number.isNaN(c.QTS_GetFloat64(this.context, countOrError))) return undefined;
      this.free(countOrError);
    }
    return this.ticks > this.lastTick ? undefined : reply;
  }

  /**
   * The stack pointer is not in the memory, and work that is cut short leaves it low. Emscripten
   * puts it back after any call that passes a string.
   */
  private keepingStack(work: () => void): void {
    this.module._work = work;
    this.enter('');
  }

  private called(callee: C.JSValuePointer, arg: C.JSValuePointer): C.JSValuePointer | undefined {
    const { c, context } = this;
    new DataView(this.memory.buffer).setUint32(this.slot, arg, true);
    const args = this.slot as C.JSValueConstPointerPointer;
    const result = c.QTS_Call(context, callee, c.QTS_GetUndefined(), 1, args);
    return c.QTS_ResolveException(context, result) ? undefined : result;
  }

  /** What the host throws is thrown in the guest. */
  private answered(answer: () => string): C.JSValuePointer {
    const { c, context } = this;
    try {
      return this.stringOf(answer());
    } catch (thrown) {
      const error = c.QTS_NewError(context);
      for (const field of ['name', 'message'] as const) {
        const [key, value] = [field, (thrown as Error)[field]].map((text) => this.stringOf(text));
        c.QTS_SetProp(context, error, key, value);
        for (const one of [key, value]) this.free(one);
      }
      const exception = c.QTS_Throw(context, error);
      this.free(error);
      return exception;
    }
  }

  private stringOf(text: string): C.JSValuePointer {
    return this.withBytes(text, (bytes) => this.c.QTS_NewString(this.context, bytes));
  }

  private textOf(value: C.JSValuePointer | C.JSValueConstPointer): string {
    const bytes = this.c.QTS_GetString(this.context, value);
    const text = this.module.UTF8ToString(bytes);
    this.c.QTS_FreeCString(this.context, bytes);
    return text;
  }

  private withBytes<T>(text: string, use: (bytes: C.OwnedHeapCharPointer, length: number) => T): T {
    const { module } = this;
    const length = module.lengthBytesUTF8(text);
    const bytes = module._malloc(length + 1) as C.OwnedHeapCharPointer;
    if (!bytes) throw new RangeError('out of memory');
    module.stringToUTF8(text, bytes, length + 1);
    const result = use(bytes, length);
    module._free(bytes);
    return result;
  }

  private free(value: C.JSValuePointer): void {
    this.c.QTS_FreeValuePointer(this.context, value);
  }
}
