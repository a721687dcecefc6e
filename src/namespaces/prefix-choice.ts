import type { ResolvedName, StartTag, TagAttribute } from '../contracts/emitter.js';
import { quote, XMLError } from '../syntax/errors.js';
import type { NameRequest } from '../syntax/known-name.js';
import { declarationName, XMLNS_NAMESPACE } from './bindings.js';
import type { Namespaces } from './namespaces.js';

/** An attribute whose prefix or namespace is settled only when its tag ends. */
export interface OpenAttribute {
  /** Its place among the attributes of the tag. */
  readonly index: number;
  readonly request: NameRequest;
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
export function settleInScope(
  namespaces: Namespaces,
  element: NameRequest,
  given: readonly TagAttribute[],
  open: readonly OpenAttribute[],
): StartTag | undefined {
  const attributes = open.length > 0 ? given.slice() : given;
  for (const { index, request } of open) {
    const resolved = resolveInScope(namespaces, request, false);
    if (!resolved) return undefined;
    const { name, prefix, localName, namespaceURI } = resolved;
    const { value, isBoolean } = given[index];
    (attributes as TagAttribute[])[index] = { name, prefix, localName, namespaceURI, value, isBoolean };
  }
  const resolved = resolveInScope(namespaces, element, true);
  if (!resolved) return undefined;
  const { name, prefix, localName, namespaceURI } = resolved;
  return { name, prefix, localName, namespaceURI, attributes };
}

function resolveInScope(namespaces: Namespaces, request: NameRequest, isElement: boolean): ResolvedName | undefined {
  const { localName } = request;
  const namespaceURI = request.namespaceURI ?? namespaces.writtenURI(request.prefix as string);
  if (namespaceURI === undefined) return undefined;
  const prefix = namespaces.prefixInScope(request.prefix, namespaceURI, isElement);
  if (prefix === undefined) return undefined;
  return {
    name: request.prefix === undefined ? qualify(prefix, localName) : request.name,
    prefix,
    localName,
    namespaceURI,
  };
}

/** Settles the prefixes of one start tag. It changes nothing outside itself, so a fault leaves the tag open. */
export class PrefixChoice {
  /** The prefixes that this tag declares or relies on. */
  private readonly used = new Map<string, string>();
  /** The first prefix that this tag declares for each namespace. */
  private readonly prefixByURI = new Map<string, string>();
  private readonly repairs: TagAttribute[] = [];

  /** `generated` is the number of the last `ns…` prefix that an outer element made up. */
  constructor(
    private readonly namespaces: Namespaces,
    private readonly declared: ReadonlyMap<string, string> | undefined,
    public generated: number,
  ) {
    for (const [prefix, uri] of declared ?? []) this.noteDeclared(prefix, uri);
    // Or each element inside would search past these again.
    while (declared?.has(`ns${this.generated + 1}`)) this.generated++;
  }

  /** The tag with every name resolved. `typed` are more prefixes that it needs, such as those of DTD defaults. */
  settle(
    element: NameRequest,
    given: readonly TagAttribute[],
    open: readonly OpenAttribute[],
    typed: readonly string[],
  ): StartTag {
    // Names that cannot change their prefix go first, so that those that can must avoid them.
    let { prefix, namespaceURI } = element;
    if (namespaceURI === '') prefix = '';
    if (prefix !== undefined) {
      if (namespaceURI === undefined) namespaceURI = this.namespaceOf(prefix);
      else this.bind(prefix, namespaceURI);
    }
    for (const other of typed) this.namespaceOf(other);
    for (const { request } of open) if (request.namespaceURI === undefined) this.namespaceOf(request.prefix as string);
    prefix ??= this.choose(namespaceURI as string, true);

    const attributes = [...given];
    for (const { index, request } of open) {
      if (request.prefix !== undefined) attributes[index] = this.resolve(request, given[index]);
    }
    for (const { index, request } of open) {
      if (request.prefix === undefined) attributes[index] = this.resolve(request, given[index]);
    }
    const { localName } = element;
    return {
      name: qualify(prefix, localName),
      prefix,
      localName,
      namespaceURI: namespaceURI as string,
      attributes: this.repairs.length > 0 ? this.repairs.concat(attributes) : attributes,
    };
  }

