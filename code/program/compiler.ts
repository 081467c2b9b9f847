import { createRequire } from 'node:module';
import type TypeScript from 'typescript';

/** An `import` would first scan its nine megabytes for their exports, which doubles the wait. */
export const ts: typeof TypeScript = createRequire(import.meta.url)('typescript');
