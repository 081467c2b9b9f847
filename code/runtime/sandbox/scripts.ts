import type TS from 'typescript';
import { ts } from '../../frontend/program/compiler.js';
import type { Subject } from '../../frontend/program/functions.js';
import { callerOf } from '../../frontend/program/members.js';
import type { Project } from '../../frontend/program/project.js';
import { isInPackage, isTypeScript } from '../../frontend/program/sources.js';
import { isWritten, nodesIn } from '../../frontend/program/syntax.js';
import { wordsOf } from '../../frontend/signature/atoms.js';
import { classId } from '../../frontend/signature/classes.js';
import { formsIn } from '../../frontend/signature/sequences.js';
import type { Signature } from '../../frontend/signature/signature.js';
import { ConstEnums } from './const-enums.js';
import type { Linker } from './loading/linker.js';
import { deferLocations } from './loading/locations.js';
import type { Slice } from './loading/slice.js';
import { withProbes } from './probes.js';

/** Something that the loaded module offers to be called. */
export interface ModuleOperation {
  readonly subject: Subject;
  /** As it is declared. */
  readonly signature: Signature;
  readonly mentioned?: MentionedExports;
}

/** The exports and the user's words that expressions may name, and what each is exported as. */
export type MentionedExports = ReadonlyMap<string, string>;

/** One file as CommonJS, before its probes are added. */
export interface ProbedScript {
  readonly path: string;
  readonly file: TS.SourceFile;
  /** The probe of each branch. A package has none. */
  readonly probes: ReadonlyMap<TS.Node, number>;
  readonly text: string;
  /** From `file` to its source, unless they are the same. */
  readonly sourceMap?: string;
}

/** A change to a script's `file`. */
export interface Edit {
  readonly path: string;
  readonly start: number;
  readonly end: number;
  readonly text: string;
}

/** In the sandbox, the exports of the user's vocabulary. */
export const WORDS_GLOBAL = '__vocabulary';

const OPTIONS: TS.CompilerOptions = {
  module: ts.ModuleKind.CommonJS,
  removeComments: true,
};

/** The project's files in the form that the sandbox runs, made as they are asked for. */
export class Scripts {
  readonly made = new Map<string, ProbedScript>();
  mayMakeSparseArrays = false;
  private probeCount = 0;
  private readonly enums: ConstEnums;

  constructor(
    private readonly project: Project,
    private readonly operations: readonly ModuleOperation[],
    private readonly linker: Linker,
  ) {
    this.enums = new ConstEnums(project);
  }

  textOf(path: string): string {
    const source = this.project.read(path) ?? '';
    if (path.endsWith('.json')) return `module.exports = JSON.parse(${JSON.stringify(source)});`;
    const known = this.made.get(path);
    if (known) return known.text;
    const slice = this.linker.sliceOf(path);
    const kept = slice?.text ?? source;
    const typed = isTypeScript(path) && this.project.program.getSourceFile(path);
    const code = `${typed ? this.enums.inlinedIn(typed, kept) : kept}\n;${this.appendixOf(path, slice)}`;
    const output = toCommonJs(code, path, this.project.settings.emitOptionsOf(path), slice);
    const file = parse(output.outputText);
    const isPackage = isInPackage(path) && path !== this.project.main.fileName;
    const probes = new Map<TS.Node, number>();
    const probed = withProbes(file, (branch) =>
      isPackage ? undefined : probes.set(branch, this.probeCount++).get(branch),
    );
    const text = slice?.wrap(probed) ?? probed;
    // `a[i] = x` can make an array far longer than the memory that it takes.
    this.mayMakeSparseArrays ||= nodesIn(file).filter(ts.isElementAccessExpression).some(isWritten);
    this.made.set(path, { path, file, probes, text, sourceMap: output.sourceMapText });
    return text;
  }

  textWith({ path, start, end, text }: Edit): string {
    const source = this.made.get(path)?.file.text ?? '';
    const script = withProbes(
      parse(source.slice(0, start) + text + source.slice(end)),
      () => undefined,
    );
    return this.linker.sliceOf(path)?.wrap(script) ?? script;
  }

  /** For when statements of the files have failed. */
  forget(files: Iterable<TS.SourceFile>): void {
    for (const { fileName } of files) this.made.delete(fileName);
  }

