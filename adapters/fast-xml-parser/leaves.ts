import type { X2jOptions } from 'fast-xml-parser';
import type { Value, XMLError, XMLStreamWriter } from '../../src/index.js';
import { Ancestors } from './ancestors.js';
import { type Key, Keys } from './keys.js';
import { decodeAttribute, type Undecoded, undecodedBy, writeUndecoded } from './references.js';
import { type StopNodeTest, stopNodeTest } from './stop-nodes.js';

/** An object whose properties are attributes and content. */
export type Properties = Readonly<Record<string, unknown>>;

/** Whether `value` is made of properties. The writer judges all else: dates, bytes, and what it refuses, such as a map. */
export function hasProperties(value: unknown): value is Properties {
  if (typeof value !== 'object' || value === null) return false;
  return (
    Object.getPrototypeOf(value) === Object.prototype || Object.prototype.toString.call(value) === '[object Object]'
  );
}

/** What `value` stands for. As in JSON, a URL or a decimal says so with `toJSON`; the writer knows dates and bytes. */
export function plain(value: unknown): unknown {
  if (typeof value !== 'object' || value === null) return value;
  const { toJSON } = value as { toJSON?: unknown };
  if (typeof toJSON !== 'function' || ArrayBuffer.isView(value)) return value;
  return Object.prototype.toString.call(value) === '[object Date]' ? value : toJSON.call(value);
}

/** The parts that need the source of the document, or a parser. */
export interface SourceHooks {
  /** Gives the name of an element back, if it was changed for the parser. */
  elementName?(name: string): string;
  /** Writes an instruction, in place of rebuilding it from its pseudo-attributes. */
  instruction?(target: string): void;
  /** Writes the content of a stop node. */
  stopNode?(source: string): void;
}

/** Writes all that has no elements in it. Both forms of a result spell these parts alike. */
export class Leaves {
  readonly writer: XMLStreamWriter;
  readonly keys: Keys;
  readonly ancestors = new Ancestors();
  private readonly undecoded: Undecoded;
  private readonly isStopNode: StopNodeTest | undefined;
  private readonly hooks: SourceHooks;

  constructor(writer: XMLStreamWriter, options: Readonly<X2jOptions> | undefined, hooks: SourceHooks) {
    this.writer = writer;
    this.keys = new Keys(options ?? {}, hooks.elementName);
    this.undecoded = undecodedBy(options);
    this.isStopNode = stopNodeTest(options ?? {});
    this.hooks = hooks;
  }

  /** An element that holds only `value`. */
  element(name: string, value: unknown): void {
    const { writer } = this;
    if (value === null) writer.writeStartElement(name).writeEndElement();
    else if (typeof value !== 'string' || !(this.isStopNode || this.hasReferences(value)))
      writer.writeElement(name, value as Value);
    else {
      this.ancestors.push(name, {});
      writer.writeStartElement(name);
      this.text(value);
      this.ancestors.pop();
      writer.writeEndElement();
    }
  }

  attribute(name: string, given: unknown): void {
    // The option isArray wraps attributes too.
    const value = plain(Array.isArray(given) && given.length === 1 ? given[0] : given);
    if (value === null || value === undefined) return;
    this.writer.writeAttribute(
      name,
      typeof value === 'string' ? decodeAttribute(name, value, this.undecoded) : (value as Value),
    );
  }

  /** The attributes under `:@` or `attributesGroupName`. */
  attributes(key: string, group: unknown): void {
    for (const [name, value] of this.groupEntries(key, group)) this.attribute(name, value);
  }

  /** Text, CDATA, a comment or an instruction. The ordered form has the pseudo-attributes of the last in `group`. */
  content(key: Key, value: unknown, group?: unknown): void {
    if (value === undefined || value === null) return;
    if (key.kind === 'text') this.text(value);
    else if (key.kind === 'cdata') this.writer.writeCData(this.literalText(key, value));
    else if (key.kind === 'comment') this.writer.writeComment(this.literalText(key, value));
    else if (this.hooks.instruction) this.hooks.instruction(key.name);
    else this.instruction(key.name, this.instructionData(key, value, group));
  }

  /** An instruction, or the XML declaration, whose encoding is that of the source and is not taken over. */
  instruction(target: string, data: string): void {
    if (target !== 'xml') {
      this.writer.writeProcessingInstruction(target, data);
      return;
    }
    const says = (name: string, value: string): boolean => new RegExp(`${name}\\s*=\\s*["']${value}["']`).test(data);
    const standalone = says('standalone', '(yes|no)') ? says('standalone', 'yes') : undefined;
    try {
      this.writer.writeStartDocument({ version: says('version', '1\\.1') ? '1.1' : undefined, standalone });
    } catch (error) {
      // A writer that already has output takes this document as a part of its own.
      if ((error as Partial<XMLError>).code !== 'invalid-state') throw error;
    }
  }

  private text(value: unknown): void {
    if (typeof value !== 'string') this.writer.writeCharacters(value as Value);
    // With trimValues off, the parser takes a byte order mark for text.
    else if (value === '\ufeff' && this.writer.depth === 0) return;
    else if (this.isStopNode?.(this.ancestors.names)) this.hooks.stopNode?.(value);
    else if (this.hasReferences(value)) writeUndecoded(value, this.undecoded, this.writer);
    else this.writer.writeCharacters(value);
  }

  private hasReferences(text: string): boolean {
    return this.undecoded !== 'none' && text.includes('&');
  }

  /** The parser gives it as a string, as `{ '#text': … }`, or as an array of one of those. */
  private literalText(key: Key, given: unknown): string {
    const value = Array.isArray(given) && given.length <= 1 ? (given[0] ?? '') : given;
    const entries = hasProperties(value) ? Object.entries(value) : [];
    const text = entries.length === 1 && this.keys.get(entries[0][0]).kind === 'text' ? entries[0][1] : value;
    if (typeof text === 'string' || typeof text === 'number' || typeof text === 'boolean') return String(text);
    throw this.ancestors.fault(key.name, `The value of this ${key.kind} is not text`, 'Pass a string.');
  }

  private instructionData(key: Key, value: unknown, group: unknown): string {
    const entries = this.groupEntries(':@', group);
    let text = '';
    if (!hasProperties(value)) text = this.literalText(key, value);
    else {
      for (const [property, item] of Object.entries(value)) {
        const { kind } = this.keys.get(property);
        if (kind === 'text') text = this.literalText(key, item);
        else entries.push(...this.groupEntries(property, kind === 'attributes' ? item : { [property]: item }));
      }
    }
    const parts = entries
      .filter(([, item]) => item != null)
      .map(([name, item]) => (item === true ? name : this.pseudoAttribute(name, String(item))));
    return [...parts, text].join(' ').trim();
  }

  private pseudoAttribute(name: string, value: string): string {
    const ampersands = this.undecoded === 'numeric' ? /&(?!#\w+;)/g : /&/g;
    const source = this.undecoded === 'all' ? value : value.replace(ampersands, '&amp;').replaceAll('<', '&lt;');
    return `${name}="${source.replaceAll('"', '&quot;')}"`;
  }

  private groupEntries(key: string, group: unknown): [name: string, value: unknown][] {
    if (group === undefined || group === null) return [];
    if (!hasProperties(group))
      throw this.ancestors.fault(key, 'The attributes are not an object', 'Pass them by name.');
    return Object.keys(group).map((name) => [this.keys.attributeName(name), group[name]]);
  }
}
