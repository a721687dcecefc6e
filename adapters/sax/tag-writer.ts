import { XMLError, XMLNS_NAMESPACE, type XMLStreamWriter } from '../../src/index.js';
import { prefixDeclaredBy } from '../../src/namespaces/bindings.js';
import type { SAXAttribute } from './handlers.js';

/** An attribute as sources really give it: either kind of name may be missing. */
export type LooseAttribute = Partial<SAXAttribute> & { readonly value: string };

/** Turns the names and prefix mappings of SAX into tags, whichever parts of them a source fills in. */
export class TagWriter {
  /** The number of elements that events have opened. */
  depth = 0;
  /** The mappings for the next element. */
  private mappings = new Map<string, string>();
  /** From this depth on, an empty URI means "not processed" and not "no namespace". */
  private unprocessedFrom = Infinity;

  constructor(private readonly writer: XMLStreamWriter) {}

  map(prefix: string, uri: string): void {
    this.mappings.set(prefix ?? '', uri ?? '');
  }

  /** A mapping that is still waiting belongs to an element that a filter has dropped. */
  unmap(prefix: string): void {
    this.mappings.delete(prefix ?? '');
  }

  start(uri: string, localName: string, qName: string, attributes: readonly LooseAttribute[]): void {
    const { writer, mappings } = this;
    if (typeof attributes[Symbol.iterator] !== 'function') {
      throw new XMLError('invalid-value', 'The attributes are not a list', 'Pass an array of { qName, value }.');
    }
    if (mappings.size > 0) this.mappings = new Map();
    const isUnprocessed = !uri && (this.depth >= this.unprocessedFrom || declaresDefault(attributes));

    if (uri && !qName) writer.writeStartElement({ namespaceURI: uri, localName });
    else if (!uri && (isUnprocessed || !localName || (qName || localName).includes(':'))) {
      writer.writeStartElement(qName || localName);
    } else {
      const prefix = prefixOf(qName || '');
      writer.writeStartElement(prefix, localName || localOf(qName), uri || '');
      // A filter that moves an element to another namespace often leaves its mapping as it was. The name wins.
      if (mappings.get(prefix) !== (uri || '')) mappings.delete(prefix);
    }
    if (isUnprocessed) this.unprocessedFrom = Math.min(this.unprocessedFrom, this.depth);
    this.depth++;

    // The writer writes a declaration once, also if it comes both as a mapping and as an attribute.
    for (const [prefix, namespaceURI] of mappings) writer.writeNamespace(prefix, namespaceURI);
    for (const attribute of attributes) this.attribute(attribute);
  }

  end(uri: string, localName: string, qName: string): void {
    if (this.depth === 0) {
      const problem = `The end of ${JSON.stringify(qName || localName)} has no start`;
      throw new XMLError('invalid-state', problem, 'Send one endElement for each startElement.');
    }
    this.writer.writeEndElement(
      uri ? { namespaceURI: uri, localName: localName || localOf(qName) } : qName || localName,
    );
    if (--this.depth <= this.unprocessedFrom) this.unprocessedFrom = Infinity;
  }

  endAll(): void {
    for (; this.depth > 0; this.depth--) this.writer.writeEndElement();
    this.unprocessedFrom = Infinity;
  }

  private attribute({ uri, localName, qName, value }: LooseAttribute): void {
    const name = qName || localName || '';
    const prefix = uri === XMLNS_NAMESPACE && !qName && name !== 'xmlns' ? name : prefixDeclaredBy(name);
    if (prefix !== undefined) this.writer.writeNamespace(prefix, value);
    else if (!uri) this.writer.writeAttribute(name, value);
    else if (name.includes(':')) this.writer.writeAttribute(prefixOf(name), uri, localName || localOf(name), value);
    else this.writer.writeAttribute({ namespaceURI: uri, localName: localName || name }, value);
  }
}

function declaresDefault(attributes: readonly LooseAttribute[]): boolean {
  for (const { qName, value } of attributes) if (qName === 'xmlns' && value !== '') return true;
  return false;
}

function prefixOf(qName: string): string {
  return qName.slice(0, Math.max(qName.indexOf(':'), 0));
}

function localOf(qName: string): string {
  return qName.slice(qName.indexOf(':') + 1);
}
