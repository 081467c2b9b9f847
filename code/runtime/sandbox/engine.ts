/** Answers a call from the guest. */
export type Host = (hostCall: string) => string;

/** The function of `Math` at this place in `INEXACT_MATH`. A text would cost ten times as much. */
export type HostMath = (index: number, x: number, y: number) => number;

/** A JavaScript engine that holds one guest. Only texts go in and out. */
export interface JsEngine {
  /**
   * The guest's reply, or nothing if it had to be stopped, in which case it has been reset.
   * Jobs of promises run before this returns.
   */
  send(request: string, steps: number): string | undefined;
  /** Whether the last request was stopped because it overflowed the stack of the engine's host. */
  readonly hasOverflowed?: boolean;
  /** The steps that the engine itself has counted, roughly. It sees into regular expressions. */
  readonly steps: number;
  /** Does the work under a watchdog, and says whether it ended. If not, the guest is reset. */
  watch(work: () => void, milliseconds: number): boolean;
  /** Remembers the guest as it is now. */
  save(): void;
  /** Returns to what was saved. */
  reset(): void;
  readonly resets: number;
}

/**
 * The script gives a function that takes the host, and returns one from requests to replies.
 * Called with three numbers, the host that the engine passes is a `HostMath`.
 */
export type EngineMaker = (script: string, host: Host) => Promise<JsEngine>;
