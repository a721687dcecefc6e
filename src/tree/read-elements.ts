import type { Step } from '../contracts/internal-cursor.js';
import { type ReaderOptions, readerSettings } from '../options/reader-options.js';
import { buildTree } from '../reader/cursors/moves.js';
import { StreamReader } from '../reader/cursors/stream-reader.js';
import type { XMLSource } from '../reader/input/chunks.js';
import { quote, XMLError } from '../syntax/errors.js';
import { isName, matchesName, type Name } from '../syntax/names.js';
import type { XMLElement } from './elements/element-tree.js';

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
  return elementsOf(new StreamReader(source, readerSettings(options)), name);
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
