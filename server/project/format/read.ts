import { afterRequires } from '../../../code/analysis/claims/requires.js';
import { ProblemError, quoted } from '../../../language/errors.js';
import { JOB_OPTIONS, readSetting, UsageError } from '../../options.js';
import {
  DIRECTIVES,
  digestOf,
  directiveTag,
  EXPORT_TAG,
  FORMAT,
  fractionTag,
  type Line,
  type Mark,
  type Section,
  type Snapshot,
  type SnapshotSettings,
} from './snapshot.js';

const WORD = String.raw`"(?:\\.|[^"\\])*"|[^\s":]+`;
const HEADING = new RegExp(
  String.raw`^(${WORD}):\s*(?:laws|class\s+(${WORD})|(${WORD})\s*\(([^()]*)\))\s*(fractions(?:\s+in\s+([^[\]]+))?)?\s*(?:\[([\da-f\s]*)\])?$`,
);
const SETTING = new RegExp(String.raw`^(seed|numbers|path)\s+(${WORD})$`);
const NAME = String.raw`[\p{L}\p{N}_$]+`;
const ENDING = new RegExp(
  String.raw`^(?:returns|(throws)(\s+${NAME}(?:\s*\|\s*${NAME})*)??)\s+(?:always|if\s+(\S.*?))(,\s*or hangs)?$`,
  'dsu',
);
/** Before an operator, `skipped` is the name of a parameter. */
const MARKED = /^(proved|bounded|tested|skipped(?!\s+[<>=!≤≥≠+*%&|-]+\s))\s+(\S.*)$/s;
/** What the brackets hold besides the digests of lines. */
const TAG = /^(e|f\d{1,3}|[df][\da-f]{5})$/;
const CONFLICT = /^(<{7}|={7}|>{7}|\|{7})(\s|$)/;

/** Throws a `ProblemError` at the first fault. What a property says is not read here. */
export function readSnapshot(file: string, text: string): Snapshot {
  // Some editors store `≠` and `∉` as a sign and a stroke.
  const composed = text.replace(/.\u0338/g, (pair) => pair.normalize());
  return new SnapshotReader(file, composed.replace(/^\uFEFF/, '').split(/\r\n|\r|\n/)).read();
}

class SnapshotReader {
  private settings: SnapshotSettings = { seed: 0 };
  private readonly paths: string[] = [];
  private readonly sections = new Map<string, Section>();
  private readonly head: string[] = [];
  private readonly comments: string[] = [];
  /** The key of the section in hand. Its `deleted` has each digest until that line is met. */
  private open?: { readonly key: string; readonly found: readonly string[] };
  private at = 0;

  constructor(
    private readonly file: string,
    private readonly rows: readonly string[],
  ) {}

