// The named definitions of all documents, after redefinition, and what a reference means (XML Schema Part 1 §3.15.3).

import { builtInType, builtInTypeNames } from '../../datatypes/built-in-types.js';
import { XSD_NAMESPACE } from '../../datatypes/simple-type.js';
import { nearestName } from '../../datatypes/wording.js';
import { quote, type XMLError } from '../../errors/errors.js';
import { XML_NAMESPACE, XSI_NAMESPACE } from '../../namespaces/bindings.js';
import { type ComponentName, NameMap } from '../model/name-map.js';
import { readBuiltInDocument } from './documents/built-in-documents.js';
import { type DocumentSet, describeNamespace, isSameContent, type LoadedDocument } from './documents/document-set.js';
import { isAddition, needsLaterVersion } from './documents/later-version.js';
import type { SchemaNode } from './documents/schema-node.js';
import type { Budget } from './limits.js';

/** A kind of component whose names are apart from the others'. */
export type SymbolSpace = 'type' | 'element' | 'attribute' | 'group' | 'attributeGroup' | 'notation';

/** What holds a name. A redefinition takes the place of the node. */
interface Holder {
  node: SchemaNode;
  owner: LoadedDocument | undefined;
}

/** The top-level elements of a schema's documents, by name. */
export class Definitions {
  /** All that count, with those that were redefined, in the order of the documents. */
  readonly nodes: SchemaNode[] = [];
  /** For a group or attribute group that is redefined without a reference to itself, what it must restrict. */
  readonly restricted = new Map<SchemaNode, SchemaNode>();
  private readonly tables: Readonly<Record<SymbolSpace, NameMap<Holder>>> = {
    type: new NameMap(),
    element: new NameMap(),
    attribute: new NameMap(),
    group: new NameMap(),
    attributeGroup: new NameMap(),
    notation: new NameMap(),
  };
  /** For the reference of a redefinition to itself, the definition that it replaces. */
  private readonly originals = new Map<SchemaNode, SchemaNode>();
  /** The documents that are known to be copies of earlier ones. */
  private readonly copies = new Set<LoadedDocument>();
  private hasXMLNamespace = false;

  constructor(
    private readonly documents: DocumentSet,
    private readonly budget: Budget,
  ) {
    for (const document of documents.loaded) this.addDocument(document.root, document);
    this.addDocument(readBuiltInDocument(XSI_NAMESPACE), undefined);
    if (documents.loaded.some(({ root }) => root.use.imports.has(XML_NAMESPACE))) this.addXMLNamespace();
    this.applyRedefines();
  }

  /** The definition that holds a name. */
  get(space: SymbolSpace, { namespaceURI, localName }: ComponentName): SchemaNode | undefined {
    return this.tables[space].get(namespaceURI, localName)?.node;
  }

  /** The definition that `reference`, which stands in `node` and means `name`, refers to. */
  require(space: SymbolSpace, node: SchemaNode, reference: string, name = node.resolve(reference)): SchemaNode {
    checkImported(node, reference, name, () => this.adviseNamespace(space, name));
    if (name.namespaceURI === XML_NAMESPACE) this.addXMLNamespace();
    const definition = this.originals.get(node) ?? this.get(space, name);
    if (definition === undefined) throw this.missing(space, node, reference, name);
    return definition;
  }

  private addXMLNamespace(): void {
    if (!this.hasXMLNamespace) this.addDocument(readBuiltInDocument(XML_NAMESPACE), undefined);
    this.hasXMLNamespace = true;
  }

  /** A built-in document has no `owner`. */
  private addDocument(root: SchemaNode, owner: LoadedDocument | undefined): void {
    for (const node of root.children) {
      if (node.attributes.name === undefined) continue;
      const space = spaceOf(node);
      const name = node.componentName();
      // The schema for schemas defines the built-in types again, in ways that no other schema may.
      if (space === 'type' && isBuiltInType(name)) continue;
      if (owner && space === 'attribute' && name.namespaceURI === XSI_NAMESPACE) {
        throw node.fault(`No attribute can be declared in ${XSI_NAMESPACE}`, 'Its attributes are built in: remove it.');
      }
      const holder = this.tables[space].get(name.namespaceURI, name.localName);
      if (holder === undefined) {
        this.tables[space].add(name, { node, owner });
        this.nodes.push(node);
      } else if (owner && !this.givesWay(owner, holder)) throw definedTwice(node, holder.node);
    }
  }

