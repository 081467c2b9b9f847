// Preloaded into a service and its children. A real runner then stands still after its first
// property for as long as a file exists, which lets a test strike in the middle of a job.
import { existsSync } from 'node:fs';

if (process.argv[1]?.endsWith('runner-main.js')) {
  const write = process.stdout.write.bind(process.stdout);
  process.stdout.write = (line) => {
    const hasRoom = write(line);
    while (line.includes('"type":"property"') && existsSync(process.env.GATE)) {
      Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 20);
    }
    return hasRoom;
  };
}
