// Follows includes, imports and redefines (XML Schema Part 1 §4.2). It reads nothing itself: it asks its caller, which
// may answer at once or later.
import { quote } from '../../../errors/errors.js';
import type { SchemaDocument } from '../../model/components.js';
import { checkLimit } from '../limits.js';
import { joinLocation, normalizeLocation } from './locations.js';
import { type Readings, readDocument } from './read-document.js';
import type { SchemaNode } from './schema-node.js';

/** The text or bytes of a schema document, and where it is. */
export interface LocatedContent {
  readonly location: string | undefined;
  readonly content: string | Uint8Array;
}

/** A document that another refers to. */
export interface DocumentRequest {
  /** The `schemaLocation` as it is written, or `''` for an import without one. */
  readonly reference: string;
  /** `reference`, joined to the location of the document that has it. */
  readonly location: string;
  /** The namespace that it should be for, or `''`. */
  readonly namespace: string;
  readonly isImport: boolean;
}

/** Work that stops at each document it needs, and goes on with its content, or with `undefined` if there is none. */
export type Requests<Result> = Generator<DocumentRequest, Result, LocatedContent | undefined>;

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
  readonly unresolved = new Map<string, DocumentRequest>();
  expansion = 0;
  /** By location, the document for each namespace that it was read for. */
  private readonly byLocation = new Map<string, LoadedDocument[]>();
  private readonly reached = new Set<LoadedDocument>();
  private readonly namespaces = new Set<string>();
  private readonly bareImports: [referrer: LoadedDocument, node: SchemaNode][] = [];
  private count = 0;
  private size = 0;

  constructor(readonly describes: boolean) {}

  /** Reads `sources` and all that they lead to. */
  *load(sources: readonly LocatedContent[]): Requests<void> {
    const given = sources.map((source) => {
      const known = source.location === undefined ? undefined : this.find(source.location, '');
      return known && isSameContent(known.root.use.document, source)
        ? known
        : this.add(source, '', undefined, undefined);
    });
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
      const request = { reference: reference ?? '', location, namespace, isImport };
      const key = `${location} ${namespace}`;
      const source = this.unresolved.has(key) ? undefined : (this.sourceAt(location) ?? (yield request));
      if (source === undefined) {
        this.unresolved.set(key, request);
        return undefined;
      }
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

  /** What is at `location`, if it was read before for another namespace. */
  private sourceAt(location: string): LocatedContent | undefined {
    return this.byLocation.get(normalizeLocation(location))?.[0].root.use.document;
  }

  private add(
    { location, content }: LocatedContent,
    includingNamespace: string,
    referrer: LoadedDocument | undefined,
    node: SchemaNode | undefined,
  ): LoadedDocument {
    const distance = referrer ? referrer.distance + 1 : 0;
    this.size += content.length;
    checkLimit('chain', distance, node);
    checkLimit('documents', ++this.count, node);
    checkLimit('size', this.size, node);
    const unread = { location, content, isGiven: referrer === undefined, references: new Map() };
    const root = readDocument(unread, includingNamespace, this);
    const importedWith = node?.name === 'import' ? root : referrer?.importedWith;
    const loaded: LoadedDocument = { root, importedWith, distance, parts: new Map() };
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
  if (typeof a === 'string' || typeof b === 'string' || a.length !== b.length) return false;
  return a.every((byte, index) => byte === b[index]);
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
