export { copyWithTxml } from './copy-with-txml.js';
export { txmlOptions } from './options.js';
export type { TxmlNode } from './walk.js';
export { writeTxml } from './write-txml.js';
