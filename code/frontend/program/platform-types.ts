/**
 * The types of Node and of browsers of which values can be made. Their own declarations are large,
 * and a union with a type that is not declared would be `any` as a whole. Where a package brings
 * those in, they merge with these.
 */
export const PLATFORM_TYPES = `
type BufferSource = ArrayBufferView | ArrayBuffer;
interface Buffer extends Uint8Array {}
interface URL {
  href: string; protocol: string; host: string; hostname: string; port: string; pathname: string;
  search: string; hash: string; readonly origin: string; readonly searchParams: URLSearchParams;
}
interface URLSearchParams { get(name: string): string | null; has(name: string): boolean }
interface Headers { get(name: string): string | null; has(name: string): boolean }
interface Request {
  readonly url: string; readonly method: string; readonly headers: Headers;
  json(): Promise<unknown>; text(): Promise<string>;
  arrayBuffer(): Promise<ArrayBuffer>; clone(): Request;
}
interface Response {
  readonly status: number; readonly ok: boolean; readonly headers: Headers;
  json(): Promise<unknown>; text(): Promise<string>;
}
`;
