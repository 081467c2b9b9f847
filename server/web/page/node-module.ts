import * as parser from '@babel/parser';

/** Stands in for `node:module`, with which `language/` loads the TypeScript parser and nothing else. */
export const createRequire = () => () => parser;
