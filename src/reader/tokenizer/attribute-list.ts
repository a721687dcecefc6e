import type { AttributeDeclaration } from '../../contracts/declarations.js';
import type { AttributeSpan, TagAttributes } from '../../contracts/internal-cursor.js';
import type { ReaderAttribute } from '../../contracts/xml-reader.js';
import { applyAttributeType } from '../../dtd/entity-references.js';
import { XMLNS_NAMESPACE } from '../../namespaces/bindings.js';
import { type Limits, limitExceeded } from '../../options/reader-options.js';
import { isSpace } from '../../syntax/characters.js';
import { quote } from '../../syntax/errors.js';
import { AMPERSAND, APOSTROPHE, EQUALS, GREATER_THAN, LESS_THAN, QUOTE, SLASH } from '../input/character-codes.js';
import type { Input } from '../input/input.js';
import type { Entities } from './entities.js';
import { isNameAt, readName, skipSpace, TableName } from './name-table.js';

const SPACE = 0x20;

/** Up to this many attributes, a scan finds a repeated one faster than a set does. */
export const MOST_SCANNED = 16;

type Declared = ReadonlyMap<string, AttributeDeclaration>;

/**
 * The attributes and namespace declarations of the last start tag, in source order. They are kept in reused arrays,
 * and become objects only on request.
 */
export class AttributeList implements TagAttributes {
  count = 0;
  readonly names: TableName[] = [];
  readonly values: string[] = [];
  /** The namespaces of those that have a prefix and are not declarations, once the tag is resolved. */
  readonly uris: string[] = [];
  usesNamespaces = false;
  specifiedCount = 0;
  private declarationCount = 0;
  private readonly input: Input;
  private readonly entities: Entities;
  private readonly limits: Limits;
  private readonly seen = new Set<string>();
  private readonly defaults = new WeakMap<Declared, [TableName, AttributeDeclaration][]>();

  constructor(input: Input, entities: Entities, limits: Limits) {
    this.input = input;
    this.entities = entities;
    this.limits = limits;
  }

  clear(): void {
    this.count = 0;
    this.specifiedCount = 0;
    this.declarationCount = 0;
    this.usesNamespaces = false;
    this.entities.spentOnToken = 0;
    this.entities.isUsedInTag = false;
  }

  /** Reads the attributes that follow the name of `element` at `from`. Returns the index of the `>` or `/`. */
  read(element: TableName, from: number): number {
    const { input } = this;
    const { text } = input;
    let previous = element;
    for (let index = from; ; ) {
      let code = text.charCodeAt(index);
      const isSpaced = isSpace(code);
      while (isSpace(code)) code = text.charCodeAt(++index);
      if (code === GREATER_THAN || code === SLASH) {
        this.specifiedCount = this.count;
        return index;
      }
      if (!isSpaced) input.expected('a space, ">" or "/>"', index);

      let name = previous.nextAttribute;
      if (name === undefined || !isNameAt(text, index, name)) {
        name = readName(input, index, 'the name of an attribute, ">" or "/>"');
        if (previous.isKept && name.isKept) previous.nextAttribute = name;
      }
      previous = name;
      index = this.has(name.name) ? this.skipRepeated(name, index) : this.readValue(name, index + name.length);
    }
  }

  /** Applies the types and defaults that the DOCTYPE declares for the tag at `start` (XML 1.0 §3.3.2, §3.3.3). */
  applyDeclarations(declared: Declared, start: number): void {
    for (let at = 0; at < this.count; at++) {
      const declaration = declared.get(this.names[at].name);
      if (declaration) this.values[at] = applyAttributeType(this.values[at], declaration.attributeType);
    }
    let defaults = this.defaults.get(declared);
    if (!defaults) {
      defaults = [...declared.values()]
        .filter(({ value }) => value !== undefined)
        .map((declaration) => [new TableName(declaration.name), declaration]);
      this.defaults.set(declared, defaults);
    }
    for (const [name, declaration] of defaults) {
      if (!this.has(name.name)) this.add(name, this.entities.defaultValue(declaration, start), start);
    }
  }

  uriAt(index: number): string {
    const { prefix, declares } = this.names[index];
    return declares !== undefined ? XMLNS_NAMESPACE : prefix === '' ? '' : this.uris[index];
  }

