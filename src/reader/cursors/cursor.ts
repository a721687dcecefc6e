import type {
  AttributeSpan,
  Declarations,
  InternalCursor,
  Lines,
  ParsedName,
  Step,
  TagAttributes,
  ValuePart,
} from '../../contracts/internal-cursor.js';
import type {
  EventType,
  NamespaceBinding,
  ReaderAttribute,
  ReaderDoctype,
  ReaderLocation,
  XMLEvent,
} from '../../contracts/xml-reader.js';
import { engineLimit, quote, XMLError } from '../../errors/errors.js';
import type { ReaderSettings } from '../../options/reader-options.js';
import { isBlank, type XMLVersion } from '../../syntax/characters.js';
import { START, START_LINES } from '../input/locator.js';
import { Recovery } from '../recovery/recovery.js';
import { guessEntity, unknownEntity, unknownParts } from '../tokenizer/entities.js';
import { type EventSource, Tokenizer } from '../tokenizer/tokenizer.js';
import { toEventObject } from './event-objects.js';
import { Validation } from './validation.js';

/** What a long move waits for between events, so that it reads no faster than its results are taken. */
export interface BackPressure {
  readonly needsDrain?: boolean;
  drain?(): Promise<void>;
}

const NONE: readonly never[] = Object.freeze([]);

/** The view of the current event that both readers share. They differ only in how the tokenizer gets its text. */
export abstract class Cursor implements InternalCursor {
  eventType: EventType | undefined = undefined;
  readonly tag: TagAttributes;
  /** What the copy functions remember of this reader. In a `WeakMap`, it would outlive several collections. */
  copyState: object | undefined = undefined;
  protected readonly tokenizer: Tokenizer;
  protected readonly events: EventSource;
  private readonly validation: Validation | undefined;
  /** What every later move throws. */
  protected failure: { readonly error: unknown } | undefined = undefined;
  /** The attribute objects of the element with `attributesSerial`. */
  private attributeObjects: readonly ReaderAttribute[] = [];
  private attributesSerial = 0;

  constructor(settings: ReaderSettings) {
    this.tokenizer = new Tokenizer(settings);
    this.tag = this.tokenizer.attributes;
    const { repairs } = this.tokenizer.source;
    this.events = repairs ? new Recovery(this.tokenizer, repairs) : this.tokenizer;
    this.validation = settings.schema && new Validation(this, settings.schema);
  }

  abstract nextBuffered(): EventType | undefined;

  /** Runs the move that `start` makes, if it makes one. A stream reader returns a promise, and heeds `pressure`. */
  abstract drive(start: () => Step<true> | undefined, pressure: BackPressure): Promise<void> | undefined;

  /** Whether the last event has been given. */
  get isFinished(): boolean {
    return this.tokenizer.isFinished;
  }

  get parsedName(): ParsedName {
    return this.tokenizer.name;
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
    // A frozen array among the others would keep the engine from inlining the caller's loop over them.
    if (this.eventType !== 'startElement' || attributes.count === 0) return [];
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

  get declarationsInScope(): Declarations | undefined {
    return this.tokenizer.elements.stack[this.depth].declarations;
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
    return this.lines.locate(this.position);
  }

  get endLocation(): ReaderLocation {
    return this.eventType === undefined ? START : this.events.place.endLocation;
  }

  get position(): number {
    return this.tokenizer.position;
  }

  get lines(): Lines {
    return this.eventType === undefined ? START_LINES : this.events.place.lines;
  }

  get hasEntityText(): boolean {
    return this.tokenizer.hasEntityText;
  }

  get isFromEntity(): boolean {
    return this.events.place.isFromEntity;
  }

  get source(): string {
    return this.eventType === 'endElement' && this.isEmptyElement ? '' : this.events.place.markup;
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

  toEvent(): XMLEvent {
    return toEventObject(this);
  }

  serialAt(depth: number): number {
    return this.tokenizer.elements.stack[depth]?.serial ?? 0;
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

  skipIndentation(): void {
    if (this.events === this.tokenizer) this.tokenizer.skipIndentation();
  }

  takeIndentation(): string {
    // Recovery and a validator have to see every event.
    return this.events === this.tokenizer && this.validation === undefined ? this.tokenizer.takeIndentation() : '';
  }

  contentText(): string {
    const { eventType: type, tokenizer } = this;
    if (type === 'entityReference' && !tokenizer.hasEntityText) return this.unknownText();
    return type === 'comment' || type === 'processingInstruction' ? '' : tokenizer.text;
  }

  /** An entity without a known text is never left out in silence. */
  private unknownText(): string {
    const { expandEntities, recover, advisesRecover } = this.tokenizer.settings;
    if (!expandEntities) {
      const problem = `The entity ${quote(this.name)} is not known to be plain text`;
      throw this.located(new XMLError('undeclared-entity', problem, 'Leave the option expandEntities on.'));
    }
    if (!recover) throw this.located(unknownEntity(this.name, advisesRecover));
    if (recover !== true) recover(this.located(unknownEntity(this.name)));
    return guessEntity(this.name);
  }

  offsetAt(index: number): number {
    return this.tokenizer.source.locator.locate(this.position + index).offset;
  }

  attributeSpans(): AttributeSpan[] | undefined {
    const { source } = this;
    if (this.eventType !== 'startElement' || this.isFromEntity || source === '') return undefined;
    return this.tokenizer.attributes.spansIn(source, 1 + this.name.length);
  }

  attributeParts(): (ValuePart[] | undefined)[] | undefined {
    const { entities, settings, attributes } = this.tokenizer;
    if (!entities.isUsedInTag || !settings.allowsUnknownInValues) return undefined;
    const { source } = this;
    const spans = this.attributeSpans();
    return attributes.values.slice(0, attributes.count).map((value, at) => {
      const span = spans?.[at];
      return span ? entities.valueParts(source.slice(span.valueStart, span.valueEnd)) : unknownParts(value);
    });
  }

  requireStartTag(caller: string): void {
    if (this.eventType === 'startElement') return;
    const problem = `${caller} needs a start tag, but found ${describeEvent(this.eventType)}`;
    throw this.located(new XMLError('invalid-state', problem, 'Move to one first, with nextTag.'));
  }

  located(error: XMLError): XMLError {
    const { line, column } = this.location;
    return error.at({ line, column });
  }

  /** Moves to the next event, for which the tokenizer must be ready. */
  protected advance(): EventType {
    if (this.failure !== undefined) throw this.failure.error;
    if (this.tokenizer.isFinished) {
      throw new XMLError('invalid-state', 'The document has ended', 'Stop reading at endDocument.');
    }
    try {
      const type = this.events.next();
      this.eventType = type;
      this.validation?.check(type);
      return type;
    } catch (error) {
      throw this.fail(error);
    }
  }

  /** Ends the reading for good, and returns what to throw. */
  protected fail(error: unknown): unknown {
    this.failure ??= { error: error instanceof RangeError ? this.located(engineLimit(error)) : error };
    return this.failure.error;
  }
}

function describeEvent(type: EventType | undefined, localName?: string | null, namespaceURI?: string | null): string {
  const name = typeof localName === 'string' ? ` ${quote(localName)}` : '';
  const namespace = namespaceURI ? ` in the namespace ${quote(namespaceURI)}` : ' in no namespace';
  return `${type ?? 'no event yet'}${name}${typeof namespaceURI === 'string' ? namespace : ''}`;
}
