// biome-ignore-all lint/complexity/noArguments: the number of arguments picks the form. A rest array costs 2% on writing records.

import type { Doctype } from '../contracts/emitter.js';
import type { InternalCursor, ValuePart } from '../contracts/internal-cursor.js';
import { type InternalWriter, IS_INTERNAL_WRITER } from '../contracts/internal-writer.js';
import type { Validator } from '../contracts/validator.js';
import type {
  AttributeRecord,
  NamespaceContext,
  StartDocumentOptions,
  Value,
  XMLStreamWriter,
} from '../contracts/xml-stream-writer.js';
import { quote, XMLError } from '../errors/errors.js';
import { PlainName } from '../name-cache/plain-name.js';
import { declarationName } from '../namespaces/bindings.js';
import { copyOption } from '../options/option-set.js';
import type { Settings } from '../options/writer-options.js';
import type { Name } from '../syntax/names.js';
import type { FastBlock } from './fast-path/fast-path.js';
import { GeneralPath } from './general-path.js';
import { type GivenName, partsOf } from './given-names.js';
import { NO_TAG } from './position.js';
import { attributeEntries, partsPair, rangeOf, toPrimitive } from './values.js';
import { WriterCore } from './writer-core.js';

const general = GeneralPath.prototype;

/**
 * The public calls. Each first makes plain data of its arguments, under `guard` where that can run the user's code.
 * Then it tries the fast path, and else `run`s on the general one.
 */
export class Writer extends WriterCore implements InternalWriter {
  /** No proxy and no object that inherits from a writer has this. */
  readonly #isWriter = true;
  /** The second half of a pair, which the last range of characters wrote from past its end. */
  private borrowedHalf = '';
  private namespaceView: NamespaceContext | undefined = undefined;

  get [IS_INTERNAL_WRITER](): true {
    return true;
  }

  get canStartDocument(): boolean {
    return !this.state.at.hasStarted && !this.settings.fragment;
  }

  get keepsDoctype(): boolean {
    return this.state.at.prolog.keepsDoctype;
  }

  get validator(): Validator | undefined {
    return this.state.validator;
  }

  writeStartDocument(first?: string | StartDocumentOptions, version?: string): this {
    let declaration: unknown = { encoding: first, version };
    if (arguments.length < 2) declaration = typeof first === 'object' && first !== null ? first : { version: first };
    return this.run(general.startDocument, declaration as StartDocumentOptions);
  }

  writeDTD(doctype: string | Doctype): this {
    return this.run(general.doctype, doctype);
  }

  writeStartElement(first: Name, localName?: string, namespaceURI?: string): this {
    if (arguments.length > 1) return this.startInNamespace(arguments.length, first, localName, namespaceURI, false);
    return this.start(this.plainName(first), false);
  }

  writeEmptyElement(first: Name, localName?: string, namespaceURI?: string): this {
    if (arguments.length > 1) return this.startInNamespace(arguments.length, first, localName, namespaceURI, true);
    return this.start(this.plainName(first), true);
  }

  writeElement(givenName: Name, givenValue: Value, attributes?: AttributeRecord): this {
    const name = this.plainName(givenName);
    const value = this.plainValue(givenValue);
    const entries = attributes === undefined ? undefined : this.guard(attributeEntries, attributes);
    const { fast } = this;
    return fast?.element(fast.names.find(name, false), value, entries)
      ? this
      : this.run(general.element, name, value, entries);
  }

  writeOptionalElement(name: Name, value: Value | null | undefined, attributes?: AttributeRecord): this {
    return value === null || value === undefined ? this : this.writeElement(name, value, attributes);
  }

  writeEndElement(given?: Name): this {
    const name = given === undefined || given instanceof PlainName ? given : this.plainName(given);
    return this.fast?.endElement(false, name) ? this : this.run(general.endElement, false, name);
  }

  writeFullEndElement(): this {
    return this.fast?.endElement(true, undefined) ? this : this.run(general.endElement, true, undefined);
  }

