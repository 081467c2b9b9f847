import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { parse } from 'yaml';
import { ROOT } from '../support/checkout.js';

const read = (path) => readFileSync(join(ROOT, path), 'utf8');
export const compose = parse(read('compose.yaml').replace(/\$\{\w+:-(.*?)\}/g, '$1'), {
  merge: true,
});
export const { api, worker, redis } = compose.services;

/** Each stage as its instructions, such as `['RUN', 'npm ci']`. */
export const [build, image] = read(api.build.dockerfile)
  .replaceAll('\\\n', ' ')
  .split(/^FROM .*/m)
  .slice(1)
  .map((stage) => [...stage.matchAll(/^([A-Z]+) (.*)/gm)].map((match) => match.slice(1)));
export const instruction = (name) => image.find(([word]) => word === name)[1];
