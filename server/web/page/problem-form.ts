import type { JobError } from '../../jobs/job.js';
import type { Problem } from './api.js';
import { byId, fill, h, prose } from './dom.js';
import { Editor } from './editor.js';

/** The left half of the page: the texts, the options, and what is wrong with them. */
export class ProblemForm {
  private readonly editor: Editor;
  private readonly language = byId<HTMLSelectElement>('language');
  private readonly fields = [
    ...byId('options').querySelectorAll<HTMLInputElement | HTMLSelectElement>('[name]'),
  ];

  constructor(private readonly onEdit: () => void) {
    this.editor = new Editor(onEdit);
    this.language.addEventListener('change', () => this.applyLanguage());
    for (const field of this.fields) field.addEventListener('input', onEdit);
  }

  /** The service checks the options, so its message is the only one. */
  get problem(): Problem {
    const options = [this.language, ...this.fields]
      .filter(({ value, disabled }) => value.trim() !== '' && !disabled)
      .map(({ name, type, value }) => [name, type === 'number' ? Number(value) : value.trim()]);
    return { ...this.editor.texts, options: Object.fromEntries(options) };
  }

  load(problem: Problem): void {
    const { language, function: name } = problem.options;
    const options = new Map(Object.entries(problem.options));
    for (const field of this.fields) field.value = `${options.get(field.name) ?? ''}`;
    this.language.value = language ?? (name === undefined ? 'tight' : 'typescript');
    this.editor.load(problem);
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

  private applyLanguage(): void {
    const isTypeScript = this.language.value === 'typescript';
    this.editor.setLanguage(isTypeScript ? 'typescript' : 'tight');
    byId<HTMLInputElement>('function').disabled = !isTypeScript;
    this.onEdit();
  }
}
