import { checkHandler, type Locator, type SAXAttribute, type SAXHandler } from './handlers.js';

/** Passes every event on to the next handler. Override the events to change, and call `super` to pass them on. */
export class XMLFilter implements Required<SAXHandler> {
  readonly #next: SAXHandler;

  constructor(next: SAXHandler) {
    this.#next = checkHandler(next);
  }

  get keepsEntityReferences(): boolean {
    return this.#next.keepsEntityReferences ?? false;
  }

  get needsDrain(): boolean {
    return this.#next.needsDrain ?? false;
  }

  async drain(): Promise<void> {
    await this.#next.drain?.();
  }

  setDocumentLocator(locator: Locator): void {
    this.#next.setDocumentLocator?.(locator);
  }

  startDocument(): void {
    this.#next.startDocument?.();
  }

  endDocument(): void {
    this.#next.endDocument?.();
  }

  startPrefixMapping(prefix: string, uri: string): void {
    this.#next.startPrefixMapping?.(prefix, uri);
  }

  endPrefixMapping(prefix: string): void {
    this.#next.endPrefixMapping?.(prefix);
  }

  startElement(uri: string, localName: string, qName: string, attributes: readonly SAXAttribute[]): void {
    this.#next.startElement?.(uri, localName, qName, attributes);
  }

  endElement(uri: string, localName: string, qName: string): void {
    this.#next.endElement?.(uri, localName, qName);
  }

  characters(text: string, ...range: [start?: number, length?: number]): void {
    this.#next.characters?.(text, ...range);
  }

  ignorableWhitespace(text: string, ...range: [start?: number, length?: number]): void {
    this.#next.ignorableWhitespace?.(text, ...range);
  }

  processingInstruction(target: string, data: string | null): void {
    this.#next.processingInstruction?.(target, data);
  }

  skippedEntity(name: string): void {
    this.#next.skippedEntity?.(name);
  }

  startDTD(name: string, publicId: string | null, systemId: string | null): void {
    this.#next.startDTD?.(name, publicId, systemId);
  }

  endDTD(): void {
    this.#next.endDTD?.();
  }

  startEntity(name: string): void {
    this.#next.startEntity?.(name);
  }

  endEntity(name: string): void {
    this.#next.endEntity?.(name);
  }

  startCDATA(): void {
    this.#next.startCDATA?.();
  }

  endCDATA(): void {
    this.#next.endCDATA?.();
  }

  comment(text: string, ...range: [start?: number, length?: number]): void {
    this.#next.comment?.(text, ...range);
  }

  elementDecl(name: string, model: string): void {
    this.#next.elementDecl?.(name, model);
  }

  attributeDecl(elementName: string, name: string, type: string, mode: string | null, value: string | null): void {
    this.#next.attributeDecl?.(elementName, name, type, mode, value);
  }

  internalEntityDecl(name: string, value: string): void {
    this.#next.internalEntityDecl?.(name, value);
  }

  externalEntityDecl(name: string, publicId: string | null, systemId: string): void {
    this.#next.externalEntityDecl?.(name, publicId, systemId);
  }

  notationDecl(name: string, publicId: string | null, systemId: string | null): void {
    this.#next.notationDecl?.(name, publicId, systemId);
  }

  unparsedEntityDecl(name: string, publicId: string | null, systemId: string, notationName: string): void {
    this.#next.unparsedEntityDecl?.(name, publicId, systemId, notationName);
  }

  warning(error: Error): void {
    this.#next.warning?.(error);
  }

  error(error: Error): void {
    this.#next.error?.(error);
  }

  fatalError(error: Error): void {
    this.#next.fatalError?.(error);
  }

  startNonEscaping(): void {
    this.#next.startNonEscaping?.();
  }

  endNonEscaping(): void {
    this.#next.endNonEscaping?.();
  }

  startPreserving(): void {
    this.#next.startPreserving?.();
  }

  endPreserving(): void {
    this.#next.endPreserving?.();
  }
}
