import type { AttributeDeclaration } from '../../contracts/declarations.js';
import type { AttributeSpan, TagAttributes } from '../../contracts/internal-cursor.js';
import type { ReaderAttribute } from '../../contracts/xml-reader.js';
import { applyAttributeType } from '../../dtd/entity-references.js';
import { quote } from '../../errors/errors.js';
import { XMLNS_NAMESPACE } from '../../namespaces/bindings.js';
import { type Limits, tooManyAttributes } from '../../options/reader-options.js';
import { isSpace } from '../../syntax/characters.js';
import type { Input } from '../input/input.js';
import { APOSTROPHE, EQUALS, GREATER_THAN, LESS_THAN, QUOTE, SLASH, SPACE } from '../input/punctuation.js';
import type { Entities } from './entities.js';
import { readName, skipSpace, TableName } from './name-table.js';

/** Up to this many attributes, a scan finds a repeated one faster than a set does. */
export const MOST_SCANNED = 16;

/** By code unit, whether it needs a look in a value. Comparisons would branch badly on a mix of digits and letters. */
const VALUE_STOPS = unitTable('\0\t\n\r"&\'<');

function unitTable(members: string): Uint8Array {
  const table = new Uint8Array(0x10000);
  for (const member of members) table[member.charCodeAt(0)] = 1;
  return table;
}

type DeclaredAttributes = ReadonlyMap<string, AttributeDeclaration>;

