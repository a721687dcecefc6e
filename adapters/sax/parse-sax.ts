import {
  createReader,
  createStreamReader,
  type EventType,
  type ReaderOptions,
  type XMLCursor,
  type XMLSource,
} from '../../src/index.js';
import { declarationName, type NamespaceBinding, XMLNS_NAMESPACE } from '../../src/namespaces/bindings.js';
import { checkFlag, checkOptions } from '../shared/check-arguments.js';
import { checkHandler, type SAXAttribute, type SAXHandler } from './handlers.js';
import { createLocator, reportCData, reportDoctype, reportEnd, reportReference, reportStart } from './report.js';

/** The options of `parseSAX` and `parseSAXStream`: those of the reader, and one more. */
export interface ParseSAXOptions extends ReaderOptions {
  /** Also report namespace declarations as attributes. Default: `false`. */
  namespaceAttributes?: boolean | undefined;
}

/** Reads a document and reports it to `handler`. A fault in it goes to `fatalError`, and is then thrown. */
export function parseSAX(input: string | Uint8Array, handler: SAXHandler, options: ParseSAXOptions = {}): void {
  const reporter = new Reporter(handler, checkOptions(options));
  const reader = createReader(input, reporter.readerOptions);
  reporter.locate(reader);
  while (reader.hasNext()) reporter.reportNext(reader);
}

/** Like `parseSAX`, for a stream. Waits whenever the handler has `needsDrain`, so that memory stays flat. */
export async function parseSAXStream(
  source: XMLSource,
  handler: SAXHandler,
  options: ParseSAXOptions = {},
): Promise<void> {
  const reporter = new Reporter(handler, checkOptions(options));
  const reader = createStreamReader(source, reporter.readerOptions);
  try {
    reporter.locate(reader);
    while (await reader.fill().catch((error) => reporter.fail(error))) {
      while (reader.hasBuffered()) {
        reporter.reportNext(reader);
        if (handler.needsDrain) await handler.drain?.();
      }
    }
  } finally {
    await reader.close();
  }
}

/** Turns the events of a reader into those of SAX. */
class Reporter {
  readonly readerOptions: ReaderOptions;
  private readonly handler: SAXHandler;
  private readonly namespaceAttributes: boolean;
  /** The general entities that `doctype` declares. */
  private declared = new Set<string>();
  private doctype: XMLCursor['doctype'] = undefined;

  constructor(handler: SAXHandler, { namespaceAttributes, ...options }: ParseSAXOptions) {
    this.handler = checkHandler(handler);
    this.namespaceAttributes = checkFlag('namespaceAttributes', namespaceAttributes);
    // The reader does not tell where an entity that it expands starts and ends.
    this.readerOptions = { ...options, expandEntities: options.expandEntities ?? !handler.keepsEntityReferences };
  }

  locate(reader: XMLCursor): void {
    this.handler.setDocumentLocator?.(createLocator(() => reader.location, reader));
  }

  fail(error: unknown): never {
    this.handler.fatalError?.(error as Error);
    throw error;
  }

  reportNext(reader: XMLCursor & { next(): EventType }): void {
    let type: EventType;
    try {
      type = reader.next();
    } catch (error) {
      this.fail(error);
    }
    const { handler } = this;
    if (type === 'startElement') reportStart(reader, reader.namespaces, this.attributesOf(reader), handler);
    else if (type === 'endElement') reportEnd(reader, reader.namespaces, handler);
    else if (type === 'characters') handler.characters?.(reader.text);
    else if (type === 'cdata') reportCData(reader.text, handler);
    else if (type === 'comment') handler.comment?.(reader.text);
    else if (type === 'processingInstruction') handler.processingInstruction?.(reader.name, reader.text);
    else if (type === 'entityReference') reportReference(reader.name, this.declaredText(reader), handler);
    else if (type === 'doctype' && reader.doctype) reportDoctype(reader.doctype, handler);
    else if (type === 'startDocument') handler.startDocument?.();
    else if (type === 'endDocument') handler.endDocument?.();
  }

  /** The reader also knows the text of XHTML's entities, but SAX reports one whose DTD was not read as skipped. */
  private declaredText({ doctype, name, text }: XMLCursor): string | undefined {
    if (doctype !== this.doctype) {
      const entities = doctype?.declarations.filter((item) => item.type === 'entity') ?? [];
      this.declared = new Set(entities.flatMap((entity) => (entity.isParameter ? [] : [entity.name])));
      this.doctype = doctype;
    }
    return (this.declared.has(name) && text) || undefined;
  }

  private attributesOf(reader: XMLCursor): SAXAttribute[] {
    const attributes = this.namespaceAttributes ? reader.namespaces.map(declarationOf) : [];
    for (const { namespaceURI: uri, localName, name: qName, value, specified } of reader.attributes) {
      attributes.push(specified ? { uri, localName, qName, value } : { uri, localName, qName, value, specified });
    }
    return attributes;
  }
}

function declarationOf({ prefix, uri }: NamespaceBinding): SAXAttribute {
  return { uri: XMLNS_NAMESPACE, localName: prefix || 'xmlns', qName: declarationName(prefix), value: uri };
}
