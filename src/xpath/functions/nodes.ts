// The functions on nodes, names and documents (Functions §2, §11, §14 and §15.5).
import { collapse, itemsOf as wordsOf } from '../../datatypes/white-space.js';
import { quote } from '../../errors/errors.js';
import { XML_NAMESPACE } from '../../namespaces/bindings.js';
import { ANY_ELEMENT, type NavigatorNode } from '../../navigator/node.js';
import { isNCName } from '../../syntax/names.js';
import type { DynamicContext } from '../context.js';
import { dynamicError } from '../errors.js';
import type { Version } from '../syntax/dialect.js';
import { resolveName, splitName } from '../values/cast.js';
import { Atom, contentOf, type Item, type QName } from '../values/items.js';
import { inDocumentOrder, rootOf } from '../values/nodes.js';
import { convert } from '../values/sequence-types.js';
import { stringOf } from '../values/text.js';
import type { Library } from './signatures.js';
import { anyURI, isURI, resolveReference } from './uris.js';

function nodeName({ namespaceURI, localName, prefix }: NavigatorNode): Atom | undefined {
  return localName === '' ? undefined : new Atom('QName', { namespaceURI, localName, prefix });
}

function makeName(namespaceURI: string, text: string): Atom {
  const name = splitName(text, 'FOCA0002');
  if (namespaceURI !== '' || name.prefix === '') return new Atom('QName', { ...name, namespaceURI });
  throw dynamicError('FOCA0002', `The name ${quote(text)} has a prefix, but no namespace`);
}

function ncName(text: string): Atom | undefined {
  return text === '' ? undefined : new Atom('string', text, 'NCName');
}

function uriOfPrefix(prefix: string, element: NavigatorNode): string | undefined {
  return prefix === 'xmlns' ? undefined : (element.getNamespaceURI(prefix) ?? undefined);
}

function hasLanguage(language: string, start: NavigatorNode): boolean {
  for (let node: NavigatorNode | undefined = start; node; node = node.parent) {
    const declared = node.attribute(XML_NAMESPACE, 'lang');
    if (declared) return `${declared.text}-`.toLowerCase().startsWith(`${language}-`.toLowerCase());
  }
  return false;
}

function baseURI(start: NavigatorNode, context: DynamicContext): Atom | undefined {
  if (start.kind === 'namespace') return undefined;
  const references: string[] = [];
  for (let node: NavigatorNode | undefined = start; node; node = node.parent) {
    const declared = node.attribute(XML_NAMESPACE, 'base');
    if (declared) references.push(declared.text);
  }
  return anyURI(
    references.reduceRight<string | undefined>(
      (base, each) => resolveReference(each, base),
      context.uriOf(rootOf(start)),
    ),
  );
}

/** The elements of a document by their IDs, and its attributes by the IDs that they refer to. */
interface References {
  readonly elements: Map<string, NavigatorNode>;
  readonly attributes: Map<string, NavigatorNode[]>;
}

function referencesIn(node: NavigatorNode, context: DynamicContext): References {
  const document = rootOf(node);
  const byDocument = context.kept(referencesIn, () => new Map<unknown, References>());
  const known = byDocument.get(document.identity);
  if (known) return known;
  const references: References = { elements: new Map(), attributes: new Map() };
  const { elements, attributes } = references;
  document.someDescendant(ANY_ELEMENT, (element) => {
    for (const attribute of element.attributes()) {
      const type = attribute.name === 'xml:id' ? 'ID' : attribute.declaredType;
      const id = type === 'ID' ? collapse(attribute.text) : '';
      if (id !== '' && !elements.has(id)) elements.set(id, element);
      for (const each of type?.startsWith('IDREF') ? wordsOf(attribute.text) : []) {
        if (!attributes.get(each)?.push(attribute)) attributes.set(each, [attribute]);
      }
    }
    return false;
  });
  byDocument.set(document.identity, references);
  return references;
}

