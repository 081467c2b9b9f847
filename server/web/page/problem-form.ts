import { isCode, startsLikeProblem } from '../../../language/kinds.js';
import type { JobError } from '../../jobs/job.js';
import { type EditedProblem, hasPlace, isFunction } from './api.js';
import { byId, fill, h, prose } from './dom.js';
import { Editor } from './editor.js';
import { FunctionPicker } from './function-picker.js';
import { asText, settingsOf } from './question.js';
import { dialectOf, type LANGUAGES } from './syntax.js';

/** What a run may ask of code, other than its contract. Each has a button, and excludes the others. */
const MODES = ['compare', 'laws', 'vocabulary'] as const;
type Mode = (typeof MODES)[number];

const VOCABULARY = {
  path: 'vocabulary.ts',
  text: `// The functions that this file exports are the only words of the answer.
export const le = (a: number, b: number) => a <= b;
export const eq = (a: number, b: number) => a === b;
`,
};

/** Absent while the text does not tell. */
function languageOf(source: string): keyof typeof LANGUAGES | undefined {
  if (isCode({ source })) return dialectOf(source);
  return startsLikeProblem(source) ? 'tight' : undefined;
}

/** The left half of the page: the texts, the options, and what is wrong with them. */
export class ProblemForm {
  private readonly editor: Editor;
  private readonly picker: FunctionPicker;
  private readonly language = byId<HTMLSelectElement>('language');
  private readonly fields = [
    ...byId('problem').querySelectorAll<HTMLInputElement | HTMLSelectElement>('.fields [name]'),
  ];
  /** The user's own choice of language stands until this changes. */
  private recognised?: string;
  private mode?: Mode;
  /** Its text is kept here while the editor has no tab for it. */
  private vocabulary = VOCABULARY;

  constructor(private readonly onChange: () => void) {
    this.editor = new Editor(() => this.followText());
    const code = () => (this.hasOneFunction ? this.editor.texts : undefined);
    this.picker = new FunctionPicker(code, () => this.onEdit());
    this.language.addEventListener('change', () => this.applyLanguage());
    for (const mode of MODES) byId(mode).onclick = () => this.toggle(mode);
    for (const field of this.fields) field.addEventListener('input', () => this.onEdit());
  }

  /** The service checks the options, so its message is the only one. */
  get problem(): EditedProblem {
    const options = [this.language, ...this.fields]
      .filter(({ value, disabled }) => value.trim() !== '' && !disabled)
      .map(({ name, type, value }) => [name, type === 'number' ? Number(value) : value.trim()]);
    const { texts, old = '' } = this.editor;
    const asked = {
      compare: { against: { ...texts, source: old } },
      laws: { laws: true },
      vocabulary: { vocabulary: this.vocabulary.path },
    };
    return {
      ...texts,
      options: {
        ...Object.fromEntries(options),
        ...(this.hasOneFunction && this.picker.picked),
        ...(this.isCode && this.mode && asked[this.mode]),
      },
    };
  }

  /** The problem, once the choice of function has caught up with the text. */
  async settled(): Promise<EditedProblem> {
    await this.picker.refresh();
    return this.problem;
  }

  load(problem: EditedProblem): void {
    const options = new Map(Object.entries(problem.options));
    for (const field of this.fields) field.value = `${options.get(field.name) ?? ''}`;
    this.editor.load(problem);
    const { against, laws, vocabulary } = problem.options;
    this.editor.old = against?.source;
    this.mode = against ? 'compare' : laws ? 'laws' : vocabulary ? 'vocabulary' : undefined;
    this.vocabulary = { ...VOCABULARY, path: vocabulary ?? VOCABULARY.path };
    this.language.value = isFunction(problem) ? 'typescript' : 'tight';
    this.picker.load(problem.options);
    this.applyLanguage();
    this.clearFault();
  }

  showFault(fault: JobError): void {
    const { file = 'problem', line, column, message } = fault;
    const field = this.fields.find(({ name }) => name === file);
    const place = field
      ? `In “${field.labels?.[0].textContent?.trim()}”`
      : hasPlace(fault) &&
        `${file === 'problem' ? 'Line' : `${file}, line`} ${line}, column ${column}`;
    const onclick = () => (field ? field.focus() : this.editor.mark(fault));
    fill(
      byId('fault'),
      place
        ? h('button', { type: 'button', className: 'link', onclick }, place)
        : h('strong', {}, 'Error'),
      ': ',
      ...prose(message),
    ).scrollIntoView({ block: 'nearest' });
    if (place) onclick();
  }

  clearFault(): void {
    fill(byId('fault'));
    this.editor.unmark();
  }

  private get isCode(): boolean {
    return this.language.value === 'typescript';
  }

  /** A comparison and the laws are of all the exports. */
  private get hasOneFunction(): boolean {
    return this.isCode && this.mode !== 'compare' && this.mode !== 'laws';
  }

  private toggle(mode: Mode): void {
    const { editor } = this;
    const { path } = this.vocabulary;
    if (this.mode === 'vocabulary') this.vocabulary = { path, text: editor.remove(path) };
    this.mode = this.mode === mode ? undefined : mode;
    editor.old = this.mode === 'compare' ? editor.texts.source : undefined;
    this.applyLanguage();
    if (this.mode === 'vocabulary') editor.add(path, this.vocabulary.text);
  }

  private followText(): void {
    const language = languageOf(this.editor.texts.source);
    if (language && language !== this.recognised) {
      this.language.value = language === 'tight' ? 'tight' : 'typescript';
      this.applyLanguage();
    }
    this.recognised = language;
    this.picker.refreshSoon();
    this.onEdit();
  }

  private applyLanguage(): void {
    this.editor.setLanguage(this.isCode ? dialectOf(this.editor.texts.source) : 'tight');
    const mode = this.isCode ? this.mode : undefined;
    byId('modes').hidden = byId('conditions').hidden = !this.isCode;
    for (const one of MODES) byId(one).ariaPressed = `${one === mode}`;
    byId('why-not').hidden = mode === 'compare';
    this.picker.refreshSoon();
    this.onEdit();
  }

  /** Only the fields that fit the question count, and those that are folded away are listed. */
  private onEdit(): void {
    const { isCode, mode } = this;
    const isClass = this.hasOneFunction && this.picker.picked.class !== undefined;
    const fits: Readonly<Record<string, boolean>> = {
      when: isCode && !isClass && !mode,
      given: isCode && !isClass && mode !== 'laws',
      numbers: isCode,
      goal: !isCode,
    };
    for (const field of this.fields) field.disabled = fits[field.name] === false;
    const settings = asText(settingsOf(this.problem));
    fill(byId('in-force'), settings && `: ${settings}`);
    this.onChange();
  }
}
