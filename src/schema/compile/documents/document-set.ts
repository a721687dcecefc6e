// Follows includes, imports and redefines (XML Schema Part 1 §4.2).
import { quote, XMLError } from '../../../errors/errors.js';
import { XML_NAMESPACE, XSI_NAMESPACE } from '../../../namespaces/bindings.js';
import type { XMLInput } from '../../../reader/cursors/open-input.js';
import { joinLocation, normalizeLocation } from '../../../sources/locations.js';
import type { DocumentRequest, LocatedContent, Requests, Unread } from '../../../sources/sources.js';
import type { SchemaDocument } from '../../model/components.js';
import { checkLimit, type FaultSite } from '../limits.js';
import type { Warnings } from '../warnings.js';
import { type Readings, readDocument, type UnreadDocument } from './read-document.js';
import { SchemaNode } from './schema-node.js';
import type { WSDL } from './wsdl.js';

/** A reference that led nowhere. */
export interface Unresolved extends DocumentRequest, Unread {
  readonly site: FaultSite;
}

/** A document that was read for one namespace. */
export interface LoadedDocument {
  /** Its `xs:schema`. */
  readonly root: SchemaNode;
  /** The imported document that it is or that includes it, or `undefined` if a given one does. */
  readonly importedWith: SchemaNode | undefined;
  /** How many references lead to it from a given document. */
  readonly distance: number;
  /** What its `xs:include` and `xs:redefine` elements led to. */
  readonly parts: Map<SchemaNode, LoadedDocument>;
}

/** The documents of a schema. */
export class DocumentSet implements Readings {
  /** After `load`: first the given ones, and then the others. */
  loaded: readonly LoadedDocument[] = [];
  /** The references that led nowhere, by location and namespace. */
  readonly unresolved = new Map<string, Unresolved>();
  expansion = 0;
  /** By location, the document for each namespace that it was read for. */
  private readonly byLocation = new Map<string, LoadedDocument[]>();
  private readonly reached = new Set<LoadedDocument>();
  private readonly namespaces = new Set<string>();
  private readonly bareImports: [referrer: LoadedDocument, node: SchemaNode][] = [];
  /** By location, or else by content. */
  private readonly wsdls = new Map<
    XMLInput,
    WSDL & { readonly location: string | undefined; readonly distance: number }
  >();
  private count = 0;
  private size = 0;

  constructor(
    readonly describes: boolean,
    readonly warnings: Warnings,
  ) {}

  /** Reads `sources` and all that they lead to. */
  *load(sources: readonly LocatedContent[]): Requests<void> {
    const given = sources.flatMap((source) => this.addGiven(source, 0));
    yield* this.followWSDLs(given);
    // A source without a namespace may be there only for another to include, and is then no schema of its own.
    for (const document of given) if (document.root.use.namespace !== '') yield* this.reach(document);
    for (const document of given) if (!this.isPartOfNamespace(document)) yield* this.reach(document);
    // An import without a location comes last, since another reference may bring its namespace.
    for (const [referrer, node] of this.bareImports) {
      const namespace = namespaceWantedBy(node);
      const target = this.namespaces.has(namespace) ? undefined : yield* this.follow(referrer, node);
      if (target) yield* this.reach(target);
    }
    this.loaded = [...new Set([...given.filter((document) => this.reached.has(document)), ...this.reached])];
    this.warnOfUnread(given);
  }

  /** The schemas that a source stands for: itself, or those in a WSDL. */
  private addGiven(source: LocatedContent, distance: number, site?: FaultSite): LoadedDocument[] {
    const { location, content } = source;
    const known = location === undefined ? undefined : this.find(location, '');
    if (known && isSameContent(known.root.use.document, source)) return [known];
    const key = location ? normalizeLocation(location) : content;
    if (this.wsdls.has(key)) return [];
    const read = this.read({ location, content, isGiven: true, isInWSDL: false }, '', distance, site);
    if (read instanceof SchemaNode) return [this.register(read, undefined, distance)];
    this.wsdls.set(key, { ...read, location, distance });
    return read.schemas.map((schema) => {
      const root = this.read({ location, content: schema, isGiven: true, isInWSDL: true }, '', distance, read);
      // Tools repeat a definition in each schema that needs it, so these give way to each other as imports do.
      return { root: root as SchemaNode, importedWith: root as SchemaNode, distance, parts: new Map() };
    });
  }

