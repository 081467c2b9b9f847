// A certificate on the disk.
import {
  accessSync,
  constants,
  existsSync,
  mkdirSync,
  readdirSync,
  readFileSync,
  rmSync,
  statSync,
  writeFileSync,
} from 'node:fs';
import { createRequire } from 'node:module';
import { dirname, join, resolve } from 'node:path';
import { decodeSource } from '../../language/index.js';
import {
  CERTIFICATE_FORMAT,
  type CertificateFiles,
  type CertificateIndex,
  INDEX,
  INDEX_FILE,
  PROBLEM_FILE,
} from '../../solvers/certificate/format.js';
import { otherFilesOf, readProblemFiles } from '../../solvers/certificate/problem-files.js';
import type { StoredCertificate } from '../../solvers/certificate/replay.js';
import { causeOf } from '../../solvers/process/cause.js';
import { fieldsOf, WireError } from '../../solvers/wire/codec.js';
import { EnvironmentError, UsageError } from '../options.js';

const { version } = createRequire(import.meta.url)('#package');

/** Names come from an index or a service, which are untrusted, and must not lead out of the folder. */
const OWN_FILE = /^(?:imports\/)?\w[\w.-]*\.(?:tight|smt2|json)$/;

/** Makes the folder. Throws `UsageError` if writing a certificate there could cost the user a file. */
export function prepareCertificateFolder(folder: string, problemFile: string): void {
  const refuse = (why: string) => new UsageError(`cannot write a certificate to ${folder}: ${why}`);
  if (isFile(folder)) throw refuse('it is a file, not a folder');
  let names: string[];
  try {
    mkdirSync(folder, { recursive: true });
    accessSync(folder, constants.W_OK);
    names = readdirSync(folder).flatMap((name) =>
      name === 'imports' ? readdirSync(join(folder, name)).map((one) => `${name}/${one}`) : name,
    );
  } catch (error) {
    throw refuse(causeOf(error));
  }
  const earlier = filesListedIn(folder);
  const other = names.find((name) => OWN_FILE.test(name) && !earlier.includes(name));
  if (other) throw refuse(`it has ${other}, which is not part of an earlier certificate`);
  if (earlier.some((file) => resolve(folder, file) === resolve(problemFile)))
    throw refuse('it has the problem itself');
}

/** Replaces any certificate that the folder has. */
export function writeCertificate(folder: string, files: CertificateFiles): void {
  try {
    for (const file of filesListedIn(folder)) rmSync(join(folder, file), { force: true });
    for (const [file, text] of Object.entries(files)) {
      mkdirSync(dirname(pathIn(folder, file)), { recursive: true });
      writeFileSync(pathIn(folder, file), text);
    }
  } catch (error) {
    throw new EnvironmentError(`cannot write the certificate to ${folder}: ${causeOf(error)}`);
  }
}

/** Throws `UsageError`, or a `ProblemError` about `problem.tight`. */
export function readCertificate(folder: string): StoredCertificate {
  if (isFile(folder))
    throw new UsageError(`${folder} is a file; give the certificate's folder, unzipped`);
  const index = readIndex(folder);
  const read = (file: string): string => readText(pathIn(folder, file));
  const problem = readProblemFiles(index.problem, folder, read);
  if (index.tightspec !== version) return { index, problem };
  const names = readdirSync(folder).filter(
    (name) => name.endsWith('.smt2') && !name.startsWith('.'),
  );
  return {
    index,
    problem,
    scripts: new Map(names.map((name) => [name, readText(join(folder, name))])),
  };
}

/** Throws `UsageError`. */
export function readIndex(folder: string): CertificateIndex {
  const path = join(folder, INDEX_FILE);
  const text = readText(path);
  try {
    const json: unknown = JSON.parse(text);
    const { format } = fieldsOf(json);
    if (typeof format !== 'number' || format <= CERTIFICATE_FORMAT) return INDEX.decode(json);
    throw new UsageError(
      `${path} has format ${format}, and this tightspec reads up to ${CERTIFICATE_FORMAT}; install a newer one`,
    );
  } catch (error) {
    if (!(error instanceof SyntaxError || error instanceof WireError)) throw error;
    throw new UsageError(`${path} is not the index of a certificate: ${error.message}`);
  }
}

/** Those of the certificate in the folder; none if it has none. */
function filesListedIn(folder: string): string[] {
  try {
    const { problem, claims } = readIndex(folder);
    const others = otherFilesOf(problem).map(({ file }) => file);
    const listed = [INDEX_FILE, PROBLEM_FILE, ...others, ...claims.flatMap(({ files }) => files)];
    return listed.filter((file) => OWN_FILE.test(file));
  } catch (error) {
    if (error instanceof UsageError) return [];
    throw error;
  }
}

function isFile(path: string): boolean {
  return existsSync(path) && !statSync(path).isDirectory();
}

function pathIn(folder: string, file: string): string {
  if (OWN_FILE.test(file)) return join(folder, file);
  throw new UsageError(`${JSON.stringify(file)} cannot be a file of a certificate`);
}

function readText(path: string): string {
  try {
    return decodeSource(readFileSync(path)).replace(/^\uFEFF/, '');
  } catch (error) {
    throw new UsageError(`cannot read ${path}: ${causeOf(error)}`);
  }
}
