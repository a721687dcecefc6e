import type { ResolvedName, StartTag, TagAttribute } from '../contracts/emitter.js';
import { quote, XMLError } from '../errors/errors.js';
import { type KnownName, qualify } from '../name-cache/known-name.js';
import { declarationName, XMLNS_NAMESPACE } from './bindings.js';
import { NamespaceScope } from './namespace-scope.js';
import type { Namespaces } from './namespaces.js';

/** An attribute or a declaration as a call gave it. */
export interface GivenAttribute {
  readonly name: KnownName;
  readonly value: string;
  readonly isBoolean: boolean;
}

/** What the DTD adds to every tag of some name, as far as namespaces go. */
export interface NamespaceDefaults {
  readonly declared: ReadonlyMap<string, string>;
  /** The prefixes of the defaulted attributes. */
  readonly prefixes: readonly string[];
}

/** The attribute that declares `prefix`. */
export function declarationOf(prefix: string, uri: string): TagAttribute {
  return {
    name: declarationName(prefix),
    prefix: prefix === '' ? '' : 'xmlns',
    localName: prefix === '' ? 'xmlns' : prefix,
    namespaceURI: XMLNS_NAMESPACE,
    value: uri,
    isBoolean: false,
  };
}

/** The prefix that an attribute declares, or `undefined` if it is no declaration. */
export function declaredPrefix({ prefix, localName, namespaceURI }: ResolvedName): string | undefined {
  if (namespaceURI !== XMLNS_NAMESPACE) return undefined;
  return prefix === '' ? '' : localName;
}

/** The error for a prefix that nothing binds. */
export function unboundPrefix(prefix: string): XMLError {
  return new XMLError(
    'unbound-namespace',
    `The prefix ${quote(prefix)} is not bound to a namespace`,
    'Declare it with writeNamespace, or give the name with its namespace.',
  );
}

/** The tag with every name resolved, if it declares nothing and each name can be written with what is in scope. */
export function resolveInScope(
  namespaces: Namespaces,
  element: KnownName,
  given: readonly GivenAttribute[],
): StartTag | undefined {
  const attributes = new Array<TagAttribute>(given.length);
  for (let index = 0; index < given.length; index++) {
    const attribute = given[index];
    const { name } = attribute;
    const uri = name.namespaceURI ?? (name.prefix === '' ? '' : namespaces.uriOf(name.prefix as string));
    if (uri === undefined || name.declares !== undefined) return undefined;
    const prefix = name.namespaceURI === undefined ? name.prefix : namespaces.prefixInScope(name.prefix, uri, false);
    if (prefix === undefined) return undefined;
    attributes[index] = attributeOf(attribute, prefix, uri);
  }
  const uri = element.namespaceURI ?? namespaces.uriOf(element.prefix as string);
  if (uri === undefined) return undefined;
  const prefix =
    element.namespaceURI === undefined ? element.prefix : namespaces.prefixInScope(element.prefix, uri, true);
  return prefix === undefined ? undefined : tagOf(element, prefix, uri, attributes);
}

/** The tag of `element` under the prefix that it got. */
export function tagOf(element: KnownName, prefix: string, namespaceURI: string, attributes: TagAttribute[]): StartTag {
  return { name: withPrefix(element, prefix), prefix, localName: element.localName, namespaceURI, attributes };
}

function attributeOf({ name, value, isBoolean }: GivenAttribute, prefix: string, namespaceURI: string): TagAttribute {
  return { name: withPrefix(name, prefix), prefix, localName: name.localName, namespaceURI, value, isBoolean };
}

function withPrefix(name: KnownName, prefix: string): string {
  return prefix === name.prefix ? name.name : qualify(prefix, name.localName);
}

/** Chooses the prefixes of one start tag. It changes nothing outside itself. */
export class PrefixChoice {
  /** The prefixes that this tag declares or relies on. */
  private readonly used = new NamespaceScope();
  /** The first prefix that this tag declares for each namespace. */
  private prefixByURI: Map<string, string> | undefined = undefined;
  private readonly repairs: TagAttribute[] = [];

  /** `generated` is the number of the last `ns…` prefix that an outer element made up. */
  constructor(
    private readonly namespaces: Namespaces,
    public generated: number,
    private readonly defaults?: NamespaceDefaults,
  ) {
    const { onTag } = namespaces;
    for (const [prefix, uri] of defaults?.declared ?? []) if (!onTag.find(prefix)) this.noteDeclared(prefix, uri);
    if (onTag.innermost) for (const { prefix, uri } of onTag.list()) this.noteDeclared(prefix, uri);
    // Without this, each element inside would search past the declared ones again.
    while (this.used.innermost && this.used.find(`ns${this.generated + 1}`)) this.generated++;
  }