  writeAttribute(first: Name, second: Value, third?: Value, fourth?: Value): this {
    if (arguments.length > 2) {
      return arguments.length === 3
        ? this.attributeInNamespace(undefined, first, second, third, true)
        : this.attributeInNamespace(first, second, third, fourth, false);
    }
    const name = typeof first === 'string' ? first : this.plainName(first);
    const value = typeof second === 'string' ? second : this.plainValue(second);
    const { fast } = this;
    if (fast !== undefined) {
      const known = fast.names.find(name, true);
      if (known === undefined ? fast.declaration(name, value) : fast.attribute(known, value)) return this;
    }
    return this.run(general.attribute, name, value);
  }

  writeAttributes(attributes: AttributeRecord): this {
    const entries = this.guard(attributeEntries, attributes);
    return this.fast?.attributes(entries) ? this : this.run(general.attributes, entries);
  }

  writeAttributeWithReferences(name: string, value: string, parts: readonly ValuePart[]): void {
    const { hasXMLProlog, serializer } = this.pipeline.traits;
    const keepsReferences = hasXMLProlog || serializer === 'own';
    this.run(general.attribute, name, value, keepsReferences ? parts : undefined);
  }

  writeNamespace(given: string, namespaceURI: string): this {
    // StAX takes null for the default namespace.
    const prefix = given === null ? '' : given;
    const isWritten = typeof prefix === 'string' && this.fast?.declaration(declarationName(prefix), namespaceURI);
    return isWritten ? this : this.run(general.namespace, prefix, namespaceURI);
  }

  writeDefaultNamespace(namespaceURI: string): this {
    return this.writeNamespace('', namespaceURI);
  }

  writeCharacters(given: Value, start?: number, length?: number): this {
    // A function such as `forEach` passes more arguments, of which the last is no number.
    if (typeof start === 'number' && typeof length === 'number') return this.range(given as string, start, length);
    const value = this.plainValue(given);
    return this.fast?.text(value) ? this : this.run(general.characters, value);
  }

  writeCData(text: string): this {
    return this.fast?.cdata(text) ? this : this.run(general.cdata, text);
  }

  writeComment(text: string): this {
    return this.fast?.comment(text) ? this : this.run(general.comment, text);
  }

  writeProcessingInstruction(target: string, data?: string): this {
    return this.run(general.processingInstruction, target, data);
  }

  writeEntityRef(name: string): this {
    return this.run(general.entityReference, name);
  }

  writeRaw(markup: string): this {
    return this.run(general.raw, markup);
  }

  preserveSpace(): this {
    return this.run(general.preserveSpace);
  }

  declaredURI(prefix: string): string | undefined {
    return this.state.namespaces.uriOf(prefix);
  }

  writeReadTag(reader: InternalCursor): boolean {
    return this.fast?.readTag(reader) ?? false;
  }

  writeReadIndentation(indentation: string): boolean {
    return this.fast?.readIndentation(indentation) ?? false;
  }

  /** Writes a block as ready bytes, or returns false and changes nothing. */
  writeBlock<Data>(block: FastBlock<Data>, data: Data): boolean {
    const { fast } = this;
    return fast?.takesBlock ? this.guard(() => fast.block(block, data)) : false;
  }

  takesShortcuts(given: XMLStreamWriter): boolean {
    return #isWriter in given && hasOwnCalls(given);
  }

  setPrefix(prefix: string, namespaceURI: string): this {
    return this.run(general.setPrefix, prefix, namespaceURI);
  }

  setDefaultNamespace(namespaceURI: string): this {
    return this.run(general.setPrefix, '', namespaceURI);
  }

  getPrefix(namespaceURI: string): string | null {
    return this.getNamespaceContext().getPrefix(namespaceURI);
  }

  setNamespaceContext(context: NamespaceContext): this {
    return context === this.getNamespaceContext() ? this : this.run(general.setNamespaceContext, context);
  }

