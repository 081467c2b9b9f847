// The project's files as modules of Node itself. Nothing of the sandbox is in them.
import { createRequire } from 'node:module';
import { compileFunction } from 'node:vm';
import { ts } from '../../../code/frontend/program/compiler.js';
import { cached } from '../../../language/collections.js';

/** The new text of one file. */
export interface ChangedFile {
  readonly path: string;
  readonly text: string;
}

const OPTIONS = {
  module: ts.ModuleKind.CommonJS,
  target: ts.ScriptTarget.ES2022,
  allowJs: true,
  esModuleInterop: true,
};
const scripts = new Map<string, string>();

/** Each class by its name, given its `FILE#NAME`. The files are loaded anew. */
export function loadClasses(
  ids: ReadonlyMap<string, string>,
  change?: ChangedFile,
): Map<string, unknown> {
  const modules = new Map<string, { exports: Record<string, unknown> }>();
  function load(path: string): Record<string, unknown> {
    const known = modules.get(path);
    if (known) return known.exports;
    const module = { exports: {} };
    modules.set(path, module);
    const require = (name: string) => {
      const { resolvedModule: found } = ts.resolveModuleName(name, path, OPTIONS, ts.sys);
      const isOwn = found && !found.isExternalLibraryImport;
      return isOwn ? load(found.resolvedFileName) : createRequire(path)(name);
    };
    const text = path === change?.path ? change.text : (ts.sys.readFile(path) ?? '');
    const options = { fileName: path.replace(/\.[cm](?=[jt]s$)/, '.'), compilerOptions: OPTIONS };
    const script = cached(scripts, text, () => ts.transpileModule(text, options).outputText);
    compileFunction(script, ['module', 'exports', 'require'])(module, module.exports, require);
    return module.exports;
  }
  return new Map(
    [...ids].map(([name, id]) => {
      const exports = load(id.slice(0, id.lastIndexOf('#')));
      return [name, exports[name] ?? exports.default ?? exports];
    }),
  );
}
