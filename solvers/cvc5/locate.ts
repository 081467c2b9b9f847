import { text } from 'node:stream/consumers';
import { findProgram } from '../process/programs.js';

const VERSION_TIMEOUT_MS = 5000;

/** `TIGHTSPEC_CVC5` names something that cannot be run. */
export class Cvc5SettingError extends Error {
  constructor(setting: string) {
    super(`TIGHTSPEC_CVC5 is \`${setting}\`, which is not a program; give cvc5's path, or \`off\``);
    this.name = 'Cvc5SettingError';
  }
}

/** The path of the cvc5 to use, if any. Throws `Cvc5SettingError`. */
export function findCvc5(env: NodeJS.ProcessEnv = process.env): string | undefined {
  const setting = env.TIGHTSPEC_CVC5;
  if (setting === 'off') return undefined;
  const path = findProgram(setting || 'cvc5', env);
  if (setting && !path) throw new Cvc5SettingError(setting);
  return path;
}

/** Such as `1.0.3`. Nothing if there is no cvc5, or it does not say. Rejects with `StartError`. */
export async function cvc5Version(path = findCvc5()): Promise<string | undefined> {
  if (!path) return undefined;
  // Loaded here, so that finding cvc5 stays free for commands that start no solver.
  const { startProcess } = await import('../process.js');
  const child = startProcess(path, ['--version']);
  const timer = setTimeout(child.stop, VERSION_TIMEOUT_MS);
  child.stdin.end();
  const output = await text(child.stdout).catch(() => '');
  const { fault } = await child.ended;
  clearTimeout(timer);
  if (fault) throw fault;
  return /cvc5 (?:version )?(\d\S*)/.exec(output)?.[1];
}
