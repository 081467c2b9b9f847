import type { Choice } from '../../../code/frontend/program/outline.js';
import { api, type EditedProblem } from './api.js';
import { byId, fill, h } from './dom.js';

const PAUSE_MS = 500;

type Texts = Omit<EditedProblem, 'options'>;

/** Offers the functions of the code in the editor, if there are several. */
export class FunctionPicker {
  /** Absent where the service would choose the same one by itself. */
  chosen?: string;
  private readonly select = byId<HTMLSelectElement>('function');
  private timer?: ReturnType<typeof setTimeout>;
  private latest?: { readonly key: string; readonly shown: Promise<void> };
  /** The code for which `chosen` came with the problem, and so stands whatever the list says. */
  private given?: string;

  constructor(
    private readonly code: () => Texts | undefined,
    private readonly onChange: () => void,
  ) {
    this.select.onchange = () => {
      this.chosen = this.select.value;
      onChange();
    };
  }

  load(name: string | undefined): void {
    this.chosen = name;
    this.given = name && JSON.stringify(this.code());
    this.latest = undefined;
    this.select.hidden = true;
  }

  /** Waits for a pause in the typing. */
  refreshSoon(): void {
    clearTimeout(this.timer);
    this.timer = setTimeout(() => this.refresh(), PAUSE_MS);
  }

  /** Code that cannot be read keeps the last list. A run then shows what is wrong with it. */
  async refresh(): Promise<void> {
    clearTimeout(this.timer);
    const code = this.code();
    const key = JSON.stringify(code) ?? '';
    if (this.latest?.key !== key) {
      const listing = code ? api.functions(code) : Promise.resolve([]);
      const shown: Promise<void> = listing.then(
        (choices) => {
          if (this.latest?.shown === shown) this.show(choices, key === this.given);
        },
        () => {
          if (this.latest?.shown === shown) this.latest = undefined;
        },
      );
      this.latest = { key, shown };
    }
    await this.latest.shown;
  }

  private show(choices: readonly Choice[], isGiven: boolean): void {
    const exported = choices.filter((one) => one.exported);
    const [first, second] = exported.length > 0 ? exported : choices;
    const before = this.chosen;
    const isValid = isGiven || choices.some(({ name }) => name === before);
    if (!isValid) this.chosen = second && first.name;
    const options = choices.map(({ name, parameters }) =>
      h('option', { value: name }, `${name}(${parameters.join(', ')})`),
    );
    fill(this.select, ...options).hidden = choices.length < 2;
    this.select.value = this.chosen ?? first?.name ?? '';
    if (this.chosen !== before) this.onChange();
  }
}
