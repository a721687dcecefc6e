import type {
  EventType,
  ReaderAttribute,
  ReaderDoctype,
  ReaderLocation,
  XMLCursor,
} from '../../contracts/xml-reader.js';
import type { NamespaceBinding } from '../../namespaces/bindings.js';
import type { Settings } from '../../options/reader-options.js';
import { isBlank, type XMLVersion } from '../../syntax/characters.js';
import { quote, XMLError } from '../../syntax/errors.js';
import type { Declarations } from '../tokenizer/open-elements.js';
import { Tokenizer } from '../tokenizer/tokenizer.js';

/** Is told of each event of a move, and ends the move by returning its result. */
export type Step<Result> = (type: EventType) => Result | undefined;

const NONE: readonly never[] = Object.freeze([]);

/** The view of the current event that both readers share. They differ only in how the tokenizer gets its text. */
export abstract class Cursor implements XMLCursor {
  eventType: EventType | undefined = undefined;
  readonly tokenizer: Tokenizer;
  /** What every later move throws. */
  protected failure: { readonly error: unknown } | undefined = undefined;
  /** The attribute objects of the element with `attributesSerial`. */
  private attributeObjects: readonly ReaderAttribute[] = NONE;
  private attributesSerial = 0;

  constructor(settings: Settings) {
    this.tokenizer = new Tokenizer(settings);
  }

  get name(): string {
    return this.tokenizer.name.name;
  }

  get localName(): string {
    return this.tokenizer.name.localName;
  }

  get prefix(): string {
    return this.tokenizer.name.prefix;
  }

  get namespaceURI(): string {
    return this.isAtTag ? this.tokenizer.elements.stack[this.depth].namespaceURI : '';
  }

  get text(): string {
    return this.tokenizer.text;
  }

  get attributes(): readonly ReaderAttribute[] {
    const { attributes, elements } = this.tokenizer;
    if (this.eventType !== 'startElement' || attributes.count === 0) return NONE;
    if (this.attributesSerial !== elements.started) {
      this.attributesSerial = elements.started;
      this.attributeObjects = attributes.toObjects();
    }
    return this.attributeObjects;
  }

  get namespaces(): readonly NamespaceBinding[] {
    const declarations = this.isAtTag ? this.declarationsInScope : undefined;
    return declarations?.depth === this.depth ? declarations.bindings : NONE;
  }

  /** The namespace declarations of the open elements. */
  get declarationsInScope(): Declarations | undefined {
    return this.tokenizer.elements.declarationsAt(this.depth);
  }

  get isEmptyElement(): boolean {
    return this.isAtTag && this.tokenizer.isEmptyElement;
  }

  get isWhitespace(): boolean {
    const type = this.eventType;
    return (type === 'characters' || type === 'cdata' || type === 'space') && isBlank(this.tokenizer.text);
  }

  get depth(): number {
    return this.tokenizer.elements.depth + (this.eventType === 'endElement' ? 1 : 0);
  }

  get location(): ReaderLocation {
    return this.tokenizer.source.locator.locate(this.tokenizer.place);
  }

  get version(): XMLVersion {
    return this.tokenizer.declaration.version;
  }

  get encoding(): string {
    return this.tokenizer.source.encoding ?? this.tokenizer.declaration.encoding ?? 'UTF-8';
  }

  get standalone(): boolean | undefined {
    return this.tokenizer.declaration.standalone;
  }

  get doctype(): ReaderDoctype | undefined {
    return this.tokenizer.doctype;
  }

  private get isAtTag(): boolean {
    return this.eventType === 'startElement' || this.eventType === 'endElement';
  }

  getAttributeValue(nameOrURI: string, localName?: string): string | null {
    if (this.eventType !== 'startElement') return null;
    const { attributes } = this.tokenizer;
    for (let at = 0; at < attributes.count; at++) {
      const name = attributes.names[at];
      const isWanted =
        localName === undefined
          ? name.name === nameOrURI
          : name.localName === localName && attributes.uriAt(at) === (nameOrURI ?? '');
      if (isWanted && name.declares === undefined) return attributes.values[at];
    }
    return null;
  }

  getNamespaceURI(prefix: string): string | null {
    return this.tokenizer.elements.uriOf(prefix, this.depth) || null;
  }

  require(type: EventType, namespaceURI?: string | null, localName?: string | null): void {
    const hasNamespace = (namespaceURI ?? this.namespaceURI) === this.namespaceURI;
    if (type === this.eventType && hasNamespace && (localName ?? this.localName) === this.localName) return;
    const wanted = describeEvent(type, localName, namespaceURI);
    const found = describeEvent(this.eventType, this.localName || null, hasNamespace ? null : this.namespaceURI);
    throw this.located(new XMLError('invalid-state', `Expected ${wanted} but found ${found}`));
  }

  /** Throws `invalid-state` unless the reader is at a start tag, which `caller` needs. */
  requireStartTag(caller: string): void {
    if (this.eventType === 'startElement') return;
    const problem = `${caller} needs a start tag, but found ${describeEvent(this.eventType)}`;
    throw this.located(new XMLError('invalid-state', problem, 'Move to one first, with nextTag.'));
  }

  /** `error` with the line and column of the current event. */
  located(error: XMLError): XMLError {
    return error.at(this.tokenizer.source.locator.lineAndColumn(this.tokenizer.place));
  }

  /** Moves to the next event, for which the tokenizer must be ready. */
  protected advance(): EventType {
    if (this.failure !== undefined) throw this.failure.error;
    if (this.eventType === 'endDocument') {
      throw new XMLError('invalid-state', 'The document has ended', 'Stop reading at endDocument.');
    }
    try {
      this.eventType = this.tokenizer.next();
      return this.eventType;
    } catch (error) {
      throw this.fail(error);
    }
  }

  /** Ends the reading for good, and returns what to throw. */
  protected fail(error: unknown): unknown {
    // Engines bound the length of a string and the work space of a pattern, below what lifted limits let through.
    const isTooLong = error instanceof RangeError;
    const problem = 'A name or value is longer than this JavaScript engine can handle';
    this.failure ??= {
      error: isTooLong ? this.located(new XMLError('limit-exceeded', problem, '', { cause: error })) : error,
    };
    return this.failure.error;
  }
}

function describeEvent(type: EventType | undefined, localName?: string | null, namespaceURI?: string | null): string {
  const name = typeof localName === 'string' ? ` ${quote(localName)}` : '';
  const namespace = namespaceURI ? ` in the namespace ${quote(namespaceURI)}` : ' in no namespace';
  return `${type ?? 'no event yet'}${name}${typeof namespaceURI === 'string' ? namespace : ''}`;
}
