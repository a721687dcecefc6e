import { asInternalWriter } from '../../src/contracts/internal-writer.js';
import { quote } from '../../src/errors/errors.js';
import { XMLError, type XMLStreamWriter } from '../../src/index.js';
import { atLocator, SAX2XMLStreamWriter } from '../sax/sax2-xml-stream-writer.js';
import { declaredPrefix, type LooseAttribute, listOf, writeLooseAttribute } from '../sax/tag-writer.js';
import { HeldAttributes } from './held-attributes.js';

/**
 * Xalan's extended handler: the SAX2 handler, plus the calls that add to a start tag which has already been reported.
 * Names and declarations go to the writer at once. Attributes wait for the next event, since a later one may replace them.
 */
export class SerializationHandler<
  Writer extends XMLStreamWriter = XMLStreamWriter,
> extends SAX2XMLStreamWriter<Writer> {
  readonly #writer: Writer;
  /** The attributes of the open start tag, if there is one. */
  #open: HeldAttributes | undefined;
  /** What `startPrefixMapping` has given for the next element. */
  readonly #mappings = new Map<string, string>();
  #escapes = true;

  constructor(writer: Writer) {
    super(writer);
    this.#writer = writer;
  }

  /** Starts an element whose name is written as typed. */
  override startElement(qName: string): void;
  /** Starts an element in a namespace. */
  override startElement(
    uri: string,
    localName: string,
    qName: string,
    attributes?: readonly LooseAttribute[] | null,
  ): void;
  override startElement(
    first: string,
    localName?: string,
    qName?: string,
    attributes?: readonly LooseAttribute[] | null,
  ): void {
    const all = listOf(attributes ?? []);
    const declarations = all.filter((attribute) => declaredPrefix(attribute) !== undefined);
    this.#afterTag(() => super.startElement(...namesOf(first, localName, qName), declarations));
    if (this.#mappings.size > 0) this.#mappings.clear();
    this.#open = new HeldAttributes(this.#writer);
    this.addAttributes(all.filter((attribute) => declaredPrefix(attribute) === undefined));
  }

  /** Ends the open element, which must have this name. */
  override endElement(qName: string): void;
  /** Ends the open element, which must have this namespace and name. */
  override endElement(uri: string, localName: string, qName: string): void;
  override endElement(first: string, localName?: string, qName?: string): void {
    this.#afterTag(() => super.endElement(...namesOf(first, localName, qName)));
  }

  /** Adds an attribute to the open start tag. As in XSLT, it replaces an earlier one of the same name. */
  addAttribute(qName: string, value: string): void;
  /** Adds an attribute in a namespace. `type` is a DTD's, such as `CDATA`, and changes nothing. */
  addAttribute(uri: string, localName: string, qName: string, type: string, value: string): void;
  addAttribute(first: string, second: string, qName?: string, _type?: string, value?: string): void {
    const isShort = qName === undefined;
    this.addAttributes([
      isShort ? { qName: first, value: second } : { uri: first, localName: second, qName, value: value as string },
    ]);
  }

  /** The same as `addAttribute`. Xalan has it for attributes that are known not to repeat. */
  addUniqueAttribute(qName: string, value: string): void {
    this.addAttribute(qName, value);
  }

  /** Adds all of the attributes to the open start tag, or none. */
  addAttributes(attributes: readonly LooseAttribute[]): void {
    this.#located(() => {
      const open = this.#requireTag('An attribute');
      const all = listOf(attributes);
      for (const attribute of all) open.check(attribute);
      const declarations = all.filter((attribute) => declaredPrefix(attribute) !== undefined);
      if (declarations.length > 0) {
        this.#writer.atomically((writer) => {
          for (const declaration of declarations) writeLooseAttribute(declaration, writer);
        });
      }
      for (const attribute of all) if (declaredPrefix(attribute) === undefined) open.add(attribute);
    });
  }

  /** Declares a prefix on the open start tag, unless that binding is in scope. */
  namespaceAfterStartElement(prefix: string, uri: string): void {
    this.#located(() => {
      this.#requireTag(`The declaration of ${quote(uri)}`);
      const writer = this.#writer;
      const has = (found: string | null | undefined): boolean => (found ?? '') === uri;
      // A writer's context also gives the prefixes that it only prefers, which are not declared yet.
      const internal = asInternalWriter(writer);
      const isInScope =
        has(writer.getNamespaceContext().getNamespaceURI(prefix)) && (!internal || has(internal.declaredURI(prefix)));
      if (!isInScope) writer.writeNamespace(prefix, uri);
    });
  }

  /** A prefix of a namespace in scope, those of the open start tag too, or `null`. */
  getPrefix(uri: string): string | null {
    const waiting = [...this.#mappings, ...(this.#open?.bindings() ?? [])].filter(([, each]) => each === uri);
    const bound = this.#writer.getNamespaceContext().getPrefixes(uri);
    const prefixes = [this.#writer.getPrefix(uri), ...bound, ...waiting.map(([prefix]) => prefix)];
    return prefixes.find((prefix) => prefix !== null && (this.getNamespaceURIFromPrefix(prefix) ?? '') === uri) ?? null;
  }

  /** The namespace of a prefix in scope, those of the open start tag too, or `null`. */
  getNamespaceURIFromPrefix(prefix: string): string | null {
    const waiting = this.#mappings.get(prefix) ?? this.#open?.namespaceOf(prefix);
    return waiting === undefined ? this.#writer.getNamespaceContext().getNamespaceURI(prefix) : waiting || null;
  }

  /** Completes the open start tag, if there is one. */
  flushPending(): void {
    if (this.#open) this.#afterTag(() => this.#located(() => asInternalWriter(this.#writer)?.completeStartTag()));
  }

  /** Writes a reference to an entity. */
  entityReference(name: string): void {
    this.skippedEntity(name);
  }

  /** Writes text as it is, unchecked. */
  charactersRaw(text: string, start?: number, length?: number): void {
    const escapes = this.setEscaping(false);
    try {
      this.characters(text, start, length);
    } finally {
      this.setEscaping(escapes);
    }
  }

  /** Turns the escaping of character data on or off. Returns what it was. */
  setEscaping(escapes: boolean): boolean {
    if (typeof escapes !== 'boolean') {
      throw new XMLError('invalid-value', `setEscaping cannot take ${quote(escapes)}`, 'Give true or false.');
    }
    const before = this.#escapes;
    if (escapes && !before) this.endNonEscaping();
    else if (before && !escapes) this.startNonEscaping();
    return before;
  }

  /** Is passed over, as in Xalan. */
  warning(_error: Error): void {}

  /** Is passed over, as in Xalan. */
  error(_error: Error): void {}

  override startNonEscaping(): void {
    super.startNonEscaping();
    this.#escapes = false;
  }

  override endNonEscaping(): void {
    super.endNonEscaping();
    this.#escapes = true;
  }

  /** The writer, with the attributes that were added so far. Those can then no longer be replaced. */
  override getWriter(): Writer {
    this.#located(() => this.#open?.write());
    return this.#writer;
  }

  override characters(text: string, start?: number, length?: number): void {
    // As in XSLT, an empty text is no node, and attributes may follow it.
    if (text === '' || length === 0) super.characters(text, start, length);
    else this.#afterTag(() => super.characters(text, start, length));
  }

  override startPrefixMapping(prefix: string, uri: string): void {
    this.#afterTag(() => super.startPrefixMapping(prefix, uri));
    this.#mappings.set(prefix ?? '', uri ?? '');
  }

  override endPrefixMapping(prefix: string): void {
    super.endPrefixMapping(prefix);
    this.#mappings.delete(prefix ?? '');
  }

  override processingInstruction(target: string, data?: string | null): void {
    this.#afterTag(() => super.processingInstruction(target, data));
  }

  override comment(text: string, start?: number, length?: number): void {
    this.#afterTag(() => super.comment(text, start, length));
  }

  override startCDATA(): void {
    this.#afterTag(() => super.startCDATA());
  }

  override skippedEntity(name: string): void {
    this.#afterTag(() => super.skippedEntity(name));
  }

  override endDocument(): void {
    this.#afterTag(() => super.endDocument());
  }

  /** Gives the writer the attributes that wait, and then an event that ends the start tag. */
  #afterTag(event: () => void): void {
    if (!this.isClosed()) this.#located(() => this.#open?.write());
    event();
    this.#open = undefined;
  }

  #requireTag(what: string): HeldAttributes {
    if (this.#open && !this.isClosed()) return this.#open;
    throw new XMLError(
      'invalid-state',
      `${what} needs an open start tag`,
      'Add it after startElement, before any content.',
    );
  }

  #located(calls: () => unknown): void {
    try {
      calls();
    } catch (error) {
      throw atLocator(error, this.getDocumentLocator());
    }
  }
}

/** SAX's three names, from them or from a qualified name alone. Xalan's callers give `null` where they know no namespace. */
function namesOf(first: string, localName: string | undefined, qName: string | undefined): [string, string, string] {
  if (localName === undefined && qName === undefined) return ['', '', first];
  return first === null ? ['', '', qName || (localName as string)] : [first, localName as string, qName as string];
}
