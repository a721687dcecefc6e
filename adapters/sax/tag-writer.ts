import { quote } from '../../src/errors/errors.js';
import { XMLError, XMLNS_NAMESPACE, type XMLStreamWriter } from '../../src/index.js';
import { findName } from '../../src/name-cache/known-name.js';
import { PlainName } from '../../src/name-cache/plain-name.js';
import { prefixDeclaredBy } from '../../src/namespaces/bindings.js';
import type { SAXAttribute } from './handlers.js';

/** An attribute as sources really give it: either kind of name may be missing. */
export type LooseAttribute = Partial<SAXAttribute> & { readonly value: string };

/** Turns the names and prefix mappings of SAX into tags, whichever parts of them a source fills in. */
export class TagWriter {
  /** The number of elements that events have opened. */
  depth = 0;
  /** The mappings for the next element. */
  private mappings: Map<string, string> | undefined = undefined;
  /** From this depth on, an empty URI means "not processed" and not "no namespace". */
  private unprocessedFrom = Infinity;

  constructor(private readonly writer: XMLStreamWriter) {}

  map(prefix: string, uri: string): void {
    this.mappings ??= new Map();
    this.mappings.set(prefix ?? '', uri ?? '');
  }

  /** A mapping that is still waiting belongs to an element that a filter has dropped. */
  unmap(prefix: string): void {
    this.mappings?.delete(prefix ?? '');
  }

  start(uri: string, localName: string, qName: string, given: readonly LooseAttribute[]): void {
    const { writer } = this;
    const attributes = listOf(given);
    // Nearly every event has both names and no mapping. To take its prefix from the cache of names, here and for
    // attributes, gains 7% on writing SAX events.
    const name = this.mappings === undefined && localName ? findName(qName) : undefined;
    if (name !== undefined && (uri || (name.prefix === '' && !this.isUnprocessed(attributes)))) {
      writer.writeStartElement(name.prefix as string, localName, uri || '');
      this.depth++;
    } else this.startUnusual(uri, localName, qName, attributes);
    for (let index = 0; index < attributes.length; index++) writeLooseAttribute(attributes[index], writer);
  }

  end(uri: string, localName: string, qName: string): void {
    if (this.depth === 0) {
      const problem = `The end of ${quote(qName || localName)} has no start`;
      throw new XMLError('invalid-state', problem, 'Send one endElement for each startElement.');
    }
    this.writer.writeEndElement(uri ? new PlainName(uri, localName || localOf(qName)) : qName || localName);
    if (--this.depth <= this.unprocessedFrom) this.unprocessedFrom = Infinity;
  }

  endAll(): void {
    for (; this.depth > 0; this.depth--) this.writer.writeEndElement();
    this.unprocessedFrom = Infinity;
  }

  private startUnusual(uri: string, localName: string, qName: string, attributes: readonly LooseAttribute[]): void {
    const { writer, mappings } = this;
    this.mappings = undefined;
    const isUnprocessed = !uri && this.isUnprocessed(attributes);
    if (uri && !qName) writer.writeStartElement({ namespaceURI: uri, localName });
    else if (!uri && (isUnprocessed || !localName || (qName || localName).includes(':'))) {
      writer.writeStartElement(qName || localName);
    } else {
      const prefix = uri ? prefixOf(qName) : '';
      writer.writeStartElement(prefix, localName || localOf(qName), uri || '');
      // A filter that moves an element to another namespace often leaves its mapping as it was. The name wins.
      if (mappings !== undefined && mappings.get(prefix) !== (uri || '')) mappings.delete(prefix);
    }
    if (isUnprocessed) this.unprocessedFrom = Math.min(this.unprocessedFrom, this.depth);
    this.depth++;
    // The writer writes a declaration once, also if it comes both as a mapping and as an attribute.
    for (const [prefix, namespaceURI] of mappings ?? []) writer.writeNamespace(prefix, namespaceURI);
  }

  /** Whether an element without a URI comes from a source that does not process namespaces. */
  private isUnprocessed(attributes: readonly LooseAttribute[]): boolean {
    return this.depth >= this.unprocessedFrom || declaresDefault(attributes);
  }
}

/** The attributes that a source gave, as an array. */
export function listOf(attributes: readonly LooseAttribute[]): readonly LooseAttribute[] {
  if (Array.isArray(attributes)) return attributes;
  if (typeof attributes?.[Symbol.iterator] === 'function') return [...attributes];
  throw new XMLError('invalid-value', 'The attributes are not a list', 'Pass an array of { qName, value }.');
}

/** The prefix that an attribute declares, if it is a declaration. */
export function declaredPrefix({ uri, localName, qName }: LooseAttribute): string | undefined {
  const name = qName || localName || '';
  return uri === XMLNS_NAMESPACE && !qName && name !== 'xmlns' ? name : prefixDeclaredBy(name);
}

/** Adds an attribute or a declaration to the writer's open start tag. */
export function writeLooseAttribute(attribute: LooseAttribute, writer: XMLStreamWriter): void {
  const { uri, localName, qName, value } = attribute;
  const known = findName(qName);
  if (known?.isSimple && !uri) writer.writeAttribute(known.name, value);
  else if (known?.prefix && known.declares === undefined && uri && localName) {
    writer.writeAttribute(known.prefix, uri, localName, value);
  } else writeUnusualAttribute(attribute, writer);
}

function writeUnusualAttribute(attribute: LooseAttribute, writer: XMLStreamWriter): void {
  const { uri, localName, qName, value } = attribute;
  const name = qName || localName || '';
  const prefix = declaredPrefix(attribute);
  if (prefix !== undefined) writer.writeNamespace(prefix, value);
  else if (!uri) writer.writeAttribute(name, value);
  else if (name.includes(':')) writer.writeAttribute(prefixOf(name), uri, localName || localOf(name), value);
  else writer.writeAttribute({ namespaceURI: uri, localName: localName || name }, value);
}

function declaresDefault(attributes: readonly LooseAttribute[]): boolean {
  for (let index = 0; index < attributes.length; index++) {
    if (attributes[index].qName === 'xmlns' && attributes[index].value !== '') return true;
  }
  return false;
}

/** The prefix of a qualified name, or `''`. */
export function prefixOf(qName: string): string {
  return qName.slice(0, Math.max(qName.indexOf(':'), 0));
}

/** A qualified name without its prefix. */
export function localOf(qName: string): string {
  return qName.slice(qName.indexOf(':') + 1);
}
