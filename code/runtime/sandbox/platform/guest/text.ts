import type { Bridge } from './bridge.js';

/** Text as bytes and as base 64. */
export function guestText({ host, named, each, coded, bytesIn }: Bridge): Record<string, unknown> {
  const encoded = (text: string) => host<Uint8Array>('TextEncoder', 'encode', text);

  class Encoder {
    get encoding() {
      return 'utf-8';
    }
    encode(text: unknown = '') {
      return encoded(`${text}`);
    }
    encodeInto(text: string, target: Uint8Array) {
      if (typeof text !== 'string' || !(target instanceof Uint8Array))
        throw coded('ERR_INVALID_ARG_TYPE', 'The arguments must be a string and a Uint8Array');
      const bytes = encoded(text);
      let written = Math.min(bytes.length, target.length);
      const isContinuation = (byte: number) => byte >> 6 === 2;
      while (isContinuation(bytes[written])) written--;
      const fitting = bytes.subarray(0, written);
      target.set(fitting);
      const units = (byte: number) => (isContinuation(byte) ? 0 : byte >= 0xf0 ? 2 : 1);
      return { read: fitting.reduce((sum, byte) => sum + units(byte), 0), written };
    }
  }

  class Decoder {
    readonly #encoding: string;
    readonly #options: { fatal: boolean; ignoreBOM: boolean };
    /** Of the stream that is still open. */
    #chunks: Uint8Array[] = [];

    constructor(label: unknown = 'utf-8', options?: { fatal?: boolean; ignoreBOM?: boolean }) {
      this.#options = { fatal: !!options?.fatal, ignoreBOM: !!options?.ignoreBOM };
      [this.#encoding] = host<string[]>('TextDecoder', 'decode', `${label}`, this.#options, []);
    }
    get encoding() {
      return this.#encoding;
    }
    get fatal() {
      return this.#options.fatal;
    }
    get ignoreBOM() {
      return this.#options.ignoreBOM;
    }
    decode(input: unknown = new Uint8Array(), options?: { stream?: boolean }) {
      const chunks = [...this.#chunks, (bytesIn(input)?.slice() ?? input) as Uint8Array];
      const isOpen = !!options?.stream;
      this.#chunks = [];
      const request = [this.#encoding, this.#options, chunks, isOpen];
      const [, text] = host<string[]>('TextDecoder', 'decode', ...request);
      if (isOpen) this.#chunks = chunks;
      return text;
    }
  }

  const base64 =
    (name: string) =>
    (...args: unknown[]) =>
      host(
        name,
        'base64',
        name,
        args.slice(0, 1).map((text) => `${text}`),
      );
  return {
    TextEncoder: named(Encoder, 'TextEncoder'),
    TextDecoder: named(Decoder, 'TextDecoder'),
    ...each('atob btoa', base64),
  };
}