  /** Adds to `given` what the WSDLs import, and what those that they import do. */
  private *followWSDLs(given: LoadedDocument[]): Requests<void> {
    for (const { imports, location: base, distance } of this.wsdls.values()) {
      for (const site of imports) {
        const { reference, namespace } = site;
        const location = joinLocation(base, reference);
        if (this.wsdls.has(normalizeLocation(location))) continue;
        const source = yield* this.ask({ reference, base, location, namespace, isImport: true }, site);
        if (source) for (const document of this.addGiven(source, distance + 1, site)) given.push(document);
      }
    }
    const [first] = this.wsdls.values();
    if (given.length > 0 || first === undefined) return;
    const [unread] = this.unresolved.values();
    const problem = `This WSDL has no schema in its types${unread ? `, and ${describeUnread(unread)}` : ''}`;
    throw first.locate(new XMLError('invalid-schema', problem, unread?.advice ?? 'Give the schema of its messages.'));
  }

  /** Nothing is lost where the namespace of an import is built in, or was given in its place. */
  private warnOfUnread(given: readonly LoadedDocument[]): void {
    const supplied = new Set([XML_NAMESPACE, XSI_NAMESPACE, ...given.map(({ root }) => root.use.namespace)]);
    const described = new Set([...this.wsdls.values()].flatMap((wsdl) => (wsdl.location ? [] : wsdl.targetNamespace)));
    for (const unread of this.unresolved.values()) {
      const { site, reference, isImport, namespace, advice } = unread;
      const isOfSchema = site instanceof SchemaNode;
      const isSupplied = isOfSchema ? isImport && supplied.has(namespace) : described.has(namespace);
      if (reference === '' || isSupplied) continue;
      this.warnings.add(site.locate(new XMLError('not-found', describeUnread(unread), advice)));
    }
  }

  /** Follows the references of `start`, and theirs, the nearest first. */
  private *reach(start: LoadedDocument): Requests<void> {
    const queue = [start];
    for (const referrer of queue) {
      if (this.reached.has(referrer)) continue;
      this.reached.add(referrer);
      this.namespaces.add(referrer.root.use.namespace);
      for (const node of referrer.root.children) {
        if (node.name === 'import') noteImport(node);
        if (node.attributes.schemaLocation !== undefined) {
          const target = yield* this.follow(referrer, node);
          if (target) queue.push(target);
        } else if (node.name === 'import') this.bareImports.push([referrer, node]);
      }
    }
  }

  private isPartOfNamespace({ root }: LoadedDocument): boolean {
    const { location } = root.use.document;
    const uses = location === undefined ? undefined : this.byLocation.get(normalizeLocation(location));
    return uses?.some((other) => other.root.use.namespace !== '') ?? false;
  }

  private *follow(referrer: LoadedDocument, node: SchemaNode): Requests<LoadedDocument | undefined> {
    const { document } = node.use;
    const reference = node.attributes.schemaLocation;
    const isImport = node.name === 'import';
    const namespace = namespaceWantedBy(node);
    const location = reference === undefined ? '' : joinLocation(document.location, reference);
    const includingNamespace = isImport ? '' : namespace;
    let target = reference === undefined ? undefined : this.find(location, includingNamespace);
    if (target === undefined) {
      const request = { reference: reference ?? '', base: document.location, location, namespace, isImport };
      const source = yield* this.ask(request, node);
      if (source === undefined) return undefined;
      target = source.location === undefined ? undefined : this.find(source.location, includingNamespace);
      target ??= this.add(source, includingNamespace, referrer, node);
    }
    checkNamespace(node, target.root);
    if (!isImport) referrer.parts.set(node, target);
    const references = document.references as Map<string, SchemaDocument>;
    if (reference !== undefined) references.set(reference, target.root.use.document);
    return target;
  }

  /** The document at `location`, if it has a namespace of its own or was read for `includingNamespace`. */
  private find(location: string, includingNamespace: string): LoadedDocument | undefined {
    return this.byLocation
      .get(normalizeLocation(location))
      ?.find(({ root: { use } }) => use.document.targetNamespace !== '' || use.namespace === includingNamespace);
  }

