// What the code of a program could change. Everything here denies by default: it lists the forms
// that are harmless, by their text and not by their types, and any other counts as a change.
import { isBuiltin } from 'node:module';
import type TS from 'typescript';
import { ts } from '../compiler.js';
import type { Subject } from '../functions.js';
import type { Import } from '../import-graph.js';
import type { Project } from '../project.js';
import { codeOf } from '../reach.js';
import { isInPackage } from '../sources.js';
import {
  assignedIn,
  functionAround,
  hasBody,
  hasModifier,
  isAccess,
  isWritten,
  keyOf,
  nodesIn,
} from '../syntax.js';
import { NameIndex } from './bindings.js';
import { Loading } from './loading.js';
import { isForEffect, Modules } from './modules.js';
import { looksLikePatcher } from './patchers.js';
import { DEEP, FLAT, type Layout, Readers } from './readers.js';
import { Reflection } from './reflection.js';
import { scriptFormsIn } from './scripts.js';

const states = new WeakMap<Project, ProgramState>();

export function stateOf(project: Project): ProgramState {
  const state = states.get(project) ?? new ProgramState(new NameIndex(project));
  states.set(project, state);
  return state;
}

type Places = readonly TS.Node[];

interface Mutations {
  readonly places: Places;
  /** Whether code that is not followed can get at the data once the files have loaded. */
  readonly isShared: boolean;
}

/** Each answer is the places that may make a change. */
export class ProgramState {
  /** The dotted names of the built-ins that the sandbox saw change, which packages may do unread. */
  patchedOnLoad: readonly string[] = [];
  /** The imports that the sandbox did not run. Without a sandbox, none has been run. */
  omitted?: readonly TS.StringLiteralLike[];
  readonly modules: Modules;
  readonly loading: Loading;
  private readonly reflection: Reflection;
  private readonly answers = new Map<unknown, unknown>();

  constructor(readonly bindings: NameIndex) {
    this.modules = new Modules(bindings);
    this.loading = new Loading(bindings, this.modules);
    this.reflection = new Reflection(bindings, this.modules, this.loading);
  }

  /** Reflection while the files load, which no assumption can excuse, and code that could do anything. */
  get patches(): Places {
    const { files, project } = this.bindings;
    // Node's own modules and style sheets patch nothing.
    const isUnread = ({ specifier, target = '' }: Import): boolean =>
      (isForEffect(specifier) || specifier.text.startsWith('data:')) &&
      !project.program.getSourceFile(target) &&
      !isBuiltin(specifier.text) &&
      !/\.(s?css|less)$/.test(specifier.text);
    return this.once('patches', () => [
      ...[...this.loading.statements].flatMap((one) => this.reflectionsIn(one)),
      ...files.flatMap((file) => [
        ...this.bindings.globalReferences('eval', file),
        ...(/\bwith\b/.test(file.text) ? nodesIn(file).filter(ts.isWithStatement) : []),
        ...project.graph
          .importsIn(file.fileName)
          .filter(isUnread)
          .map(({ specifier }) => specifier),
      ]),
    ]);
  }

  /** The imports of packages, installed or not, whose code has been neither read nor run. */
  get unseen(): Import[] {
    const { files, project } = this.bindings;
    const isPackage = ({ specifier: { text }, target }: Import): boolean =>
      target
        ? isInPackage(target) && !target.endsWith('.json') && !project.program.getSourceFile(target)
        : !isBuiltin(text) && !ts.isExternalModuleNameRelative(text);
    return files
      .flatMap(({ fileName }) => project.graph.importsIn(fileName))
      .filter((one) => isPackage(one) && (this.omitted?.includes(one.specifier) ?? true));
  }

  /** Those of them that are likely to change a built-in. */
  get unseenPatches(): Places {
    return this.unseen
      .filter(({ target }) => target && looksLikePatcher(target, this.bindings.project))
      .map(({ specifier }) => specifier);
  }

  /** The code that does not do what the checker takes it to. */
  get misread(): Places {
    return this.once('misread', () => this.bindings.files.flatMap(scriptFormsIn));
  }

  /** Whether code could reflect, but for the indices of this code, which the model takes for numbers. */
  mayReflectBeside(translated: ReadonlySet<TS.Node>): boolean {
    const isBeside = (place: TS.Node): boolean =>
      !ts.isElementAccessExpression(place) ||
      !translated.has(functionAround(place) as TS.Node) ||
      this.reflection.mayBeText(place.argumentExpression);
    return this.bindings.files.some(({ statements }) =>
      statements.some((one) => this.reflectionsIn(one).some(isBeside)),
    );
  }

