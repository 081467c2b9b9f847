import { isBuiltin } from 'node:module';
import type TS from 'typescript';
import type { MentionGraph } from '../../../frontend/program/mentions.js';
import type { Project } from '../../../frontend/program/project.js';
import { isInPackage } from '../../../frontend/program/sources.js';
import type { Resolution } from '../protocol.js';
import { Barrels } from './barrels.js';
import { LoadFailures } from './failures.js';
import { LoadPlan } from './plan.js';
import { Slice } from './slice.js';

/** What the guest gets for each import, and what it gets of each file. */
export class Linker {
  readonly plan: LoadPlan;
  readonly failures: LoadFailures;
  /** Those that the guest may ask for. */
  readonly files: Set<string>;
  private readonly barrels: Barrels;
  private readonly resolutions = new Map<string, Resolution | undefined>();

  constructor(
    private readonly project: Project,
    rootsIn: (graph: MentionGraph) => TS.Node[],
  ) {
    this.plan = new LoadPlan(project, rootsIn);
    this.failures = new LoadFailures(this.plan);
    this.barrels = new Barrels(project);
    this.files = new Set(project.program.getSourceFiles().map(({ fileName }) => fileName));
  }

  /** Nothing for a file that runs as it is. */
  sliceOf(path: string): Slice | undefined {
    const file = this.plan.fileAt(path);
    return file && new Slice(file, this.plan, this.failures);
  }

  resolve(specifier: string, importer: string): Resolution | undefined {
    const key = `${importer}\n${specifier}`;
    if (!this.resolutions.has(key)) this.resolutions.set(key, this.find(specifier, importer));
    const found = this.resolutions.get(key);
    if (!found || 'absent' in found) return found;
    const paths = [found.path, ...Object.values(found.origins ?? {}).map(({ path }) => path)];
    const absent = paths.map((path) => this.failures.files.get(path)).find((cause) => cause);
    return absent ? { absent } : found;
  }

  /** Once loading has ended, the imports that Node would have run, and that were left out or failed. */
  get omitted(): TS.StringLiteralLike[] {
    return this.plan.allImports.filter((one) => {
      const { fileName } = one.getSourceFile();
      const isAsked = this.resolutions.has(`${fileName}\n${one.text}`);
      const found = isAsked && this.resolve(one.text, fileName);
      return !found || 'absent' in found;
    });
  }

  /** Only an import that is written out: a computed one could read any JSON file on the disk. */
  private find(specifier: string, importer: string): Resolution | undefined {
    const { project, plan, files } = this;
    const { settings } = project;
    const file = plan.fileAt(importer);
    const isJsxRuntime = specifier === settings.jsxRuntimeOf(importer);
    if (file && !isJsxRuntime && plan.skips(specifier, file))
      return { absent: { name: specifier, from: importer } };
    const text = (files.has(importer) && project.read(importer)) || '';
    const isWritten = ["'", '"', '`'].some((quote) => text.includes(quote + specifier + quote));
    const path = isWritten || isJsxRuntime ? project.resolve(specifier, importer) : undefined;
    // A package may try whether an optional one is installed.
    const isOptional = isWritten && !file && /^[\w@]/.test(specifier) && !isBuiltin(specifier);
    if (!path)
      return isOptional ? { absent: { name: specifier, from: importer }, isOptional } : undefined;
    const isNeeded = (binding: TS.Node) => !file || plan.needed.has(binding);
    const origins = this.barrels.originsOf(path, specifier, importer, isNeeded);
    for (const one of [{ path }, ...Object.values(origins ?? {})]) files.add(one.path);
    const [from, to] = [importer, path].map((one) => settings.formatOf(one));
    const isPackage = isInPackage(path) && !plan.fileAt(path);
    return { path, isPackage, isWrapped: from === 'module' && to === 'commonjs', origins };
  }
}
