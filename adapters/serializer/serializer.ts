import {
  createStreamWriter,
  createStringWriter,
  type StreamWriter,
  type StringWriter,
  type Target,
  XMLError,
  type XMLStreamWriter,
} from '../../src/index.js';
import { INTERNAL_OPTIONS } from '../../src/options/option-set.js';
import { type DOMNode, streamDOM, writeDOM } from '../dom/index.js';
import { ATTRIBUTE, DOCUMENT, DOCUMENT_TYPE, ELEMENT, unshadowed } from '../dom/nodes.js';
import { type DocumentHandler, SAX2XMLStreamWriter } from '../sax/index.js';
import { OutputFormat } from './output-format.js';
import { SerializationHandler } from './serialization-handler.js';

/** What `Serializer.asDOMSerializer` gives. */
export interface DOMSerializer {
  /** Writes a node as a whole document. Where there is a target, ends it and returns a promise. */
  serialize(node: DOMNode): Promise<void> | undefined;
}

/** Writes one document, from a DOM, SAX events or writer calls, by the method of its format. */
export class Serializer implements DOMSerializer {
  #format = new OutputFormat();
  #target: Target | undefined;
  /** What the target takes, where the call that set it says so. */
  #chunks: 'bytes' | 'string' | undefined;
  #writer: StringWriter | StreamWriter | undefined;
  #handler: SAX2XMLStreamWriter | undefined;

  /** Without a target, the output is kept for `toString` and `toBytes`. */
  constructor(format?: OutputFormat | null);
  constructor(target: Target | null, format?: OutputFormat | null);
  /** A target that takes strings needs `chunks: 'string'` in the `setOptions` of the format. */
  constructor(target: Target<string>, format: OutputFormat);
  constructor(first?: Target<never> | OutputFormat | null, second?: OutputFormat | null) {
    const format = first instanceof OutputFormat ? first : second;
    if (format) this.setOutputFormat(format);
    if (first && !(first instanceof OutputFormat)) this.setOutput(first as Target);
  }

  /** The method of a subclass, which wins over that of the format. */
  protected get method(): string | undefined {
    return undefined;
  }

  /** Sets the format. It is read when output starts. */
  setOutputFormat(format: OutputFormat): void {
    if (!(format instanceof OutputFormat))
      throw new XMLError('invalid-option', 'This is not a format', 'Pass an OutputFormat.');
    this.#checkUnused();
    this.#format = format;
  }

  /** The format in use. */
  getOutputFormat(): OutputFormat {
    return this.#format;
  }

  /** Sets where the output goes, and resets the serializer. */
  setOutput(target: Target): void;
  /** Sets a target that takes strings, as `chunks: 'string'` gives them. */
  setOutput(target: Target<string>): void;
  setOutput(target: Target<never>): void {
    this.reset();
    this.#target = target as Target;
    this.#chunks = undefined;
  }

  /** Xerces's name for `setOutput`, with a target that takes bytes. */
  setOutputByteStream(target: Target): void {
    this.setOutput(target);
    this.#chunks = 'bytes';
  }

  /** Xerces's name for `setOutput`, with a target that takes strings. */
  setOutputCharStream(target: Target<string>): void {
    this.setOutput(target);
    this.#chunks = 'string';
  }

  /** A SAX2 handler that writes the document. With a target, await `close` after `endDocument`. */
  asContentHandler(): SAX2XMLStreamWriter {
    this.#handler ??= new SAX2XMLStreamWriter(this.#writerForEvents());
    return this.#handler;
  }

  /** Xalan's extended handler, which writes the document. From then on, `asContentHandler` gives it too. */
  asSerializationHandler(): SerializationHandler {
    const handler =
      this.#handler instanceof SerializationHandler ? this.#handler : new SerializationHandler(this.#writerForEvents());
    this.#handler = handler;
    return handler;
  }

