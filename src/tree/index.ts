export type { ElementTarget, XMLElement } from './elements/element-tree.js';
export { readElements } from './read-elements.js';
