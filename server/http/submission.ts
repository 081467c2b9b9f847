import { decodeSource, quoted } from '../../language/index.js';
import type { JobRequest } from '../jobs/job.js';
import { readJobOptions, UsageError } from '../options.js';
import { HttpError } from './errors.js';

type Fields = Readonly<Record<string, unknown>>;

const HOW_TO_SEND = 'send the problem as the body, as `curl --data-binary @FILE` does';
const SHAPE = '{ "source", "files"?, "options"? }';

/** The job that a POST asks for. Options in the body override those in the query string. */
export function readSubmission(body: Uint8Array, contentType: string, query: Fields): JobRequest {
  if (/^multipart\//i.test(contentType)) {
    throw new HttpError(415, `a form upload is not accepted; ${HOW_TO_SEND}`);
  }
  const text = decodeSource(body);
  if (text.trim() === '') throw new UsageError(`the body is empty; ${HOW_TO_SEND}`);
  if (/urlencoded/i.test(contentType) && /^;[^\r\n]*$/.test(text)) {
    throw new UsageError(`the body is one comment, as \`curl -d\` drops line ends; ${HOW_TO_SEND}`);
  }
  const fields = isJson(text, contentType) ? readJson(text) : { source: text };
  const { source, files = {}, options = {}, ...others } = fields;
  const [other] = Object.keys(others);
  if (other !== undefined) {
    throw new UsageError(`unknown field ${quoted(other)}; the body is ${SHAPE}`);
  }
  if (typeof source !== 'string') throw new UsageError('`source` must be the text of the problem');
  if (!isTexts(files)) throw new UsageError('`files` must be an object from paths to texts');
  if (!isObject(options)) throw new UsageError('`options` must be an object');
  const checked = { ...readJobOptions(query), ...readJobOptions(options) };
  return { input: { source, files, maxSize: checked.maxSize }, options: checked };
}

/** Clients often leave the type at their default, so the first character has the last word. */
function isJson(text: string, contentType: string): boolean {
  const first = text.trimStart()[0];
  return first === '{' || (/\bjson\b/i.test(contentType) && first !== '(' && first !== ';');
}

function readJson(text: string): Fields {
  let value: unknown;
  try {
    value = JSON.parse(text);
  } catch (error) {
    throw new UsageError(`the body is not valid JSON: ${(error as SyntaxError).message}`);
  }
  if (!isObject(value)) throw new UsageError(`a JSON body is an object: ${SHAPE}`);
  return value;
}

function isObject(value: unknown): value is Fields {
  return typeof value === 'object' && value !== null && !Array.isArray(value);
}

function isTexts(value: unknown): value is Readonly<Record<string, string>> {
  return isObject(value) && Object.values(value).every((text) => typeof text === 'string');
}
