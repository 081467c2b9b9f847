// Preloaded on Linux: the product gets Windows's `path`, and a disk that is reached by Windows's
// paths. Its root is ROOT, a drive or a share. Names are found in any case, as on NTFS.
import fs from 'node:fs';
import { register } from 'node:module';
import { posix, win32 } from 'node:path';
import { isMainThread } from 'node:worker_threads';

const { ROOT } = process.env;
const toWindows = (path) => win32.join(ROOT, path);
const resolveHere = (...parts) => win32.resolve(toWindows(process.cwd()), ...parts);

function toLinux(path) {
  if (typeof path !== 'string') return path;
  const whole = resolveHere(path);
  if (!whole.toLowerCase().startsWith(ROOT.toLowerCase())) return '/no/such/drive';
  return whole
    .slice(ROOT.length)
    .split('\\')
    .reduce((folder, name) => {
      const exact = posix.join(folder, name);
      if (fs.existsSync(exact) || !fs.existsSync(`${folder}/.`)) return exact;
      const same = fs.readdirSync(folder).find((one) => one.toLowerCase() === name.toLowerCase());
      return posix.join(folder, same ?? name);
    }, '/');
}

const onPaths = Object.entries(fs)
  .filter(([name]) => /Sync$|^createReadStream$/.test(name))
  .map(([name, call]) => [name, (path, ...rest) => call(toLinux(path), ...rest)]);
const realpathSync = (path) => toWindows(fs.realpathSync(toLinux(path)));

export const STAND_INS = {
  'node:path': {
    ...win32,
    resolve: resolveHere,
    relative: (from, to) => win32.relative(resolveHere(from), resolveHere(to)),
  },
  'node:fs': {
    constants: fs.constants,
    createWriteStream: fs.createWriteStream,
    ...Object.fromEntries(onPaths),
    renameSync: (from, to) => fs.renameSync(toLinux(from), toLinux(to)),
    realpathSync: Object.assign(realpathSync, { native: realpathSync }),
  },
};

// The default exports stay Linux's. Only execa, which is bundled in, takes those.
const PRODUCT = new URL('../../dist/', import.meta.url).href;

export function resolve(specifier, context, next) {
  if (!(specifier in STAND_INS && context.parentURL?.startsWith(PRODUCT))) {
    return next(specifier, context);
  }
  const source = `import { STAND_INS } from '${import.meta.url}';
    export const { ${Object.keys(STAND_INS[specifier])} } = STAND_INS['${specifier}'];
    export { default } from '${specifier}';`;
  return { url: `data:text/javascript,${encodeURIComponent(source)}`, shortCircuit: true };
}

if (isMainThread) register(import.meta.url);
