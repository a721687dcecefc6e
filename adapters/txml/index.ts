export { copyWithTxml, txmlOptions } from './copy-with-txml.js';
export type { TxmlNode } from './walk.js';
export { writeTxml } from './write-txml.js';
