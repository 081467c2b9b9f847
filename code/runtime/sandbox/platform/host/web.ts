// URLs, HTTP messages and encodings. The guest keeps each object's state, and sends it with every call.
import { callAllowed, type HostFunction, Unsupported } from './function.js';

const URL_PARTS =
  'href origin protocol username password host hostname port pathname search hash'.split(' ');
const LIST_METHODS = /^(append|delete|get|getAll|getSetCookie|has|set|sort|toString)$/;
const MESSAGE_FIELDS =
  `status statusText ok type url redirected method mode credentials cache redirect
  referrer referrerPolicy integrity keepalive destination duplex`.split(/\s+/);

/** Making one sends nothing. */
function messageOf(maker: string, args: unknown[], body: RequestInit['body']): Request | Response {
  const [first, second] = args as [never, never];
  if (maker === 'Request') return new Request(first, { ...(second as object), body });
  if (maker === 'Response') return new Response(body, first);
  return maker === 'Response.json' ? Response.json(0, first) : Response.redirect(first, second);
}

export const WEB = {
  /** The JSON of a URL's parts, after one of them is set. */
  url(args: [string, string?], part?: 'href', value = '') {
    const url = new URL(...args);
    if (part && !URL_PARTS.includes(part)) throw new Unsupported();
    if (part) url[part] = value;
    return JSON.stringify(Object.fromEntries(URL_PARTS.map((name) => [name, url[name as 'href']])));
  },
  /** A method's result, and the entries after it. */
  entryList(name: string, init: [string, string][], method?: string, args: unknown[] = []) {
    const list = name === 'Headers' ? new Headers(init) : new URLSearchParams(init);
    return [method && callAllowed(list, LIST_METHODS, method, args), [...list]];
  },
  /** The fields of a new request or response. The type of its body decides a header. */
  message(maker: string, args: unknown[], content: string | Uint8Array | null, isForm: boolean) {
    const sample = typeof content === 'string' ? '' : content && new Uint8Array();
    const message = messageOf(maker, args, isForm ? new URLSearchParams() : sample);
    const fields = MESSAGE_FIELDS.map((name) => [name, Reflect.get(message, name)]);
    return { ...Object.fromEntries(fields), headers: [...message.headers] };
  },
  base64: (name: string, args: unknown[]) => callAllowed(globalThis, /^(atob|btoa)$/, name, args),
  encode: (text: string) => new TextEncoder().encode(text),
  /** The encoding's own name, and the text of the last of these chunks of a stream. */
  decode(label: string, options: object, chunks: Uint8Array[], isOpen: boolean) {
    const decoder = new TextDecoder(label, options);
    const texts = [...chunks].map((chunk, i) =>
      decoder.decode(chunk, { stream: isOpen || i < chunks.length - 1 }),
    );
    return [decoder.encoding, texts.at(-1)];
  },
} satisfies Record<string, HostFunction>;
