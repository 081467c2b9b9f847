import { posix } from 'node:path';
import { isCode } from '../../../language/kinds.js';
import { decodeSource } from '../../../language/reader/source.js';
import { ApiError, type EditedProblem } from './api.js';
import { baseName } from './editor.js';

/** The API's limit for a whole body. Anything larger would only freeze the editor. */
const MOST_BYTES = 4 * 2 ** 20;

/**
 * The problem after the user has opened or dropped files. Files that the current problem imports
 * join it. Otherwise the one that no other imports is the new problem.
 */
export async function withFiles(
  current: EditedProblem,
  opened: readonly File[],
): Promise<EditedProblem> {
  const texts = new Map<string, string>();
  for (const file of opened) {
    if (file.size > MOST_BYTES) {
      throw new ApiError({ code: 'limit', message: `\`${file.name}\` is larger than 4 MiB` });
    }
    texts.set(file.name, decodeSource(new Uint8Array(await file.arrayBuffer())));
  }
  const names = [...texts.keys(), ...Object.keys(current.files).map(baseName)];
  const importedBy = (sources: string[]) =>
    sources.flatMap((text) => importsOf(text, names)).map(baseName);
  const wanted = importedBy([current.source, ...Object.values(current.files), ...texts.values()]);
  wanted.push(baseName(current.options.vocabulary ?? ''));
  const main = [...texts].find(([name]) => !wanted.includes(name));
  if (!main) {
    const read = (path: string) => texts.get(baseName(path)) ?? current.files[path];
    const { vocabulary } = current.options;
    const words = vocabulary && { [vocabulary]: read(vocabulary) };
    return { ...current, files: { ...gather(current.source, names, read), ...words } };
  }
  const [name, source] = main;
  const language = isCode({ file: name, source }) ? 'typescript' : 'tight';
  const files = gather(source, names, (path) => texts.get(baseName(path)));
  return { source, files, options: { language } };
}

/** Code may leave out a file's extension, or give another, so the `names` at hand supply it. */
function importsOf(source: string, names: readonly string[]): string[] {
  const stem = (path: string) => baseName(path).replace(/\.[cm]?[jt]sx?$/, '');
  const ofCode = source.matchAll(/\b(?:from|require\s*\()\s*['"](\.\.?\/[^'"]+)['"]/g);
  return [
    ...[...source.matchAll(/\(\s*import\s+"([^"]+)"/g)].map(([, path]) => path),
    ...[...ofCode].flatMap(([, path]) =>
      names
        .filter((name) => stem(name) === stem(path))
        .map((name) => posix.join(posix.dirname(path), name)),
    ),
  ];
}

/** A browser tells a file's name but not its folder, so the imports decide its path. */
function gather(
  main: string,
  names: readonly string[],
  read: (path: string) => string | undefined,
): EditedProblem['files'] {
  const files = new Map<string, string>();
  const visit = (source: string, folder: string, chain: readonly string[]): void => {
    for (const path of importsOf(source, names).map((written) => posix.join(folder, written))) {
      const text = read(path);
      if (text === undefined || files.has(path) || chain.includes(text)) continue;
      files.set(path, text);
      visit(text, posix.dirname(path), [...chain, text]);
    }
  };
  visit(main, '.', []);
  return Object.fromEntries(files);
}
