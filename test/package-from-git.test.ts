// @slow
import { it } from 'vitest';
import { folderWith } from './server/cli/command.js';
import { copySources, shell } from './support/checkout.js';
import { expectToWork, INSTALL_MS } from './support/install.js';
import { describeWith } from './support/needs.js';

describeWith('git', 'the package', () => {
  it('works when installed from a git URL', { timeout: INSTALL_MS }, async () => {
    const repository = folderWith({});
    copySources(repository);
    const git = 'git -c user.name=test -c user.email=test@example.org -c commit.gpgsign=false';
    await shell(`git init -q && git add -A && ${git} commit -qm test`, repository);
    await expectToWork(`git+file://${repository}`);
  });
});
