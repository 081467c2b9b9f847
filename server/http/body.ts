import type { FastifyRequest } from 'fastify';
import { decodeSource } from '../../language/index.js';
import { UsageError } from '../options.js';
import { HttpError } from './errors.js';

const HOW_TO_SEND = 'send the problem as the body, as `curl --data-binary @FILE` does';

/** Turns a body's bytes into its JSON form. A bare problem becomes `{ source }`. */
export async function decodeBody(request: FastifyRequest): Promise<void> {
  const contentType = request.headers['content-type'] ?? '';
  if (/^multipart\//i.test(contentType)) {
    throw new HttpError('unsupported-media-type', `a form upload is not accepted; ${HOW_TO_SEND}`);
  }
  const text = request.body instanceof Uint8Array ? decodeSource(request.body) : '';
  if (text.trim() === '') throw new UsageError(`the body is empty; ${HOW_TO_SEND}`);
  if (/urlencoded/i.test(contentType) && /^;[^\r\n]*$/.test(text)) {
    throw new UsageError(`the body is one comment, as \`curl -d\` drops line ends; ${HOW_TO_SEND}`);
  }
  request.body = isJson(text, contentType) ? readJson(text) : { source: text };
}

/** Clients often leave the type at their default, so the first character has the last word. */
function isJson(text: string, contentType: string): boolean {
  const first = text.trimStart()[0];
  return first === '{' || (/\bjson\b/i.test(contentType) && first !== '(' && first !== ';');
}

function readJson(text: string): unknown {
  try {
    return JSON.parse(text);
  } catch (error) {
    throw new UsageError(`the body is not valid JSON: ${(error as SyntaxError).message}`);
  }
}
