import { posix } from 'node:path';
import { ts } from './compiler.js';
import { LINK_ENDING } from './files.js';
import type { Project } from './project.js';

const MOST_FILES = 2000;

/** Every file that the main one needs, for its types or to run, by its path from that one's folder. */
export function filesUsedBy(project: Project): Record<string, string> {
  const { path: main } = project.location;
  const running = new Set([main]);
  for (const path of running) {
    const text = running.size <= MOST_FILES ? project.read(path) : undefined;
    if (text === undefined || path.endsWith('.json')) continue;
    // The sandbox will ask for the `package.json` that says this.
    project.settings.formatOf(path);
    for (const { fileName } of ts.preProcessFile(text, true, true).importedFiles) {
      running.add(project.resolve(fileName, path) ?? main);
    }
  }
  const { texts, links } = project.sources;
  const others = [
    ...[...texts].filter(([path]) => path !== main),
    ...[...links].map(([link, real]) => [
      link + LINK_ENDING,
      posix.relative(posix.dirname(link), real),
    ]),
  ];
  return Object.fromEntries(others.map(([path, text]) => [project.relative(path), text]));
}
