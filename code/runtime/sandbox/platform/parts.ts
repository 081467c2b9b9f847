// The pure part of the platform. A part is sent into the sandbox when the code first names it.
import { sharedData } from './data.js';
import { guestAssert } from './guest/assert.js';
import { guestBridge } from './guest/bridge.js';
import { guestBuffer } from './guest/buffer.js';
import { guestClone } from './guest/clone.js';
import { guestCrypto } from './guest/crypto.js';
import { guestForm } from './guest/form.js';
import { guestHttp } from './guest/http.js';
import { guestIntl } from './guest/intl.js';
import { guestLastMatch } from './guest/last-match.js';
import { guestNodeModules } from './guest/modules.js';
import { guestSort } from './guest/sort.js';
import { guestText } from './guest/text.js';
import { guestUrl } from './guest/url.js';
import { INEXACT_MATH } from './host/language.js';

/** Each part's code, and the globals and modules among its exports. */
const PARTS: Record<string, [code: (...args: never[]) => unknown, provided?: string]> = {
  data: [sharedData],
  bridge: [guestBridge],
  sort: [guestSort],
  lastMatch: [guestLastMatch],
  url: [guestUrl, 'URL URLSearchParams Headers'],
  http: [guestHttp, 'Request Response'],
  form: [guestForm, 'FormData'],
  text: [guestText, 'TextEncoder TextDecoder atob btoa'],
  intl: [guestIntl, 'Intl'],
  clone: [guestClone, 'structuredClone DOMException'],
  buffer: [guestBuffer, 'Buffer node:buffer'],
  crypto: [guestCrypto, 'crypto CryptoKey node:crypto'],
  assert: [guestAssert, 'node:assert node:assert/strict'],
  modules: [
    guestNodeModules,
    'node:path node:path/posix node:path/win32 node:querystring node:url node:util node:util/types',
  ],
};

/** The part that has each global, and each module by its name with `node:`. */
const PROVIDERS: Readonly<Record<string, string>> = Object.fromEntries(
  Object.entries(PARTS).flatMap(([part, [, provided]]) =>
    (provided?.split(' ') ?? []).map((name) => [name, part]),
  ),
);

const IMPURE = `fetch Blob File WebSocket setImmediate
  clearImmediate AbortController AbortSignal Event CustomEvent EventTarget
  BroadcastChannel MessageChannel MessageEvent MessagePort Crypto SubtleCrypto
  Performance PerformanceEntry PerformanceMark PerformanceMeasure PerformanceObserver
  PerformanceObserverEntryList PerformanceResourceTiming ReadableStream WritableStream TransformStream
  ReadableStreamDefaultReader ReadableStreamDefaultController ReadableStreamBYOBReader
  ReadableStreamBYOBRequest ReadableByteStreamController WritableStreamDefaultWriter
  WritableStreamDefaultController TransformStreamDefaultController ByteLengthQueuingStrategy
  CountQueuingStrategy CompressionStream DecompressionStream TextEncoderStream TextDecoderStream
  URLPattern DisposableStack AsyncDisposableStack`;

/** Node's other globals, each with its `typeof`. Code may test for one, and is refused if it uses it. */
const LACKING: Readonly<Record<string, string>> = {
  ...Object.fromEntries(IMPURE.split(/\s+/).map((name) => [name, 'function'])),
  Atomics: 'object',
  WebAssembly: 'object',
};

/** What the guest has to know of the platform. */
export const PLATFORM_SETUP = { providers: PROVIDERS, lacking: LACKING, inexactMath: INEXACT_MATH };

export function codeOfPart(name: string): string {
  return Object.hasOwn(PARTS, name) ? `${PARTS[name][0]}` : '';
}
