// Evaluates expressions on objects in the sandbox. Each gets a new object, made by the same calls.
import { times } from '../../../search/lists.js';
import type { Counters, VisitorTools } from '../../runtime/sandbox/protocol.js';
import type { Sandbox } from '../../runtime/sandbox/sandbox.js';
import { showValue } from '../../runtime/values/index.js';
import { type ClassInterface, callOf, type MemberVariable } from './interface.js';
import type { CallSequence, LawCase } from './sequences.js';

/** What a term gave: a primitive, a list, or a mark of anything else, which equals nothing. */
export type Observed = undefined | null | boolean | number | string | Observed[] | ObservedOther;

export type ObservedOther =
  | { readonly is: 'undefined' | 'iterable' | 'promise' | 'unfinished' | 'other' }
  | { readonly is: 'throws'; readonly message: string }
  /** `fields` names those that hold a primitive. */
  | { readonly is: 'object'; readonly fields: readonly string[] };

/**
 * Terms that are evaluated in turn on one object, `s`, which is also `this`.
 * `$again()` makes it once more, and lists it before new copies of the variables' values.
 */
export type TermGroup = readonly string[];

/** For the making of an object, and for each term. */
const STEPS = 20_000;
const BATCH_STEPS = 1_500_000;
const BATCH = 100;
const UNFINISHED: Observed = { is: 'unfinished' };

export function isMarked(value: Observed, is: ObservedOther['is']): boolean {
  return (value as ObservedOther | undefined)?.is === is;
}

export class ObjectEvaluator {
  /** The steps that all evaluations have taken. */
  spent = 0;
  private readonly prelude: string;
  /** That of the last batch. */
  private meter: Counters = [];

  constructor(
    api: ClassInterface,
    private readonly sandbox: Sandbox,
  ) {
    const codeOf = (name: string, id: string) =>
      name === api.name ? 'tools.own' : `tools.classOf(${showValue(id)})`;
    this.prelude = [...api.classes]
      .map(([name, id]) => `const ${name} = ${codeOf(name, id)};`)
      .join('');
  }

  /** Without the calls that throw or do not end. A sequence is left out if its first does. */
  pruned(sequences: readonly CallSequence[]): CallSequence[] {
    const codeOf = (calls: CallSequence) =>
      `[${calls.map(({ member, args }) => `($s) => ${callOf(member, '$s', args.map(showValue))}`)}]`;
    const kept = this.inBatches<number[]>(sequences.map(codeOf), 'prune', '[]');
    return sequences.flatMap((calls, i) =>
      kept[i]?.length ? [kept[i].map((at) => calls[at])] : [],
    );
  }

  /** For each case, the value of each term of each group. */
  valuesOf(
    cases: readonly LawCase[],
    variables: readonly MemberVariable[],
    groups: readonly TermGroup[],
    receiver = 's',
  ): Observed[][] {
    const codeOf = ({ calls, values }: LawCase) => {
      const [made, ...steps] = calls.map((one) =>
        callOf(one.member, '$s', one.args.map(showValue)),
      );
      return `() => { const $s = ${made}; ${steps.join('; ')}; return [$s, ${values.map(showValue)}]; }`;
    };
    const names = [receiver, ...variables.map(({ name }) => name), '$again'].join();
    const code = groups.map(
      (terms) => `[${terms.map((one) => `function (${names}) { return ${one}\n}`)}]`,
    );
    const width = groups.flat().length;
    return this.inBatches<Observed[]>(cases.map(codeOf), 'evaluate', `[${code}]`).map(
      (row) => row?.map(decoded) ?? times(width, () => UNFINISHED),
    );
  }

  /** The value of code that makes its own object, with the flags that it raises and its branches. */
  trace(code: string): { value: Observed; meter: Counters } {
    const group = `[[() => (${code}\n)]]`;
    const [row = [UNFINISHED]] = this.inBatches<Observed[]>(['() => []'], 'evaluate', group);
    return { value: decoded(row[0]), meter: this.meter };
  }