  /** Hands the sandbox what only the file's own scope can name. */
  private appendixOf(path: string, slice?: Slice): string {
    const { project } = this;
    const file = project.program.getSourceFile(path);
    const lines = [...(file?.statements ?? [])]
      .filter((node) => ts.isClassDeclaration(node))
      .filter((node) => slice?.keeps(node) ?? true)
      .filter(
        (node) => node.name && !(ts.getCombinedModifierFlags(node) & ts.ModifierFlags.Ambient),
      )
      .map((node) => `__probe.classes.set(${JSON.stringify(classId(node))}, ${node.name?.text});`);
    for (const [i, { subject, signature, mentioned }] of this.operations.entries()) {
      if (file === subject.implementation?.getSourceFile())
        lines.push(`__probe.variant.defaults[${i}] = [${defaultsCode(signature)}];`);
      if (file !== project.main) continue;
      const { member } = subject;
      const own = referenceTo(member?.owner ?? subject);
      if (member) lines.push(`__probe.classes.set(${JSON.stringify(member.owner.id)}, ${own});`);
      lines.push(
        `__probe.variant.operations[${i}] = ${operationCode({ subject, signature }, own)};`,
      );
      if (mentioned?.size)
        lines.push(
          `__probe.variant.mentioned[${i}] = [${[...mentioned].map((one) => mentionCode(...one, project))}];`,
        );
    }
    if (path === project.vocabulary) lines.push(`globalThis.${WORDS_GLOBAL} ??= module.exports;`);
    return lines.join('\n');
  }
}

/** Callers get the export, which need not be what the name holds by the end of the file. */
function referenceTo({ name, exportedAs, isBound }: Subject): string {
  const own = isBound ? name : 'undefined';
  if (exportedAs === undefined) return own;
  const exported = exportCode(exportedAs);
  return `typeof (${exported}) === 'function' ? ${exported} : ${own}`;
}

/** `own` is the code of the function, or of the member's class. */
function operationCode({ subject: { member }, signature }: ModuleOperation, own: string): string {
  if (member?.kind !== 'sequence') return member ? callerOf(member, own) : own;
  const forms = signature.parameters.map(({ shape }) => formsIn(shape));
  return `__probe.sequences(${own}, ${JSON.stringify(forms)})`;
}

/** A vocabulary that imports the main file has not loaded by the end of that, so a word is looked up late. */
function mentionCode(name: string, exportedAs: string, project: Project): string {
  return wordsOf(project).some((one) => one.name === name)
    ? `(...args) => ${WORDS_GLOBAL}.${exportedAs}(...args)`
    : exportCode(exportedAs);
}

function exportCode(name: string): string {
  return name === 'default'
    ? 'module.exports.default ?? module.exports'
    : `module.exports[${JSON.stringify(name)}]`;
}

function defaultsCode({ parameters }: Signature): string[] {
  const names = parameters.map(
    ({ declaration, name }) => declaration?.name.getText() ?? `__${name}`,
  );
  return parameters.map(({ declaration }, i) => {
    const value = declaration?.initializer?.getText();
    // Only the class's own code can name these.
    const isInner = (node: TS.Node) => /^(this|super|#.*)$/.test(node.getText());
    const isUsable = declaration?.initializer && !nodesIn(declaration.initializer).some(isInner);
    return isUsable ? `(${names.slice(0, i)}) => (${value})` : 'undefined';
  });
}

/** The body of a function that gives the expression's value, and counts its steps. */
export function bodyFor(expression: string): string {
  return withProbes(parse(`return (${expression}\n);`), () => undefined, false);
}

function parse(text: string): TS.SourceFile {
  const options = {
    languageVersion: ts.ScriptTarget.Latest,
    jsDocParsingMode: ts.JSDocParsingMode.ParseNone,
  };
  return ts.createSourceFile('script.js', text, options, true);
}

function toCommonJs(
  source: string,
  path: string,
  options: TS.CompilerOptions,
  slice?: Slice,
): TS.TranspileOutput {
  const isPlain =
    /\.c?js$/.test(path) && !/\b(import\s*[\w{*('"]|export\s*[{*]|export\s+\w)/.test(source);
  if (isPlain && !slice?.mayFail) return { outputText: source };
  return ts.transpileModule(source, {
    // A name that ends in `.mts` or `.mjs` would keep its imports, whatever the options say.
    fileName: `module.${/\.[cm]?([jt]sx?)$/.exec(path)?.[1] ?? 'js'}`,
    compilerOptions: { ...OPTIONS, ...options, sourceMap: slice !== undefined },
    jsDocParsingMode: ts.JSDocParsingMode.ParseNone,
    transformers: { before: [deferLocations, ...(slice ? [slice.transformer] : [])] },
  });
}
