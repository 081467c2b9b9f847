// `Request` and `Response`. Their values are made by their constructors, so a printed call is well typed.
import { HREF, NUMBER, type RecordShape, type Shape, STRING, UNDEFINED, unionOf } from './shape.js';

const oneOf = (...values: (string | number)[]): Shape =>
  unionOf(values.map((value) => ({ kind: 'constant', value })));

/** A name that ends in `?` is optional. */
function options(fields: Record<string, Shape>): RecordShape {
  return {
    kind: 'record',
    fields: Object.entries(fields).map(([key, shape]) => ({
      name: key.replace('?', ''),
      shape: key.endsWith('?') ? unionOf([UNDEFINED, shape]) : shape,
      isOptional: key.endsWith('?'),
    })),
  };
}

/** `fields` are those that the sandbox reports of an instance. */
function classOf(name: string, parameters: Shape[], fields: Record<string, Shape>): RecordShape {
  const factories = [{ callee: `new ${name}`, parameters }];
  const maker = {
    id: `#${name}`,
    parameters,
    methods: [],
    isOpen: false,
    isForeign: true,
    factories,
  };
  return { ...options(fields), name, maker, isPartial: true };
}

const METHOD = oneOf('GET', 'POST', 'PUT', 'DELETE', 'HEAD', 'OPTIONS', 'PATCH');
const headers: Shape = { kind: 'builtin', name: 'Headers' };
const HEADERS = unionOf([
  headers,
  options({ 'Content-Type': oneOf('application/json', 'text/plain') }),
]);
const BODY = unionOf([STRING, { kind: 'builtin', name: 'URLSearchParams' }]);
const REQUEST_OPTIONS = unionOf([
  options({ method: oneOf('POST', 'PUT', 'PATCH'), 'headers?': HEADERS, body: BODY }),
  options({ 'method?': METHOD, 'headers?': HEADERS }),
]);
const STATUS = oneOf(200, 201, 302, 400, 401, 403, 404, 429, 500, 503);
const RESPONSE_OPTIONS = options({ 'status?': STATUS, 'headers?': HEADERS });

export const MESSAGE_CLASSES: readonly RecordShape[] = [
  classOf('Request', [HREF, REQUEST_OPTIONS], { url: HREF, method: METHOD, headers }),
  classOf('Response', [BODY, RESPONSE_OPTIONS], { status: NUMBER, headers }),
];