  /** What is at the location of `request`. It may have been read before, for another namespace. */
  private *ask(request: DocumentRequest, site: FaultSite): Requests<LocatedContent | undefined> {
    const key = `${request.location} ${request.namespace}`;
    if (this.unresolved.has(key)) return undefined;
    const answer = this.byLocation.get(normalizeLocation(request.location))?.[0].root.use.document ?? (yield request);
    if ('content' in answer) return answer;
    this.unresolved.set(key, { ...request, ...answer, site });
    return undefined;
  }

  private add(
    { location, content }: LocatedContent,
    includingNamespace: string,
    referrer: LoadedDocument,
    node: SchemaNode,
  ): LoadedDocument {
    const distance = referrer.distance + 1;
    const root = this.read({ location, content, isGiven: false, isInWSDL: false }, includingNamespace, distance, node);
    if (root instanceof SchemaNode)
      return this.register(root, node.name === 'import' ? root : referrer.importedWith, distance);
    throw node.fault(`This xs:${node.name} leads to a WSDL`, 'Give the WSDL as a source beside this document.');
  }

  private read(
    document: Omit<UnreadDocument, 'references'>,
    includingNamespace: string,
    distance: number,
    site: FaultSite | undefined,
  ): SchemaNode | WSDL {
    // A node has been counted by whoever read it.
    if (!isNode(document.content)) this.size += document.content.length;
    checkLimit('chain', distance, site);
    checkLimit('documents', ++this.count, site);
    checkLimit('size', this.size, site);
    return readDocument({ ...document, references: new Map() }, includingNamespace, this);
  }

  private register(root: SchemaNode, importedWith: SchemaNode | undefined, distance: number): LoadedDocument {
    const loaded: LoadedDocument = { root, importedWith, distance, parts: new Map() };
    const { location } = root.use.document;
    if (location) {
      const key = normalizeLocation(location);
      this.byLocation.set(key, [...(this.byLocation.get(key) ?? []), loaded]);
    }
    return loaded;
  }
}

/** Whether two documents are copies of each other. */
export function isSameContent({ content: a }: LocatedContent, { content: b }: LocatedContent): boolean {
  if (a === b) return true;
  if (isNode(a) || isNode(b)) return isNode(a) && isNode(b) && String(a) === String(b);
  if (typeof a === 'string' || typeof b === 'string' || a.length !== b.length) return false;
  return a.every((byte, index) => byte === b[index]);
}

function isNode(content: XMLInput): content is Exclude<XMLInput, string | Uint8Array> {
  return typeof content !== 'string' && !ArrayBuffer.isView(content);
}

function describeUnread({ reference, reason }: Unresolved): string {
  return `${JSON.stringify(reference)} was not read, since ${reason}`;
}

/** A namespace as a message has it. */
export function describeNamespace(namespaceURI: string): string {
  return namespaceURI === '' ? 'no namespace' : `the namespace ${JSON.stringify(namespaceURI)}`;
}

function namespaceWantedBy(node: SchemaNode): string {
  return node.name === 'import' ? (node.attributes.namespace ?? '') : node.use.namespace;
}

function noteImport(node: SchemaNode): void {
  const { namespace } = node.attributes;
  if (namespace === '') throw node.fault('The namespace is empty', 'For no namespace, leave the attribute out.');
  if ((namespace ?? '') === node.use.document.targetNamespace) {
    const problem = `A document for ${describeNamespace(namespace ?? '')} cannot import the same`;
    throw node.fault(problem, 'Use xs:include, or name another namespace.');
  }
  node.use.imports.add(namespace ?? '');
}

function checkNamespace(node: SchemaNode, target: SchemaNode): void {
  const wanted = namespaceWantedBy(node);
  const found = target.use.namespace;
  if (found === wanted) return;
  const what = node.attributes.schemaLocation === undefined ? 'The document' : quote(node.attributes.schemaLocation);
  const problem = `${what} is a schema for ${describeNamespace(found)}, but this xs:${node.name} is for ${describeNamespace(wanted)}`;
  throw node.fault(problem, node.name === 'import' ? 'Make the two agree.' : 'Use xs:import for another namespace.');
}
