import type {
  AttributeSpan,
  Declarations,
  InternalCursor,
  Lines,
  Move,
  ParsedName,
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
import { callUser, engineLimit, isEngineLimit, quote, XMLError } from '../../errors/errors.js';
import type { NavigatorNode } from '../../navigator/node.js';
import { isBlank, type XMLVersion } from '../../syntax/characters.js';
import { START, START_LINES } from '../input/locator.js';
import type { CurrentEvent, EventSource } from '../tokenizer/current-event.js';
import { guessEntity, unknownEntity, unknownParts } from '../tokenizer/entities.js';
import { toEventObject } from './event-objects.js';
import { Validation } from './validation.js';

/** What a long move waits for between events, so that it reads no faster than its results are taken. */
export interface BackPressure {
  readonly needsDrain?: boolean;
  drain?(): Promise<void>;
}

const NONE: readonly never[] = Object.freeze([]);

/** The view of the current event that both readers share. They differ only in how the next event gets ready. */
export abstract class Cursor implements InternalCursor {
  eventType: EventType | undefined = undefined;
  readonly tag: TagAttributes;
  /** What the copy functions remember of this reader. In a `WeakMap`, it would outlive several collections. */
  copyState: object | undefined = undefined;
  protected readonly current: CurrentEvent;
  protected readonly events: EventSource;
  /** Whether nothing stands between the tokenizer and this cursor that has to see every event. */
  private readonly isDirect: boolean;
  /** Whether there is no validator either, which has to see all text. */
  private readonly isUnwatched: boolean;
  private readonly validation: Validation | undefined;
  /** What every later move throws. */
  protected failure: { readonly error: unknown } | undefined = undefined;
  /** The attribute objects of the element with `attributesSerial`. */
  private attributeObjects: readonly ReaderAttribute[] = [];
  private attributesSerial = 0;

  constructor(current: CurrentEvent, events: EventSource) {
    const { schema } = current.settings;
    this.current = current;
    this.events = events;
    this.isDirect = Object.is(events, current);
    this.isUnwatched = this.isDirect && schema === undefined;
    this.tag = current.attributes;
    this.validation = schema && new Validation(this, schema);
  }

  abstract nextBuffered(): EventType | undefined;

  /** Runs the move that `start` makes, if it makes one. A stream reader returns a promise, and heeds `pressure`. */
  abstract drive(start: () => Move<true> | undefined, pressure: BackPressure): Promise<void> | undefined;

  /** Whether the last event has been given. */
  get isFinished(): boolean {
    return this.current.isFinished;
  }

  /** The node that the event comes from, where the input is one. At a tag, that is the element. */
  get node(): NavigatorNode | undefined {
    return this.current.node;
  }

  get parsedName(): ParsedName {
    return this.current.name;
  }

  get name(): string {
    return this.current.name.name;
  }

  get localName(): string {
    return this.current.name.localName;
  }

  get prefix(): string {
    return this.current.name.prefix;
  }

  get namespaceURI(): string {
    return this.isAtTag ? this.current.elements.stack[this.depth].namespaceURI : '';
  }

  get text(): string {
    return this.current.text;
  }

  get attributes(): readonly ReaderAttribute[] {
    const { attributes, elements } = this.current;
    // A frozen array among the others would slow the caller's loop: by 5% on the benchmark's `read`, `records`.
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
    return this.current.elements.stack[this.depth].declarations;
  }

  get isEmptyElement(): boolean {
    return this.isAtTag && this.current.isEmptyElement;
  }

  get isWhitespace(): boolean {
    const type = this.eventType;
    return (type === 'characters' || type === 'cdata' || type === 'space') && isBlank(this.current.text);
  }

  get depth(): number {
    return this.current.elements.depth + (this.eventType === 'endElement' ? 1 : 0);
  }

  get location(): ReaderLocation {
    return this.lines.locate(this.position);
  }

  get endLocation(): ReaderLocation {
    return this.eventType === undefined ? START : this.events.place.endLocation;
  }

  get position(): number {
    return this.current.position;
  }

  get lines(): Lines {
    return this.eventType === undefined ? START_LINES : this.events.place.lines;
  }

  get hasEntityText(): boolean {
    return this.current.hasEntityText;
  }

  get isFromEntity(): boolean {
    return this.events.place.isFromEntity;
  }

  get hasUndeclaredPrefix(): boolean {
    return this.current.elements.hasUndeclaredPrefix;
  }

  get source(): string {
    return this.eventType === 'endElement' && this.isEmptyElement ? '' : this.events.place.markup;
  }

  get version(): XMLVersion {
    return this.current.declaration.version;
  }

  get encoding(): string {
    return this.current.encoding ?? this.current.declaration.encoding ?? 'UTF-8';
  }

  get standalone(): boolean | undefined {
    return this.current.declaration.standalone;
  }

  get doctype(): ReaderDoctype | undefined {
    return this.current.doctype;
  }

  private get isAtTag(): boolean {
    return this.eventType === 'startElement' || this.eventType === 'endElement';
  }

  toEvent(): XMLEvent {
    return toEventObject(this);
  }

  serialAt(depth: number): number {
    return this.current.elements.stack[depth]?.serial ?? 0;
  }

  getAttributeValue(nameOrURI: string, localName?: string): string | null {
    if (this.eventType !== 'startElement') return null;
    const { attributes } = this.current;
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
    return this.current.elements.uriOf(prefix, this.depth) || null;
  }

  require(type: EventType, namespaceURI?: string | null, localName?: string | null): void {
    const hasNamespace = (namespaceURI ?? this.namespaceURI) === this.namespaceURI;
    if (type === this.eventType && hasNamespace && (localName ?? this.localName) === this.localName) return;
    const wanted = describeEvent(type, localName, namespaceURI);
    const found = describeEvent(this.eventType, this.localName || null, hasNamespace ? null : this.namespaceURI);
    throw this.located(new XMLError('invalid-state', `Expected ${wanted} but found ${found}`));
  }

  skipIndentation(): void {
    if (this.isDirect) this.current.skipIndentation?.();
  }

  takeIndentation(): string {
    return this.isUnwatched ? this.current.takeIndentation() : '';
  }

  takeText(isWanted: boolean): string {
    return this.isUnwatched ? this.current.takeText(isWanted) : '';
  }

  contentText(): string {
    const { eventType: type, current } = this;
    if (type === 'entityReference' && !current.hasEntityText) return this.unknownText();
    return type === 'comment' || type === 'processingInstruction' ? '' : current.text;
  }

  /** An entity without a known text is never left out in silence. */
  private unknownText(): string {
    const { expandEntities, recover, advisesRecover } = this.current.settings;
    if (!expandEntities) {
      const problem = `The entity ${quote(this.name)} is not known to be plain text`;
      throw this.located(new XMLError('undeclared-entity', problem, 'Leave the option expandEntities on.'));
    }
    if (!recover) throw this.located(unknownEntity(this.name, advisesRecover));
    if (recover !== true) callUser(recover, this.located(unknownEntity(this.name)));
    return guessEntity(this.name);
  }

  offsetAt(index: number): number {
    return this.current.offsetAt?.(index) ?? this.location.offset;
  }

  attributeSpans(): AttributeSpan[] | undefined {
    const { source } = this;
    if (this.eventType !== 'startElement' || this.isFromEntity || source === '') return undefined;
    return this.current.attributes.spansIn(source, 1 + this.name.length);
  }

  attributeParts(): (ValuePart[] | undefined)[] | undefined {
    const { entities, settings, attributes } = this.current;
    if (!entities?.isUsedInTag || !settings.allowsUnknownInValues) return undefined;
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

  /** Moves to the next event, which must be ready. */
  protected advance(): EventType {
    if (this.failure !== undefined) throw this.failure.error;
    if (this.current.isFinished) {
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
    this.failure ??= { error: isEngineLimit(error) ? this.located(engineLimit(error)) : error };
    return this.failure.error;
  }
}

function describeEvent(type: EventType | undefined, localName?: string | null, namespaceURI?: string | null): string {
  const name = typeof localName === 'string' ? ` ${quote(localName)}` : '';
  const namespace = namespaceURI ? ` in the namespace ${quote(namespaceURI)}` : ' in no namespace';
  return `${type ?? 'no event yet'}${name}${typeof namespaceURI === 'string' ? namespace : ''}`;
}
