import { dirname } from 'node:path';
import { describe, expect, it, onTestFinished, vi } from 'vitest';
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

  it('takes cvc5.exe on Windows, also from a folder in quotes', () => {
    const path = temporaryProgram('cvc5.exe', '');
    const platform = vi.spyOn(process, 'platform', 'get').mockReturnValue('win32');
    onTestFinished(() => platform.mockRestore());
    expect(findCvc5({ PATH: `"${dirname(path)}"` })).toBe(path);
    for (const TIGHTSPEC_CVC5 of [path, path.replace('.exe', '')]) {
      expect(findCvc5({ TIGHTSPEC_CVC5 })).toBe(path);
    }
  });

  it('says why one cannot start', async () => {
    const unlinked = temporaryProgram('cvc5', '#!/bin/sh\necho no libgmp >&2; exit 127');
    await expect(cvc5Version(unlinked)).rejects.toThrow(`cannot start ${unlinked}: no libgmp`);
  });

  it('reads the version', async () => {
    expect(await cvc5Version(fake('This is cvc5 version 1.1.2 [git]'))).toBe('1.1.2');
    expect(await cvc5Version(fake('hello'))).toBeUndefined();
  });
});
