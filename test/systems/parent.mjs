// Starts its arguments as a child under a cap. It passes on the child's output, and then its ending.
import { unknownFromEnding } from '../../dist/solvers/process/ending.js';
import { startProcess } from '../../dist/solvers/process.js';

const [memoryMb, command, ...args] = process.argv.slice(2);
process.on('SIGINT', () => console.log('interrupted'));
const child = startProcess(command, args, { memoryMb: Number(memoryMb) });
process.stdin.pipe(child.stdin);
child.stdout.pipe(process.stdout, { end: false });
console.error(JSON.stringify(unknownFromEnding('it', await child.ended)));
process.stdin.destroy();
