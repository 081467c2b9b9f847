import { isIP } from 'node:net';
import type { RedisOptions } from 'ioredis';

export interface RedisAddress {
  /** Without the user and the password. */
  readonly url: string;
  readonly options: Pick<RedisOptions, 'username' | 'password' | 'tls'>;
  /** For messages. */
  readonly name: string;
}

/**
 * Reads a URL whose password may be percent-encoded, or pasted as it is. All up to the last `@` is
 * taken off first, so that no part of a password can pass for the host, which messages show.
 */
export function redisAddress(given: string): RedisAddress {
  const [, scheme, login, rest] = /^(rediss?:\/\/)(.*)@(.+)$/s.exec(given) ?? [];
  const isInQuery = /^([^/?#]*@)?[^@/?#]+(\/\d*)?\?\w+=/.test(login);
  const hasLogin = login !== undefined && !isInQuery && URL.canParse(scheme + rest);
  const url = new URL(hasLogin ? scheme + rest : given);
  const [username, ...password] = (hasLogin ? login : `${url.username}:${url.password}`).split(':');
  [url.username, url.password] = ['', ''];
  const host = url.hostname.replace(/^\[|\]$/g, '');
  const options = {
    username: decoded(username) || undefined,
    password: decoded(password.join(':')) || undefined,
    // Node sends no server name unless it is told to, and an address may not be one.
    tls: url.protocol === 'rediss:' && !isIP(host) ? { servername: host } : undefined,
  };
  return { url: url.href, options, name: `Redis at ${url.host}` };
}

function decoded(text: string): string {
  try {
    return decodeURIComponent(text);
  } catch {
    return text;
  }
}
