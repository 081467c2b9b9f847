import type { EngineMaker, JsEngine } from './engine.js';
import { Instance } from './instance.js';
import { endsWithin } from './watchdog.js';

/** QuickJS asks whether to go on after 10,000 jumps and calls, of which a step has a few. */
const STEPS_PER_TICK = 2000;
/** For reading the request and writing the reply, and for code without probes. */
const SPARE_TICKS = 25;

interface Clock {
  ticks: number;
  lastTick: number;
}

export const startQuickJs: EngineMaker = async (script, host) => {
  const clock: Clock = { ticks: 0, lastTick: Number.POSITIVE_INFINITY };
  const mustStop = (): boolean => ++clock.ticks > clock.lastTick;
  return new QuickJsEngine(await Instance.start({ script, host, mustStop }), clock);
};

/** Holds an instance to its budgets, and puts it back as it was if it has to be stopped. */
class QuickJsEngine implements JsEngine {
  resets = 0;
  private saved: Uint8Array;

  constructor(
    private readonly instance: Instance,
    private readonly clock: Clock,
  ) {
    this.saved = instance.image();
  }

  get steps(): number {
    return this.clock.ticks * STEPS_PER_TICK;
  }

  send(request: string, steps: number): string | undefined {
    this.clock.lastTick = this.clock.ticks + SPARE_TICKS + (10 * steps) / STEPS_PER_TICK;
    let reply: string | undefined;
    this.instance.keepingStack(() => {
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
    this.instance.keepingStack(() => {
      hasEnded = endsWithin(milliseconds, work);
    });
    if (!hasEnded) this.reset();
    return hasEnded;
  }

  save(): void {
    this.saved = this.instance.image();
  }

  reset(): void {
    this.instance.restore(this.saved);
    this.resets++;
  }

  private exchange(request: string): string | undefined {
    const { instance, clock } = this;
    const reply = instance.reply(request);
    if (reply === undefined) return undefined;
    while (instance.hasJobs && clock.ticks <= clock.lastTick) {
      if (!instance.runJobs()) return undefined;
    }
    return clock.ticks > clock.lastTick ? undefined : reply;
  }
}