  private resolve(request: NameRequest, { value, isBoolean }: TagAttribute): TagAttribute {
    const { localName } = request;
    let { prefix } = request;
    const namespaceURI = request.namespaceURI ?? this.namespaceOf(prefix as string);
    if (prefix !== undefined && this.isFree(prefix, namespaceURI)) this.bind(prefix, namespaceURI);
    else prefix = this.choose(namespaceURI, false);
    return { name: qualify(prefix, localName), prefix, localName, namespaceURI, value, isBoolean };
  }

  /** The namespace of a prefix as typed. */
  private namespaceOf(prefix: string): string {
    const { namespaces } = this;
    const uri =
      this.used.get(prefix) ??
      namespaces.writtenURI(prefix) ??
      (namespaces.repairs ? namespaces.preferredURI(prefix) : undefined);
    if (uri === undefined || (uri === '' && prefix !== '')) throw unboundPrefix(prefix);
    this.bind(prefix, uri);
    return uri;
  }

  /** A prefix for `uri`: one of this tag, one in scope, the preferred one, the default namespace or a new one. */
  private choose(uri: string, isElement: boolean): string {
    const { namespaces } = this;
    if (isElement && this.declared?.get('') === uri) return '';
    const prefix =
      this.prefixByURI.get(uri) ??
      this.ifFree(namespaces.writtenPrefix(uri, isElement), uri) ??
      this.otherInScope(uri) ??
      this.ifFree(namespaces.preferredPrefix(uri, isElement), uri) ??
      this.ifFree(isElement ? '' : undefined, uri) ??
      this.generate();
    this.bind(prefix, uri);
    return prefix;
  }

  /** For when this tag shadows the first choice among the prefixes in scope. */
  private otherInScope(uri: string): string | undefined {
    for (const prefix of this.namespaces.written.prefixesOf(uri)) {
      if (prefix !== '' && this.isFree(prefix, uri)) return prefix;
    }
    return undefined;
  }

  private generate(): string {
    for (;;) {
      const prefix = `ns${++this.generated}`;
      const isTaken =
        this.used.has(prefix) || this.namespaces.writtenURI(prefix) || this.namespaces.preferredURI(prefix);
      if (!isTaken) return prefix;
    }
  }

  private isFree(prefix: string, uri: string): boolean {
    return (this.used.get(prefix) ?? uri) === uri;
  }

  private ifFree(prefix: string | undefined, uri: string): string | undefined {
    return prefix !== undefined && this.isFree(prefix, uri) ? prefix : undefined;
  }

  /** Makes `prefix` mean `uri` on this tag, with a declaration if it needs one. */
  private bind(prefix: string, uri: string): void {
    const current = this.used.get(prefix);
    if (current === uri) return;
    if (current !== undefined || this.namespaces.writtenURI(prefix) !== uri) {
      if (!this.namespaces.repairs) {
        throw new XMLError(
          'unbound-namespace',
          `The namespace ${quote(uri)} is not declared as this name needs it`,
          'Declare it with writeNamespace or writeDefaultNamespace, or leave repairNamespaces on.',
        );
      }
      this.repairs.push({ ...declarationOf(prefix, uri), isRepair: true });
      this.noteDeclared(prefix, uri);
    } else this.used.set(prefix, uri);
  }

  private noteDeclared(prefix: string, uri: string): void {
    this.used.set(prefix, uri);
    if (prefix !== '' && !this.prefixByURI.has(uri)) this.prefixByURI.set(uri, prefix);
  }
}

/** A qualified name from its parts. */
export function qualify(prefix: string, localName: string): string {
  return prefix === '' ? localName : `${prefix}:${localName}`;
}