/** Under 1.0 `id` takes a value of any type. */
function elementsWithIDs(
  items: readonly Item[],
  node: NavigatorNode,
  context: DynamicContext,
  version: Version,
): NavigatorNode[] {
  if (version === '2.0')
    convert(items, { item: 'string', min: 0, max: Infinity, text: 'xs:string*' }, version, 'Argument 1 of id()');
  const { elements } = referencesIn(node, context);
  const ids = items.flatMap((item) => wordsOf(stringOf(item, version)));
  return inDocumentOrder(ids.flatMap((id) => elements.get(id) ?? []));
}

function referringTo(ids: readonly string[], node: NavigatorNode, context: DynamicContext): NavigatorNode[] {
  const { attributes } = referencesIn(node, context);
  return inDocumentOrder(
    ids
      .map(collapse)
      .filter(isNCName)
      .flatMap((id) => attributes.get(id) ?? []),
  );
}

function findDocument(uri: string, context: DynamicContext, base: string | undefined): NavigatorNode | undefined {
  if (isURI(uri)) return context.document(resolveReference(uri, base));
  throw dynamicError('FODC0005', `${quote(uri)} is not a URI`);
}

function loadDocument(uri: string, context: DynamicContext, base: string | undefined): NavigatorNode {
  const document = findDocument(uri, context, base);
  if (document) return document;
  throw dynamicError('FODC0002', `There is no document ${quote(uri)}`, 'Give it through the option resolve.');
}

function isAvailable(uri: string | undefined, context: DynamicContext, base: string | undefined): boolean {
  try {
    return uri !== undefined && findDocument(uri, context, base) !== undefined;
  } catch (error) {
    if ((error as { xpathCode?: string } | undefined)?.xpathCode === 'FODC0002') return false;
    throw error;
  }
}

function noCollection(uri: string | undefined): never {
  throw dynamicError(
    uri === undefined ? 'FODC0002' : 'FODC0004',
    'There are no collections',
    'Use doc(), or a variable.',
  );
}

/** The functions of this file. */
export const NODE_FUNCTIONS: Library = {
  name: ['node?=. -> string', (node?: NavigatorNode) => node?.name ?? ''],
  'local-name': ['node?=. -> string', (node?: NavigatorNode) => node?.localName ?? ''],
  'namespace-uri': [
    'node?=. @version -> other',
    (node: NavigatorNode | undefined, version: Version) =>
      version === '1.0' ? (node?.namespaceURI ?? '') : anyURI(node?.namespaceURI ?? ''),
  ],
  'node-name': ['node! -> other?', nodeName],
  nilled: ['node! -> boolean?', ({ kind }: NavigatorNode) => (kind === 'element' ? false : undefined)],
  root: ['node!=. -> node?', rootOf],
  lang: ['text node=. -> boolean', hasLanguage],
  'base-uri': ['node!=. @context -> other?', baseURI],
  'document-uri': [
    'node! @context -> other?',
    (node: NavigatorNode, context: DynamicContext) =>
      node.kind === 'document' ? anyURI(context.uriOf(node)) : undefined,
  ],
  id: ['item* node=. @context @version -> node*', elementsWithIDs],
  'element-with-id': ['item* node=. @context @version -> node*', elementsWithIDs],
  idref: ['string* node=. @context -> node*', referringTo],
  doc: ['string! @context @base -> node?', loadDocument],
  'doc-available': ['string? @context @base -> boolean', isAvailable],
  collection: ['[string?] -> node*', noCollection],
  QName: ['text string -> other', makeName],
  'resolve-QName': [
    'string! element -> other?',
    (text: string, element: NavigatorNode) => resolveName(text, (prefix) => uriOfPrefix(prefix, element), 'FOCA0002'),
  ],
  'prefix-from-QName': ['QName! -> other?', (name: Atom) => ncName(contentOf<QName>(name).prefix)],
  'local-name-from-QName': ['QName! -> other?', (name: Atom) => ncName(contentOf<QName>(name).localName)],
  'namespace-uri-from-QName': ['QName! -> other?', (name: Atom) => anyURI(contentOf<QName>(name).namespaceURI)],
  'namespace-uri-for-prefix': [
    'text element -> other?',
    (prefix: string, element: NavigatorNode) => anyURI(uriOfPrefix(prefix, element)),
  ],
  'in-scope-prefixes': [
    'element -> string*',
    (element: NavigatorNode) => element.namespaceNodes().map(({ name }) => name),
  ],
};
