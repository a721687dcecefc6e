import type { StartTag, TagAttribute } from '../contracts/emitter.js';
import type { ValuePart } from '../contracts/internal-cursor.js';
import type { OpenName } from '../contracts/validator.js';
import { LONGEST_HASHED } from '../engine/long-names.js';
import { piecesOfText } from '../engine/text-builder.js';
import { quote, XMLError } from '../errors/errors.js';
import { KnownName } from '../name-cache/known-name.js';
import { conflict, XML_NAMESPACE } from '../namespaces/bindings.js';
import type { Namespaces } from '../namespaces/namespaces.js';
import { declaredPrefix, type NamespaceDefaults, PrefixChoice, resolveInScope } from '../namespaces/prefix-choice.js';
import { type Attribute, nextAttribute, type Position } from './position.js';

/** Up to this many attributes, duplicates are found by a scan. */
export const MOST_SCANNED = 64;

/** The rules of the start tag that can still take attributes and declarations. Its data is in the `Position`. */
export class OpenTag {
  /** After `resolve`: the number of the last prefix that was made up. */
  generated = 0;
  /** The names of the attributes up to `last`, for a tag with many. */
  private index: { readonly names: ExpandedNameSet; last: Attribute | undefined } | undefined = undefined;

  constructor(
    private readonly at: Position,
    private readonly namespaces: Namespaces,
  ) {}

  /** `parsedName` is the name as a parser of the output will see it. */
  add(name: KnownName, parsedName: string, value: string, isBoolean: boolean, parts?: readonly ValuePart[]): void {
    if (this.has(name, parsedName)) throw duplicate(name.name);
    this.at.attributes = nextAttribute(this.at.attributes, name, value, isBoolean, parsedName, parts);
  }

  /** Adds the declaration `name`, unless the tag has it already. */
  declare(name: KnownName, uri: string, parts?: readonly ValuePart[]): void {
    const { at, namespaces } = this;
    const prefix = name.declares as string;
    const current = this.certainURI(prefix);
    if (current !== undefined && current !== uri) {
      const what = prefix === '' ? 'the default namespace' : `the prefix ${quote(prefix)}`;
      throw conflict(`This tag needs ${what} to be ${quote(current)}, not ${quote(uri)}`);
    }
    if (prefix === 'xml' || namespaces.onTag.find(prefix)) return;
    namespaces.onTag.bind(prefix, uri, 0);
    at.attributes = nextAttribute(at.attributes, name, uri, false, name.name, parts);
  }

  /** The name of an attribute, as far as nothing later in this tag can change it. */
  openName(name: KnownName): OpenName {
    const namespaceURI = name.prefix === '' ? '' : this.certainNamespace(name);
    return { name: name.name, localName: name.localName, namespaceURI };
  }

  /** The tag as it would be if it ended now. It stays open. */
  resolve(): StartTag {
    const { at } = this;
    const { name } = at.element;
    const given = listOf(at.attributes);
    const defaults = at.prolog.namespaceDefaults;
    this.generated = at.content.generated;
    let tag: StartTag;
    if (!defaults) tag = resolveInScope(this.namespaces, name, given) ?? this.choosePrefixes(name, given);
    else {
      // Which defaults apply depends on the prefix, so that is chosen first.
      const chosen = name.prefix === undefined ? this.choosePrefixes(name, given) : undefined;
      const element = chosen ? new KnownName(chosen.name, chosen.prefix, name.localName, name.namespaceURI) : name;
      tag = this.choosePrefixes(element, given, defaults.get(element.name));
    }
    if (given.length > 1) checkDistinct(tag.attributes);
    for (let index = 0; index < given.length; index++) {
      const { parts } = given[index];
      if (parts) Object.assign(tag.attributes.at(index - given.length) as TagAttribute, { parts });
    }
    return tag;
  }

  /** `tag` without the declarations that change nothing. */
  withoutRepeats(tag: StartTag): StartTag {
    const defaulted = this.at.prolog.namespaceDefaults?.get(tag.name)?.declared;
    const attributes = tag.attributes.filter((attribute) => {
      const prefix = declaredPrefix(attribute);
      return prefix === undefined || defaulted?.has(prefix) || this.namespaces.uriOf(prefix) !== attribute.value;
    });
    return { ...tag, attributes };
  }

