import type { Verdict } from '../../../language/result.js';
import type { JobError } from '../../jobs/job.js';
import { api, type EditedProblem, faultOf, hasPlace, isFunction } from './api.js';
import { byId, fill, h, prose } from './dom.js';
import { offsetOf } from './editor.js';
import type { ProblemForm } from './problem-form.js';
import { asNodes, questionOf } from './question.js';
import { badge, meaningOf, REASONS, remarks } from './wording.js';

/** Checks a property that the user types against the problem in the editor. */
export class WhyNot {
  private readonly input = byId<HTMLInputElement>('guess');
  private readonly output = byId('verdict');
  private asking = new AbortController();

  constructor(private readonly form: ProblemForm) {
    byId('why-not').addEventListener('submit', (event) => {
      event.preventDefault();
      void this.check();
    });
  }

  suggest(guess: string): void {
    this.input.value = guess;
  }

  /** Drops the verdict, and says what the problem now takes. Closing a check's request stops it. */
  reset(problem: EditedProblem): void {
    const { when, laws, class: name } = problem.options;
    const [help, example] = when
      ? [
          [
            'Write a condition on the arguments, to see if it is enough for ',
            h('code', {}, when),
            '.',
          ],
          'x < 0',
        ]
      : laws || name
        ? [['Write a law, as they are printed, to get a proof or a counterexample.'], '']
        : isFunction(problem)
          ? [['Write a property in JavaScript to get a proof or a counterexample.'], 'result >= 0']
          : [['Write a property to get a proof or a counterexample.'], '(<= x y)'];
    fill(byId('guess-help'), ...help);
    this.input.placeholder = example;
    this.asking.abort();
    fill(this.output);
  }

  private async check(): Promise<void> {
    // Settling can change the function, which would clear this very check.
    const problem = await this.form.settled();
    this.reset(problem);
    this.asking = new AbortController();
    const { signal } = this.asking;
    this.form.clearFault();
    fill(this.output, h('p', { className: 'muted' }, 'Checking…'));
    try {
      this.showVerdict(await api.check(problem, this.input.value, signal), problem);
    } catch (error) {
      if (!signal.aborted) this.showFault(faultOf(error));
    }
  }

  private showVerdict(answer: Verdict, problem: EditedProblem): void {
    const { verdict, property, counterexample, call, outcome, reason = 'unknown', bounds } = answer;
    const meanings = {
      proved: meaningOf('proved', null, answer.goal),
      bounded: meaningOf('bounded', bounds, answer.goal),
      tested: meaningOf('tested'),
      false: call
        ? answer.goal
          ? 'This call meets the condition, and does not end so:'
          : 'This call refutes it:'
        : answer.goal
          ? 'The property accepts this example, and the query does not allow it:'
          : 'The query allows this example, and the property rejects it:',
      unknown: `${REASONS[reason]}, so it is neither proved nor refuted.`,
    };
    const example = [
      ...Object.entries(counterexample ?? {}).map(([name, value]) => `${name} = ${value}`),
      ...Object.entries(answer.hidden ?? {}).map(([name, value]) => `${name} = ${value} (hidden)`),
    ];
    const values = (call ? [`${call} ${outcome}`] : example).map((text) =>
      h('li', {}, h('code', {}, text)),
    );
    const { when } = problem.options;
    const formula = h('span', { className: 'formula' }, property.text);
    fill(
      this.output,
      h('p', { className: 'question' }, ...asNodes(questionOf(problem))),
      h(
        'p',
        { className: 'row' },
        formula,
        when && h('span', {}, 'is enough for ', h('code', {}, when)),
        badge(verdict),
      ),
      h('p', {}, meanings[verdict]),
      values.length > 0 && h('ul', { className: 'values' }, ...values),
      ...remarks(answer),
    );
  }

  private showFault(fault: JobError): void {
    const { file, column = 1, message } = fault;
    const isHere = file === 'property';
    const where = isHere ? `Column ${column}` : hasPlace(fault) ? 'In the problem' : 'Error';
    const text = [h('strong', {}, where), ': ', ...prose(message)];
    fill(this.output, h('p', { className: 'fault' }, ...text));
    if (isHere) {
      const { value } = this.input;
      this.input.focus();
      this.input.setSelectionRange(offsetOf(value, column), offsetOf(value, column + 1));
    } else if (hasPlace(fault)) this.form.showFault(fault);
  }
}
