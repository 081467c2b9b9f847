import { FLAGS } from '../../protocol.js';
import { type Packed, sharedData } from '../data.js';
import { type Assume, type HostFunction, TooCostly, Unsupported } from './function.js';
import { INTL } from './intl.js';
import { NODE } from './node.js';
import { WEB } from './web.js';

const FUNCTIONS = { ...INTL, ...WEB, ...NODE };
export type HostFunctionName = keyof typeof FUNCTIONS;

/** `flags` has the settings that were assumed. An error is its class, and then its fields. */
export type BridgeReply = [ending: 'value' | 'threw' | 'unsupported', flags: number, value: Packed];

/** Most of the functions take quadratic time or space on some input, and these on none. */
const LINEAR = /^(base64|encode|decode|bytesOf|ofBuffers|buffer|digest)$/;
const longestRequest = (name: string) => (LINEAR.test(name) ? 1 << 20 : 1 << 15);
let isUnsupported = false;

/** What is no plain data may be passed, as in a field of options, but not looked at. */
const { pack, unpack } = sharedData(() => {
  const refuse = () => {
    isUnsupported = true;
    throw new Unsupported();
  };
  return new Proxy({}, new Proxy({}, { get: refuse }));
});

/** Calls one of Node's pure functions for the guest. `request` is the JSON of its packed arguments. */
export function callHost(name: string, request: string): BridgeReply {
  const isKnown =
    typeof name === 'string' && typeof request === 'string' && Object.hasOwn(FUNCTIONS, name);
  if (!isKnown) return ['unsupported', 0, null];
  const run: HostFunction = FUNCTIONS[name as HostFunctionName];
  let flags = 0;
  const assume: Assume = (setting) => {
    flags |= FLAGS[setting];
  };
  isUnsupported = false;
  try {
    if (request.length > longestRequest(name)) throw new TooCostly();
    const value = pack(run.call({ assume }, ...(unpack(JSON.parse(request)) as never[])));
    return isUnsupported ? ['unsupported', 0, null] : ['value', flags, value];
  } catch (thrown) {
    if (isUnsupported || thrown instanceof Unsupported) return ['unsupported', 0, null];
    if (thrown instanceof TooCostly) flags |= FLAGS.exhausted;
    const { name, message, code, input } = thrown as Record<string, unknown>;
    const kind = thrown instanceof DOMException ? 'DOMException' : name;
    return ['threw', flags, pack([kind, name, message, { code, input }])];
  }
}
