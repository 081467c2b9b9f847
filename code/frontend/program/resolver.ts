// Where an import leads. Types, the model and the sandbox all ask here.

import type TS from 'typescript';
import { pathBeside, pathIn } from '../../../language/paths.js';
import { ts } from './compiler.js';
import type { ProjectConfig } from './config.js';
import type { BuildSettings } from './settings.js';
import {
  foldersAround,
  isDeclarationPath,
  isInPackage,
  isTypeScript,
  type Sources,
} from './sources.js';

/** Besides `import` or `require`, and `default`. */
const NODE_CONDITIONS = ['node', 'node-addons', 'module-sync'];
const BUILD_CONFIGS = ['tsconfig.json', 'tsconfig.build.json'];
/** The compiler rejects a specifier that starts with `#/`, so it is shown this in its place. */
const SLASH = '#slash:/';

export class Resolver {
  private readonly running = new Map<string, string | undefined>();

  constructor(
    private readonly sources: Sources,
    private readonly settings: BuildSettings,
    private readonly aliases: ProjectConfig['alias'],
    private readonly configPath?: string,
  ) {}

  /** The file that runs. */
  codeOf(specifier: string, importer: string): string | undefined {
    return this.aliasOf(specifier, importer) ?? this.originalOf(specifier, importer);
  }

  /** A module of the project is replaced however it is imported, except in its own stand-in. */
  aliasOf(specifier: string, importer: string): string | undefined {
    const bare = (name: string) => name.replace(/^node:/, '');
    const isNear = ts.isExternalModuleNameRelative(specifier);
    for (const [name, standIn] of this.aliases) {
      if (standIn === importer) continue;
      if (!isNear && bare(name) === bare(specifier)) return standIn;
      if (isInPackage(importer)) continue;
      const file = this.originalOf(name, this.configPath ?? importer);
      // A relative name is a path from the config, or else is taken as imports spell it.
      if (
        file
          ? file === this.originalOf(specifier, importer)
          : this.isSpelling(name, specifier, importer)
      )
        return standIn;
    }
    return undefined;
  }

  private isSpelling(name: string, specifier: string, importer: string): boolean {
    const stem = (file: string, path: string) =>
      pathBeside(file, path).replace(/\.[cm]?[jt]sx?$/, '');
    const isNear = ts.isExternalModuleNameRelative(specifier);
    return (
      isNear &&
      (name === specifier || stem(this.configPath ?? '', name) === stem(importer, specifier))
    );
  }

  private originalOf(specifier: string, importer: string): string | undefined {
    // Hundreds of a package's files may import the same helper from another.
    const [home] = /^.*\/node_modules\/(@[^/]+\/)?[^/]+/.exec(importer) ?? [];
    const isShared = home && /^[\w@]/.test(specifier) && !isTypeScript(importer);
    const key = `${isShared ? `${home} ${this.settings.formatOf(importer)}` : importer}\n${specifier}`;
    if (!this.running.has(key)) this.running.set(key, this.findCode(specifier, importer));
    return this.running.get(key);
  }

  /** The file that has the types. The code is written against a module, and not its stand-in. */
  typesOf(specifier: string, importer: string): string | undefined {
    return this.originalTypesOf(specifier, importer) ?? this.aliasOf(specifier, importer);
  }

  /** It is the file that runs, wherever that can be. */
  private originalTypesOf(specifier: string, importer: string): string | undefined {
    const code = this.originalOf(specifier, importer);
    if (code && isTypeScript(code)) return code;
    const types = this.search(specifier, importer, { noDtsResolution: false });
    const hasOnlyTypes = types && isDeclarationPath(types);
    const isDeclared = hasOnlyTypes || (types && isTypeScript(types) && isTypeScript(importer));
    return isDeclared ? types : (code ?? types);
  }

  private findCode(specifier: string, importer: string): string | undefined {
    const found =
      this.besideInPackage(specifier, importer) ??
      this.search(specifier, importer, { noDtsResolution: true });
    if (!found || !isTypeScript(found) || isTypeScript(specifier)) return found;
    // The compiler takes `a.ts` for `a.js`. That is right only where it is going to compile both.
    const isNear = ts.isExternalModuleNameRelative(specifier) || this.isBuiltWith(found, importer);
    const plain = found.replace(/tsx?$/, 'js');
    return (isTypeScript(importer) && isNear) || !this.sources.exists(plain) ? found : plain;
  }

