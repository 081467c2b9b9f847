import type TS from 'typescript';
import { ts } from '../compiler.js';
import { assignedIn, hasBody, nodesIn, type Subject } from '../functions.js';
import type { Project } from '../project.js';
import { codeOf } from '../reach.js';
import { depthOfType, isPrimitive, pathsWithin } from './access-path.js';
import { Bindings } from './bindings.js';
import { methodsNamed } from './calls.js';
import { Escape } from './escape.js';
import {
  type Changes,
  patchesOfExports,
  patchesOfGlobal,
  patchesOfLanguage,
  patchesOfMember,
} from './patches.js';
import { functionAround, receiversIn } from './places.js';

const states = new WeakMap<Project, State>();

export function stateOf(project: Project): State {
  const state = states.get(project) ?? new State(new Bindings(project));
  states.set(project, state);
  return state;
}

type Places = readonly TS.Node[];

/** What the code of a program can change. Each answer is the places that may, and errs that way. */
export class State {
  /** The dotted names of the built-ins that the sandbox saw change, which packages may do unread. */
  patchedOnLoad: readonly string[] = [];
  private readonly answers = new Map<TS.Node | undefined, Map<string, unknown>>();

  constructor(readonly bindings: Bindings) {}

  /** Of the variable, function or class that this declares. */
  reassignments(declaration: TS.Node): Places {
    const name = ts.getNameOfDeclaration(declaration as TS.Declaration);
    const isVariable = !ts.isClassElement(declaration) && !ts.isExpression(declaration);
    if (!name || !ts.isIdentifier(name) || !isVariable) return [];
    return this.once(name, 'binding', () => this.bindings.reassignments(name));
  }

  /**
   * Of the object that a variable or an export starts with, and of those that lie up to `depth` deep
   * in it. Without that it goes by the type, which can be wrong, and so is not enough for a proof.
   */
  mutations(declaration: TS.Node, depth?: number): Changes {
    return this.once(declaration, `object ${depth}`, () => {
      const { checker } = this.bindings.project;
      const value = assignedIn(declaration);
      const { name } = declaration as Partial<TS.VariableDeclaration>;
      const type = checker.getTypeAtLocation(value ?? name ?? declaration);
      if ((depth === undefined && isPrimitive(type)) || (value && hasBody(value)))
        return { places: [], isExported: false };
      const flow = new Escape(this.bindings, value !== undefined && mayKeepLastIndex(value));
      for (const path of pathsWithin(depth ?? depthOfType(type, checker))) {
        if (value) flow.value(value, path);
        else if (name) flow.variable(name, path);
        for (const receiver of this.unnamedMethods().flatMap(receiversIn))
          flow.value(receiver, path);
      }
      return { places: [...flow.changes, ...flow.leaks], isExported: flow.isExported };
    });
  }

  patchesOfGlobal(name: string): Places {
    return this.once(undefined, `global ${name}`, () => patchesOfGlobal(name, this.bindings));
  }

  patchesOfLanguage(): Places {
    return this.once(undefined, 'language', () => patchesOfLanguage(this.bindings));
  }

  patchesOfMember(holder: TS.Node, key: string): Changes {
    return this.once(holder, `member ${key}`, () => patchesOfMember(holder, key, this.bindings));
  }

  /** Of one file's exports, or of any file's. */
  patchesOfExports(file?: TS.SourceFile): Places {
    return this.once(file, 'exports', () =>
      file
        ? patchesOfExports(file, this.bindings)
        : this.bindings.files.flatMap((one) => this.patchesOfExports(one)),
    );
  }

  /** Sentences on the variables that the function reads, and that other functions can change. */
  assumptionsOf(subject: Subject): string[] {
    const code = codeOf(this.bindings.project, subject);
    const isElsewhere = (place: TS.Node): boolean =>
      functionAround(place) !== undefined && !ts.findAncestor(place, (up) => code.includes(up));
    const shared = [...new Set([subject.declaration, ...code])].filter((declaration) => {
      const changes = ts.isVariableDeclaration(declaration)
        ? this.mutations(declaration).places
        : ts.isClassDeclaration(declaration)
          ? declaration.members.flatMap((member) => this.patchesOfStatic(member))
          : [];
      return [...this.reassignments(declaration), ...changes].some(isElsewhere);
    });
    return shared.map((declaration) => {
      const name = ts.getNameOfDeclaration(declaration as TS.Declaration)?.getText();
      return `No other function changes ${name} once its file has loaded.`;
    });
  }

  /** Those that operators, built-ins and computed keys call without naming them. */
  private unnamedMethods(): TS.Node[] {
    const { bindings } = this;
    return this.once(undefined, 'methods', () => [
      ...['valueOf', 'toString', 'toJSON'].flatMap((key) => methodsNamed(key, bindings)),
      ...bindings.files
        .filter(({ text }) => text.includes('class'))
        .flatMap(nodesIn)
        .filter(ts.isGetAccessor),
    ]);
  }

  private patchesOfStatic(member: TS.ClassElement): Places {
    const isStatic = ts.getCombinedModifierFlags(member) & ts.ModifierFlags.Static;
    return isStatic && member.name
      ? this.patchesOfMember(member.parent, member.name.getText()).places
      : [];
  }

  private once<T>(node: TS.Node | undefined, question: string, answer: () => T): T {
    const known = this.answers.get(node) ?? new Map<string, unknown>();
    this.answers.set(node, known);
    if (!known.has(question)) known.set(question, answer());
    return known.get(question) as T;
  }
}

/** Only the flags `g` and `y` make `test` and `exec` change a regular expression. */
function mayKeepLastIndex(value: TS.Node): boolean {
  return nodesIn(value).some((node) =>
    ts.isRegularExpressionLiteral(node)
      ? /[gy]\w*$/.test(node.text)
      : ts.isNewExpression(node) && node.arguments?.length === 2,
  );
}
