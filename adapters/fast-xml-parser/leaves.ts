import type { X2jOptions } from 'fast-xml-parser';
import type { Value, XMLStreamWriter } from '../../src/index.js';
import { writeInstruction } from '../shared/prolog.js';
import {
  pseudoAttribute,
  type Undecoded,
  writeUndecoded,
  writeUndecodedAttribute,
  writeUndecodedElement,
} from '../shared/references.js';
import { type Key, Keys } from './keys.js';
import { type StopNodeTest, stopNodeTest, undecodedBy } from './options.js';
import { Ancestors, hasProperties, isOwn, jsonValue, type Properties } from './values.js';

/** The parts that need the source of the document, or a parser. */
export interface SourceHooks {
  /** Gives the name of an element back, if it was changed for the parser. */
  elementName?(name: string): string;
  /** Writes an instruction, in place of rebuilding it from its pseudo-attributes. */
  instruction?(target: string): void;
  /** Writes the content of a stop node. */
  stopNode?(source: string): void;
}

/** Writes all that has no elements in it. Both forms of a result have these parts alike. */
export class Leaves {
  readonly keys: Keys;
  readonly ancestors = new Ancestors();
  private readonly undecoded: Undecoded;
  private readonly isStopNode: StopNodeTest | undefined;

  constructor(
    readonly writer: XMLStreamWriter,
    options: Readonly<X2jOptions>,
    private readonly hooks: SourceHooks,
  ) {
    this.keys = new Keys(options, hooks.elementName);
    this.undecoded = undecodedBy(options);
    this.isStopNode = stopNodeTest(options);
  }

  /** An element that holds only `value`. */
  element(name: string, value: unknown): void {
    const { writer } = this;
    if (value === null) writer.writeStartElement(name).writeEndElement();
    else if (typeof value !== 'string' || this.isStopNode === undefined)
      writeUndecodedElement(name, value as Value, this.undecoded, writer);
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
    const value = jsonValue(Array.isArray(given) && given.length === 1 ? given[0] : given);
    if (typeof value === 'string') writeUndecodedAttribute(name, value, this.undecoded, this.writer);
    else if (value !== null && value !== undefined) this.writer.writeAttribute(name, value as Value);
  }

  /** The attributes under `:@` or `attributesGroupName`. */
  attributes(key: string, group: unknown): void {
    const values = this.checkGroup(key, group);
    for (const name in values) if (isOwn(values, name)) this.attribute(this.keys.attributeName(name), values[name]);
  }

  /** Text, CDATA, a comment or an instruction. The ordered form has the pseudo-attributes of the last in `group`. */
  content(key: Key, value: unknown, group?: unknown): void {
    if (value === undefined || value === null) return;
    if (key.kind === 'text') this.text(value);
    else if (key.kind === 'cdata') this.writer.writeCData(this.literalText(key, value));
    else if (key.kind === 'comment') this.writer.writeComment(this.literalText(key, value));
    else if (this.hooks.instruction) this.hooks.instruction(key.name);
    else writeInstruction(key.name, this.instructionData(key, value, group), this.writer);
  }

  private text(value: unknown): void {
    if (typeof value !== 'string') this.writer.writeCharacters(value as Value);
    // With trimValues off, the parser takes a byte order mark for text.
    else if (value === '\ufeff' && this.writer.depth === 0) return;
    else if (this.isStopNode?.(this.ancestors.names)) this.hooks.stopNode?.(value);
    else writeUndecoded(value, this.undecoded, this.writer);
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
      .map(([name, item]) => (item === true ? name : pseudoAttribute(name, String(item), this.undecoded)));
    return [...parts, text].join(' ').trim();
  }

  private groupEntries(key: string, group: unknown): [name: string, value: unknown][] {
    return Object.entries(this.checkGroup(key, group)).map(([name, value]) => [this.keys.attributeName(name), value]);
  }

  private checkGroup(key: string, group: unknown): Properties {
    if (hasProperties(group)) return group;
    if (group === undefined || group === null) return {};
    throw this.ancestors.fault(key, 'The attributes are not an object', 'Pass them by name.');
  }
}
