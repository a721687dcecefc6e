import type { InternalCursor, ParsedName, TagAttributes } from '../contracts/internal-cursor.js';
import { detach, intern } from '../engine/strings.js';
import { type NamespaceBinding, XSI_NAMESPACE } from '../namespaces/bindings.js';
import type { PathNamespaces } from '../path/path.js';
import { trimSpace } from '../syntax/characters.js';
import { type ExpandedName, isQualifiedName } from '../syntax/names.js';

const MOST_KEYS = 4096;
const LONGEST_KEPT = 256;

/** The key of a name that no prefix can stand for: `{uri}local`. */
export function expandedKey(namespaceURI: string, localName: string): string {
  return `{${namespaceURI}}${localName}`;
}

/** The name in a key such as `{uri}local`, or `undefined` for another key. */
export function parseExpandedKey(key: string): ExpandedName | undefined {
  const end = key.charCodeAt(0) === 0x7b ? key.lastIndexOf('}') : -1;
  return end < 0 ? undefined : { namespaceURI: key.slice(1, end), localName: key.slice(end + 1) };
}

/** Whether a key is that of an attribute, under these values of `attributePrefix` and `textKey`. */
export function isAttributeKey(key: string, attributePrefix: string, textKey: string): boolean {
  if (key.charCodeAt(0) !== attributePrefix.charCodeAt(0) || key === textKey) return false;
  return attributePrefix.length === 1 || key.startsWith(attributePrefix);
}

/** A result, and the one that was asked for after it the last time. */
interface CachedKey {
  readonly text: string;
  readonly result: string;
  next: CachedKey | undefined;
}

/** Makes keys of names, or names of keys. A string that is made anew has to be hashed again, so results are kept. */
export class KeyCache {
  private readonly entries = new Map<string, CachedKey>();
  private last: CachedKey = { text: '', result: '', next: undefined };

  constructor(private readonly make: (text: string) => string) {}

  of(text: string): string {
    // Records repeat their order, so a guess mostly saves the look-up: 2% of `stringifyObject` on `object`, `real`.
    const { next } = this.last;
    if (next === undefined || next.text !== text) return this.lookUp(text);
    this.last = next;
    return next.result;
  }

  private lookUp(text: string): string {
    if (text.length > LONGEST_KEPT) return this.make(text);
    let entry = this.entries.get(text);
    if (entry === undefined) {
      if (this.entries.size >= MOST_KEYS) this.entries.clear();
      entry = { text, result: intern(this.make(text)), next: undefined };
      this.entries.set(text, entry);
    }
    this.last.next = entry;
    this.last = entry;
    return entry.result;
  }
}

/** The keys of attributes by their names, and the other way round. */
interface AttributeKeys {
  readonly prefix: string;
  readonly keys: KeyCache;
  readonly names: KeyCache;
}

let lastAttributeKeys: AttributeKeys | undefined;

/** The keys of attributes under a value of `attributePrefix`. They are shared, so a small document finds them made. */
export function attributeKeysOf(prefix: string): AttributeKeys {
  if (lastAttributeKeys?.prefix !== prefix) {
    const keys = new KeyCache((name) => prefix + name);
    lastAttributeKeys = { prefix, keys, names: new KeyCache((key) => key.slice(prefix.length)) };
  }
  return lastAttributeKeys;
}

/** Whether the attribute at `index` is `xsi:type`. */
export function isTypeAttribute(tag: TagAttributes, index: number): boolean {
  return tag.names[index].localName === 'type' && tag.uriAt(index) === XSI_NAMESPACE;
}

/** The name of a type, and the binding that it needs where none of the caller's can stand for its namespace. */
interface TypeName {
  readonly name: string;
  readonly needs?: NamespaceBinding;
}

/** Names as the option `namespaces` has them. One of its prefixes, `''` aside, never stands for another namespace. */
export class CallerNames {
  /** By URI. Where the caller has two prefixes for one, the first counts, and for an attribute the first but `''`. */
  private readonly elementKeys = new Map<string, KeyCache>();
  private readonly attributeKeys = new Map<string, KeyCache>();
  /** The number in the prefix that was last found free. */
  private spareNumber = 1;

  constructor(private readonly namespaces: PathNamespaces) {
    for (const [prefix, uri] of [...namespaces].reverse()) {
      const keys = new KeyCache((localName) => (prefix === '' ? localName : `${prefix}:${localName}`));
      this.elementKeys.set(uri, keys);
      if (prefix !== '') this.attributeKeys.set(uri, keys);
    }
  }

  ofElement(name: ParsedName, uri: string): string {
    return this.elementKeys.get(uri)?.of(name.localName) ?? this.asWritten(name, uri);
  }

  /** The name of an attribute, or `undefined` for a declaration that is left out. */
  ofAttribute(name: ParsedName, uri: string, value: string): string | undefined {
    if (name.declares !== undefined) return this.leavesOut(name.declares, value) ? undefined : name.name;
    if (name.prefix === '') return name.name;
    const keys = this.attributeKeys.get(uri);
    if (keys) return keys.of(name.localName);
    // The caller's default namespace does not reach attributes, and the declaration of their prefix is left out.
    return this.elementKeys.has(uri) ? expandedKey(uri, name.localName) : this.asWritten(name, uri);
  }

  /** Whether the declaration of a binding is left out, since writing makes the caller's. */
  leavesOut(prefix: string, uri: string): boolean {
    return this.elementKeys.has(uri) || this.isTaken(prefix);
  }

  /**
   * The value of an `xsi:type` at `cursor`, or `undefined` if it can stay as it is. `defaultURI` is the namespace that
   * a name without a prefix will be written in, where that is known.
   */
  ofType(text: string, cursor: InternalCursor, defaultURI: string | undefined): TypeName | undefined {
    const name = trimSpace(text);
    const colon = name.indexOf(':');
    const prefix = name.slice(0, Math.max(colon, 0));
    const uri = isQualifiedName(name) ? cursor.getNamespaceURI(prefix) : null;
    if (uri === null || !this.leavesOut(prefix, uri)) return undefined;
    const localName = name.slice(colon + 1);
    const asElement = this.elementKeys.get(uri)?.of(localName);
    const own =
      asElement === localName && (defaultURI ?? uri) !== uri ? this.attributeKeys.get(uri)?.of(localName) : asElement;
    if (own !== undefined) return { name: own };
    let spare = `ns${this.spareNumber}`;
    while (this.namespaces.has(spare) || cursor.getNamespaceURI(spare) !== null) spare = `ns${++this.spareNumber}`;
    return { name: detach(`${spare}:${localName}`), needs: { prefix: spare, uri } };
  }

  private asWritten(name: ParsedName, uri: string): string {
    return this.isTaken(name.prefix) ? expandedKey(uri, name.localName) : name.name;
  }

  private isTaken(prefix: string): boolean {
    return prefix !== '' && this.namespaces.has(prefix);
  }
}
