import type TS from 'typescript';
import { ts } from '../../frontend/program/compiler.js';
import type { Project } from '../../frontend/program/project.js';
import { isAccess, isAmbient, keyOf, nodesIn } from '../../frontend/program/syntax.js';

/** An ambient `const enum` has no object at run time, so the compiler writes out its values. */
export class ConstEnums {
  private readonly members: ReadonlySet<string | undefined>;

  constructor(private readonly project: Project) {
    const members = project.program
      .getSourceFiles()
      .filter((file) => !project.isLibrary(file) && /\bconst\s+enum\b/.test(file.text))
      .flatMap(nodesIn)
      .filter(ts.isEnumMember)
      .filter(isAmbient);
    this.members = new Set(members.map(({ name }) => keyOf(name)));
  }

  /** `source` is the file's text, of which parts may be blank. */
  inlinedIn(file: TS.SourceFile, source: string): string {
    if (this.members.size === 0) return source;
    const uses = nodesIn(file)
      .filter(isAccess)
      .filter((access) => this.members.has(keyOf(access)) && source[access.end - 1] !== ' ');
    return uses.reduceRight((text, use) => {
      const value = this.project.checker.getConstantValue(use);
      if (value === undefined) return text;
      // A statement that starts with a parenthesis would join the line before it.
      const literal = typeof value === 'string' ? JSON.stringify(value) : `${value} `;
      const written = literal.startsWith('-') ? `(${literal})` : literal;
      return text.slice(0, use.getStart()) + written + text.slice(use.end);
    }, source);
  }
}
