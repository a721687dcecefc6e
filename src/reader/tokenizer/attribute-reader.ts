import type { AttributeDeclaration } from '../../contracts/declarations.js';
import { applyAttributeType } from '../../dtd/entity-references.js';
import { quote } from '../../errors/errors.js';
import { isSpace } from '../../syntax/characters.js';
import type { Input } from '../input/input.js';
import { APOSTROPHE, EQUALS, GREATER_THAN, LESS_THAN, QUOTE, SLASH, SPACE } from '../input/punctuation.js';
import { type AttributeList, valueSpan } from './attribute-list.js';
import type { Entities } from './entities.js';
import { readName, skipSpace, TableName } from './name-table.js';

/**
 * By code unit, whether it needs a look in a value. Comparisons would branch badly on a mix of digits and letters, so
 * the table gains 9% on the benchmark's `read`, `records`.
 */
const VALUE_STOPS = unitTable('\0\t\n\r"&\'<');

function unitTable(members: string): Uint8Array {
  const table = new Uint8Array(0x10000);
  for (const member of members) table[member.charCodeAt(0)] = 1;
  return table;
}

type DeclaredAttributes = ReadonlyMap<string, AttributeDeclaration>;

/** The attributes that have a default, by all that are declared for an element. */
const defaultsByElement = new WeakMap<DeclaredAttributes, [TableName, AttributeDeclaration][]>();

/** Reads the attributes of start tags into a list. */
export class AttributeReader {
  private readonly input: Input;
  private readonly entities: Entities;
  private readonly list: AttributeList;

  constructor(input: Input, entities: Entities, list: AttributeList) {
    this.input = input;
    this.entities = entities;
    this.list = list;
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
        this.list.specifiedCount = this.list.count;
        return index;
      }
      if (!isSpaced) input.expected('a space, ">" or "/>"', index);
      name = readName(input, index, name.inTag, 'the name of an attribute, ">" or "/>"', '');
      index = this.list.has(name) ? this.skipRepeated(name, index) : this.readValue(name, index + name.length);
    }
  }

  /** Applies the types and defaults that the DOCTYPE declares for the tag at `start` (XML 1.0 §3.3.2, §3.3.3). */
  applyDeclarations(declared: DeclaredAttributes, start: number): void {
    for (let at = 0; at < this.list.count; at++) {
      const declaration = declared.get(this.list.names[at].name);
      if (declaration) this.list.values[at] = applyAttributeType(this.list.values[at], declaration.attributeType);
    }
    let defaults = defaultsByElement.get(declared);
    if (!defaults) {
      defaults = [...declared.values()]
        .filter(({ value }) => value !== undefined)
        .map((declaration) => [new TableName(declaration.name), declaration]);
      defaultsByElement.set(declared, defaults);
    }
    for (const [name, declaration] of defaults) {
      if (!this.list.has(name)) this.list.add(name, this.entities.defaultValue(declaration, start), start);
    }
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
      while (stops[units[index]] === 0) index++;
      const code = units[index];
      if (code === delimiter) break;
      if (code === QUOTE || code === APOSTROPHE) continue;
      if (code === LESS_THAN || index >= input.length) this.unclosedValue(name, index);
      isPlain = false;
    }
    this.list.add(name, isPlain ? input.slice(start, index) : this.entities.attributeValue(start, index), from);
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
}
