import type { StartTag, TagAttribute } from '../contracts/emitter.js';
import { XML_NAMESPACE } from '../namespaces/bindings.js';
import { NamespaceScope } from '../namespaces/namespace-scope.js';
import type { Namespaces } from '../namespaces/namespaces.js';
import {
  declarationOf,
  declaredPrefix,
  type OpenAttribute,
  PrefixChoice,
  settleInScope,
} from '../namespaces/prefix-choice.js';
import { quote, XMLError } from '../syntax/errors.js';
import type { NameRequest } from '../syntax/known-name.js';
import { conflict } from './name-requests.js';

/** What the DTD adds to every tag of some name, as far as namespaces go. */
export interface NamespaceDefaults {
  readonly declared: ReadonlyMap<string, string>;
  /** The prefixes of the defaulted attributes. */
  readonly prefixes: readonly string[];
}

/** How far a tag has got, to go back to. */
export type TagMark = readonly [attributes: number, keys: number];

/** Up to this many, a scan finds duplicates faster than a set. */
const MOST_SCANNED = 14;
const NONE: readonly never[] = [];

/** A start tag that can still take attributes and declarations. */
export class PendingTag {
  /** In call order. Those that are listed in `open` stand in for their resolved selves. */
  readonly attributes: TagAttribute[] = [];
  /** Whether `preserveSpace` was called for it. */
  preservesSpace = false;
  /** After `settle`: the number of the last prefix that was made up. */
  generated = 0;
  private open: OpenAttribute[] | undefined = undefined;
  private declared: Map<string, string> | undefined = undefined;
  /** What no second attribute may share: a name as typed, or a local name and its namespace. */
  private readonly keys: string[] = [];
  private view: { scope: NamespaceScope; seen: number } | undefined = undefined;
  private keySet: Set<string> | undefined = undefined;

  constructor(
    readonly request: NameRequest,
    readonly isEmpty: boolean,
  ) {}

  /** `spelling` is the name as the output's parser will see it. */
  addAttribute(request: NameRequest, spelling: string, value: string, isBoolean: boolean): void {
    const { name, prefix = '', localName, namespaceURI } = request;
    const isTyped = namespaceURI === undefined;
    // A prefix from an outer element can still be declared anew on this tag, so its namespace is not known yet.
    const uri = namespaceURI ?? (prefix === '' ? undefined : this.certainURI(prefix));
    const expanded = uri === undefined ? undefined : `${localName} ${uri}`;
    if ((isTyped && this.hasKey(spelling)) || (expanded !== undefined && this.hasKey(expanded))) throw duplicate(name);
    if (isTyped) this.addKey(spelling);
    if (expanded !== undefined) this.addKey(expanded);
    if (!isTyped || prefix !== '') {
      this.open ??= [];
      this.open.push({ index: this.attributes.length, request });
    }
    this.attributes.push({ name, prefix, localName, namespaceURI: '', value, isBoolean });
  }

  /** Adds a declaration, unless the tag has it already. */
  declare(prefix: string, uri: string): void {
    const current = this.certainURI(prefix);
    if (current !== undefined && current !== uri) {
      const what = prefix === '' ? 'the default namespace' : `the prefix ${quote(prefix)}`;
      throw conflict(`This tag needs ${what} to be ${quote(current)}, not ${quote(uri)}`);
    }
    if (prefix === 'xml' || this.declared?.has(prefix)) return;
    this.declared ??= new Map();
    this.declared.set(prefix, uri);
    this.attributes.push(declarationOf(prefix, uri));
  }

  /** The bindings that this tag is sure to make. They are gathered on request, and only as far as they are new. */
  bindings(): NamespaceScope {
    if (!this.view) {
      this.view = { scope: new NamespaceScope(), seen: 0 };
      const { prefix, namespaceURI } = this.request;
      if (prefix !== undefined && namespaceURI !== undefined) this.view.scope.bind(prefix, namespaceURI, 0);
    }
    const { view, attributes } = this;
    for (; view.seen < attributes.length; view.seen++) {
      const prefix = declaredPrefix(attributes[view.seen]);
      if (prefix !== undefined) view.scope.bind(prefix, attributes[view.seen].value, 0);
    }
    return view.scope;
  }

  mark(): TagMark {
    return [this.attributes.length, this.keys.length];
  }

  /** Takes back all that was added since `mark`. */
  reset([attributes, keys]: TagMark): void {
    for (const attribute of this.attributes.splice(attributes)) {
      const prefix = declaredPrefix(attribute);
      if (prefix !== undefined) this.declared?.delete(prefix);
    }
    this.view = undefined;
    for (const key of this.keys.splice(keys)) this.keySet?.delete(key);
    while ((this.open?.at(-1)?.index ?? -1) >= attributes) this.open?.pop();
  }

  /** The complete tag. This one stays open and unchanged, since the call that would end it may yet be refused. */
  settle(namespaces: Namespaces, generated: number, defaults?: NamespaceDefaults, request = this.request): StartTag {
    const { attributes, open = NONE } = this;
    const { name, prefix, localName, namespaceURI } = request;
    this.generated = generated;
    if (prefix === '' && namespaceURI === undefined && open.length === 0 && !this.declared && !defaults) {
      return { name, prefix, localName, namespaceURI: namespaces.written.defaultURI, attributes };
    }
    const tag =
      (this.declared || defaults ? undefined : settleInScope(namespaces, request, attributes, open)) ??
      this.choosePrefixes(namespaces, request, defaults);
    if (open.length > 1) checkDistinct(tag.attributes);
    return tag;
  }

  private choosePrefixes(namespaces: Namespaces, request: NameRequest, defaults?: NamespaceDefaults): StartTag {
    const declared = defaults ? new Map([...defaults.declared, ...(this.declared ?? [])]) : this.declared;
    const choice = new PrefixChoice(namespaces, declared, this.generated);
    const tag = choice.settle(request, this.attributes, this.open ?? NONE, defaults?.prefixes ?? NONE);
    this.generated = choice.generated;
    return tag;
  }

  /** The namespace of `prefix`, where nothing later in this tag can change it. */
  private certainURI(prefix: string): string | undefined {
    const { request } = this;
    if (prefix === 'xml') return XML_NAMESPACE;
    const isOwn = request.prefix === prefix || (prefix === '' && request.namespaceURI === '');
    return (isOwn ? request.namespaceURI : undefined) ?? this.declared?.get(prefix);
  }

  private hasKey(key: string): boolean {
    return this.keySet ? this.keySet.has(key) : this.keys.includes(key);
  }

  private addKey(key: string): void {
    this.keys.push(key);
    if (this.keySet) this.keySet.add(key);
    else if (this.keys.length > MOST_SCANNED) this.keySet = new Set(this.keys);
  }
}

function checkDistinct(attributes: readonly TagAttribute[]): void {
  const seen = new Set<string>();
  for (const { name, prefix, localName, namespaceURI } of attributes) {
    if (prefix === '') continue;
    const key = `${localName} ${namespaceURI}`;
    if (seen.has(key)) throw duplicate(name);
    seen.add(key);
  }
}

function duplicate(name: string): XMLError {
  return new XMLError('duplicate-attribute', `This tag already has the attribute ${quote(name)}`, 'Write it once.');
}