  /** An item is absent if its batch has run out of steps. Throws if the code needs the outside world. */
  private inBatches<Answer>(items: string[], task: 'prune' | 'evaluate', groups: string) {
    const answers: (Answer | undefined)[] = [];
    for (let from = 0; from < items.length; from += BATCH) {
      const batch = items.slice(from, from + BATCH);
      const body = `${this.prelude}
        tools.ask((${guestEvaluator})(tools, ${STEPS}, ${BATCH_STEPS}).${task}([${batch}], ${groups}));`;
      let given: Answer[] = [];
      const reply = this.sandbox.visit(0, body, BATCH_STEPS, (answer) => {
        if (Array.isArray(answer)) given = answer;
        return null;
      });
      this.sandbox.refuseIfOutside(reply, 0);
      this.spent += reply.cost;
      this.meter = reply.meter;
      answers.push(...batch.map((_, i) => given[i]));
    }
    return answers;
  }
}

function decoded(value: Observed): Observed {
  if (Array.isArray(value)) return value.map(decoded);
  return isMarked(value, 'undefined') ? undefined : value;
}

/** It is sent into the sandbox as text, so it may use only the language's globals. */
function guestEvaluator({ meter }: VisitorTools, steps: number, batchSteps: number) {
  type Step = (...values: unknown[]) => unknown;
  const LONGEST_LIST = 300;
  let left = batchSteps;
  const isPrimitive = (value: unknown) =>
    typeof value === 'string' || typeof value === 'boolean' || Number.isFinite(value);

  function observed(value: unknown, object: unknown, isItem = false): Observed {
    if (value === null || isPrimitive(value)) return value as Observed;
    if (value === undefined) return { is: 'undefined' };
    if (typeof value !== 'object' || value === object) return { is: 'other' };
    if (value instanceof Promise) return { is: 'promise' };
    if (Array.isArray(value)) {
      if (isItem || value.length > LONGEST_LIST) return { is: 'other' };
      return Array.from(value, (item) => observed(item, object, true));
    }
    if (Symbol.iterator in value) return { is: 'iterable' };
    const entries = Object.entries(value).filter(([, part]) => isPrimitive(part));
    return { is: 'object', fields: entries.slice(0, 6).map(([key]) => key) };
  }

  function attempt<Value>(work: () => Value): { value: Value } | ObservedOther {
    meter[0] = steps;
    try {
      const value = work();
      return meter[0] < 0 ? { is: 'unfinished' } : { value };
    } catch (error) {
      const message = error instanceof Error ? `${error.name}: ${error.message}` : typeof error;
      const isLimit = meter[0] < 0 || /stack overflow|call stack size|out of memory/.test(message);
      return isLimit ? { is: 'unfinished' } : { is: 'throws', message };
    } finally {
      left -= steps - meter[0];
      meter[0] = Math.max(left, 0);
    }
  }

  function kept(calls: Step[]): number[] {
    const positions = calls.map((_, i) => i);
    for (let at = 0; left > 0; positions.splice(at, 1)) {
      const ending = attempt(() => {
        at = 0;
        const object = calls[0]();
        for (at = 1; at < positions.length; at++) calls[positions[at]](object);
      });
      if ('value' in ending) return positions;
      if (at === 0 || at === positions.length) break;
    }
    return [];
  }

  function row(make: () => unknown[], terms: Step[]): Observed[] {
    const made = left > 0 ? attempt(make) : {};
    return terms.map((term) => {
      if (!('value' in made)) return { is: 'unfinished' };
      const values = made.value as unknown[];
      const ending = attempt(() => observed(term.call(values[0], ...values, make), values[0]));
      return 'value' in ending ? ending.value : ending;
    });
  }

  return {
    prune: (sequences: Step[][]) => sequences.map(kept),
    evaluate: (cases: (() => unknown[])[], groups: Step[][]) =>
      cases.map((make) => groups.flatMap((terms) => row(make, terms))),
  };
}