  read(): Snapshot {
    const { rows } = this;
    this.at = rows.findIndex((row) => CONFLICT.test(row));
    if (this.at >= 0) {
      this.fail(
        'the snapshot has a merge conflict; keep the lines that you want, and run `tightspec snapshot`',
      );
    }
    const first = Math.max(
      0,
      rows.findIndex((row) => !/^\s*(#|$)/.test(row)),
    );
    for (const [at, row] of rows.entries()) {
      this.at = at;
      const text = row.trim();
      if (at === first) this.readFormat(text);
      else if (text.startsWith('#')) this.comments.push(text);
      else if (text !== '') this.readRow(text, /^\s/.test(row));
    }
    if (!this.open) this.head.push(...this.comments.splice(0));
    const { settings, paths, head, comments: foot } = this;
    return { settings, paths, sections: [...this.sections.values()], head, foot };
  }

  private readFormat(text: string): void {
    const [, format] = /^tightspec\s+snapshot\s+([1-9]\d*)$/.exec(text) ?? [];
    if (!format) this.fail('this is not a snapshot, which starts with `tightspec snapshot 1`');
    if (Number(format) > FORMAT) {
      this.fail(
        `the snapshot has format ${format}, and this tightspec reads up to ${FORMAT}; install a newer one`,
      );
    }
  }

  private readRow(text: string, isIndented: boolean): void {
    const [heading, setting] = [HEADING.exec(text), SETTING.exec(text)];
    if (heading) this.readHeading(heading);
    else if (setting && !this.open) this.readSetting(setting[1], setting[2]);
    else if (this.open && (isIndented || MARKED.test(text) || ENDING.test(text)))
      this.readLine(text, this.open);
    else {
      const other = this.open
        ? 'an indented property'
        : 'one of `seed`, `numbers` and `path` with a value';
      this.fail(`expected a heading such as \`src/cap.ts: cap(x, top)\`, or ${other}`);
    }
  }

  private readSetting(name: string, value: string): void {
    this.head.push(...this.comments.splice(0));
    try {
      if (name === 'path') this.paths.push(this.pathIn(value));
      else {
        const setting = JOB_OPTIONS[name as keyof SnapshotSettings];
        this.settings = { ...this.settings, [name]: readSetting(quoted(name), setting, value) };
      }
    } catch (error) {
      if (error instanceof UsageError) this.fail(error.message);
      throw error;
    }
  }

  private readHeading(heading: RegExpExecArray): void {
    const [, path, owner, word, list = '', fractions, names, digests = ''] = heading;
    const [file, name] = [this.pathIn(path), this.unquoted(word ?? owner ?? 'laws')];
    const subject = word ? undefined : owner ? 'class' : 'laws';
    const key = JSON.stringify([file, name, subject]);
    if (this.sections.has(key))
      this.fail(`${quoted(name)} of ${quoted(file)} is here twice; keep one`);
    const found: string[] = digests.match(/\S+/g) ?? [];
    const parameters: string[] = list.match(/[^\s,]+/g) ?? [];
    const positions = names?.match(/[^\s,]+/g)?.map((one) => {
      if (!parameters.includes(one))
        this.fail(`${quoted(one)} is not a parameter of ${quoted(name)}`);
      return parameters.indexOf(one);
    });
    this.open = { key, found };
    this.sections.set(key, {
      file,
      name,
      ...(subject && { subject }),
      isExportName: found.includes(EXPORT_TAG),
      parameters,
      fractional: positions ?? (fractions ? 'all' : []),
      alsoFractional: [...parameters.keys()].filter((i) => found.includes(fractionTag(i))),
      directives: [],
      lines: [],
      deleted: found.filter((one) => !TAG.test(one)),
      comments: this.comments.splice(0),
    });
  }

  private readLine(row: string, { key, found }: NonNullable<SnapshotReader['open']>): void {
    const section = this.sections.get(key) as Section;
    const [, keyword, rest = row] = MARKED.exec(row) ?? [];
    if (keyword === 'skipped') {
      this.sections.set(key, { ...section, skipped: rest });
      return;
    }
    if (this.readDirective(row, key, found)) return;
    const ending = ENDING.exec(rest);
    const required = afterRequires(rest, section.parameters);
    const text = required ?? rest;
    const statement: Pick<Line, 'kind' | 'text' | 'errors' | 'mark' | 'isPrecondition'> = ending
      ? {
          kind: ending[1] ? 'throws' : ending[4] ? 'mayHang' : 'returns',
          text: ending[3] ?? '',
          errors: ending[2]?.match(/[^\s|]+/g) ?? undefined,
        }
      : {
          kind: 'ensures',
          text,
          mark: keyword as Mark | undefined,
          ...(required && { isPrecondition: true }),
        };
    const offset = this.rows[this.at].lastIndexOf(text) + (ending?.indices?.[3]?.[0] ?? 0);
    const digest = digestOf(statement, section);
    const line = {
      ...statement,
      isOwn: !found.includes(digest),
      holdsOnFractions: found.includes(fractionTag(digest)),
      comments: this.comments.splice(0),
      place: { line: this.at + 1, column: offset + 1 },
    };
    const deleted = section.deleted.filter((other) => other !== digest);
    this.sections.set(key, { ...section, lines: [...section.lines, line], deleted });
  }

  /** Says whether the row is one. A parameter's name starts a property. */
  private readDirective(row: string, key: string, found: readonly string[]): boolean {
    const section = this.sections.get(key) as Section;
    const [, first, rest] = /^(\w+)\s+(\S.*)$/s.exec(row) ?? [];
    const keyword = DIRECTIVES.find((one) => one === first);
    if (!keyword || section.parameters.includes(keyword)) return false;
    if (section.directives.some((one) => one.keyword === keyword)) {
      const advice = keyword === 'given' ? 'join the two with `&&`' : 'keep one';
      this.fail(`this section has a ${quoted(keyword)} already; ${advice}`);
    }
    const text = keyword === 'given' ? rest : this.pathIn(rest);
    const directive = { keyword, text, comments: this.comments.splice(0) };
    const isNew = !found.includes(directiveTag(directive, section));
    const directives = [...section.directives, { ...directive, isNew }];
    this.sections.set(key, { ...section, directives });
    return true;
  }

  private pathIn(word: string): string {
    return word.startsWith('"')
      ? this.unquoted(word)
      : word.replaceAll('\\', '/').replace(/^\.\/(?=.)/, '');
  }

  private unquoted(word: string): string {
    try {
      return word.startsWith('"') ? JSON.parse(word) : word;
    } catch {
      return this.fail(`${quoted(word)} is not a string as JSON writes it`);
    }
  }

  private fail(message: string): never {
    const lineText = this.rows[this.at];
    const column = Math.max(0, lineText.search(/\S/)) + 1;
    throw new ProblemError('syntax', message, {
      file: this.file,
      line: this.at + 1,
      column,
      lineText,
    });
  }
}