  /** Whether `document` may repeat a definition: as a copy, or as another import of a namespace (§4.2.3). */
  private givesWay(document: LoadedDocument, { node, owner }: Holder): boolean {
    if (owner === document) return false;
    if (document.importedWith !== undefined && document.importedWith !== owner?.importedWith) return true;
    if (this.copies.has(document)) return true;
    if (isSameContent(document.root.use.document, node.use.document)) this.copies.add(document);
    return this.copies.has(document);
  }

  private applyRedefines(): void {
    const redefines = this.documents.loaded.flatMap((owner) =>
      owner.root.children
        .filter(({ name, children }) => name === 'redefine' && children.length > 0)
        .map((node) => ({ node, owner, reach: this.reachOf(node, owner) })),
    );
    // A document that is redefined reaches fewer than the one that redefines it, so its own redefinitions come first.
    redefines.sort((a, b) => a.reach.size - b.reach.size);
    for (const { node, owner, reach } of redefines) {
      for (const child of node.children) this.redefine(child, owner, reach);
    }
  }

  /** The document that `redefine` names, and all that it includes. */
  private reachOf(redefine: SchemaNode, owner: LoadedDocument): Set<LoadedDocument> {
    const target = owner.parts.get(redefine);
    if (target === undefined) {
      const problem = `${quote(redefine.attributes.schemaLocation)} was not found, so nothing in it can be redefined`;
      throw redefine.fault(problem, SUPPLY_IT);
    }
    const reach = new Set([target]);
    for (const document of reach) {
      this.budget.spend(document.parts.size, redefine);
      for (const part of document.parts.values()) reach.add(part);
    }
    if (!reach.has(owner)) return reach;
    const problem = `${quote(redefine.attributes.schemaLocation)} leads back to this document, so it has no original to redefine`;
    throw redefine.fault(problem, 'Break the circle: a redefined document cannot include the one that redefines it.');
  }

  private redefine(node: SchemaNode, owner: LoadedDocument, reach: ReadonlySet<LoadedDocument>): void {
    const name = node.componentName();
    const holder = this.tables[spaceOf(node)].get(name.namespaceURI, name.localName);
    const isReached = (held: LoadedDocument | undefined): boolean =>
      held !== undefined &&
      (reach.has(held) || [...reach].some(({ root }) => isSameContent(root.use.document, held.root.use.document)));
    if (holder === undefined || holder.node.name !== node.name) {
      const problem = `The redefined document has no xs:${node.name} ${quote(name.localName)}`;
      throw node.fault(problem, 'Correct the name, or move the definition out of xs:redefine.');
    }
    if (holder.owner === owner || !isReached(holder.owner)) {
      if (this.givesWay(owner, holder)) return;
      throw definedTwice(node, holder.node);
    }
    const reference = referenceToItself(node, name);
    if (reference === undefined) this.restricted.set(node, holder.node);
    else this.originals.set(reference, holder.node);
    holder.node = node;
    holder.owner = owner;
    this.nodes.push(node);
  }

  private missing(space: SymbolSpace, node: SchemaNode, reference: string, name: ComponentName): XMLError {
    const { namespaceURI, localName } = name;
    if (space === 'type' && namespaceURI === XSD_NAMESPACE && isAddition(`xs:${localName}`)) {
      return node.locate(needsLaterVersion(`The type ${reference}`));
    }
    const problem = `The ${space} ${quote(reference)}, in ${describeNamespace(namespaceURI)}, is not defined`;
    const unresolved = [...this.documents.unresolved.values()].filter(({ namespace }) => namespace === namespaceURI);
    if (unresolved.length > 0) {
      const unread = unresolved.find((request) => request.location !== '');
      const advice = unread ? `It was not read, since ${unread.reason}. ${SUPPLY_IT}` : SUPPLY_IT;
      return node.fault(`${problem}, and ${unread?.location ?? 'a schema for that namespace'} was not found`, advice);
    }
    return node.fault(problem, this.adviseNamespace(space, name) ?? this.adviseName(space, name));
  }

