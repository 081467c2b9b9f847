// Evaluates expressions on objects in the sandbox. Each gets a new object, made by the same calls.
import { cached, memoized } from '../../../language/collections.js';
import { times } from '../../../search/lists.js';
import type { Counters, VisitorTools } from '../../runtime/sandbox/protocol.js';
import type { Sandbox } from '../../runtime/sandbox/sandbox.js';
import { showValue } from '../../runtime/values/index.js';
import { type ClassInterface, callOf, type MemberVariable } from './interface.js';
import type { CallSequence, LawCase, MemberCall } from './sequences.js';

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
 * `$isAsBefore(s, $again)` says whether the case's `later` calls end alike on both objects.
 */
export type TermGroup = readonly string[];

/** For the making of an object, and for each term. */
const STEPS = 20_000;
const BATCH_STEPS = 1_500_000;
const BATCH = 100;
const COST_OF_A_CALL = 5;
const MOST_COMPILED = 20_000;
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
  /** To compile a call costs more than to make it, so the guest keeps each, at this position. */
  private readonly compiled = new Map<string, number>();
  /** The sandbox's `resets` when it last had all of them. */
  private compiledAt = -1;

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
    const kept = this.inBatches<number[]>(
      sequences.map((calls) => [calls.map(codeOfCall)]),
      'prune',
    );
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
    const items = cases.map(({ calls, values, later = [] }) => [
      [...calls.map(codeOfCall), `[$s, ${values.map(showValue)}]`],
      later,
    ]);
    const names = [receiver, ...variables.map(({ name }) => name), '$again', '$isAsBefore'].join();
    const code = groups.map(
      (terms) => `[${terms.map((one) => `function (${names}) { return ${one}\n}`)}]`,
    );
    const width = groups.flat().length;
    return this.inBatches<Observed[]>(items, 'evaluate', `[${code}]`).map(
      (row) => row?.map(decoded) ?? times(width, () => UNFINISHED),
    );
  }

  /** The value of code that makes its own object, with the flags that it raises and its branches. */
  trace(code: string): { value: Observed; meter: Counters } {
    const group = `[[() => (${code}\n)]]`;
    const [row = [UNFINISHED]] = this.inBatches<Observed[]>([[['[]']]], 'evaluate', group);
    return { value: decoded(row[0]), meter: this.meter };
  }

  /**
   * Each item has lists of expressions about `$s`, which the very first makes. Its answer is absent if
   * its batch has run out of steps. Throws if the code needs the outside world.
   */
  private inBatches<Answer>(
    items: (readonly string[])[][],
    task: 'prune' | 'evaluate',
    groups = '[]',
  ) {
    const { sandbox, compiled } = this;
    const answers: (Answer | undefined)[] = [];
    for (let from = 0; from < items.length; from += BATCH) {
      const batch = items.slice(from, from + BATCH);
      if (this.compiledAt !== sandbox.resets || compiled.size > MOST_COMPILED) compiled.clear();
      const start = `tools.evaluator = (${guestEvaluator})(tools, ${STEPS}, ${BATCH_STEPS});`;
      const [added, known] = [[] as string[], compiled.size];
      const positionOf = (code: string) =>
        cached(compiled, code, () => known + added.push(`($s) => ${code}`) - 1);
      const lists = JSON.stringify(batch.map((item) => item.map((list) => list.map(positionOf))));
      const body = `${this.prelude} ${known === 0 ? start : ''}
        tools.ask(tools.evaluator('${task}', [${added}], '${lists}', ${groups}));`;
      let given: Answer[] = [];
      // Unless the guest answers, it is not known what it has compiled.
      this.compiledAt = -1;
      const reply = sandbox.visit(0, body, BATCH_STEPS, (answer) => {
        if (Array.isArray(answer)) [given, this.compiledAt] = [answer, sandbox.resets];
        return null;
      });
      sandbox.refuseIfOutside(reply, 0);
      this.spent += reply.cost + COST_OF_A_CALL * batch.flat(2).length;
      this.meter = reply.meter;
      answers.push(...batch.map((_, i) => given[i]));
    }
    return answers;
  }
}

const codeOfCall = memoized(({ member, args }: MemberCall) =>
  callOf(member, '$s', args.map(showValue)),
);

function decoded(value: Observed): Observed {
  if (Array.isArray(value)) return value.map(decoded);
  return isMarked(value, 'undefined') ? undefined : value;
}

/** It is sent into the sandbox as text, so it may use only the language's globals. */
function guestEvaluator({ meter }: VisitorTools, steps: number, batchSteps: number) {
  type Step = (...values: unknown[]) => unknown;
  const LONGEST_LIST = 300;
  const { parse, stringify } = JSON;
  const { apply } = Reflect;
  const compiled: Step[] = [];
  let left = 0;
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

  function traceOf(calls: Step[], object: unknown): string {
    const endingOf = (call: Step) => {
      try {
        return observed(call(object), object);
      } catch (error) {
        return { is: 'throws', message: error instanceof Error ? `${error}` : typeof error };
      }
    };
    return stringify(calls.map(endingOf));
  }

  function row(calls: Step[], later: Step[], terms: Step[]): Observed[] {
    const make = () => {
      const object = calls[0]();
      let last = object;
      for (let at = 1; at < calls.length; at++) last = calls[at](object);
      return last as unknown[];
    };
    const isAsBefore = (object: unknown, again: typeof make) =>
      traceOf(later, object) === traceOf(later, again()[0]);
    const made = left > 0 && terms.length > 0 ? attempt(make) : {};
    return terms.map((term) => {
      if (!('value' in made)) return { is: 'unfinished' };
      const values = made.value as unknown[];
      const ending = attempt(() =>
        observed(apply(term, values[0], values.concat(make, isAsBefore)), values[0]),
      );
      return 'value' in ending ? ending.value : ending;
    });
  }

  return (task: 'prune' | 'evaluate', added: Step[], lists: string, groups: Step[][]) => {
    for (const one of added) compiled.push(one);
    left = batchSteps;
    return parse(lists).map((item: number[][]) => {
      const [calls, later] = item.map((positions) => positions.map((at) => compiled[at]));
      return task === 'prune' ? kept(calls) : groups.flatMap((terms) => row(calls, later, terms));
    });
  };
}