  /** The tag with every name resolved. The repaired declarations come first. */
  resolve(element: KnownName, given: readonly GivenAttribute[]): StartTag {
    // Names that cannot change their prefix go first, so that those that can must avoid them.
    let { prefix, namespaceURI } = element;
    if (namespaceURI === '') prefix = '';
    if (prefix !== undefined) {
      if (namespaceURI === undefined) namespaceURI = this.namespaceOf(prefix);
      else this.bind(prefix, namespaceURI);
    }
    for (const other of this.defaults?.prefixes ?? []) this.namespaceOf(other);
    for (const { name } of given) {
      if (name.prefix && name.namespaceURI === undefined && name.declares === undefined) this.namespaceOf(name.prefix);
    }
    prefix ??= this.choose(namespaceURI as string, true);
    const withPrefixes = given.map((it) => (it.name.prefix === undefined ? undefined : this.resolveAttribute(it)));
    const attributes = withPrefixes.map((resolved, index) => resolved ?? this.resolveAttribute(given[index]));
    return tagOf(
      element,
      prefix,
      namespaceURI as string,
      attributes.length ? this.repairs.concat(attributes) : this.repairs,
    );
  }

  private resolveAttribute(attribute: GivenAttribute): TagAttribute {
    const { prefix, namespaceURI, declares } = attribute.name;
    if (declares !== undefined) return declarationOf(declares, attribute.value);
    if (namespaceURI === undefined)
      return attributeOf(attribute, prefix as string, prefix ? this.namespaceOf(prefix) : '');
    if (prefix === undefined || !this.isFree(prefix, namespaceURI)) {
      return attributeOf(attribute, this.choose(namespaceURI, false), namespaceURI);
    }
    this.bind(prefix, namespaceURI);
    return attributeOf(attribute, prefix, namespaceURI);
  }

  /** The namespace of a prefix as typed. */
  private namespaceOf(prefix: string): string {
    const { namespaces } = this;
    const uri =
      this.used.find(prefix)?.uri ??
      namespaces.uriOf(prefix) ??
      (namespaces.repairs ? namespaces.preferredURI(prefix) : undefined);
    if (uri === undefined || (uri === '' && prefix !== '')) throw unboundPrefix(prefix);
    this.bind(prefix, uri);
    return uri;
  }

  /** A prefix for `uri`: one of this tag, one in scope, the preferred one, the default namespace or a new one. */
  private choose(uri: string, isElement: boolean): string {
    const { namespaces } = this;
    if (isElement && this.used.find('')?.uri === uri) return '';
    const prefix =
      this.prefixByURI?.get(uri) ??
      this.ifFree(namespaces.prefixInScope(undefined, uri, isElement), uri) ??
      this.otherInScope(uri) ??
      this.ifFree(namespaces.preferredPrefix(uri, isElement), uri) ??
      this.ifFree(isElement ? '' : undefined, uri) ??
      this.generate();
    this.bind(prefix, uri);
    return prefix;
  }

  /** For when this tag shadows the first choice among the prefixes in scope. */
  private otherInScope(uri: string): string | undefined {
    const { written } = this.namespaces;
    if (written.innermost)
      for (const prefix of written.prefixesOf(uri)) if (prefix && this.isFree(prefix, uri)) return prefix;
    return undefined;
  }

  private generate(): string {
    for (;;) {
      const prefix = `ns${++this.generated}`;
      const isTaken = this.used.find(prefix) || this.namespaces.uriOf(prefix) || this.namespaces.preferredURI(prefix);
      if (!isTaken) return prefix;
    }
  }

  private isFree(prefix: string, uri: string): boolean {
    return (this.used.find(prefix)?.uri ?? uri) === uri;
  }

  private ifFree(prefix: string | undefined, uri: string): string | undefined {
    return prefix !== undefined && this.isFree(prefix, uri) ? prefix : undefined;
  }

  /** Makes `prefix` mean `uri` on this tag, with a declaration if it needs one. */
  private bind(prefix: string, uri: string): void {
    const current = this.used.find(prefix)?.uri;
    if (current === uri) return;
    if (current === undefined && this.namespaces.uriOf(prefix) === uri) this.used.bind(prefix, uri, 0);
    else if (this.namespaces.repairs) {
      this.repairs.push(Object.assign(declarationOf(prefix, uri), { isRepair: true } as const));
      this.noteDeclared(prefix, uri);
    } else {
      throw new XMLError(
        'unbound-namespace',
        `The namespace ${quote(uri)} is not declared as this name needs it`,
        'Declare it with writeNamespace or writeDefaultNamespace, or leave repairNamespaces on.',
      );
    }
  }

  private noteDeclared(prefix: string, uri: string): void {
    this.used.bind(prefix, uri, 0);
    if (prefix === '') return;
    this.prefixByURI ??= new Map();
    if (!this.prefixByURI.has(uri)) this.prefixByURI.set(uri, prefix);
  }
}