  /** Most of a package's imports are of this form, for which the compiler tries a dozen files. */
  private besideInPackage(specifier: string, importer: string): string | undefined {
    const isPlain = isInPackage(importer) && !isTypeScript(importer);
    if (!isPlain || !/^\.\.?\/.*\w$/.test(specifier)) return undefined;
    const stem = pathBeside(importer, specifier);
    const path = /\.[cm]?js$/.test(stem) ? stem : `${stem}.js`;
    const isThere = !/\.json$/.test(stem) && this.sources.exists(path);
    return isThere ? this.sources.real(path) : undefined;
  }

  private isBuiltWith(path: string, importer: string): boolean {
    const { configs } = this.settings;
    return !isInPackage(path) && configs.ownerOf(path) === configs.ownerOf(importer);
  }

  private search(
    specifier: string,
    importer: string,
    given: TS.CompilerOptions,
  ): string | undefined {
    const { sources, settings } = this;
    const own = settings.configs.ownerOf(importer)?.options ?? {};
    const { baseUrl, paths, pathsBasePath, rootDirs, moduleSuffixes, customConditions = [] } = own;
    const options = {
      ...{ baseUrl, paths, pathsBasePath, rootDirs, moduleSuffixes, ...given },
      moduleResolution: ts.ModuleResolutionKind.Bundler,
      customConditions: [...NODE_CONDITIONS, ...(isTypeScript(importer) ? customConditions : [])],
      allowJs: true,
      resolveJsonModule: true,
    };
    const isMapped = Object.keys(paths ?? {}).some((pattern) => pattern.startsWith('#/'));
    const name = isMapped ? specifier : specifier.replace(/^#\//, SLASH);
    const host: TS.ModuleResolutionHost = {
      readFile: (path) => {
        // The compiler takes a malformed `package.json` for an empty one.
        settings.manifestAt(path);
        const text = sources.read(path)?.replaceAll('"#/', `"${SLASH}`);
        // The compiler follows this key even for code, and then finds only declarations.
        return given.noDtsResolution ? text?.replace('"typesVersions"', '"_"') : text;
      },
      fileExists: (path) => sources.exists(path) || this.sourceOf(path) !== undefined,
    };
    const { CommonJS, ESNext } = ts.ModuleKind;
    // Node can also require an ES module, and a bundler can import whatever it finds.
    const isRequired = settings.formatOf(importer) === 'commonjs';
    for (const mode of isRequired ? ([CommonJS, ESNext] as const) : ([ESNext, CommonJS] as const)) {
      const found = ts.resolveModuleName(name, importer, options, host, undefined, undefined, mode)
        .resolvedModule?.resolvedFileName;
      if (found) return this.fileAt(found, importer);
    }
    return undefined;
  }

  /** A project's own output is as old as its last build, but another's is what Node would load. */
  private fileAt(path: string, importer: string): string {
    const source = this.sourceOf(path);
    const isSource = source && (!this.sources.exists(path) || this.isBuiltWith(source, importer));
    const real = isSource ? source : this.sources.real(path);
    this.sources.read(real);
    return real;
  }

  /** The TypeScript file that a build compiles to this path. */
  private sourceOf(path: string): string | undefined {
    const { sources, settings } = this;
    const [, kind] = /\.([cm]?)js$/.exec(path) ?? [];
    if (kind === undefined) return undefined;
    const isManifest = (folder: string) => sources.exists(pathIn(folder, 'package.json'));
    const inner = isInPackage(path) ? foldersAround(path).filter(isInPackage) : undefined;
    if (inner && !inner.some(isManifest)) return undefined;
    const output = inner ? sources.real(path) : path;
    for (const { options, folder } of settings.configs.around(output, BUILD_CONFIGS)) {
      const { outDir, rootDir, composite } = options;
      if (!outDir || !output.startsWith(`${outDir}/`)) continue;
      const stem = output.slice(outDir.length, -`${kind}js`.length);
      // Without `rootDir`, the compiler takes the folder that holds all the sources.
      const roots = rootDir ? [rootDir] : composite ? [folder] : [folder, `${folder}/src`];
      const found = roots
        .flatMap((root) => [`${root}${stem}${kind}ts`, `${root}${stem}tsx`])
        .filter(sources.exists);
      if (found.length === 1) return found[0];
    }
    return undefined;
  }
}
