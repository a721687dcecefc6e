import type { InternalWriter } from '../contracts/internal-writer.js';
import type { Value } from '../contracts/xml-stream-writer.js';
import { declarationName } from '../namespaces/bindings.js';
import { invalidOption } from '../options/option-set.js';
import { quote, XMLError } from '../syntax/errors.js';
import type { Name } from '../syntax/names.js';
import { valueText } from '../writer/values.js';
import { attributeKeysOf, type KeyCache, parseExpandedKey } from './keys.js';
import { CDATA_KEY, COMMENT_KEY, CONTENT_KEY, type ResolvedObjectOptions } from './options.js';
import { kindOf, type Markup, misplacedValue, writeNil } from './value-kinds.js';

type Members = Readonly<Record<string, unknown>>;

/** The members of an object, or the items of a list, and how far they are written. */
class Frame {
  members: Members | undefined = undefined;
  /** The keys of `members`, or the items of an array. */
  items: readonly unknown[] = [];
  next = 0;
  /** For a list that is no array. */
  iterator: Iterator<unknown> | undefined = undefined;
  /** The key that a list stands under. */
  key = '';
  /** Whether `members` are those of an element, whose attributes are written and whose end tag follows. */
  isElement = false;
}

/** How deep objects go before they are first searched for a circle. */
const FIRST_SEARCH = 256;

/** Makes the calls of a writer for an object. It keeps a stack of its own, so any depth will do. */
export class ObjectWriter {
  /** Those from `count` on are kept for reuse. */
  private readonly frames: Frame[] = [];
  private count = 0;
  private nextSearch = FIRST_SEARCH;
  /** The elements that are open, not counting those around the object. */
  private depth = 0;
  private readonly attributePrefix: string;
  private readonly attributeNames: KeyCache;
  private readonly textKey: string;
  private readonly namespaces: ResolvedObjectOptions['namespaces'];
  private readonly isIndenting: boolean;

  constructor(
    private readonly writer: InternalWriter,
    { attributePrefix, textKey, namespaces }: ResolvedObjectOptions,
  ) {
    if (attributePrefix === '') {
      throw invalidOption('With an empty attributePrefix, writing cannot tell attributes from elements', "Use '@'.");
    }
    this.attributeNames = attributeKeysOf(attributePrefix).names;
    this.attributePrefix = attributePrefix;
    this.textKey = textKey;
    this.namespaces = namespaces;
    this.isIndenting = writer.getProperty('indent') !== undefined;
  }

  /** Writes the members of `object` where the writer stands. Attributes go on the start tag just written. */
  write(object: Members): void {
    const keys = Object.keys(object);
    this.writeAttributes(object, keys);
    this.pushMembers(object, keys, false);
    try {
      while (this.count > 0) {
        const frame = this.frames[this.count - 1];
        if (frame.members !== undefined) this.continueMembers(frame, frame.members);
        else this.continueList(frame);
      }
    } catch (error) {
      // As `for…of` does, so that a generator can release what it holds.
      while (this.count > 0) this.frames[--this.count].iterator?.return?.();
      throw error;
    }
  }

  private continueMembers(frame: Frame, members: Members): void {
    const { items } = frame;
    while (frame.next < items.length) {
      const key = items[frame.next++] as string;
      if (!this.isAttributeKey(key) && this.writeMember(key, members[key], false)) return;
    }
    this.count--;
    if (frame.isElement) this.endElement();
  }

  private continueList(frame: Frame): void {
    const { items, iterator, key } = frame;
    if (iterator === undefined) {
      while (frame.next < items.length) if (this.writeMember(key, items[frame.next++], true)) return;
    } else {
      const { writer } = this;
      for (let item = writer.guard(nextOf, iterator); !item.done; item = writer.guard(nextOf, iterator)) {
        if (this.writeMember(key, item.value, true)) return;
      }
    }
    this.count--;
  }

  /** Writes a value under its key, or starts to. Returns whether it has pushed a frame for the rest. */
  private writeMember(key: string, value: unknown, isItem: boolean): boolean {
    if (value === undefined) return false;
    const isContent = key.charCodeAt(0) === 0x23 || key === this.textKey;
    const kind = value === null ? undefined : kindOf(value);
    if (kind === 'list') {
      if (isItem) throw misplacedValue(value, key, 'A list cannot hold a list. For a Map, use Object.fromEntries.');
      this.pushList(key, value as Iterable<unknown>);
      return true;
    }
    if (isContent) return kind !== undefined && this.writeContent(key, value, kind);
    if (kind === 'text' && this.depth > 0) {
      this.writer.writeElement(this.elementName(key, undefined), value as Value);
      return false;
    }
    if (kind === 'members') {
      const keys = Object.keys(value as Members);
      this.startElement(key, value as Members);
      this.writeAttributes(value as Members, keys);
      this.pushMembers(value as Members, keys, true);
      return true;
    }
    this.startElement(key, undefined);
    if (kind === undefined) writeNil(this.writer);
    else if (kind === 'text') this.writer.writeCharacters(value as Value);
    else (value as Markup).writeTo(this.writer);
    this.endElement();
    return false;
  }

