export type { DOMOptions } from './dom-walker.js';
export { createDOMWriter } from './dom-writer.js';
export type { DOMNode } from './nodes.js';
export { serializeDOM, streamDOM, writeDOM } from './write-dom.js';
