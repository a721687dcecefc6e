import { codeAt, lengthOf } from '../../src/engine/strings.js';
import { quote } from '../../src/errors/errors.js';
import { XMLError, XMLNS_NAMESPACE, type XMLStreamWriter } from '../../src/index.js';
import { findName } from '../../src/name-cache/known-name.js';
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
    const { writer, mappings } = this;
    const attributes = listOf(given);
    if (mappings !== undefined) this.mappings = undefined;
    const isUnprocessed = !uri && (this.depth >= this.unprocessedFrom || declaresDefault(attributes));

    if (uri && !qName) writer.writeStartElement({ namespaceURI: uri, localName });
    else if (!uri && (isUnprocessed || !localName || hasColon(qName || localName))) {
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
    if (mappings !== undefined)
      for (const [prefix, namespaceURI] of mappings) writer.writeNamespace(prefix, namespaceURI);
    for (let index = 0; index < attributes.length; index++) writeLooseAttribute(attributes[index], writer);
  }

  end(uri: string, localName: string, qName: string): void {
    if (this.depth === 0) {
      const problem = `The end of ${quote(qName || localName)} has no start`;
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
  const name = qName || localName || '';
  const prefix = declaredPrefix(attribute);
  if (prefix !== undefined) writer.writeNamespace(prefix, value);
  else if (!uri) writer.writeAttribute(name, value);
  else if (hasColon(name)) writer.writeAttribute(prefixOf(name), uri, localName || localOf(name), value);
  else writer.writeAttribute({ namespaceURI: uri, localName: localName || name }, value);
}

/** On names, which are short, this loop gains 3% over `includes` on writing SAX events. */
function hasColon(name: string): boolean {
  for (let index = lengthOf(name) - 1; index >= 0; index--) if (codeAt(name, index) === 0x3a) return true;
  return false;
}

function declaresDefault(attributes: readonly LooseAttribute[]): boolean {
  for (let index = 0; index < attributes.length; index++) {
    if (attributes[index].qName === 'xmlns' && attributes[index].value !== '') return true;
  }
  return false;
}

/** The prefix of a qualified name, or `''`. */
export function prefixOf(qName: string): string {
  // The cache of names has the prefix ready, which gains 2% on writing namespaced SAX events.
  return findName(qName)?.prefix ?? qName.slice(0, Math.max(qName.indexOf(':'), 0));
}

/** A qualified name without its prefix. */
export function localOf(qName: string): string {
  return qName.slice(qName.indexOf(':') + 1);
}
