export type { ObjectOptions } from './options.js';
export { parseObject, type ReadObjectOptions, readObjects } from './read-objects.js';
export type { Shape, Shaped } from './shape/shape-types.js';
export { type StringifyObjectOptions, stringifyObject, writeObject } from './write-objects.js';
