import { type ChildProcess, spawn } from 'node:child_process';

/**
 * One program in two languages, the cheaper first. It reads lines of process groups, and kills those
 * of the last line when its input ends. The kernel ends that when the parent dies, however it dies.
 */
const PROGRAMS = [
  ['/bin/sh', '-c', 'while read -r line; do groups=$line; done; kill -KILL $groups'],
  [
    process.execPath,
    '-e',
    `let groups = [];
     require('node:readline').createInterface({ input: process.stdin })
       .on('line', (line) => { groups = line.split(' '); })
       .on('close', () => groups.forEach((group) => { try { process.kill(group, 9); } catch {} }));`,
  ],
];

const ENV = { NODE_OPTIONS: undefined, NODE_EXTRA_CA_CERTS: undefined };

/**
 * Kills this process's children once it is gone, which a child that is busy would not notice. One
 * watcher serves them all, and runs only while there are any.
 */
class Reaper {
  private readonly leaders = new Set<number>();
  private watcher?: ChildProcess;

  add(leader: number): void {
    this.leaders.add(leader);
    this.update();
  }

  remove(leader: number): void {
    this.leaders.delete(leader);
    this.update();
  }

  private update(programs = PROGRAMS): void {
    if (this.leaders.size === 0) {
      this.watcher?.kill('SIGKILL');
      this.watcher = undefined;
      return;
    }
    this.watcher ??= this.start(programs);
    this.watcher?.stdin?.write(`${[...this.leaders].map((pid) => -pid).join(' ')}\n`);
  }

  /** Nothing if the system starts no process now. Then the next change tries again. */
  private start(programs: string[][]): ChildProcess | undefined {
    if (programs.length === 0) return undefined;
    const [first, ...others] = programs;
    const watcher = trySpawn(first);
    return (
      watcher?.once('exit', (_, signal) => {
        if (this.watcher !== watcher) return;
        this.watcher = undefined;
        // One that was killed is replaced. One that ended by itself does not work here.
        this.update(signal === 'SIGKILL' || signal === 'SIGTERM' ? programs : others);
      }) ?? this.start(others)
    );
  }
}

function trySpawn([command, ...args]: string[]): ChildProcess | undefined {
  try {
    const watcher = spawn(command, args, {
      detached: true,
      stdio: ['pipe', 'ignore', 'ignore'],
      env: { ...process.env, ...ENV },
    });
    watcher.on('error', () => {}).stdin?.on('error', () => {});
    return watcher.pid === undefined ? undefined : watcher;
  } catch {
    return undefined;
  }
}

export const REAPER = new Reaper();
