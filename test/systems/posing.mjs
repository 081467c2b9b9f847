// Preloaded on Linux: Node takes itself to be on the platform POSE, and finds no /proc.
// execa keeps Linux's ways: under Windows's, it gives a program with no `.exe` to cmd.exe.
import 'execa';
import fs from 'node:fs';
import { syncBuiltinESMExports } from 'node:module';

Object.defineProperty(process, 'platform', { value: process.env.POSE });
const { readFileSync } = fs;
fs.readFileSync = (path, ...rest) =>
  readFileSync(`${path}`.startsWith('/proc/') ? '/no/proc' : path, ...rest);
syncBuiltinESMExports();
