export { translateLibrary } from './library.js';
export type { Handle, Library, Model } from './model.js';
export { translate } from './problem.js';
