import { isCode } from '../../../language/kinds.js';
import type { JobError } from '../../jobs/job.js';
import { type EditedProblem, isFunction } from './api.js';
import { byId, fill, h, prose } from './dom.js';
import { Editor } from './editor.js';
import { FunctionPicker } from './function-picker.js';

/** Absent while the text does not tell. */
function languageOf(source: string): 'tight' | 'typescript' | undefined {
  if (isCode({ source })) return 'typescript';
  return /^\s*[;(]/.test(source) ? 'tight' : undefined;
}

/** The left half of the page: the texts, the options, and what is wrong with them. */
export class ProblemForm {
  private readonly editor: Editor;
  private readonly picker: FunctionPicker;
  private readonly language = byId<HTMLSelectElement>('language');
  private readonly fields = [
    ...byId('options').querySelectorAll<HTMLInputElement | HTMLSelectElement>('[name]'),
  ];
  /** The user's own choice of language stands until this changes. */
  private recognised?: string;

  constructor(private readonly onEdit: () => void) {
    this.editor = new Editor(() => this.followText());
    const code = () => (this.hasOneFunction ? this.editor.texts : undefined);
    this.picker = new FunctionPicker(code, onEdit);
    this.language.addEventListener('change', () => this.applyLanguage());
    byId('compare').onclick = () => {
      this.editor.old = this.editor.old === undefined ? this.editor.texts.source : undefined;
      this.applyLanguage();
    };
    for (const field of this.fields) field.addEventListener('input', onEdit);
  }

  /** The service checks the options, so its message is the only one. */
  get problem(): EditedProblem {
    const options = [this.language, ...this.fields]
      .filter(({ value, disabled }) => value.trim() !== '' && !disabled)
      .map(({ name, type, value }) => [name, type === 'number' ? Number(value) : value.trim()]);
    const name = this.hasOneFunction ? this.picker.chosen : undefined;
    const { texts, old } = this.editor;
    const against = this.isCode && old !== undefined ? { ...texts, source: old } : undefined;
    return { ...texts, options: { ...Object.fromEntries(options), function: name, against } };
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
    this.editor.old = problem.options.against?.source;
    this.language.value = isFunction(problem) ? 'typescript' : 'tight';
    this.picker.load(problem.options.function);
    this.applyLanguage();
    this.clearFault();
  }

  showFault(fault: JobError): void {
    const { file = 'problem', line, column, message } = fault;
    const place = `${file === 'problem' ? 'Line' : `${file}, line`} ${line}, column ${column}`;
    const onclick = () => this.editor.mark(fault);
    fill(
      byId('fault'),
      line === undefined
        ? h('strong', {}, 'Error')
        : h('button', { type: 'button', className: 'link', onclick }, place),
      ': ',
      ...prose(message),
    ).scrollIntoView({ block: 'nearest' });
    this.editor.mark(fault);
  }

  clearFault(): void {
    fill(byId('fault'));
    this.editor.unmark();
  }

  private get isCode(): boolean {
    return this.language.value === 'typescript';
  }

  /** Two versions are compared in all their exports. */
  private get hasOneFunction(): boolean {
    return this.isCode && this.editor.old === undefined;
  }

  private followText(): void {
    const language = languageOf(this.editor.texts.source);
    if (language && language !== this.recognised && language !== this.language.value) {
      this.language.value = language;
      this.applyLanguage();
    }
    this.recognised = language;
    this.picker.refreshSoon();
    this.onEdit();
  }

  private applyLanguage(): void {
    this.editor.setLanguage(this.isCode ? 'typescript' : 'tight');
    byId<HTMLSelectElement>('numbers').disabled = !this.isCode;
    const isCompared = this.isCode && !this.hasOneFunction;
    Object.assign(byId('compare'), { hidden: !this.isCode, ariaPressed: `${isCompared}` });
    byId('why-not').hidden = isCompared;
    byId<HTMLInputElement>('when').disabled = !this.hasOneFunction;
    byId<HTMLSelectElement>('goal').disabled = this.isCode;
    byId<HTMLInputElement>('guess').placeholder = this.isCode ? 'result >= 0' : '(<= x y)';
    this.picker.refreshSoon();
    this.onEdit();
  }
}