  getNamespaceContext(): NamespaceContext {
    const { at, namespaces } = this.state;
    this.namespaceView ??= namespaces.view(() => {
      // A draft may have bound a prefix that the finished tag will not have.
      if (at.draftStart >= 0 && namespaces.written.deepest === at.element.depth) this.leaveFastPath();
      return at.tag === NO_TAG ? undefined : at.element.name;
    });
    return this.namespaceView;
  }

  getProperty(name: 'encoding' | 'mediaType' | 'version'): string;
  getProperty(name: string): unknown;
  getProperty(name: string): unknown {
    const { settings, pipeline } = this;
    if (name === 'encoding' || name === 'byteOrderMark') return pipeline.output[name];
    if (name === 'version' || name === 'standalone') return this.state.at.prolog[name];
    if (name === 'mediaType') return settings.mediaType ?? pipeline.traits.mediaType;
    if (Object.hasOwn(settings, name)) return copyOption(name, settings[name as keyof Settings]);
    throw new XMLError('invalid-option', `There is no option ${quote(name)}`, 'Check its spelling.');
  }

  private plainName(name: Name): GivenName {
    return typeof name === 'object' && name !== null ? this.guard(partsOf, name) : name;
  }

  private plainValue(value: unknown): unknown {
    return typeof value === 'object' ? this.guard(toPrimitive, value) : value;
  }

  /** A range that ends inside a surrogate pair takes all of it, and the range that goes on from there none. */
  private range(text: string, start: number, length: number): this {
    let piece = this.guard(rangeOf, [text, start, length] as const);
    const borrowed = partsPair(text, start + length) ? text[start + length] : '';
    if (piece[0] === this.borrowedHalf && partsPair(text, start)) piece = piece.slice(1);
    if (length > 0) piece += borrowed;
    if (!this.fast?.text(piece)) this.run(general.characters, piece);
    if (length > 0) this.borrowedHalf = borrowed;
    return this;
  }

  private start(name: GivenName, isEmpty: boolean): this {
    const { fast } = this;
    return fast?.startElement(fast.names.find(name, false), isEmpty)
      ? this
      : this.run(general.startElement, name, isEmpty);
  }

  private startInNamespace(count: number, first: unknown, localName: unknown, third: unknown, isEmpty: boolean): this {
    const prefix = count > 2 ? first : undefined;
    const namespaceURI = count > 2 ? third : first;
    const { fast } = this;
    if (fast?.startElement(fast.names.inNamespace(prefix, namespaceURI, localName, false), isEmpty)) return this;
    return this.run(general.startElement, { prefix, namespaceURI, localName, isURIFirst: count === 2 }, isEmpty);
  }

  private attributeInNamespace(
    prefix: unknown,
    namespaceURI: unknown,
    localName: unknown,
    given: unknown,
    isURIFirst: boolean,
  ): this {
    const value = this.plainValue(given);
    const { fast } = this;
    if (fast?.attribute(fast.names.inNamespace(prefix, namespaceURI, localName, true), value)) return this;
    return this.run(general.attribute, { prefix, namespaceURI, localName, isURIFirst }, value);
  }
}

/** The calls that a shortcut stands for, as they are before anyone can patch them. */
const OWN_CALLS = callsOf(Writer.prototype);

function callsOf({
  writeStartElement,
  writeAttribute,
  writeCharacters,
  writeEndElement,
  writeFullEndElement,
}: XMLStreamWriter) {
  return { writeStartElement, writeAttribute, writeCharacters, writeEndElement, writeFullEndElement };
}

function hasOwnCalls(writer: XMLStreamWriter): boolean {
  return (
    writer.writeStartElement === OWN_CALLS.writeStartElement &&
    writer.writeAttribute === OWN_CALLS.writeAttribute &&
    writer.writeCharacters === OWN_CALLS.writeCharacters &&
    writer.writeEndElement === OWN_CALLS.writeEndElement &&
    writer.writeFullEndElement === OWN_CALLS.writeFullEndElement
  );
}
