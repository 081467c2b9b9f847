// The declaration files that a `tsconfig.json` includes, and that no file imports.
import type TS from 'typescript';
import { ts } from './compiler.js';
import type { BuildSettings } from './settings.js';
import { isDeclarationPath, isInPackage, isTypeScript, type Sources } from './sources.js';
import { isLookedUp, nodesIn } from './syntax.js';

const COMMONJS_NAMES = /^(module|exports|require|arguments|const|this|__dirname|__filename)$/;

/**
 * Those that may declare a name which the program lacks. Looking for them means listing a project's
 * folders, so it is done only if there is such a name.
 */
export function ambientFilesFor(program: TS.Program, settings: BuildSettings, sources: Sources) {
  const found = new Set<string>();
  const listed = new Map<unknown, string[]>();
  for (const file of program.getSourceFiles()) {
    const isOwn = !isInPackage(file.fileName) && sources.texts.has(file.fileName);
    const config = isOwn ? settings.configs.ownerOf(file.fileName) : undefined;
    const names = config ? undeclaredIn(file, program.getTypeChecker()) : [];
    if (!config || names.length === 0) continue;
    const all = listed.get(config) ?? config.filesAmong(sources.list).filter(isDeclarationPath);
    listed.set(config, all);
    for (const path of all) {
      const text = program.getSourceFile(path) ? '' : (sources.peek(path) ?? '');
      if (names.some((name) => text.includes(name))) found.add(path);
    }
  }
  return [...found];
}

function undeclaredIn(file: TS.SourceFile, checker: TS.TypeChecker): string[] {
  const { Value, Type, Namespace, Alias } = ts.SymbolFlags;
  const names = new Set<string>();
  const visit = (node: TS.Node): void => {
    if (!ts.isIdentifier(node)) return;
    const { text } = node;
    if (names.has(text) || !isLookedUp(node) || text in globalThis) return;
    const isKnown = checker.resolveName(text, node, Value | Type | Namespace | Alias, false);
    if (!isKnown && !COMMONJS_NAMES.test(text)) names.add(text);
  };
  const nodes = nodesIn(file);
  const tags = isTypeScript(file.fileName) ? [] : nodes.flatMap((node) => ts.getJSDocTags(node));
  [...nodes, ...tags.flatMap(nodesIn).filter(isTypeName)].forEach(visit);
  return [...names];
}

function isTypeName(node: TS.Node): boolean {
  return ts.isIdentifier(node) && ts.isTypeReferenceNode(node.parent);
}
