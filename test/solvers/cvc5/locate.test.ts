import { dirname } from 'node:path';
import { describe, expect, it } from 'vitest';
import { cvc5Version, findCvc5 } from '../../../solvers/cvc5/locate.js';
import { temporaryFolder, temporaryProgram } from '../support/processes.js';

const fake = (says = '') => temporaryProgram('cvc5', `#!/bin/sh\necho '${says}'`);

describe('finding cvc5', () => {
  it('prefers TIGHTSPEC_CVC5 to the PATH', () => {
    const [onPath, chosen] = [fake(), fake()];
    const PATH = `${temporaryFolder()}:${dirname(onPath)}`;
    expect(findCvc5({ PATH })).toBe(onPath);
    expect(findCvc5({ PATH, TIGHTSPEC_CVC5: chosen })).toBe(chosen);
    expect(findCvc5({ PATH, TIGHTSPEC_CVC5: 'off' })).toBeUndefined();
    expect(findCvc5({ PATH: temporaryFolder() })).toBeUndefined();
  });

  it('refuses a setting that is not a program', () => {
    for (const TIGHTSPEC_CVC5 of ['/no/such/cvc5', temporaryFolder()]) {
      expect(() => findCvc5({ TIGHTSPEC_CVC5 })).toThrow(`TIGHTSPEC_CVC5 is \`${TIGHTSPEC_CVC5}\``);
    }
  });

  it('reads the version', async () => {
    expect(await cvc5Version(fake('This is cvc5 version 1.1.2 [git]'))).toBe('1.1.2');
    expect(await cvc5Version(fake('hello'))).toBeUndefined();
  });
});
