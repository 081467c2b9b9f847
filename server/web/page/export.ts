import type { Result } from '../../../language/result.js';
import { classLines } from '../../class-summary.js';
import { detailsOf, headlineOf } from '../../diff/wording.js';
import { lawLines } from '../../law-summary.js';
import { closingLines, printable, REASONS } from '../../summary.js';
import { ApiError, api, type EditedProblem, faultOf, follow, isFunction } from './api.js';
import { byId, fill, h, prose } from './dom.js';
import { asText, questionOf } from './question.js';
import { hasLines } from './wording.js';

const FORMS: Readonly<Record<string, { readonly label: string; readonly file: string }>> = {
  text: { label: 'Text', file: 'specification.txt' },
  json: { label: 'JSON', file: 'specification.json' },
  smtlib: { label: 'SMT-LIB', file: 'specification.smt2' },
  dafny: { label: 'Dafny', file: 'specification.dfy' },
  'fast-check': { label: 'fast-check test', file: 'specification.test.ts' },
  tight: { label: 'Problem as .tight', file: 'problem.tight' },
};

/** The question, and then the command's report. */
function textOf(problem: EditedProblem, result: Result): string {
  const question = asText(questionOf(problem, result));
  return [...(question ? [printable(question), ''] : []), ...reportOf(result), ''].join('\n');
}

function reportOf(result: Result): string[] {
  const { functions, laws, reason } = result;
  if (!functions)
    return result.class ? classLines(result) : laws ? lawLines(result) : closingLines(result, []);
  return [
    ...functions.flatMap((one) => [
      `${one.function} ${headlineOf(one)}`,
      ...detailsOf(one).map((line) => `  ${line}`),
    ]),
    ...(reason ? ['', `status:  partial (${REASONS[reason]})`] : []),
  ];
}

function save(file: string, content: Blob): void {
  const href = URL.createObjectURL(content);
  Object.assign(document.createElement('a'), { href, download: file }).click();
  URL.revokeObjectURL(href);
}

/** The zipped certificate of a job of its own, which is stopped if the page turns to another. */
async function certificateOf(problem: EditedProblem, signal: AbortSignal): Promise<Blob> {
  const options = { ...problem.options, certificate: true };
  const { id } = await api.submit({ ...problem, options });
  const { error } = await follow(id, () => {}, signal).finally(() => {
    if (signal.aborted) api.cancel(id).catch(() => {});
  });
  if (error) throw new ApiError(error);
  return api.certificate(id, signal);
}

/** Lets the user read, copy and download a result in each form that it has. */
export function offerExport(
  id: string,
  problem: EditedProblem,
  result: Result,
  signal: AbortSignal,
) {
  const [panel, form] = [byId<HTMLDetailsElement>('export'), byId<HTMLSelectElement>('form')];
  const [preview, note] = [byId('emitted'), byId('export-note')];
  const [copy, download, certify] = ['copy', 'download', 'certificate'].map(
    byId<HTMLButtonElement>,
  );
  const texts = new Map<string, string>();
  /** The forms that the service has yet to be asked for. Only it knows which it can write. */
  const untried =
    hasLines(result) || !isFunction(problem) ? ['smtlib', 'dafny', 'fast-check', 'tight'] : [];

  function offer(name: string, text: string): void {
    texts.set(name, text);
    form.append(h('option', { value: name }, FORMS[name].label));
  }

  async function offerOthers(): Promise<void> {
    if (!panel.open || untried.length === 0) return;
    for (const name of untried.splice(0)) {
      const written = await api.emit(id, name, signal).catch(faultOf);
      if (signal.aborted) return;
      if (typeof written === 'string') offer(name, written);
      else if (written.code !== 'unsupported') {
        fill(note, ...prose(`${FORMS[name].label}: ${written.message}`));
        untried.push(name);
      }
    }
    form.ariaBusy = 'false';
  }

  const show = () => fill(preview, texts.get(form.value));
  form.onchange = () => {
    show();
    fill(note);
  };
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
  download.onclick = () => save(FORMS[form.value].file, new Blob([preview.textContent ?? '']));
  certify.onclick = async () => {
    certify.disabled = true;
    fill(note, 'Running again, with a certificate…');
    const zip = await certificateOf(problem, signal).catch(faultOf);
    if (signal.aborted) return;
    certify.disabled = false;
    if (zip instanceof Blob) save('certificate.zip', zip);
    const next = 'Unzip it, and run `tightspec replay certificate`.';
    fill(note, ...prose(zip instanceof Blob ? next : zip.message));
  };
  certify.disabled = false;
  certify.hidden = Boolean(result.functions || result.class || result.laws || problem.options.when);

  fill(form).ariaBusy = `${untried.length > 0}`;
  fill(note);
  offer('text', textOf(problem, result));
  offer('json', `${JSON.stringify(result, null, 2)}\n`);
  show();
  panel.hidden = false;
  panel.ontoggle = offerOthers;
  void offerOthers();
}
