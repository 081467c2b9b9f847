import type { Result } from '../../../language/result.js';
import { api, type EditedProblem, isFunction } from './api.js';
import { showPlane } from './chart.js';
import { byId } from './dom.js';
import type { PlotReply, PlotRequest } from './plot-worker.js';

/** The plot of one job. It stays hidden unless the problem has two small variables. */
export class Plot {
  private readonly worker = new Worker('playground/plot-worker.js', { type: 'module' });
  /** Absent while the browser cannot read the problem, and waits for the service to write it out. */
  private input?: PlotRequest['input'];
  private next?: PlotRequest['properties'];
  private result?: Result;
  private isBusy = false;
  private hasAsked = false;

  constructor(
    private readonly id: string,
    private readonly problem: EditedProblem,
    private readonly signal: AbortSignal,
  ) {
    const { source, files, options } = problem;
    if (!isFunction(problem)) this.input = { source, files, ...options };
    signal.addEventListener('abort', () => this.worker.terminate());
    this.worker.onmessage = ({ data }: MessageEvent<PlotReply>) => {
      if (!data || signal.aborted) return this.worker.terminate();
      this.isBusy = false;
      if (data === 'incomplete') this.input = undefined;
      else showPlane(data);
      this.send();
    };
  }

  /** Only the newest list waits for the worker. */
  draw(properties: PlotRequest['properties']): void {
    this.next = properties;
    this.send();
  }

  finish(result: Result): void {
    this.result = result;
    this.draw(result.properties);
  }

  private send(): void {
    const { input, next: properties, result } = this;
    byId('plot').ariaBusy = `${properties !== undefined}`;
    if (!input && result && !this.hasAsked) this.askForText(result).catch(() => {});
    if (this.isBusy || !input || !properties) return;
    this.worker.postMessage({ input, properties } satisfies PlotRequest);
    this.isBusy = true;
    this.next = undefined;
  }

  private async askForText(result: Result): Promise<void> {
    this.hasAsked = true;
    if (isFunction(this.problem) && !(await this.isWorthAsking(result))) return;
    this.input = { source: await api.emit(this.id, 'tight', this.signal), language: 'tight' };
    this.draw(result.properties);
  }

  /** Where something is only tested, the model may not be the whole function. */
  private async isWorthAsking({ properties, obstacle, goal }: Result): Promise<boolean> {
    if (obstacle || goal || properties.length === 0) return false;
    const { function: name } = this.problem.options;
    const { functions } = await api.functions(this.problem, this.signal);
    return functions.some((one) => one.name === (name ?? one.name) && one.parameters.length === 1);
  }
}