  /** The attributes, without the declarations. */
  toObjects(): ReaderAttribute[] {
    // Sized in advance: the first `push` would make room for 17.
    const attributes = new Array<ReaderAttribute>(this.count - this.declarationCount);
    let length = 0;
    for (let at = 0; at < this.count; at++) {
      const { name, localName, prefix, declares } = this.names[at];
      if (declares !== undefined) continue;
      const specified = at < this.specifiedCount;
      const namespaceURI = this.uriAt(at);
      attributes[length++] = { name, localName, prefix, namespaceURI, value: this.values[at], specified };
    }
    return attributes;
  }

  /** Finds the specified attributes again in the `source` of their tag, from the end of its name at `from`. */
  spansIn(source: string, from: number): AttributeSpan[] {
    let valueEnd = from - 1;
    return this.names.slice(0, this.specifiedCount).map(({ length }) => {
      const start = skipSpace(source, valueEnd + 1);
      const span = { start, nameEnd: start + length, ...valueSpan(source, start + length) };
      valueEnd = span.valueEnd;
      return span;
    });
  }

  /** Takes out the attribute at `index`, as a repair. */
  remove(index: number): void {
    if (this.names[index].declares !== undefined) this.declarationCount--;
    if (index < this.specifiedCount) this.specifiedCount--;
    for (const list of [this.names, this.values, this.uris]) list.splice(index, 1);
    this.count--;
  }

  /** Reads `="value"` at `from`, and returns the index after it. */
  private readValue(name: TableName, from: number): number {
    const { input } = this;
    const { text } = input;
    let index = from;
    if (text.charCodeAt(index) !== EQUALS) {
      index = skipSpace(text, index);
      if (text.charCodeAt(index) !== EQUALS) {
        input.expected(`"=" after ${quote(name.name)}`, index, 'In XML, every attribute has a value.');
      }
    }
    let delimiter = text.charCodeAt(++index);
    if (delimiter !== QUOTE && delimiter !== APOSTROPHE) {
      index = skipSpace(text, index);
      delimiter = text.charCodeAt(index);
      if (delimiter !== QUOTE && delimiter !== APOSTROPHE) {
        input.expected(`the value of ${quote(name.name)}`, index, 'Put it in straight quotes.');
      }
    }
    const start = ++index;
    let isPlain = true;
    for (; ; index++) {
      const code = text.charCodeAt(index);
      if (code > LESS_THAN) continue;
      if (code === delimiter) break;
      if (code === AMPERSAND || code < SPACE) isPlain = false;
      else if (code === LESS_THAN || index >= text.length) {
        input.expected(`the closing quote of ${quote(name.name)}`, index, 'Write a "<" in a value as &lt;.');
      }
    }
    this.add(name, isPlain ? text.slice(start, index) : this.entities.attributeValue(start, index), from);
    return index + 1;
  }

  private skipRepeated({ name }: TableName, index: number): number {
    const { text } = this.input;
    this.input.repair(`The attribute ${quote(name)} is repeated`, 'Remove one.', index);
    return valueSpan(text, index + name.length).valueEnd + 1;
  }

  private has(name: string): boolean {
    const { names, count } = this;
    if (count > MOST_SCANNED) return this.seen.has(name);
    for (let at = 0; at < count; at++) if (names[at].name === name) return true;
    return false;
  }

  private add(name: TableName, value: string, index: number): void {
    const at = this.count++;
    if (at >= this.limits.attributes) {
      throw this.input.locate(limitExceeded('A tag has more attributes than', this.limits, 'attributes'), index);
    }
    this.names[at] = name;
    this.values[at] = value;
    if (name.prefix !== '' || name.declares !== undefined) this.usesNamespaces = true;
    if (name.declares !== undefined) this.declarationCount++;
    if (at >= MOST_SCANNED) this.remember(at);
  }

  private remember(last: number): void {
    if (last === MOST_SCANNED) this.seen.clear();
    for (let at = this.seen.size; at <= last; at++) this.seen.add(this.names[at].name);
  }
}

/** The value that follows the name which ends at `nameEnd`, in a tag that is known to have the right shape. */
function valueSpan(text: string, nameEnd: number): { valueStart: number; valueEnd: number } {
  const valueStart = skipSpace(text, text.indexOf('=', nameEnd) + 1) + 1;
  return { valueStart, valueEnd: text.indexOf(text[valueStart - 1], valueStart) };
}
