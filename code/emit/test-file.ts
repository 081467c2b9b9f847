// What every emitted test file has around its tests: comments, imports, and names that do not clash.
import { posix } from 'node:path';
import { Names } from '../../language/core/names.js';
import { isCodePath, ProblemError, quoted } from '../../language/index.js';
import { withSlashes } from '../../language/paths.js';
import type { Result } from '../../language/result.js';
import { substituted } from '../analysis/laws/equation.js';
import type { Project } from '../frontend/program/project.js';
import { isVariableName } from '../frontend/program/syntax.js';
import { topLevelOf } from '../frontend/program/top-level.js';
import { wordsOf } from '../frontend/signature/atoms.js';
import type { ArbitraryNames } from './arbitraries.js';
import { type EmittedMaker, importOf } from './instances.js';

/** Something of the main file that the tests use. */
export interface TestedExport {
  /** In the file itself. It is `default` for an anonymous default export. */
  readonly name: string;
  readonly exportedAs?: string;
}

/** It is to be saved beside the main file. If that cannot be imported, it holds a copy. */
export class TestFile {
  readonly fc: string;
  readonly test: string;
  readonly names: ArbitraryNames;
  private readonly pool: Names;
  private readonly imports: string[] = [];
  /** The variable for each name that the tests have for an export, and for a word. */
  private readonly own = new Map<string, string>();
  private readonly words = new Map<string, string>();

  constructor(
    project: Project,
    used: ReadonlyMap<string, TestedExport>,
    makers: readonly EmittedMaker[],
  ) {
    const file = posix.basename(withSlashes(project.location.name));
    const isImported =
      isCodePath(file) &&
      // An import names a URL, in which these mean something else.
      !/[#?%\p{Cc}]/u.test(file) &&
      [...used.values()].every(({ exportedAs }) => exportedAs !== undefined) &&
      makers.every(({ line }) => line);
    const others = makers.filter((one) => (isImported ? !used.has(one.name) : !one.isInScope));
    let copy = project.main.text.replace(/^\uFEFF?(#!.*)?/, '').trim();
    const inCopy = isImported ? [] : (copy.match(/[\p{ID_Continue}$]+/gu) ?? []);
    this.pool = new Names([...inCopy, ...others.map(({ name }) => name)], '_');

    if (isImported) this.importAll(used, `./${file}`, this.own);
    else {
      for (const [key, { name }] of used) {
        // A test would take the `ReferenceError` for an outcome of the function, and pass.
        if (name !== 'default' && !topLevelOf(project.main).declared.has(name)) {
          const message = `the test would hold a copy of the file, in which ${quoted(name)} is no variable`;
          throw new ProblemError('unsupported', message);
        }
        const local = name === 'default' ? this.fresh('subject') : name;
        if (name === 'default') copy = copy.replace(/\bexport\s+default\b/, `const ${local} =`);
        this.own.set(key, local);
      }
      this.imports.push(
        '',
        '// The code could not be imported, so this is a copy of its file.',
        copy,
      );
    }
    const words = new Map(wordsOf(project).map((one) => [one.name, one]));
    this.importAll(words, project.location.vocabulary ?? '', this.words);
    this.imports.push(...others.flatMap(({ line }) => line ?? []));
    [this.fc, this.test] = ['fc', 'test'].map(this.fresh);
    const [number, fraction, string, inputs] = ['number', 'fraction', 'string', 'inputs'].map(
      this.fresh,
    );
    this.names = { fc: this.fc, number, fraction, string, inputs };
  }

  readonly fresh = (wanted: string): string => this.pool.fresh(wanted);

  /** For a key of `used`. */
  variableOf(key: string): string {
    return this.own.get(key) as string;
  }

  /** JavaScript that names exports and words, with the variables that hold them here. */
  code(text: string): string {
    const changes = [...new Map([...this.own, ...this.words])].filter(([a, b]) => a !== b);
    return changes.length > 0 ? substituted(text, changes) : text;
  }

  text(
    title: string,
    answer: Result,
    helpers: readonly string[],
    tests: readonly string[],
  ): string {
    const { fc, test } = this;
    const { assumptions = [] } = answer;
    const lines = [
      ...[`${title}, as found by tightspec.`, ...assumptions].map(commentOf),
      '// Run it with vitest, or with `node --test` where Node reads TypeScript.',
      `import ${fc} from 'fast-check';`,
      ...this.imports,
      '',
      `const { test${test === 'test' ? '' : `: ${test}`} } = await import(process.env.VITEST ? 'vitest' : 'node:test');`,
      '',
      ...(assumptions.includes('Local time is UTC.') ? ["process.env.TZ = 'UTC';"] : []),
      ...helpers,
      // Vitest fails a file that has no test.
      ...(tests.length > 0 ? tests : ['', `${test}.todo('nothing was found');`]),
    ];
    return `${lines.join('\n')}\n`;
  }

  private importAll(
    all: ReadonlyMap<string, TestedExport>,
    path: string,
    variables: Map<string, string>,
  ): void {
    const pairs = [...all].map(([key, { exportedAs = key }]) => {
      const local = this.fresh(isVariableName(key) ? key : 'subject');
      variables.set(key, local);
      return [exportedAs, local] as const;
    });
    if (pairs.length > 0) this.imports.push(importOf(pairs, path.replace(/^(?!\.*\/)/, './')));
  }
}

/** A line break in the text would end the comment, and the rest would run as code. */
function commentOf(line: string): string {
  return `// ${line.replace(/[\p{Cc}\u2028\u2029]/gu, ' ')}`;
}
