import { readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import type * as QuickJS from 'quickjs-emscripten-core';
import type { Engine, EngineMaker, Host } from './engine.js';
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
/** QuickJS asks whether to go on after 10,000 jumps and calls, of which a step has a few. */
const STEPS_PER_TICK = 2000;
/** For reading the request and writing the reply, and for code without probes. */
const SPARE_TICKS = 25;

/** What is used of Emscripten's module. */
interface Module {
  _malloc(bytes: number): number;
  _free(address: number): void;
  _work?: () => void;
  cwrap(name: string, result: null, parameters: string[]): (text: string) => void;
}

// The library of types for the web, which has WebAssembly, is not part of this project's.
declare const WebAssembly: {
  Module: new (bytes: Uint8Array) => object;
  Instance: new (module: object, imports: object) => object;
  Memory: new (pages: { initial: number; maximum: number }) => { buffer: ArrayBuffer };
};

let compiled: object | undefined;

/** Each guest has an instance and a memory of its own, which are collected with it. */
export const startQuickJs: EngineMaker = async (script, host) => {
  const core: typeof QuickJS = require('quickjs-emscripten-core');
  compiled ??= new WebAssembly.Module(readFileSync(require.resolve(`${BUILD}/wasm`)));
  const code = compiled;
  const wasmMemory = new WebAssembly.Memory({
    initial: FIRST_MB * PAGES_PER_MB,
    maximum: MOST_MB * PAGES_PER_MB,
  });
  const modules: Module[] = [];
  const emscriptenModule = {
    postRun: [(module: Module) => modules.push(module)],
    // Waiting for an instance can mean waiting for V8 to finish optimising an earlier one.
    instantiateWasm: (imports: object, receive: (instance: object) => void) =>
      receive(new WebAssembly.Instance(code, imports)),
    print() {},
    printErr() {},
  } as unknown as QuickJS.EmscriptenModuleLoaderOptions;
  const variant: QuickJS.QuickJSSyncVariant = require(BUILD).default;
  const instance = await core.newQuickJSWASMModuleFromVariant(
    core.newVariant(variant, { wasmMemory, emscriptenModule }),
  );
  return new QuickJsEngine(instance.newRuntime(), modules[0], wasmMemory, script, host);
};

class QuickJsEngine implements Engine {
  resets = 0;
  private ticks = 0;
  private lastTick = Number.POSITIVE_INFINITY;
  private saved = new Uint8Array();
  private readonly context: QuickJS.QuickJSContext;
  private readonly guest: QuickJS.QuickJSHandle;
  private readonly enter: (text: string) => void;

  constructor(
    private readonly runtime: QuickJS.QuickJSRuntime,
    private readonly module: Module,
    private readonly memory: { buffer: ArrayBuffer },
    script: string,
    host: Host,
  ) {
    runtime.setMaxStackSize(STACK_BYTES);
    runtime.setMemoryLimit(LARGEST_ALLOCATION);
    runtime.setInterruptHandler(() => ++this.ticks > this.lastTick);
    const context = runtime.newContext();
    const ask = context.newFunction('ask', (text) =>
      context.newString(host(context.getString(text))),
    );
    const start = context.unwrapResult(context.evalCode(script, 'guest', { type: 'global' }));
    this.guest = context.unwrapResult(context.callFunction(start, context.undefined, ask));
    this.context = context;
    this.enter = module.cwrap('work', null, ['string']);
    this.save();
  }

  get steps(): number {
    return this.ticks * STEPS_PER_TICK;
  }

  send(request: string, steps: number): string | undefined {
    this.lastTick = this.ticks + SPARE_TICKS + (10 * steps) / STEPS_PER_TICK;
    let reply: string | undefined;
    this.keepingStack(() => {
      try {
        reply = this.exchange(request);
      } catch {
        // Node's stack has overflowed, or the instance has trapped for want of memory.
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

  /** An engine that was stopped halfway is in no state to go on, but its memory is all of it. */
  save(): void {
    // No gap in the heap is this large, so the block comes from its end.
    const end = this.module._malloc(LARGEST_ALLOCATION);
    this.module._free(end);
    this.saved = new Uint8Array(this.memory.buffer).slice(0, end || undefined);
  }

  reset(): void {
    new Uint8Array(this.memory.buffer).set(this.saved);
    this.resets++;
  }

  private exchange(request: string): string | undefined {
    const { context, runtime } = this;
    const text = context.newString(request);
    const result = context.callFunction(this.guest, context.undefined, text);
    if (result.error) return undefined;
    const reply = context.getString(result.value);
    result.value.dispose();
    text.dispose();
    while (runtime.hasPendingJob() && this.ticks <= this.lastTick) {
      if (runtime.executePendingJobs(100).error) return undefined;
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
}
