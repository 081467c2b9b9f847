import type { Choice, Choices } from '../../../code/frontend/program/outline.js';
import { api, type EditedProblem, isFunction } from './api.js';
import { byId, fill, h } from './dom.js';

const PAUSE_MS = 500;

type Texts = Omit<EditedProblem, 'options'>;

type Picked = Pick<EditedProblem['options'], 'function' | 'class'>;

/** What a class's entry starts with. A factory is a function too, under its bare name. */
const CLASS = 'class ';

const isExported = (one: Choice) => one.exported;

/** A job that came from elsewhere may leave it to the service to take the only function or class. */
export async function withSubject(
  problem: EditedProblem,
  signal: AbortSignal,
): Promise<EditedProblem> {
  const { options } = problem;
  if (!isFunction(problem) || options.function || options.class || options.laws || options.against)
    return problem;
  const listed = await api.functions(problem, signal).catch(() => undefined);
  const functions = listed?.functions.map((one) => ({ ...one, option: 'function' })) ?? [];
  const classes = options.when
    ? []
    : (listed?.classes.map((one) => ({ ...one, option: 'class' })) ?? []);
  const ranks = [
    functions.filter(isExported),
    classes.filter(isExported),
    [...functions, ...classes],
  ];
  const [only, other] = ranks.find((some) => some.length > 0) ?? [];
  return only && !other
    ? { ...problem, options: { ...options, [only.option]: only.name } }
    : problem;
}

/** Offers the functions, classes and methods of the code in the editor, if there are several. */
export class FunctionPicker {
  /** Absent unless it differs from `likeliest`, which follows the text. */
  private chosen?: string;
  private likeliest?: string;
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

  get picked(): Picked {
    const chosen = this.chosen ?? this.likeliest;
    return chosen?.startsWith(CLASS) ? { class: chosen.slice(CLASS.length) } : { function: chosen };
  }

  load(picked: Picked): void {
    this.chosen = picked.class ? CLASS + picked.class : picked.function;
    this.given = this.chosen && JSON.stringify(this.code());
    this.latest = this.likeliest = undefined;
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
      const listing = code ? api.functions(code) : Promise.resolve({ functions: [], classes: [] });
      const shown: Promise<void> = listing.then(
        (choices) => {
          if (this.latest?.shown === shown) this.show(choices, key === this.given);
        },
        () => {
          if (this.latest?.shown === shown) this.latest = this.likeliest = undefined;
        },
      );
      this.latest = { key, shown };
    }
    await this.latest.shown;
  }

  private show({ functions, classes }: Choices, isGiven: boolean): void {
    const call = (one: Choice) => ({ ...one, label: `${one.name}(${one.parameters.join(', ')})` });
    const wholes = classes.map((one) => ({
      ...one,
      name: CLASS + one.name,
      label: CLASS + one.name,
    }));
    const choices = [
      ...functions.map(call),
      ...wholes.flatMap((one) => [one, ...one.members.map(call)]),
    ];
    // A function that is not exported is likely to be a helper of the class, or of the function
    // without a name, beside it.
    const bare = functions.filter(({ name }) => name === 'anonymous');
    const ranks = [
      functions.filter(isExported),
      bare,
      wholes.filter(isExported),
      wholes,
      functions,
    ];
    const [first] = ranks.find((some) => some.length > 0) ?? [];
    const before = this.chosen ?? this.likeliest;
    const isValid = isGiven || choices.some(({ name }) => name === this.chosen);
    this.likeliest = first?.name;
    if (!isValid || this.chosen === this.likeliest) this.chosen = undefined;
    const now = this.chosen ?? this.likeliest;
    const options = choices.map(({ name, label }) => h('option', { value: name }, label));
    fill(this.select, ...options).hidden = choices.length < 2;
    this.select.value = now ?? '';
    if (now !== before) this.onChange();
  }
}
