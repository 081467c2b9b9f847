// Preloaded into the command and its children: notes each package that one of them loads.
import { appendFileSync } from 'node:fs';
import Module, { register } from 'node:module';
import { isMainThread } from 'node:worker_threads';

function note(path) {
  const [, name] = /.*node_modules\/((?:@[^/]+\/)?[^/]+)/.exec(path) ?? [];
  if (name) appendFileSync(process.env.LOADED, `${name}\n`);
}

export async function resolve(specifier, context, next) {
  const resolved = await next(specifier, context);
  note(resolved.url);
  return resolved;
}

if (isMainThread) {
  register(import.meta.url);
  const find = Module._resolveFilename;
  Module._resolveFilename = (...args) => {
    const path = find.apply(Module, args);
    note(path);
    return path;
  };
}
