import { quote, XMLError } from '../syntax/errors.js';
import { isName, matchesName, type Name } from '../syntax/names.js';
import type { XMLSource } from './chunks.js';
import type { Step } from './cursor.js';
import type { XMLElement } from './element-tree.js';
import { buildTree } from './moves.js';
import { type ReaderOptions, settle } from './options.js';
import { StreamReader } from './stream-reader.js';

/**
 * Each element called `name` as a small tree: a string matches the name as written, an object the namespace and
 * local name. One inside another is part of the outer tree. Leaving the loop early releases the source.
 */
export function readElements(
  source: XMLSource,
  name: Name,
  options?: ReaderOptions,
): AsyncGenerator<XMLElement, void, undefined> {
  if (!isName(name)) {
    const advice = 'Give a string, or { namespaceURI, localName }.';
    throw new XMLError('invalid-name', `readElements cannot look for ${quote(name)}`, advice);
  }
  return elementsOf(new StreamReader(source, settle(options)), name);
}

async function* elementsOf(reader: StreamReader, name: Name): AsyncGenerator<XMLElement, void, undefined> {
  let step: Step<XMLElement> | undefined;
  try {
    while (await reader.fill()) {
      while (reader.hasBuffered()) {
        const type = reader.next();
        const element = step?.(type);
        if (element) {
          step = undefined;
          yield element;
        } else if (!step && type === 'startElement' && matchesName(name, reader)) step = buildTree(reader);
      }
    }
  } finally {
    await reader.close();
  }
}
