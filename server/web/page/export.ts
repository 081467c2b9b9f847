import type { Result } from '../../../language/result.js';
import { classLines } from '../../class-summary.js';
import { lawLines } from '../../law-summary.js';
import { inOrder, propertyLine } from '../../summary.js';
import { api, type EditedProblem, faultOf, isFunction } from './api.js';
import { byId, fill, prose } from './dom.js';

const FILE_NAMES: Readonly<Record<string, string>> = {
  text: 'specification.txt',
  json: 'specification.json',
  smtlib: 'specification.smt2',
  dafny: 'specification.dfy',
  'fast-check': 'specification.test.ts',
  tight: 'problem.tight',
};

/** Lets the user read, copy and download a result in each form. */
export function offerExport(
  id: string,
  problem: EditedProblem,
  result: Result,
  signal: AbortSignal,
) {
  const form = byId<HTMLSelectElement>('form');
  const [preview, note] = [byId('emitted'), byId('export-note')];
  const [copy, download] = ['copy', 'download'].map(byId<HTMLButtonElement>);

  async function write(name: string): Promise<string> {
    if (name === 'json') return `${JSON.stringify(result, null, 2)}\n`;
    if (name !== 'text') return api.emit(id, name, signal);
    if (result.laws) return `${(result.class ? classLines : lawLines)(result).join('\n')}\n`;
    const { throws = [], findings = [] } = result;
    return [
      ...inOrder(result).map((property) => propertyLine(property, true)),
      ...throws.map(({ text }) => `throws if ${text}  [tested]`),
      ...findings.map(({ text }) => `finding: ${text}`),
    ]
      .map((line) => `${line}\n`)
      .join('');
  }

  async function refresh(): Promise<void> {
    const asked = form.value;
    copy.disabled = download.disabled = true;
    fill(preview);
    fill(note);
    const written = await write(asked).catch(faultOf);
    if (signal.aborted || asked !== form.value) return;
    if (typeof written === 'string') {
      fill(preview, written);
      copy.disabled = download.disabled = false;
    } else fill(note, ...prose(written.message));
  }

  form.onchange = refresh;
  copy.onclick = async () => {
    try {
      await navigator.clipboard.writeText(preview.textContent ?? '');
      fill(note, 'Copied.');
    } catch {
      // A page on plain HTTP, other than on localhost, has no clipboard.
      getSelection()?.selectAllChildren(preview);
      fill(note, 'Selected: press Ctrl-C to copy.');
    }
  };
  download.onclick = () => {
    const href = URL.createObjectURL(new Blob([preview.textContent ?? '']));
    Object.assign(document.createElement('a'), { href, download: FILE_NAMES[form.value] }).click();
    URL.revokeObjectURL(href);
  };

  const tests = byId<HTMLOptionElement>('fast-check');
  tests.disabled = !isFunction(problem);
  if (tests.disabled && tests.selected) form.value = 'text';
  byId('export').hidden = false;
  void refresh();
}
