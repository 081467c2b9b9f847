import { fileURLToPath } from 'node:url';
import { onTestFinished } from 'vitest';
import { JobService } from '../../../server/jobs/service.js';
import { folderWith } from '../cli/command.js';
import { log } from './stores.js';

const DEFAULTS = {
  script: fileURLToPath(new URL('scripted-runner.mjs', import.meta.url)),
  concurrency: 1,
  maxMemory: 2048,
  lease: 60,
  drain: 0,
};

/** A service whose runners are real processes that do as they are told, until the test ends. */
export async function scriptedService(settings = {}) {
  const service = await JobService.open({ ...DEFAULTS, data: folderWith({}), ...settings }, log);
  onTestFinished(async () => {
    await service.drain();
    await service.close();
  });
  await service.start();
  return service;
}
