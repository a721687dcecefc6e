import type { ParsedName, TagAttributes } from '../contracts/internal-cursor.js';
import type { ReaderAttribute, XMLEvent } from '../contracts/xml-reader.js';
import type { XMLStreamWriter } from '../contracts/xml-stream-writer.js';
import { quote, XMLError } from '../errors/errors.js';
import { qualify } from '../name-cache/known-name.js';
import { declarationName, XMLNS_NAMESPACE } from '../namespaces/bindings.js';
import { declarationIndexes, emptyEntities } from '../reader/cursors/event-objects.js';
import { type CopySource, EventCopier } from './event-copier.js';

const NEEDED_STRINGS: Readonly<Record<XMLEvent['type'], readonly string[]>> = {
  startDocument: ['text'],
  doctype: ['text'],
  startElement: ['prefix', 'localName', 'namespaceURI'],
  endElement: [],
  characters: ['text'],
  cdata: ['text'],
  space: ['text'],
  comment: ['text'],
  processingInstruction: ['name', 'text'],
  entityReference: ['name'],
  endDocument: [],
};

const copiers = new WeakMap<XMLStreamWriter, { source: EventAsSource; copier: EventCopier }>();

/** Writes an event from `toEvent` or an event reader, or a changed copy of one, as `copyEvent` would. */
export function writeEvent(event: XMLEvent, writer: XMLStreamWriter): void {
  if (!isEvent(event) || typeof writer?.writeStartElement !== 'function') {
    const advice = 'Give an event from toEvent or createEventReader, and then a writer.';
    throw new XMLError('invalid-value', `Cannot write ${quote(event)} to ${quote(writer)}`, advice);
  }
  let known = copiers.get(writer);
  if (!known) {
    const source = new EventAsSource();
    known = { source, copier: new EventCopier(source, writer, event.type === 'startDocument' ? writer.depth : 0) };
    copiers.set(writer, known);
  }
  known.source.take(event);
  known.copier.copy(event.type);
}

function isEvent(value: unknown): value is XMLEvent {
  const event = Object(value);
  if (!Object.hasOwn(NEEDED_STRINGS, event.type)) return false;
  return NEEDED_STRINGS[event.type as XMLEvent['type']].every((property) => typeof event[property] === 'string');
}

/** Every property that some event has. */
type AnyEvent = Partial<
  Omit<XMLEvent & { type: 'startElement' }, 'type'> & Omit<XMLEvent & { type: 'startDocument' }, 'type'>
>;

/** Shows an event object to a copier as a cursor would. It knows nothing of the elements around the event. */
class EventAsSource implements CopySource {
  name = '';
  prefix = '';
  localName = '';
  namespaceURI = '';
  text = '';
  depth = 0;
  isEmptyElement = false;
  hasEntityText = false;
  version: CopySource['version'] = '1.0';
  standalone: boolean | undefined = undefined;
  readonly declarationsInScope = undefined;
  private event: AnyEvent = {};
  /** The number of elements that are open after the event. */
  private open = 0;

  take(event: XMLEvent): void {
    const given: AnyEvent = event;
    this.event = given;
    this.name = given.name ?? '';
    this.prefix = given.prefix ?? '';
    this.localName = given.localName ?? '';
    this.namespaceURI = given.namespaceURI ?? '';
    this.text = given.text ?? '';
    // An event that was made by hand has no depth, and is taken to follow the one before.
    this.depth = given.depth ?? this.open + (event.type === 'startElement' ? 1 : 0);
    this.open = this.depth - (event.type === 'endElement' ? 1 : 0);
    this.isEmptyElement = given.isEmptyElement ?? false;
    this.hasEntityText = this.text !== '' || emptyEntities.has(event);
    this.version = given.version ?? '1.0';
    this.standalone = given.standalone;
  }

  get tag(): TagAttributes {
    const { attributes = [], namespaces = [] } = this.event;
    const indexes = declarationIndexes.get(attributes) ?? [];
    const all: (ReaderAttribute & ParsedName)[] = attributes.map((attribute) => ({
      ...attribute,
      name: qualify(attribute.prefix, attribute.localName),
      declares: undefined,
    }));
    for (const [at, { prefix, uri }] of namespaces.entries()) {
      const name = declarationName(prefix);
      const declaration = { name, prefix: '', localName: name, namespaceURI: XMLNS_NAMESPACE, value: uri };
      const index = indexes[at] ?? at;
      all.splice(index < 0 ? all.length : index, 0, {
        ...declaration,
        declares: prefix,
        specified: index >= 0,
      });
    }
    const defaults = all.filter(({ specified }) => specified === false);
    const names = [...all.filter(({ specified }) => specified !== false), ...defaults];
    return {
      count: names.length,
      specifiedCount: names.length - defaults.length,
      usesNamespaces: true,
      names,
      values: names.map(({ value }) => value),
      uriAt: (index) => names[index].namespaceURI,
    };
  }

  attributeParts(): undefined {
    return undefined;
  }

  serialAt(): number {
    return 0;
  }

  located(error: XMLError): XMLError {
    return error.at({ line: this.event.location?.line, column: this.event.location?.column });
  }
}