  /** A SAX1 handler that writes the document. */
  asDocumentHandler(): Required<DocumentHandler> {
    const handler = this.asContentHandler();
    return {
      setDocumentLocator: (locator) => handler.setDocumentLocator(locator),
      startDocument: () => handler.startDocument(),
      endDocument: () => handler.endDocument(),
      startElement: (name, attributes) => handler.startElement('', '', name, attributes),
      endElement: (name) => handler.endElement('', '', name),
      characters: (text, start, length) => handler.characters(text, start, length),
      ignorableWhitespace: (text, start, length) => handler.ignorableWhitespace(text, start, length),
      processingInstruction: (target, data) => handler.processingInstruction(target, data),
    };
  }

  /** The serializer itself, which has `serialize`. */
  asDOMSerializer(): DOMSerializer {
    return this;
  }

  /** A writer that writes the document. With a target it is a `StreamWriter`. */
  asStreamWriter(): XMLStreamWriter {
    return this.#writer ?? this.#start(false);
  }

  /** Writes a node as a whole document. Where there is a target, ends it and returns a promise. */
  serialize(node: DOMNode): Promise<void> | undefined {
    if (this.#target) return this.#stream(node);
    const writer = this.#startFor(node);
    try {
      writeDOM(node, writer);
      writer.writeEndDocument();
    } catch (error) {
      void writer.abort(error);
      throw error;
    }
    return undefined;
  }

  /** Ends the document and the target. */
  close(): Promise<void> {
    return (this.#handler ?? this.#writer)?.close() ?? Promise.resolve();
  }

  /** Forgets the current document, to be ready for another. Returns `true`, as Xerces does. */
  reset(): boolean {
    this.#writer = undefined;
    this.#handler = undefined;
    return true;
  }

  /** The output, where there is no target. */
  toString(): string {
    return this.#kept().toString();
  }

  /** The output in its encoding, where there is no target. */
  toBytes(): Uint8Array<ArrayBuffer> {
    return this.#kept().toBytes();
  }

  async #stream(node: DOMNode): Promise<void> {
    const writer = this.#startFor(node) as StreamWriter;
    try {
      await streamDOM(node, writer);
    } catch (error) {
      await writer.abort(error);
      throw error;
    }
    await writer.close();
  }

  #writerForEvents(): XMLStreamWriter {
    // The result of a transformation to text has no root element.
    return this.#writer ?? this.#start((this.method ?? this.#format.getMethod()) === 'text');
  }

  /** As in Xerces, each node starts the output anew. */
  #startFor(node: DOMNode): XMLStreamWriter {
    const type = unshadowed(node)?.nodeType;
    if (type === ATTRIBUTE || type === DOCUMENT_TYPE) {
      throw new XMLError('invalid-value', 'An attribute or a DOCTYPE is not a document', 'Give it to serializeDOM.');
    }
    this.reset();
    return this.#start(type !== ELEMENT && type !== DOCUMENT);
  }

  #start(fragment: boolean): XMLStreamWriter {
    const options = {
      declaration: true,
      ...this.#format.toOptions(this.method),
      ...(this.#chunks && { chunks: this.#chunks }),
      ...(fragment && { fragment, doctypePublic: undefined, doctypeSystem: undefined }),
      [INTERNAL_OPTIONS]: { doctypeIsFallback: true, omitRepeatedDeclarations: true },
    };
    this.#writer = this.#target ? createStreamWriter(this.#target, options) : createStringWriter(options);
    return this.#writer;
  }

  #checkUnused(): void {
    if (this.#writer) throw new XMLError('invalid-state', 'The serializer has started a document', 'Call reset first.');
  }

  #kept(): StringWriter {
    if (this.#target)
      throw new XMLError('invalid-state', 'The output went to the target', 'Build the serializer without one.');
    if (!this.#writer) throw new XMLError('incomplete-document', 'Nothing was serialized', 'Call serialize first.');
    return this.#writer as StringWriter;
  }
}
