export { translateLibrary } from './library.js';
export type { Handle, Model, TranslatedFile } from './model.js';
export { translate } from './problem.js';
export { productOf, type RelationTerms } from './product.js';
