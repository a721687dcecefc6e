import type { X2jOptions } from 'fast-xml-parser';
import type { XMLStreamWriter } from '../../src/index.js';
import { checkOptions, checkWriter } from '../shared/check-arguments.js';
import { writeStopNode } from './copy-with-fast-xml.js';
import { Leaves } from './leaves.js';
import { writeObjectForm } from './object-form.js';
import { writeOrderedForm } from './ordered-form.js';
import { hasProperties, jsonValue } from './values.js';

/** The parser's defaults, but with no reference left to decode: a user's own text must read back as it is. */
const OWN_OBJECT: Readonly<X2jOptions> = { htmlEntities: true };

/**
 * Writes a plain object, or what fast-xml-parser returned in either of its forms, and leaves the writer open. A key
 * is an element, `@_name` an attribute and `#text` text; an array repeats its key. `parserOptions` are those that the
 * value was parsed with: they name its special keys, and say which references its strings still hold. Without them,
 * every string is text as it stands.
 */
export function writeFastXML(
  value: unknown,
  writer: XMLStreamWriter,
  parserOptions: Readonly<X2jOptions> = OWN_OBJECT,
): void {
  checkWriter(writer);
  checkOptions(parserOptions);
  const leaves = new Leaves(writer, parserOptions, { stopNode: (source) => writeStopNode(source, writer) });
  const top = jsonValue(value);
  if (Array.isArray(top)) writeOrderedForm(top, leaves);
  else if (!hasProperties(top)) {
    throw leaves.ancestors.fault('', 'The value to write is not an object', 'Name its element, as in { root: value }.');
  } else if (parserOptions.preserveOrder) writeOrderedForm([top], leaves);
  // Wherever the declaration stands among the keys, it has to come first.
  else writeObjectForm(Object.hasOwn(top, '?xml') ? { '?xml': undefined, ...top } : top, leaves);
}
