// @slow
// There may be no Docker engine, so the image is not built. Its steps are run as plain processes.
import { cpSync, existsSync } from 'node:fs';
import { join } from 'node:path';
import { execa } from 'execa';
import { expect, it, onTestFinished } from 'vitest';
import { eventually, folderWith, MAX2 } from '../server/cli/command.js';
import { expectWhole } from '../server/cli/service.js';
import { clientOf } from '../server/http/client.js';
import { freePort, startRedis } from '../server/jobs/stores.js';
import { copySources, shell } from '../support/checkout.js';
import { describeWith } from '../support/needs.js';
import { api, build, image, instruction, redis, worker } from './files.js';

/** The image's /app, made by the Dockerfile's own steps. */
async function buildApp() {
  const [context, stage, app] = [folderWith({}), folderWith({}), folderWith({})];
  copySources(context);
  for (const [word, rest] of build) {
    if (word === 'RUN') await shell(rest, stage);
    if (word !== 'COPY') continue;
    for (const path of rest.split(' ').slice(0, -1)) {
      cpSync(join(context, path), join(stage, path), { recursive: true });
    }
  }
  for (const [, rest] of image.filter(([word]) => word === 'COPY')) {
    const [, from, to] = rest.split(' ');
    await execa('mv', [from.replace('/app', stage), join(app, to)]);
  }
  return app;
}

describeWith('redis-server', 'the three services', () => {
  it('become healthy and solve a job', { timeout: 600_000 }, async () => {
    const cwd = await buildApp();
    expect(existsSync(join(cwd, 'node_modules/vitest'))).toBe(false);
    const store = await startRedis(redis.command.slice(1));
    await shell(redis.healthcheck.test[1].replace('redis-cli', `redis-cli -p ${store.port}`), cwd);

    async function start({ command, environment, healthcheck }) {
      const port = `${await freePort()}`;
      const ofImage = Object.fromEntries(
        instruction('ENV')
          .split(' ')
          .map((pair) => pair.split('=')),
      );
      // In place of the containers' own network.
      const network = {
        TIGHTSPEC_HOST: '127.0.0.1',
        TIGHTSPEC_PORT: port,
        TIGHTSPEC_HEALTH_PORT: port,
        TIGHTSPEC_REDIS: environment.TIGHTSPEC_REDIS.replace(
          'redis:6379',
          `127.0.0.1:${store.port}`,
        ),
      };
      const given = Object.entries(environment).map(([name, value]) => [name, `${value ?? ''}`]);
      const options = {
        cwd,
        env: { ...ofImage, ...Object.fromEntries(given), ...network },
        reject: false,
      };
      const check = async () => (await execa('node', healthcheck.test.slice(2), options)).exitCode;
      expect(await check()).toBe(1);
      const entry = JSON.parse(instruction('ENTRYPOINT'));
      const child = execa('node', [...entry.slice(entry.indexOf('node') + 1), ...command], options);
      onTestFinished(async () => {
        child.kill();
        await child;
      });
      await eventually(async () => expect(await check()).toBe(0));
      return clientOf(`http://127.0.0.1:${port}`);
    }
    const [client] = await Promise.all([api, worker].map(start));
    expectWhole(await client.events(await client.submit(MAX2)));
    const { body } = await client.post('export const not = (a: boolean) => !a;', '?wait=true');
    expect(body.result.status).toBe('best');
  });
});
