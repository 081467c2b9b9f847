import { posix } from 'node:path';
import { ts } from '../frontend/program/compiler.js';
import { LINK_ENDING } from '../frontend/program/files.js';
import type { Project } from '../frontend/program/project.js';
import { Linker } from '../runtime/sandbox/loading/linker.js';

const MOST_FILES = 2000;

/** Every file that the main one needs, for its types or to run, by its path from that one's folder. */
export function filesUsedBy(project: Project): Record<string, string> {
  const linker = new Linker(project, () => project.needs.code);
  const running = new Set(project.entries);
  for (const path of running) {
    const text =
      running.size <= MOST_FILES ? (project.shaken.get(path) ?? project.read(path)) : undefined;
    if (text === undefined || path.endsWith('.json')) continue;
    const imports = ts.preProcessFile(text, true, true).importedFiles.map((one) => one.fileName);
    for (const specifier of imports.concat(project.settings.jsxRuntimeOf(path) ?? [])) {
      const found = linker.resolve(specifier, path);
      if (!found || 'absent' in found) continue;
      for (const one of found.origins ? Object.values(found.origins) : [found])
        running.add(one.path);
    }
    // The sandbox will ask for the `package.json` that says this.
    project.settings.formatOf(path);
  }
  const { texts, links } = project.sources;
  const others = [
    ...[...texts].filter(([path]) => path !== project.location.path),
    ...project.shaken,
    ...[...links].map(([link, real]) => [
      link + LINK_ENDING,
      posix.relative(posix.dirname(link), real),
    ]),
  ];
  return Object.fromEntries(others.map(([path, text]) => [project.relative(path), text]));
}
