import type { InternalWriter } from '../contracts/internal-writer.js';
import type { Value } from '../contracts/xml-stream-writer.js';
import { quote, XMLError } from '../errors/errors.js';
import { declarationName } from '../namespaces/bindings.js';
import { invalidOption } from '../options/option-set.js';
import type { Name } from '../syntax/names.js';
import { valueText } from '../writer/values.js';
import { attributeKeysOf, isAttributeKey, type KeyCache, parseExpandedKey } from './keys.js';
import { CDATA_KEY, COMMENT_KEY, CONTENT_KEY, type ResolvedObjectOptions } from './options.js';
import {
  applyToJSON,
  FIRST_CIRCLE_SEARCH,
  itemsOf,
  kindOf,
  type Markup,
  membersOf,
  misplacedValue,
  refuseCircle,
  withBytesJoined,
  writeNil,
} from './value-kinds.js';

type Members = Readonly<Record<string, unknown>>;

/** The members of an object, or the items of a list, and how far they are written. */
class WriteFrame {
  members: Members | undefined = undefined;
  /** Where the entries of `members` begin and end. */
  start = 0;
  end = 0;
  /** An index in the entries, or in `array`. */
  next = 0;
  array: readonly unknown[] = [];
  /** For a list that is no array. */
  iterator: Iterator<unknown> | undefined = undefined;
  /** The key that a list stands under. */
  key = '';
  /** Whether `members` are those of an element, whose attributes are written and whose end tag follows. */
  isElement = false;
}

/** Makes the calls of a writer for an object. It keeps a stack of its own, so any depth will do. */
export class ObjectWriter {
  /** Those from `count` on are kept for reuse. */
  private readonly frames: WriteFrame[] = [];
  private count = 0;
  /** The keys and values, in turn, of the open objects' members other than attributes. */
  private readonly entries: unknown[] = [];
  private entriesEnd = 0;
  private nextSearch = FIRST_CIRCLE_SEARCH;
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
    this.startMembers(object, 'outermost');
    try {
      while (this.count > 0) {
        const frame = this.frames[this.count - 1];
        if (frame.members !== undefined) this.continueMembers(frame);
        else this.continueList(frame);
      }
    } catch (error) {
      // As `for…of` does, so that a generator can release what it holds.
      while (this.count > 0) this.frames[--this.count].iterator?.return?.();
      throw error;
    }
  }

  private continueMembers(frame: WriteFrame): void {
    const { entries } = this;
    while (frame.next < frame.end) {
      const at = frame.next;
      frame.next += 2;
      if (this.writeMember(entries[at] as string, entries[at + 1], false)) return;
    }
    this.count--;
    this.entriesEnd = frame.start;
    if (frame.isElement) this.endElement();
  }

  private continueList(frame: WriteFrame): void {
    const { array, iterator, key } = frame;
    if (iterator === undefined) {
      while (frame.next < array.length) if (this.writeMember(key, array[frame.next++], true)) return;
    } else {
      const { writer } = this;
      for (let item = writer.guard(nextOf, iterator); !item.done; item = writer.guard(nextOf, iterator)) {
        if (this.writeMember(key, item.value, true)) return;
      }
    }
    this.count--;
  }

  /** Writes a value under its key, or starts to. Returns whether it has pushed a frame for the rest. */
  private writeMember(key: string, given: unknown, isItem: boolean): boolean {
    if (given === undefined) return false;
    const value = applyToJSON(given);
    const isContent = key.charCodeAt(0) === 0x23 || key === this.textKey;
    const kind = value === null ? undefined : kindOf(value);
    if (kind === 'list') {
      if (value instanceof Map) throw misplacedValue(value, key, 'Make an object of it with Object.fromEntries.');
      if (isItem) throw misplacedValue(value, key, 'A list cannot hold a list: put the inner one in an object.');
      this.pushList(key, value as Iterable<unknown>);
      return true;
    }
    if (isContent) return kind !== undefined && this.writeContent(key, value, kind);
    if (kind === 'text' && this.depth > 0) {
      this.writer.writeElement(this.elementName(key, undefined), value as Value);
      return false;
    }
    if (kind === 'members') {
      this.startElement(key, value as Members);
      return this.startMembers(value as Members, 'element');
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
    else if (kind === 'members' && key === CONTENT_KEY) return this.startMembers(value as Members, 'content');
    else writer.writeCharacters(value as Value);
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

  /** Writes the attributes among `members`, and the strings that come first. Returns whether it has pushed a frame. */
  private startMembers(object: Members, role: 'outermost' | 'element' | 'content'): boolean {
    const { entries } = this;
    const ownKeys = Object.keys(object);
    const members = ownKeys.length > 0 ? object : membersOf(object);
    const start = this.entriesEnd;
    let end = start;
    for (const key of members === object ? ownKeys : Object.keys(members)) {
      const value = members[key];
      if (!isAttributeKey(key, this.attributePrefix, this.textKey)) {
        entries[end++] = key;
        entries[end++] = value;
      } else if (role === 'content') {
        throw misplacedValue(key, CONTENT_KEY, "Put an attribute in its element's object.");
      } else if (value !== undefined && value !== null) {
        const name = this.attributeNames.of(key);
        this.writer.writeAttribute(parseExpandedKey(name) ?? name, applyToJSON(value) as Value);
      }
    }
    // A string needs no frame, and many an element has nothing else.
    let next = start;
    for (; next < end && typeof entries[next + 1] === 'string'; next += 2) {
      this.writeMember(entries[next] as string, entries[next + 1], false);
    }
    if (next === end) {
      if (role === 'element') this.endElement();
      return false;
    }
    const frame = this.push(object, next);
    frame.start = start;
    frame.end = this.entriesEnd = end;
    frame.isElement = role === 'element';
    if (this.count >= this.nextSearch) this.searchForCircle();
    return true;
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

  private pushList(key: string, items: Iterable<unknown>): void {
    let list = key === CDATA_KEY ? withBytesJoined(items) : items;
    // The indenter would take blank text for layout, and may be past its look-ahead at the first that is not.
    if (this.isIndenting && key === CONTENT_KEY && this.depth > 0) {
      const content = this.writer.guard(itemsOf, items);
      if (content.some(isText)) this.writer.preserveSpace();
      list = content;
    }
    const frame = this.push(undefined, 0);
    frame.key = key;
    if (Array.isArray(list)) frame.array = list;
    else frame.iterator = list[Symbol.iterator]();
  }

  private push(members: Members | undefined, next: number): WriteFrame {
    if (this.count === this.frames.length) this.frames.push(new WriteFrame());
    const frame = this.frames[this.count++];
    frame.members = members;
    frame.next = next;
    frame.iterator = undefined;
    return frame;
  }

  /** Searches at each doubling of the depth, so that the time stays linear. */
  private searchForCircle(): void {
    refuseCircle(this.frames.slice(0, this.count).flatMap(({ members }) => (members ? [members] : [])));
    this.nextSearch *= 2;
  }
}

function nextOf(iterator: Iterator<unknown>): IteratorResult<unknown> {
  return iterator.next();
}

function isText(item: unknown): boolean {
  return item !== undefined && item !== null && item !== '' && kindOf(item) === 'text';
}