  /** What to say if the name is defined only in another namespace. */
  private adviseNamespace(space: SymbolSpace, name: ComponentName): string | undefined {
    if (this.get(space, name)) return undefined;
    const { localName } = name;
    const other = this.tables[space].values.find(({ node }) => node.attributes.name === localName)?.node;
    const isBuiltIn = space === 'type' && isBuiltInType({ namespaceURI: XSD_NAMESPACE, localName });
    const elsewhere = isBuiltIn ? XSD_NAMESPACE : other?.use.namespace;
    return elsewhere === undefined ? undefined : `There is one in ${describeNamespace(elsewhere)}: check the prefix.`;
  }

  private adviseName(space: SymbolSpace, name: ComponentName): string {
    if (space === 'type' && this.get('element', name)) return 'That is an element: use it by the attribute ref.';
    if (space === 'element' && this.get('type', name)) return 'That is a type: give the attributes name and type.';
    const defined = this.tables[space].values.map(({ node }) => node.componentName());
    const names = defined.filter(({ namespaceURI }) => namespaceURI === name.namespaceURI).map((it) => it.localName);
    const isBuiltIn = space === 'type' && name.namespaceURI === XSD_NAMESPACE;
    const nearest = nearestName(name.localName, isBuiltIn ? [...builtInTypeNames()] : names);
    return nearest ? `The nearest is ${quote(nearest)}.` : 'Correct the name, or define it at the top of a document.';
  }
}

const SUPPLY_IT = 'Supply it: by the option resolve of compileSchema, locations of loadSchema, or --location.';

/** The symbol space of a top-level element. */
export function spaceOf({ name }: SchemaNode): SymbolSpace {
  return name === 'simpleType' || name === 'complexType' ? 'type' : (name as SymbolSpace);
}

/** Throws unless the document of `node` may refer to the namespace of the name. `advise` may know what was meant. */
export function checkImported(
  node: SchemaNode,
  reference: string,
  { namespaceURI }: ComponentName,
  advise?: () => string | undefined,
): void {
  const { namespace, imports } = node.use;
  if (namespaceURI === namespace || imports.has(namespaceURI)) return;
  if (namespaceURI === XSD_NAMESPACE || namespaceURI === XSI_NAMESPACE || namespaceURI === XML_NAMESPACE) return;
  const problem = `${quote(reference)} is a name in ${describeNamespace(namespaceURI)}, which this document does not import`;
  throw node.fault(problem, advise?.() ?? 'Check its prefix, or add an xs:import.');
}

/** The error for a second definition of a name. */
export function definedTwice(node: SchemaNode, first: SchemaNode): XMLError {
  const problem = `The name ${quote(node.attributes.name)} is taken by the xs:${first.name} at ${first.describePlace()}`;
  return node.fault(problem, 'Rename or remove one of them.');
}

function isBuiltInType({ namespaceURI, localName }: ComponentName): boolean {
  return namespaceURI === XSD_NAMESPACE && (localName === 'anyType' || builtInType(localName) !== undefined);
}

/** Where a redefinition refers to what it replaces, under the rules of §4.2.2. */
function referenceToItself(node: SchemaNode, name: ComponentName): SchemaNode | undefined {
  const refersToIt = (candidate: SchemaNode, reference: string | undefined): boolean => {
    const target = reference === undefined ? undefined : candidate.resolve(reference);
    return target?.localName === name.localName && target.namespaceURI === name.namespaceURI;
  };
  if (spaceOf(node) === 'type') {
    const derivation = node.name === 'simpleType' ? node.children[0] : node.children[0]?.children[0];
    if (derivation && refersToIt(derivation, derivation.attributes.base)) return derivation;
    throw node.fault(
      'A redefined type must be derived from the type that it replaces',
      'Give its own name as its base.',
    );
  }
  const inside = [...node.children];
  for (const { name, children } of inside) if (name !== 'element') for (const child of children) inside.push(child);
  const [reference, second] = inside.filter((part) => part.name === node.name && refersToIt(part, part.attributes.ref));
  if (second) throw second.fault(`A redefined xs:${node.name} can refer to itself only once`, 'Remove this reference.');
  if (
    reference &&
    (Number(reference.attributes.minOccurs ?? 1) !== 1 || Number(reference.attributes.maxOccurs ?? 1) !== 1)
  ) {
    throw reference.fault('A redefined group must hold its original exactly once', 'Remove minOccurs and maxOccurs.');
  }
  return reference;
}
