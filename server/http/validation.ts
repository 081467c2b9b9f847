import type { FastifyRequest, FastifySchemaValidationError } from 'fastify';
import { describe, optionName, type Setting, shown, typed, UsageError } from '../options.js';

interface Schema {
  readonly type?: string;
  readonly properties?: Readonly<Record<string, Schema>>;
}

/** Ajv's own conversions would take `true` or `null` for a number, and a number for a problem. */
export const AJV_OPTIONS = { coerceTypes: false, removeAdditional: false, verbose: true } as const;

/** Gives a request the spellings and types that its schemas expect. */
export async function normalize(request: FastifyRequest): Promise<void> {
  const { querystring, headers, body } = (request.routeOptions.schema ?? {}) as Record<
    string,
    Schema | undefined
  >;
  if (querystring) request.query = normalized(querystring, request.query);
  if (body) request.body = normalized(body, request.body);
  for (const [name, schema] of Object.entries(headers?.properties ?? {})) {
    const given = request.headers[name];
    Object.assign(request.headers, { [name]: given ? typed(schema, given) : undefined });
  }
}

function normalized(schema: Schema, raw: unknown): unknown {
  const { properties } = schema;
  if (!properties || typeof raw !== 'object' || raw === null || Array.isArray(raw)) {
    return typed(schema, raw);
  }
  return Object.fromEntries(
    Object.entries(raw).map(([given, value]) => {
      const name = optionName(given);
      return Object.hasOwn(properties, name)
        ? [name, normalized(properties[name], value)]
        : [given, value];
    }),
  );
}

const TYPES: Readonly<Record<string, string>> = {
  string: 'text',
  object: 'an object',
  boolean: 'true or false',
};

/** Ajv's first complaint, in the words that the command line uses. */
export function explain([fault]: FastifySchemaValidationError[], part: string): Error {
  const { keyword, instancePath, params } = fault;
  const { parentSchema: schema, data } = fault as unknown as {
    parentSchema: Schema;
    data: unknown;
  };
  const path = instancePath
    .slice(1, 80)
    .replaceAll('/', '.')
    .replaceAll('~1', '/')
    .replaceAll('~0', '~');
  if (keyword === 'required') return new UsageError(`\`${params.missingProperty}\` must be given`);
  if (keyword === 'additionalProperties') {
    const noun = part === 'body' && path === '' ? 'field' : 'option';
    const names = Object.keys(schema.properties ?? {}).join(', ');
    return new UsageError(
      `unknown ${noun} ${shown(params.additionalProperty)}; the ${noun}s are ${names}`,
    );
  }
  const wanted = keyword === 'type' && !('enum' in schema) && TYPES[String(schema.type)];
  const name = path === '' ? `a JSON ${part}` : `\`${path}\``;
  return new UsageError(
    `${name} must be ${wanted || describe(schema as Setting)}, not ${shown(data)}`,
  );
}
