/** How a call of the real function ended. */
export type CallOutcome =
  /** A value of the declared type. `after[i] === args[i]` unless the call changed that argument. */
  | { readonly kind: 'returned'; readonly value: unknown; readonly after: readonly unknown[] }
  /** `undefined`, `NaN` or the like against its type, anywhere inside. `Infinity` is a number. */
  | { readonly kind: 'mistyped'; readonly value: unknown }
  /** The class of what is no `Error` is its `typeof`. */
  | { readonly kind: 'threw'; readonly message: string; readonly errorClass: string }
  /** Steps, stack or memory ran out. */
  | { readonly kind: 'unfinished' }
  /** Outside the assumptions, such as an integer result beyond 2^53. */
  | { readonly kind: 'excluded' };

/**
 * One for each parameter of the signature: an array for a rest parameter, a `Callback` for a
 * function, and the value in effect for one with a default.
 */
export type Args = readonly unknown[];

export interface RealCall {
  readonly args: Args;
  readonly outcome: CallOutcome;
}
