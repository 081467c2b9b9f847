import { closeSync, createReadStream, openSync, readSync, realpathSync } from 'node:fs';
import { dirname, relative, resolve, sep } from 'node:path';
import type { Readable } from 'node:stream';
import type { Asker } from '../../code/reader/process.js';
import {
  decodeSource,
  isCode,
  isCodePath,
  isSketch,
  LIMITS,
  type ProblemInput,
  requireForm,
} from '../../language/index.js';
import { causeOf } from '../../solvers/process/cause.js';
import { inputOptions, UsageError } from '../options.js';
import { withTranslations } from '../pipeline/load.js';
import { ConfigFile } from '../project/config-file.js';
import type { ProblemFlags } from './backend.js';

/** No encoding fits a file of the permitted length in this, so the parser refuses what was cut. */
const ENOUGH_BYTES = 4 * LIMITS.sourceBytes;

/** Reads a file. A problem is checked, and its input holds its libraries and every file that it imports. */
export async function loadProblem(
  path: string,
  options: ProblemFlags,
  asker: Asker,
): Promise<ProblemInput> {
  const file = path === '-' ? '<stdin>' : path;
  const input = { source: await readText(path), file, ...inputOptions(options), onDisk: true };
  const { libraries = [] } = options;
  if (libraries.length > 0 && (isCode(input) || !isSketch(input.source)))
    throw new UsageError(
      `too many arguments: only a Sketch problem has several files, and ${file} is none`,
    );
  if (isCode(input)) {
    const vocabulary = input.vocabulary && (await vocabularyFrom(path, input.vocabulary));
    return { ...input, vocabulary, files: ConfigFile.find()?.filesFor(path) };
  }
  const files = new Map<string, string>();
  for (const library of libraries.filter((other) => resolve(other) !== resolve(path)))
    files.set(relative(dirname(path), library).replaceAll(sep, '/'), await readText(library));
  const read = await withTranslations(
    { ...input, files: Object.fromEntries(files) },
    asker,
    (imported) => {
      const text = readImport(resolve(dirname(path), imported));
      if (text !== undefined) files.set(imported, text);
      return text;
    },
  );
  requireForm(options.emit);
  return { ...read.input, files: Object.fromEntries(files) };
}

/** The flag has a path from the working directory, and an input one from its own folder. */
async function vocabularyFrom(main: string, path: string): Promise<string> {
  if (!isCodePath(path)) throw new UsageError(`${path} is no TypeScript or JavaScript file`);
  await readText(path);
  return relative(realpathSync(dirname(main)), realpathSync(path)).replaceAll(sep, '/');
}

async function readText(path: string): Promise<string> {
  const bytes = await readStart(path === '-' ? process.stdin : createReadStream(path)).catch(
    (error) => refuse(path === '-' ? '<stdin>' : path, error),
  );
  return decodeSource(bytes);
}

async function readStart(stream: Readable): Promise<Buffer> {
  const chunks: Buffer[] = [];
  let length = 0;
  for await (const chunk of stream) {
    chunks.push(chunk);
    length += chunk.length;
    if (length > ENOUGH_BYTES) break;
  }
  return Buffer.concat(chunks);
}

/** The parser reports a file that is not there, at the place of its import. */
function readImport(path: string): string | undefined {
  let descriptor: number | undefined;
  try {
    descriptor = openSync(path, 'r');
    const buffer = Buffer.allocUnsafe(ENOUGH_BYTES);
    return decodeSource(buffer.subarray(0, readSync(descriptor, buffer)));
  } catch (error) {
    return (error as NodeJS.ErrnoException).code === 'EACCES' ? refuse(path, error) : undefined;
  } finally {
    if (descriptor !== undefined) closeSync(descriptor);
  }
}

function refuse(file: string, error: unknown): never {
  throw new UsageError(`cannot read ${file}: ${causeOf(error)}`);
}