/** The attributes that have a default, by all that are declared for an element. */
const defaultsByElement = new WeakMap<DeclaredAttributes, [TableName, AttributeDeclaration][]>();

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
  /** Whether any is a declaration or has the prefix `xml`, and so bears on the elements inside. */
  isInherited = false;
  private declarationCount = 0;
  /** The bits of the names so far. */
  private bits = 0;
  private readonly input: Input;
  private readonly entities: Entities;
  private readonly limits: Limits;
  /** Up to this many attributes, neither the limit nor the set is needed. */
  private readonly mostUsual: number;
  private seen: Set<string> | undefined = undefined;

  constructor(input: Input, entities: Entities, limits: Limits) {
    this.input = input;
    this.entities = entities;
    this.limits = limits;
    this.mostUsual = Math.min(MOST_SCANNED, limits.attributes);
  }

  clear(): void {
    this.count = 0;
    this.bits = 0;
    this.specifiedCount = 0;
    this.declarationCount = 0;
    this.usesNamespaces = this.isInherited = false;
    this.entities.spentOnToken = 0;
    this.entities.isUsedInTag = false;
  }

  /** Reads the attributes that follow the name of `element` at `from`. Returns the index of the `>` or `/`. */
  read(element: TableName, from: number): number {
    let name = element;
    const { input } = this;
    const units = input.units.array;
    for (let index = from; ; ) {
      let code = units[index];
      const isSpaced = code <= SPACE && isSpace(code);
      if (isSpaced) {
        do code = units[++index];
        while (code <= SPACE && isSpace(code));
      }
      if (code === GREATER_THAN || code === SLASH) {
        this.specifiedCount = this.count;
        return index;
      }
      if (!isSpaced) input.expected('a space, ">" or "/>"', index);
      name = readName(input, index, name.inTag, 'the name of an attribute, ">" or "/>"', '');
      index = this.has(name) ? this.skipRepeated(name, index) : this.readValue(name, index + name.length);
    }
  }

  /** Applies the types and defaults that the DOCTYPE declares for the tag at `start` (XML 1.0 §3.3.2, §3.3.3). */
  applyDeclarations(declared: DeclaredAttributes, start: number): void {
    for (let at = 0; at < this.count; at++) {
      const declaration = declared.get(this.names[at].name);
      if (declaration) this.values[at] = applyAttributeType(this.values[at], declaration.attributeType);
    }
    let defaults = defaultsByElement.get(declared);
    if (!defaults) {
      defaults = [...declared.values()]
        .filter(({ value }) => value !== undefined)
        .map((declaration) => [new TableName(declaration.name), declaration]);
      defaultsByElement.set(declared, defaults);
    }
    for (const [name, declaration] of defaults) {
      if (!this.has(name)) this.add(name, this.entities.defaultValue(declaration, start), start);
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
      const { name, localName, prefix, declares, usesNamespaces } = this.names[at];
      if (declares !== undefined) continue;
      const specified = at < this.specifiedCount;
      const namespaceURI = usesNamespaces ? this.uris[at] : '';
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
    if (this.count === 0) this.clear();
  }

  /** Reads `="value"` at `from`, and returns the index after it. */
  private readValue(name: TableName, from: number): number {
    const { input } = this;
    const units = input.units.array;
    const isUsual = units[from] === EQUALS && units[from + 1] === QUOTE;
    const start = isUsual ? from + 2 : this.findValue(name, from);
    const delimiter = units[start - 1];
    const stops = VALUE_STOPS;
    let isPlain = true;
    let index = start;
    for (; ; index++) {
      while (
        (stops[units[index]] | stops[units[index + 1]] | stops[units[index + 2]] | stops[units[index + 3]]) ===
        0
      ) {
        index += 4;
      }
      while (stops[units[index]] === 0) index++;
      const code = units[index];
      if (code === delimiter) break;
      if (code === QUOTE || code === APOSTROPHE) continue;
      if (code === LESS_THAN || index >= input.length) this.unclosedValue(name, index);
      isPlain = false;
    }
    this.add(name, isPlain ? input.slice(start, index) : this.entities.attributeValue(start, index), from);
    return index + 1;
  }

  /** The index after the opening quote, where there are spaces around the `=` or the quotes are single. */
  private findValue({ name }: TableName, from: number): number {
    const { input } = this;
    const { text } = input;
    const equals = skipSpace(text, from);
    if (text[equals] !== '=')
      input.expected(`"=" after ${quote(name)}`, equals, 'In XML, every attribute has a value.');
    const open = skipSpace(text, equals + 1);
    if (text[open] !== '"' && text[open] !== "'") {
      input.expected(`the value of ${quote(name)}`, open, 'Put it in straight quotes.');
    }
    return open + 1;
  }

  private unclosedValue({ name }: TableName, index: number): never {
    return this.input.expected(`the closing quote of ${quote(name)}`, index, 'Write a "<" in a value as &lt;.');
  }

  private skipRepeated({ name }: TableName, index: number): number {
    const { text } = this.input;
    this.input.repair(`The attribute ${quote(name)} is repeated`, 'Remove one.', index);
    return valueSpan(text, index + name.length).valueEnd + 1;
  }

  private has({ name, bit }: TableName): boolean {
    return (this.bits & bit) !== 0 && this.search(name);
  }

  private search(name: string): boolean {
    const { names, count } = this;
    if (count > MOST_SCANNED) return (this.seen as Set<string>).has(name);
    for (let at = 0; at < count; at++) if (names[at].name === name) return true;
    return false;
  }

  private add(name: TableName, value: string, index: number): void {
    const at = this.count++;
    if (at >= this.mostUsual) this.addUnusual(name, at, index);
    this.bits |= name.bit;
    this.names[at] = name;
    this.values[at] = value;
    if (name.usesNamespaces) {
      this.usesNamespaces = true;
      if (name.declares !== undefined) this.declarationCount++;
      if (name.declares !== undefined || name.prefix === 'xml') this.isInherited = true;
    }
  }

  private addUnusual({ name }: TableName, at: number, index: number): void {
    if (at >= this.limits.attributes) throw this.input.locate(tooManyAttributes(this.limits), index);
    if (at === MOST_SCANNED || !this.seen) this.seen = new Set(this.names.slice(0, at).map((other) => other.name));
    this.seen.add(name);
  }
}

/** The value that follows the name which ends at `nameEnd`, in a tag that is known to have the right shape. */
function valueSpan(text: string, nameEnd: number): { valueStart: number; valueEnd: number } {
  const valueStart = skipSpace(text, text.indexOf('=', nameEnd) + 1) + 1;
  return { valueStart, valueEnd: text.indexOf(text[valueStart - 1], valueStart) };
}
