import type { StartTag } from '../contracts/emitter.js';

/** The characters of a start tag, before escaping. */
export function sizeOfTag({ name, attributes }: StartTag): number {
  let size = name.length + '<>'.length;
  for (const attribute of attributes) size += attribute.name.length + attribute.value.length + ' =""'.length;
  return size;
}