  private choosePrefixes(name: KnownName, given: readonly Attribute[], defaults?: NamespaceDefaults): StartTag {
    const choice = new PrefixChoice(this.namespaces, this.at.content.generated, defaults);
    const tag = choice.resolve(name, given);
    this.generated = choice.generated;
    return tag;
  }

  /** A prefix from an outer element can still be declared anew on this tag, so its namespace is not certain. */
  private certainURI(prefix: string): string | undefined {
    const { name } = this.at.element;
    if (prefix === 'xml') return XML_NAMESPACE;
    const isOwn = name.prefix === prefix || (prefix === '' && name.namespaceURI === '');
    return (isOwn ? name.namespaceURI : undefined) ?? this.namespaces.onTag.find(prefix)?.uri;
  }

  private certainNamespace({ prefix, namespaceURI }: KnownName): string | undefined {
    return namespaceURI ?? (prefix ? this.certainURI(prefix) : undefined);
  }

  /** Whether the tag has an attribute that was typed alike, or that is certain to have the same expanded name. */
  private has(name: KnownName, parsedName: string): boolean {
    const last = this.at.attributes;
    const isTyped = name.namespaceURI === undefined;
    const uri = this.certainNamespace(name);
    if (last !== undefined && last.count > MOST_SCANNED) {
      const names = this.namesUpTo(last);
      return (isTyped && names.has(undefined, parsedName)) || (uri !== undefined && names.has(uri, name.localName));
    }
    for (let other = last; other !== undefined; other = other.previous) {
      if (isTyped && other.name.namespaceURI === undefined && other.parsedName === parsedName) return true;
      if (uri !== undefined && other.name.localName === name.localName && this.certainNamespace(other.name) === uri)
        return true;
    }
    return false;
  }

  private namesUpTo(last: Attribute): ExpandedNameSet {
    // The index still holds if the tag has only grown since. It does not after another tag, or an undone call.
    let indexed: Attribute | undefined = last;
    while (indexed && indexed !== this.index?.last) indexed = indexed.previous;
    if (!this.index || !indexed) this.index = { names: new ExpandedNameSet(), last: undefined };
    const { index } = this;
    for (let at: Attribute | undefined = last; at && at !== indexed; at = at.previous) {
      const uri = this.certainNamespace(at.name);
      if (at.name.namespaceURI === undefined) index.names.add(undefined, at.parsedName);
      if (uri !== undefined) index.names.add(uri, at.name.localName);
    }
    index.last = last;
    return index.names;
  }
}

/** Leaves room for the number of a namespace in a key that the engine still hashes. */
const LONGEST_KEY = LONGEST_HASHED - 16;

/** A set of names in namespaces. Its keys stay short, however long those are. */
class ExpandedNameSet {
  private readonly keys = new Set<string>();
  private readonly numbers = new Map<string | undefined, number>();

  has(uri: string | undefined, name: string): boolean {
    return this.keys.has(this.keyOf(uri, name));
  }

  add(uri: string | undefined, name: string): void {
    this.keys.add(this.keyOf(uri, name));
  }

  private keyOf(uri: string | undefined, name: string): string {
    const pieces = name.length > LONGEST_KEY && Array.from(piecesOfText(name, LONGEST_KEY), (it) => this.numberOf(it));
    return `${this.numberOf(uri)} ${pieces || name}`;
  }

  private numberOf(text: string | undefined): number {
    if (!this.numbers.has(text)) this.numbers.set(text, this.numbers.size);
    return this.numbers.get(text) as number;
  }
}

/** The attributes after `before` and up to `last`, in the order of their calls. */
export function listOf(last: Attribute | undefined, before?: Attribute): Attribute[] {
  const list = new Array<Attribute>((last?.count ?? 0) - (before?.count ?? 0));
  for (let it = last, index = list.length; it && index > 0; it = it.previous) list[--index] = it;
  return list;
}

/** Two prefixes can turn out to mean one namespace. */
function checkDistinct(attributes: readonly TagAttribute[]): void {
  let seen: ExpandedNameSet | undefined;
  for (const { name, prefix, localName, namespaceURI } of attributes) {
    if (prefix === '' || prefix === 'xmlns') continue;
    seen ??= new ExpandedNameSet();
    if (seen.has(namespaceURI, localName)) throw duplicate(name);
    seen.add(namespaceURI, localName);
  }
}

function duplicate(name: string): XMLError {
  return new XMLError('duplicate-attribute', `This tag already has the attribute ${quote(name)}`, 'Write it once.');
}
