import {
  createWriter,
  type Doctype,
  type Emitter,
  type EmitterChecks,
  type NamespaceContext,
  type StartTag,
  type WriterOptions,
  XMLError,
  type XMLStreamWriter,
} from '../../src/index.js';
import { checkOptions } from '../shared/check-arguments.js';
import { addBindings } from './bindings.js';
import {
  containerOf,
  DOCUMENT,
  DOCUMENT_FRAGMENT,
  type DOMNode,
  dataOf,
  ELEMENT,
  elementsDownTo,
  TEXT,
  unshadowed,
} from './nodes.js';

/** Further text goes into a new node, since a string cannot grow much longer. */
const LONGEST_JOINED_TEXT = 2 ** 28;

interface Parent extends DOMNode {
  readonly ownerDocument: Factory | null;
  readonly lastChild: (DOMNode & { appendData(text: string): void }) | null;
  appendChild(child: DOMNode): void;
}

interface DoctypeFactory {
  createDocumentType(name: string, publicId: string, systemId: string, internalSubset?: string): DOMNode;
}

/** A document. That of linkedom makes a DOCTYPE itself, and has no instructions. */
interface Factory extends DOMNode, DoctypeFactory {
  readonly contentType?: string;
  readonly implementation?: DoctypeFactory;
  createElementNS(
    uri: string | null,
    name: string,
  ): Parent & { setAttributeNS(uri: string | null, name: string, value: string): void };
  createTextNode(text: string): DOMNode;
  createCDATASection(text: string): DOMNode;
  createComment(text: string): DOMNode;
  createProcessingInstruction?(target: string, data: string): DOMNode;
}

/**
 * A writer whose calls append nodes to a document, an element or a fragment. In an element, names resolve against
 * the namespaces in scope there. An element appears once its start tag is complete, so end or close the writer.
 */
export function createDOMWriter(parent: DOMNode, options: WriterOptions = {}): XMLStreamWriter {
  const type = unshadowed(parent)?.nodeType;
  if (type !== DOCUMENT && type !== ELEMENT && type !== DOCUMENT_FRAGMENT) {
    throw new XMLError('invalid-value', 'This can have no children', 'Pass a document, an element or a fragment.');
  }
  const writer = createWriter(new DOMEmitter(unshadowed(parent) as Parent), {
    ...checkOptions(options),
    fragment: options.fragment ?? type !== DOCUMENT,
  });
  return type === ELEMENT ? writer.setNamespaceContext(contextOf(parent)) : writer;
}

class DOMEmitter implements Emitter {
  readonly checks: EmitterChecks;
  private readonly document: Factory;
  private readonly outer: Parent[] = [];
  private parent: Parent;

  constructor(parent: Parent) {
    this.document = (parent.nodeType === DOCUMENT ? parent : unshadowed(parent.ownerDocument as Factory)) as Factory;
    this.parent = containerOf(parent) as Parent;
    const refuse = (what: string): never => {
      throw new XMLError(
        'invalid-content',
        `This DOM has no node for ${what}`,
        'Write its content with the other calls.',
      );
    };
    this.checks = {
      doctype() {
        if (parent.nodeType !== DOCUMENT)
          throw new XMLError('invalid-state', 'Only a document can have a DOCTYPE', 'Set omitDocumentType.');
      },
      processingInstruction: () => void (this.document.createProcessingInstruction || refuse('an instruction')),
      raw: () => refuse('raw markup'),
      entityReference: (_, name, text) => {
        if (text === undefined) refuse(`the entity "${name}"`);
      },
    };
  }

  doctype({ name, publicId = '', systemId = '', internalSubset }: Doctype): void {
    const factory = this.document.implementation ?? this.document;
    // xmldom wants the quotes in each identifier. Version 0.9 alone keeps the subset, and 0.8 alone prints no quotes.
    const sample = factory.createDocumentType('a', '', 's');
    const wantsQuotes = 'internalSubset' in sample || String(sample).endsWith(' s>');
    const literal = (id: string): string => (!wantsQuotes || !id ? id : id.includes('"') ? `'${id}'` : `"${id}"`);
    const systemLiteral = wantsQuotes && publicId && !systemId ? '""' : literal(systemId);
    this.parent.appendChild(factory.createDocumentType(name, literal(publicId), systemLiteral, internalSubset));
  }

  startElement(tag: StartTag): void {
    const element = this.document.createElementNS(tag.namespaceURI || null, tag.name);
    for (const { namespaceURI: uri, name, value } of tag.attributes) element.setAttributeNS(uri || null, name, value);
    this.parent.appendChild(element);
    this.outer.push(this.parent);
    this.parent = containerOf(unshadowed(element)) as Parent;
  }

  endElement(): void {
    this.parent = this.outer.pop() as Parent;
  }

  text(text: string): void {
    const { lastChild } = this.parent;
    if (lastChild?.nodeType === TEXT && dataOf(lastChild).length + text.length <= LONGEST_JOINED_TEXT)
      lastChild.appendData(text);
    else this.parent.appendChild(this.document.createTextNode(text));
  }

  cdata(text: string): void {
    // An HTML document has no CDATA sections, and no section can hold "]]>" (DOM §4.5).
    if (this.document.contentType === 'text/html') this.text(text);
    else
      for (const piece of text.split(/(?<=\]\])(?=>)/))
        this.parent.appendChild(this.document.createCDATASection(piece));
  }

  comment(text: string): void {
    this.parent.appendChild(this.document.createComment(text));
  }

  processingInstruction(target: string, data: string): void {
    this.parent.appendChild(this.document.createProcessingInstruction?.(target, data) as DOMNode);
  }

  entityReference(_name: string, text: string | undefined): void {
    if (text) this.text(text);
  }
}

function contextOf(element: DOMNode): NamespaceContext {
  const bindings = new Map<string, string>();
  for (const ancestor of elementsDownTo(element)) addBindings(ancestor, bindings);
  const getPrefixes = (uri: string): string[] => [...bindings.keys()].filter((prefix) => bindings.get(prefix) === uri);
  return {
    getNamespaceURI: (prefix) => bindings.get(prefix) || null,
    getPrefix: (uri) => getPrefixes(uri)[0] ?? null,
    getPrefixes,
  };
}
