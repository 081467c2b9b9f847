import { defaultKeymap, history, historyKeymap, isolateHistory } from '@codemirror/commands';
import { bracketMatching } from '@codemirror/language';
import { setDiagnostics } from '@codemirror/lint';
import { Compartment, EditorState } from '@codemirror/state';
import { EditorView, keymap, lineNumbers } from '@codemirror/view';
import { isCodePath } from '../../../language/kinds.js';
import type { JobError } from '../../jobs/job.js';
import type { EditedProblem } from './api.js';
import { byId, fill, h } from './dom.js';
import { dialectOf, highlighting, LANGUAGES } from './syntax.js';

/** What the API's errors call the main text. */
const MAIN = 'problem';
/** The tab of the text that the main one is compared with. */
const OLD = 'old version';

export const baseName = (path: string) => path.slice(path.lastIndexOf('/') + 1);

/** Where a line's character is in its string. A column counts code points, from 1. */
export function offsetOf(line: string, column: number): number {
  return [...line].slice(0, column - 1).join('').length;
}

/** Left to itself, Chromium carries the selection's colour over in a style that the policy forbids. */
function typeOverSelection({ inputType, data }: InputEvent, view: EditorView): boolean {
  const { state } = view;
  if (inputType !== 'insertText' || !data || state.selection.main.empty) return false;
  view.dispatch(state.replaceSelection(data), { userEvent: 'input.type', scrollIntoView: true });
  return true;
}

/** The problem's text and the files that it imports, a tab for each. */
export class Editor {
  private readonly language = new Compartment();
  private readonly view: EditorView;
  /** By path. That of the open tab is stale: the view has it. */
  private states = new Map<string, EditorState>();
  private open = MAIN;

  constructor(private readonly onEdit: () => void) {
    this.view = new EditorView({ parent: byId('editor'), state: this.stateOf('', 'tight') });
  }

  get texts(): Omit<EditedProblem, 'options'> {
    this.states.set(this.open, this.view.state);
    const texts = [...this.states].map(([path, { doc }]) => [path, doc.toString()] as const);
    const { [MAIN]: source, [OLD]: _, ...files } = Object.fromEntries(texts);
    return { source, files };
  }

  /** Absent unless two versions are compared. */
  get old(): string | undefined {
    return (this.open === OLD ? this.view.state : this.states.get(OLD))?.doc.toString();
  }

  set old(text: string | undefined) {
    this.show(MAIN);
    if (text === undefined) this.states.delete(OLD);
    else this.states.set(OLD, this.stateOf(text, dialectOf(text)));
    this.drawTabs();
  }

  /** Opens a file's tab. It gets the text, unless it is there already. */
  add(path: string, text: string): void {
    if (!this.states.has(path)) this.states.set(path, this.stateOf(text, 'typescript'));
    this.show(path);
    this.drawTabs();
  }

  /** Gives the text that the file had. */
  remove(path: string): string {
    this.show(MAIN);
    const text = this.states.get(path)?.doc.toString() ?? '';
    this.states.delete(path);
    this.drawTabs();
    return text;
  }

  /** Undo brings the earlier main text back. */
  load({ source, files }: Omit<EditedProblem, 'options'>): void {
    this.show(MAIN);
    this.states = new Map([[MAIN, this.view.state]]);
    for (const [path, text] of Object.entries(files)) {
      const language = isCodePath(path) ? dialectOf(text) : 'tight';
      if (path !== MAIN) this.states.set(path, this.stateOf(text, language));
    }
    const { length } = this.view.state.doc;
    this.view.dispatch({
      changes: { from: 0, to: length, insert: source.replace(/^\uFEFF/, '') },
      selection: { anchor: 0 },
      scrollIntoView: true,
      annotations: [isolateHistory.of('full')],
    });
    this.drawTabs();
  }

  setLanguage(name: keyof typeof LANGUAGES): void {
    this.show(MAIN);
    this.view.dispatch({ effects: this.language.reconfigure(LANGUAGES[name]) });
  }

  /** Underlines a fault and puts the cursor there, if it is in one of these texts. */
  mark({ file: path = MAIN, line = 1, column = 1, message }: JobError): void {
    const file = path === MAIN && message.startsWith(`in the ${OLD}`) ? OLD : path;
    if (file !== MAIN && !this.states.has(file)) return;
    this.show(file);
    const { state } = this.view;
    const { from: start, text } = state.doc.line(Math.min(line, state.doc.lines));
    const offset = offsetOf(text, column);
    const isTypeScript = this.language.get(state) !== LANGUAGES.tight;
    const [token = ''] =
      (isTypeScript ? /^([\w$]+|.)/u : /^(\|[^|]*\||[^\s()]+|.)/u).exec(text.slice(offset)) ?? [];
    const from = start + offset;
    const fault = { from, to: from + token.length, severity: 'error', message } as const;
    this.view.dispatch(setDiagnostics(state, [fault]), {
      selection: { anchor: from },
      scrollIntoView: true,
    });
    this.view.focus();
  }

  unmark(): void {
    this.view.dispatch(setDiagnostics(this.view.state, []));
  }

  private show(path: string): void {
    if (path === this.open) return;
    this.unmark();
    this.states.set(this.open, this.view.state);
    this.view.setState(this.states.get(path) ?? this.view.state);
    this.open = path;
    for (const tab of byId('tabs').querySelectorAll('button')) {
      tab.ariaPressed = `${tab.title === path}`;
    }
  }

  private drawTabs(): void {
    const tabs = [...this.states.keys()].map((path) => {
      const ariaPressed = `${path === this.open}`;
      const onclick = () => this.show(path);
      const name = path === MAIN && this.states.has(OLD) ? 'new version' : baseName(path);
      return h('button', { type: 'button', title: path, ariaPressed, onclick }, name);
    });
    fill(byId('tabs'), ...tabs).hidden = tabs.length < 2;
  }

  private stateOf(doc: string, language: keyof typeof LANGUAGES): EditorState {
    const extensions = [
      this.language.of(LANGUAGES[language]),
      highlighting,
      lineNumbers(),
      history(),
      bracketMatching(),
      // Ctrl-Enter and dropped files are the whole page's. Tab is unbound, so it leaves the editor.
      keymap.of([...defaultKeymap.filter(({ key }) => key !== 'Mod-Enter'), ...historyKeymap]),
      EditorView.domEventHandlers({
        drop: ({ dataTransfer }) => !!dataTransfer?.files.length,
        beforeinput: typeOverSelection,
      }),
      EditorView.lineWrapping,
      EditorView.cspNonce.of(byId('main-script').nonce ?? ''),
      EditorView.contentAttributes.of({ 'aria-label': 'Problem' }),
      EditorView.updateListener.of(({ docChanged }) => docChanged && this.onEdit()),
    ];
    return EditorState.create({ doc, extensions });
  }
}
