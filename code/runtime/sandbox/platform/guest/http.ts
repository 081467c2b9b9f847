import type { Bridge } from './bridge.js';

/** `Request` and `Response`, with bodies of text or bytes. What needs a stream is refused. */
export function guestHttp(bridge: Bridge): Record<string, unknown> {
  const { host, refuse, define, named, each, bytesIn, worded } = bridge;
  type Content = string | Uint8Array | null;
  type Init = Record<string, unknown>;
  /** What Node's own object says of itself. */
  type Head = Init & { headers: [string, string][] };
  type State = { head: Init; headers: Headers; content: Content; isUsed?: boolean };
  const states = new WeakMap<object, State>();
  const stateOf = (message: object) => states.get(message) as State;
  const isObject = (value: unknown): value is Init => Object(value) === value;
  const unsupported = (name: string) => refuse({ name: `\`${name}\` of these arguments` });
  const bytesOf = (content: Content) =>
    typeof content === 'string' ? new TextEncoder().encode(content) : new Uint8Array(content ?? []);
  const textOf = (content: Content) => new TextDecoder().decode(bytesOf(content));

  /** Node's words for it differ between versions. */
  function misuse(message: string): TypeError {
    const error = new TypeError(message);
    worded.set(error, false);
    return error;
  }

  function contentOf(body: unknown): Content {
    if (body === undefined || body === null) return null;
    if (isObject(body) && body instanceof FormData) refuse({ name: 'a `FormData` as a body' });
    return bytesIn(body)?.slice() ?? `${body}`;
  }

  /** The options as plain data. They may be the getters of another message. */
  function plain(label: string, init: unknown, names: string): Init {
    if (init === undefined || init === null) return {};
    if (!isObject(init)) return unsupported(label);
    const options = each(names, (name) => init[name]);
    if (init.headers !== undefined) options.headers = [...new Headers(init.headers as Headers)];
    return Object.fromEntries(Object.entries(options).filter(([, value]) => value !== undefined));
  }

  function made(label: string, args: unknown[], body: unknown, content = contentOf(body)): State {
    const isForm = body instanceof URLSearchParams;
    const { headers, ...head } = host<Head>(label, 'message', label, args, content, isForm);
    return { head, headers: new Headers(headers), content };
  }

  function adopt(prototype: object, state: State): object {
    const message = Object.create(prototype);
    states.set(message, state);
    return message;
  }

  function consume(message: object): Content {
    const state = stateOf(message);
    if (state.isUsed) throw misuse('Body is unusable');
    state.isUsed = state.content !== null;
    return state.content;
  }

  /** Gives a class what both have, and a getter for each of these fields. */
  function complete(Class: { prototype: object }, name: string, fields: string, shown: string) {
    const { prototype } = Class;
    const getter = (field: string) => ({
      configurable: true,
      get(this: object) {
        return stateOf(this).head[field] ?? refuse({ name: `${name}.${field}` });
      },
    });
    Object.defineProperties(prototype, each(fields, getter));
    define(prototype, {
      ...each('blob bytes', (method) => () => refuse({ name: `${name}.${method}` })),
      get headers() {
        return stateOf(this).headers;
      },
      get body() {
        return stateOf(this).content === null ? null : refuse({ name: `${name}.body` });
      },
      get bodyUsed() {
        return !!stateOf(this).isUsed;
      },
      async text() {
        return textOf(consume(this));
      },
      async json() {
        return JSON.parse(textOf(consume(this)));
      },
      async arrayBuffer() {
        return bytesOf(consume(this)).buffer;
      },
      async formData() {
        const type = stateOf(this).headers.get('content-type') ?? '';
        const text = textOf(consume(this));
        const isMultipart = /boundary/i.test(type) && text.includes('--');
        if (isMultipart || /urlencoded.*,|,.*urlencoded/i.test(type))
          refuse({ name: `${name}.formData` });
        if (!/^application\/x-www-form-urlencoded[ \t]*(;|$)/i.test(type))
          throw misuse('The body is no form.');
        const form = new FormData();
        for (const [key, value] of new URLSearchParams(text)) form.append(key, value);
        return form;
      },
      clone() {
        const state = stateOf(this);
        if (state.isUsed) throw misuse('Body has already been consumed.');
        const isFixed = Object.hasOwn(state.headers, 'set');
        const headers = isFixed ? state.headers : new Headers(state.headers);
        return adopt(prototype, { ...state, headers });
      },
      get [Symbol.for('tightspec.fields')]() {
        const { head, headers, content } = stateOf(this);
        const body = content instanceof Uint8Array ? [...content] : content;
        const text = head.statusText ? { '#statusText': head.statusText } : {};
        return { ...each(shown, (field) => head[field]), ...text, headers, '#body': body };
      },
    });
    return named(Class, name);
  }

  const OPTIONS = 'method mode credentials cache redirect referrerPolicy integrity keepalive';
  class HttpRequest {
    /** A plain object stands for a subclass of `Request` among the arguments, and is no instance as that would be. */
    static [Symbol.hasInstance](value: unknown): boolean {
      if (!isObject(value)) return false;
      // biome-ignore lint/complexity/noThisInStatic: it may be a subclass
      if (states.has(value)) return Object.prototype.isPrototypeOf.call(this.prototype, value);
      const isStandIn = ['url', 'method', 'headers'].some((name) => Object.hasOwn(value, name));
      return isStandIn && refuse({ name: 'a real `Request` as an argument' });
    }
    constructor(input: unknown, init?: Init) {
      const source = isObject(input) ? states.get(input) : undefined;
      const isOther = isObject(input) && !(input instanceof URL) && !(input instanceof HttpRequest);
      if (isOther || input === undefined) unsupported('Request');
      if (init?.signal || init?.referrer || init?.window) unsupported('Request');
      const options = {
        ...plain('Request', source && input, OPTIONS),
        ...plain('Request', init, `${OPTIONS} duplex`),
      };
      const body = init?.body ?? null;
      const inherited = source && body === null ? source.content : null;
      const args = [source?.head.url ?? `${input}`, options];
      const state = made('Request', args, inherited === null ? body : bytesOf(inherited));
      states.set(this, inherited === null ? state : { ...state, content: consume(input as Init) });
    }
  }

  const STATUS = 'status statusText';
  class HttpResponse {
    constructor(body?: unknown, init?: unknown) {
      states.set(this, made('Response', [plain('Response', init, STATUS)], body));
    }
    static json(data: unknown, init?: unknown) {
      const text = JSON.stringify(data);
      if (text === undefined) throw misuse('Value is not JSON serializable');
      const args = [plain('Response.json', init, STATUS)];
      return adopt(HttpResponse.prototype, made('Response.json', args, text));
    }
    static redirect(url: unknown, status: unknown = 302) {
      const state = made('Response.redirect', [`${url}`, status], null);
      const fail = () => {
        throw misuse('immutable');
      };
      define(state.headers, { append: fail, set: fail, delete: fail });
      return adopt(HttpResponse.prototype, state);
    }
    static error() {
      return refuse({ name: 'Response.error' });
    }
  }

  const OF_REQUEST = `url ${OPTIONS} referrer destination duplex signal`;
  return {
    Request: complete(HttpRequest, 'Request', OF_REQUEST, 'url method'),
    Response: complete(HttpResponse, 'Response', `${STATUS} ok type url redirected`, 'status'),
  };
}