  private reflectionsIn(statement: TS.Node): Places {
    return this.once(`${statement.getSourceFile().fileName} ${statement.pos}`, () =>
      nodesIn(statement).filter((node) => this.reflection.isSuspect(node)),
    );
  }

  /** Of the variable, function or class that this declares. */
  reassignments(declaration: TS.Node): Places {
    const name = ts.getNameOfDeclaration(declaration as TS.Declaration);
    const isVariable = !ts.isClassElement(declaration) && !ts.isExpression(declaration);
    if (!name || !ts.isIdentifier(name) || !isVariable) return [];
    return this.once(name, () => this.bindings.reassignments(name));
  }

  /** Of the plain data that a variable, an enum or an export starts with. */
  mutations(declaration: TS.Node, layout = FLAT): Mutations {
    return this.once(declaration, () => this.follow(declaration, layout));
  }

  private follow(declaration: TS.Node, layout: Layout): Mutations {
    const readers = new Readers(this.bindings, this.modules);
    readers.declaration(declaration, layout);
    const { changes, loans, exporters } = readers;
    const places = [
      ...changes,
      ...loans.filter((loan) => this.loading.includes(loan)),
      ...[...exporters].flatMap((file) => this.loading.exposed.get(file) ?? []),
    ];
    return { places, isShared: exporters.size + loans.length > 0 };
  }

  /** Sentences on the variables that the function reads, and that other functions can change. */
  assumptionsOf(subject: Subject): string[] {
    const code = codeOf(this.bindings.project, subject);
    const isElsewhere = (place: TS.Node): boolean =>
      functionAround(place) !== undefined && !ts.findAncestor(place, (up) => code.includes(up));
    return [...new Set([subject.declaration, ...code])]
      .filter((one) => this.likelyWrites(one).some(isElsewhere))
      .map((one) => ts.getNameOfDeclaration(one as TS.Declaration)?.getText())
      .map((name) => `No other function changes ${name} once its file has loaded.`);
  }

  /** To a variable or to its data. These go by the type, which can be wrong, and so are not enough for a proof. */
  likelyWrites(declaration: TS.Node): Places {
    return [...this.reassignments(declaration), ...this.likelyChanges(declaration)];
  }

  private likelyChanges(declaration: TS.Node): Places {
    if (ts.isClassDeclaration(declaration)) {
      const statics = declaration.members.filter((one) =>
        hasModifier(one, ts.ModifierFlags.Static),
      );
      const isStatic = (node: TS.Node) =>
        isAccess(node) && statics.some(({ name }) => name?.getText() === keyOf(node));
      return nodesIn(declaration.getSourceFile()).filter((one) => isStatic(one) && isWritten(one));
    }
    const value = assignedIn(declaration);
    if (!ts.isVariableDeclaration(declaration) || (value && hasBody(value))) return [];
    const { checker } = this.bindings.project;
    const layout =
      value && ts.isRegularExpressionLiteral(value)
        ? layoutOfPattern(value.text)
        : layoutOfType(checker.getTypeAtLocation(declaration.name), checker);
    return layout ? this.follow(declaration, layout).places : [];
  }

  private once<T>(question: unknown, answer: () => T): T {
    if (!this.answers.has(question)) this.answers.set(question, answer());
    return this.answers.get(question) as T;
  }
}

/** Only the flags `g` and `y` make `test` and `exec` change a regular expression. */
export function layoutOfPattern(text: string): Layout {
  return { ...FLAT, isPattern: true, methods: /[gy]\w*$/.test(text) ? /$./ : /^(test|exec)$/ };
}

function layoutOfType(type: TS.Type, checker: TS.TypeChecker): Layout | undefined {
  const { Object: ObjectType, Any, Unknown } = ts.TypeFlags;
  const isObject = (one: TS.Type): boolean =>
    one.isUnion() ? one.types.some(isObject) : (one.flags & (ObjectType | Any | Unknown)) !== 0;
  if (!isObject(type)) return undefined;
  const isGeneric = (type as TS.ObjectType).objectFlags & ts.ObjectFlags.Reference;
  const items = isGeneric ? checker.getTypeArguments(type as TS.TypeReference) : [];
  const fields = () => type.getProperties().map((property) => checker.getTypeOfSymbol(property));
  return (items.length > 0 ? items : fields()).some(isObject) ? DEEP : FLAT;
}
