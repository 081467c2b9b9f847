import type { Bridge } from './bridge.js';

/** `URL`, and the two lists of names and values: `URLSearchParams` and `Headers`. */
export function guestUrl({ host, define, named, each, lacking }: Bridge): Record<string, unknown> {
  type Entry = [name: string, value: string];
  type State = { kind: string; entries: Entry[]; onChange?: () => void };
  const states = new WeakMap<object, State>();
  const stateOf = (list: object) => states.get(list) as State;
  const isObject = (value: unknown): value is object => Object(value) === value;
  const textOf = (value: unknown) => (isObject(value) ? `${value}` : value);

  function entriesOf(kind: string, init: unknown): Entry[] {
    const pairOf = (pair: unknown) =>
      isObject(pair) && Symbol.iterator in pair ? Array.from(pair as Entry, textOf) : pair;
    const data = !isObject(init)
      ? init
      : Array.from(Symbol.iterator in init ? (init as Entry[]) : Object.entries(init), pairOf);
    return host<[unknown, Entry[]]>(kind, 'entryList', kind, data)[1];
  }

  function listClass(kind: string, methods: string) {
    class List {
      constructor(init?: unknown) {
        states.set(this, { kind, entries: init === undefined ? [] : entriesOf(kind, init) });
      }
      *entries(): Generator<Entry> {
        const state = stateOf(this);
        for (let i = 0; i < state.entries.length; i++) yield [...state.entries[i]];
      }
      *keys() {
        for (const [name] of this.entries()) yield name;
      }
      *values() {
        for (const [, value] of this.entries()) yield value;
      }
      forEach(visit: (value: string, name: string, list: List) => void, self?: unknown) {
        if (typeof visit !== 'function') throw new TypeError('The callback must be a function');
        for (const [name, value] of this.entries()) visit.call(self, value, name, this);
      }
    }
    const bridged = (method: string) =>
      function (this: List, ...args: unknown[]) {
        const state = stateOf(this);
        const request = [kind, state.entries, method, args.map(textOf)];
        const [result, entries] = host<[unknown, Entry[]]>(kind, 'entryList', ...request);
        if (!/^(append|delete|set|sort)$/.test(method)) return result;
        state.entries = entries;
        return state.onChange?.();
      };
    define(List.prototype, each(`append delete get has set ${methods}`, bridged));
    define(List.prototype, { [Symbol.iterator]: List.prototype.entries });
    return named(List, kind);
  }

  const SearchParams = listClass('URLSearchParams', 'getAll sort toString');
  define(SearchParams.prototype, {
    get size() {
      return stateOf(this).entries.length;
    },
  });

  type Parts = Record<string, string>;
  const parsed = (...request: unknown[]): Parts => JSON.parse(host('URL', 'url', ...request));

  class Url {
    #parts: Parts;
    #query?: object;

    constructor(...args: unknown[]) {
      this.#parts = parsed(args.map(textOf));
    }
    static parse(...args: unknown[]) {
      try {
        return new Url(...args);
      } catch (error) {
        if ((error as { code?: string }).code === 'ERR_INVALID_URL') return null;
        throw error;
      }
    }
    static canParse(...args: unknown[]) {
      return Url.parse(...args) !== null;
    }
    get origin() {
      return this.#parts.origin;
    }
    get searchParams() {
      if (this.#query) return this.#query;
      const query = new SearchParams(this.#parts.search);
      stateOf(query).onChange = () => {
        this.#parts = parsed([this.#parts.href], 'search', `${query}`);
      };
      this.#query = query;
      return query;
    }
    toString() {
      return this.#parts.href;
    }
    toJSON() {
      return this.#parts.href;
    }
    static {
      const accessor = (part: string) => ({
        configurable: true,
        enumerable: true,
        get(this: Url) {
          return this.#parts[part];
        },
        set(this: Url, value: unknown) {
          this.#parts = parsed([this.#parts.href], part, `${value}`);
          if (this.#query && (part === 'href' || part === 'search'))
            stateOf(this.#query).entries = entriesOf('URLSearchParams', this.#parts.search);
        },
      });
      const parts = 'href protocol username password host hostname port pathname search hash';
      Object.defineProperties(Url.prototype, each(parts, accessor));
    }
  }
  define(
    Url,
    each('createObjectURL revokeObjectURL', (name) => lacking(`URL.${name}`, 'function')),
  );

  return {
    URL: named(Url, 'URL'),
    URLSearchParams: SearchParams,
    Headers: listClass('Headers', 'getSetCookie'),
  };
}