  private writeContent(key: string, value: unknown, kind: 'text' | 'members' | 'markup'): boolean {
    const { writer } = this;
    if (key === CDATA_KEY) writer.writeCData(valueText(value));
    else if (key === COMMENT_KEY) writer.writeComment(valueText(value));
    else if (key !== CONTENT_KEY && key !== this.textKey) {
      const advice = `Use ${this.textKey}, ${CONTENT_KEY}, ${CDATA_KEY} or ${COMMENT_KEY}.`;
      throw new XMLError('invalid-name', `${quote(key)} is not a known key`, advice);
    } else if (kind === 'markup') (value as Markup).writeTo(writer);
    else if (kind === 'members' && key === CONTENT_KEY) {
      const keys = Object.keys(value as Members);
      const attribute = keys.find((each) => this.isAttributeKey(each));
      if (attribute) throw misplacedValue(attribute, key, "Put an attribute in its element's object.");
      this.pushMembers(value as Members, keys, false);
      return true;
    } else writer.writeCharacters(typeof value === 'string' ? value : valueText(value));
    return false;
  }

  private startElement(key: string, members: Members | undefined): void {
    if (this.depth++ === 0 && this.namespaces) this.startOutermost(key, members, this.namespaces);
    else this.writer.writeStartElement(this.elementName(key, members));
  }

  private endElement(): void {
    this.depth--;
    this.writer.writeEndElement();
  }

  /** Starts an element with the declarations of those `namespaces` that neither it nor the writer has. */
  private startOutermost(key: string, members: Members | undefined, namespaces: Record<string, string>): void {
    const { writer } = this;
    const context = writer.getNamespaceContext();
    const wanted = Object.entries(namespaces).filter(([prefix]) => !this.declares(members, prefix));
    const defaultURI = /[:{]/.test(key) ? undefined : wanted.find(([prefix]) => prefix === '')?.[1];
    const missing = wanted.filter(([prefix, uri]) => {
      // The context also has bindings that are only preferred, and no name as typed gets such a default declared.
      if (prefix === '') return defaultURI === undefined && Boolean(uri || context.getNamespaceURI(''));
      return context.getNamespaceURI(prefix) !== uri;
    });
    if (defaultURI === undefined) writer.writeStartElement(this.elementName(key, members));
    else writer.writeStartElement('', key, defaultURI);
    for (const [prefix, uri] of missing) writer.writeNamespace(prefix, uri);
  }

  private declares(members: Members | undefined, prefix: string): boolean {
    const uri = members?.[this.attributePrefix + declarationName(prefix)];
    return uri !== undefined && uri !== null;
  }

  private writeAttributes(members: Members, keys: readonly string[]): void {
    for (const key of keys) {
      if (!this.isAttributeKey(key)) continue;
      const value = members[key];
      if (value === undefined || value === null) continue;
      const name = this.attributeNames.of(key);
      this.writer.writeAttribute(parseExpandedKey(name) ?? name, value as Value);
    }
  }

  private isAttributeKey(key: string): boolean {
    const prefix = this.attributePrefix;
    if (key.charCodeAt(0) !== prefix.charCodeAt(0) || key === this.textKey) return false;
    return prefix.length === 1 || key.startsWith(prefix);
  }

  private elementName(key: string, members: Members | undefined): Name {
    const name = parseExpandedKey(key);
    if (name === undefined) return key;
    return name.namespaceURI === '' ? name : { ...name, prefix: this.prefixFor(name.namespaceURI, members) };
  }

  /** Left to itself, the writer would declare a default namespace, which the keys inside would then be in. */
  private prefixFor(uri: string, members: Members | undefined): string {
    const context = this.writer.getNamespaceContext();
    for (let number = 0; ; number++) {
      const prefix = number === 0 ? context.getPrefix(uri) : `ns${number}`;
      if (!prefix || this.declares(members, prefix)) continue;
      if ((context.getNamespaceURI(prefix) ?? uri) === uri && (this.namespaces?.[prefix] ?? uri) === uri) return prefix;
    }
  }

  private pushMembers(members: Members, keys: readonly string[], isElement: boolean): void {
    const frame = this.push(members, keys);
    frame.isElement = isElement;
    if (this.count >= this.nextSearch) this.refuseCircle();
  }

  private pushList(key: string, list: Iterable<unknown>): void {
    const isArray = Array.isArray(list);
    // The indenter would take blank text for layout, and may be past its look-ahead at the first that is not.
    if (this.isIndenting && key === CONTENT_KEY && isArray && this.depth > 0 && list.some(isText)) {
      this.writer.preserveSpace();
    }
    const frame = this.push(undefined, isArray ? list : []);
    frame.key = key;
    if (!isArray) frame.iterator = list[Symbol.iterator]();
  }

  private push(members: Members | undefined, items: readonly unknown[]): Frame {
    if (this.count === this.frames.length) this.frames.push(new Frame());
    const frame = this.frames[this.count++];
    frame.members = members;
    frame.items = items;
    frame.next = 0;
    frame.iterator = undefined;
    return frame;
  }

  /** Searches at each doubling of the depth, so that the time stays linear. */
  private refuseCircle(): void {
    const open = this.frames.slice(0, this.count).flatMap(({ members }) => (members ? [members] : []));
    if (new Set(open).size < open.length) {
      throw new XMLError('invalid-value', 'Cannot write an object that contains itself', 'Leave out the way back.');
    }
    this.nextSearch *= 2;
  }
}

function nextOf(iterator: Iterator<unknown>): IteratorResult<unknown> {
  return iterator.next();
}

function isText(item: unknown): boolean {
  return item !== undefined && item !== null && item !== '' && kindOf(item) === 'text';
}
