import {
  createWriter,
  type Emitter,
  type StartTag,
  type WriterOptions,
  XMLError,
  XMLNS_NAMESPACE,
  type XMLStreamWriter,
} from '../../src/index.js';
import { requireEntityText } from '../../src/methods/text.js';
import type { NamespaceBinding } from '../../src/namespaces/bindings.js';
import { checkFlag, checkOptions } from '../shared/check-arguments.js';
import { checkHandler, type SAXAttribute, type SAXHandler } from './handlers.js';
import {
  createLocator,
  readDoctype,
  reportCData,
  reportDoctype,
  reportEnd,
  reportReference,
  reportStart,
} from './report.js';

/** The options of `createSAXWriter`: those of any writer, with two of its own. */
export interface SAXWriterOptions extends Omit<WriterOptions, 'method'> {
  /** Also report namespace declarations as attributes. Default: `false`. */
  namespaceAttributes?: boolean | undefined;
  /** With `'text'`, only character data is reported between `startDocument` and `endDocument`. */
  method?: 'xml' | 'text' | undefined;
}

/** A writer whose calls become SAX events. A throw from the handler fails the writer for good. */
export function createSAXWriter(handler: SAXHandler, options: SAXWriterOptions = {}): XMLStreamWriter {
  const { namespaceAttributes, method = 'xml', ...writerOptions } = checkOptions(options);
  if (method !== 'xml' && method !== 'text') {
    throw new XMLError('invalid-option', 'A SAX writer has no such method', "Give 'xml' or 'text'.");
  }
  checkHandler(handler);
  const withDeclarations = checkFlag('namespaceAttributes', namespaceAttributes);
  return createWriter(
    method === 'text' ? textEmitter(handler) : markupEmitter(handler, withDeclarations),
    writerOptions,
  );
}

function textEmitter(handler: SAXHandler): Emitter {
  const text = (data: string | undefined): void => {
    if (data) handler.characters?.(data);
  };
  return {
    checks: { entityReference: (_, name, data) => void requireEntityText(name, data, 'text') },
    startDocument: () => handler.startDocument?.(),
    text,
    cdata: text,
    raw: text,
    entityReference: (_, data) => text(data),
    endDocument: () => handler.endDocument?.(),
  };
}

function markupEmitter(handler: SAXHandler, withDeclarations: boolean): Emitter {
  let version = '1.0';
  let depth = 0;
  /** The depth of the outermost open element that is not to be indented, or 0. */
  let preservedFrom = 0;
  return {
    checks: {
      raw() {
        if (handler.startNonEscaping) return;
        const advice = 'Write it with the other calls, or give the handler startNonEscaping and endNonEscaping.';
        throw new XMLError('invalid-content', 'SAX has no event for raw markup', advice);
      },
    },
    startDocument(declaration) {
      version = declaration.version;
      // There is no source to have lines, but SAX has no other place for what the declaration says.
      handler.setDocumentLocator?.(createLocator(() => ({ line: -1, column: -1 }), declaration));
      handler.startDocument?.();
    },
    doctype: (doctype, markup) =>
      reportDoctype(doctype.internalSubset ? readDoctype(markup, version) : doctype, handler),
    startElement(tag) {
      depth++;
      reportStart(tag, mappingsOf(tag), attributesOf(tag, withDeclarations), handler);
    },
    endElement(tag) {
      if (preservedFrom === depth--) {
        preservedFrom = 0;
        handler.endPreserving?.();
      }
      reportEnd(tag, mappingsOf(tag), handler);
    },
    preserveSpace() {
      if (preservedFrom > 0 || depth === 0) return;
      preservedFrom = depth;
      handler.startPreserving?.();
    },
    text: (text) => handler.characters?.(text),
    cdata: (text) => reportCData(text, handler),
    comment: (text) => handler.comment?.(text),
    processingInstruction: (target, data) => handler.processingInstruction?.(target, data),
    entityReference: (name, text) => reportReference(name, text, handler),
    raw(markup) {
      handler.startNonEscaping?.();
      handler.characters?.(markup);
      handler.endNonEscaping?.();
    },
    endDocument: () => handler.endDocument?.(),
  };
}

function mappingsOf(tag: StartTag): NamespaceBinding[] {
  return tag.attributes
    .filter(({ namespaceURI }) => namespaceURI === XMLNS_NAMESPACE)
    .map(({ prefix, localName, value }) => ({ prefix: prefix && localName, uri: value }));
}

function attributesOf(tag: StartTag, withDeclarations: boolean): SAXAttribute[] {
  return tag.attributes
    .filter(({ namespaceURI }) => withDeclarations || namespaceURI !== XMLNS_NAMESPACE)
    .map(({ namespaceURI, localName, name, value }) => ({ uri: namespaceURI, localName, qName: name, value }));
}
