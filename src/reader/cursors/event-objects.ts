import type { InternalCursor } from '../../contracts/internal-cursor.js';
import type { ReaderAttribute, ReaderDoctype, XMLEvent } from '../../contracts/xml-reader.js';
import { detach } from '../../engine/strings.js';
import { XMLError } from '../../errors/errors.js';

// A copy needs two facts that no property of an event tells. They are kept apart, so that an event stays plain.

/** By the `attributes` of a start tag, the index in the tag of each of its declarations, or -1 for a default. */
export const declarationIndexes = new WeakMap<readonly ReaderAttribute[], readonly number[]>();
/** The references whose entity is known to have no text. */
export const emptyEntities = new WeakSet<XMLEvent>();

const { freeze } = Object;

/** The current event of `cursor` as a frozen object that keeps no input alive. */
export function toEventObject(cursor: InternalCursor): XMLEvent {
  const event: XMLEvent = freeze(
    Object.assign(contentOf(cursor), {
      depth: cursor.depth,
      location: freeze(cursor.location),
      endLocation: freeze(cursor.endLocation),
    }),
  );
  if (event.type === 'entityReference' && event.text === '' && cursor.hasEntityText) emptyEntities.add(event);
  return event;
}

function contentOf(cursor: InternalCursor) {
  const { eventType: type, name } = cursor;
  const text = detach(cursor.text);
  switch (type) {
    case 'startElement':
    case 'endElement': {
      const { localName, prefix, namespaceURI, isEmptyElement } = cursor;
      const namespaces = freeze(cursor.namespaces.map((binding) => freeze({ ...binding })));
      if (type === 'endElement') return { type, name, localName, prefix, namespaceURI, namespaces, isEmptyElement };
      return {
        type,
        name,
        localName,
        prefix,
        namespaceURI,
        attributes: attributesOf(cursor),
        namespaces,
        isEmptyElement,
      };
    }
    case 'characters':
    case 'cdata':
    case 'space':
      return { type, text, isWhitespace: cursor.isWhitespace };
    case 'comment':
      return { type, text };
    case 'processingInstruction':
    case 'entityReference':
      return { type, name, text };
    case 'doctype':
      return { type, name, text, doctype: frozenDoctype(cursor.doctype as ReaderDoctype) };
    case 'startDocument':
      return { type, text, version: cursor.version, encoding: cursor.encoding, standalone: cursor.standalone };
    case 'endDocument':
      return { type };
    default:
      throw new XMLError('invalid-state', 'The reader is before its first event', 'Call next first.');
  }
}

function attributesOf({ attributes, tag }: InternalCursor): readonly ReaderAttribute[] {
  const copies = freeze(attributes.map((attribute) => freeze({ ...attribute, value: detach(attribute.value) })));
  if (attributes.length === tag.count) return copies;
  const indexes: number[] = [];
  for (let at = 0; at < tag.count; at++) {
    if (tag.names[at].declares !== undefined) indexes.push(at < tag.specifiedCount ? at : -1);
  }
  declarationIndexes.set(copies, indexes);
  return copies;
}

function frozenDoctype(doctype: ReaderDoctype): ReaderDoctype {
  const declarations = freeze(doctype.declarations.map((declaration) => freeze({ ...declaration })));
  const notations = freeze(declarations.filter((declaration) => declaration.type === 'notation'));
  return freeze({ ...doctype, notations, declarations });
}
