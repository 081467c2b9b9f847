// Runs a project's own calls of a function in the sandbox, and records their arguments.
import type { Project } from '../../frontend/program/project.js';
import type { Caller } from '../calls/caller.js';
import { callSitesIn } from './call-sites.js';
import { guestRecorder, type RecordedArgument, type RecorderQuestion } from './guest-recorder.js';
import { guestRunner } from './guest-runner.js';
import { guestSequenceSpy } from './guest-sequences.js';
import { Imports } from './imports.js';
import { Neighbours } from './neighbours.js';
import { Origins } from './origins.js';
import { sliceOf } from './slice.js';
import { examplesOf, type User, usersOf } from './users.js';

/** A call that the project makes, as plain JSON. */
export interface RecordedCall {
  readonly args: readonly RecordedArgument[];
  readonly isTest: boolean;
  readonly hasThrown: boolean;
}

/** Of the text of all calls, which may have to be sent to a service. */
const MOST_RECORDED = 400_000;
const CHARACTERS_PER_CALL = 60;
const STEPS_PER_TEST = 150_000;
const MOST_COST = 3_000_000;
/** Of all the tests that are compiled. */
const MOST_CHARACTERS = 200_000;
const INSTALL = `tools.start = () => (${guestRecorder})(tools, ${guestRunner}, ${guestSequenceSpy});`;

/** Those of its tests, then of its `@example`s, then of other code. The sandbox is left as it was. */
export function recordCalls(caller: Caller, project: Project): RecordedCall[] {
  const { name, exportedAs, declaration, signatures, member } = caller.subject;
  if (member && member.kind !== 'sequence') return [];
  const { main, location } = project;
  const neighbours = new Neighbours(location.files);
  const origins = new Origins(project, neighbours);
  const users = usersOf({ path: location.path, name, exportedAs }, project, neighbours, origins);
  const documented = new Set([declaration, ...signatures.flatMap((one) => one.declaration ?? [])]);
  const recorder = new Recorder(caller, new Imports(project, origins));
  for (const test of users.filter(({ isTest }) => isTest))
    if (!recorder.runTests(test) && !member) recorder.runCallSites(test);
  const others = [
    ...[...documented].flatMap((one) => examplesOf(one, [name, exportedAs ?? name])),
    { path: location.path, file: main, names: [name], isTest: false },
    ...users.filter(({ isTest }) => !isTest),
  ];
  if (!member) for (const user of others) recorder.runCallSites(user);
  if (recorder.resets !== undefined) caller.sandbox.reset();
  return [...recorder.calls.values()];
}

class Recorder {
  readonly calls = new Map<string, RecordedCall>();
  private readonly left = { characters: MOST_CHARACTERS, cost: MOST_COST, recorded: MOST_RECORDED };
  /** How often the guest had been reset when it last got the recorder. */
  resets?: number;
  private current = { isTest: false, planned: 0, hasFailed: false };

  constructor(
    private readonly caller: Caller,
    private readonly imports: Imports,
  ) {}

  /** Says whether all of them ran to their end. */
  runTests(user: User): boolean {
    const source = sliceOf(user);
    if (source.length > this.left.characters) return false;
    this.left.characters -= source.length;
    return this.run(user, source);
  }

  runCallSites(user: User): void {
    const source = callSitesIn(user);
    if (source) this.run(user, source);
  }

  private run({ path, isTest }: User, source: string): boolean {
    const { sandbox } = this.caller;
    const current = { isTest, planned: 0, hasFailed: false };
    this.current = current;
    const args = JSON.stringify([path, this.imports.entryOf(path, source)]);
    const load = (): void => {
      const install = this.resets === sandbox.resets ? '' : INSTALL;
      this.resets = sandbox.resets;
      this.send(`${install} return (tools.recorder = tools.start()).load(...${args});`);
    };
    load();
    for (let next = 0; next < current.planned && this.left.cost > 0; next++) {
      // A test that had to be stopped has taken the others with it.
      if (this.resets !== sandbox.resets) load();
      this.send(`return tools.recorder.run(${next});`);
    }
    return !current.hasFailed && this.left.cost > 0;
  }

  private send(code: string): void {
    const { sandbox, operation } = this.caller;
    const answer = (question: unknown) => this.answer(question as RecorderQuestion);
    const { ending, cost } = sandbox.visit(operation, code, STEPS_PER_TEST, answer);
    this.left.cost -= cost;
    if (ending !== 'value') this.current.hasFailed = true;
  }

  private answer(question: RecorderQuestion): unknown {
    const { current, calls, imports } = this;
    switch (question[0]) {
      case 'resolve':
        return imports.resolve(question[1], question[2]);
      case 'origin':
        return imports.originOf(question[1], question[2]);
      case 'script':
        return imports.scriptOf(question[1]);
      case 'called': {
        const key = JSON.stringify(question[1]);
        if (key.length > this.left.recorded || calls.has(key)) return null;
        this.left.recorded -= key.length + CHARACTERS_PER_CALL;
        calls.set(key, { args: question[1], isTest: current.isTest, hasThrown: question[2] });
        return null;
      }
      case 'planned':
        current.planned = question[1];
        return null;
      default:
        current.hasFailed = true;
        return null;
    }
  }
}
