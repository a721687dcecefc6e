// The compiler's stages: read the documents, build each definition, complete the elements, check the whole.

import { builtInType, builtInTypeNames } from '../../datatypes/built-in-types.js';
import { type SimpleType, XSD_NAMESPACE } from '../../datatypes/simple-type.js';
import { quote } from '../../errors/errors.js';
import { invalidOption } from '../../options/option-set.js';
import type { LocatedContent, Requests } from '../../sources/sources.js';
import type { Name } from '../../syntax/names.js';
import { anyType } from '../model/any-type.js';
import type { SchemaElement, SchemaModel } from '../model/components.js';
import { NameMap } from '../model/name-map.js';
import { checkComponents } from './checks/check-components.js';
import { Compilation } from './compilation.js';
import { attributeGroup, globalAttribute } from './components/attributes.js';
import { typeOf } from './components/complex-types.js';
import { completeElements } from './components/elements.js';
import { globalElement, namedGroup } from './components/particles.js';
import { spaceOf } from './definitions.js';
import { DocumentSet } from './documents/document-set.js';
import type { SchemaNode } from './documents/schema-node.js';
import { Warnings } from './warnings.js';

/** What the compiler is asked for. */
export interface ModelOptions {
  /** The elements that may be a root: by local name in any namespace, or by a `Name` object. */
  readonly roots?: readonly Name[] | undefined;
  /** Whether to take what common validators take. */
  readonly lenient?: boolean | undefined;
  /** Whether to keep documentation, and the document of each component. */
  readonly describes?: boolean | undefined;
}

type Globals = Pick<SchemaModel, 'elements' | 'attributes' | 'types' | 'notations'>;

/** Compiles `sources`, and asks for each document that they refer to. */
export function* compileModel(sources: readonly LocatedContent[], options: ModelOptions): Requests<SchemaModel> {
  const warnings = new Warnings(options.lenient ?? false);
  const documents = new DocumentSet(options.describes ?? false, warnings);
  yield* documents.load(sources);
  const compilation = new Compilation(documents);
  const globals = buildGlobals(compilation);
  checkComponents(compilation);
  const schemas = documents.loaded.map(({ root }) => root);
  return {
    ...globals,
    roots: options.roots && new Set(options.roots.flatMap((name) => rootsNamed(name, globals.elements))),
    documents: schemas.map(({ use }) => use.document),
    prefixes: prefixesOf(schemas),
    isLenient: warnings.isLenient,
    warnings: warnings.all,
    descriptions: compilation.descriptions,
  };
}

function buildGlobals(compilation: Compilation): Globals {
  const globals: Globals = {
    elements: new NameMap(),
    attributes: new NameMap(),
    types: new NameMap(),
    notations: new NameMap(),
  };
  for (const node of compilation.definitions.nodes) buildGlobal(compilation, node, globals);
  completeElements(compilation);
  globals.types.add({ namespaceURI: XSD_NAMESPACE, localName: 'anyType' }, anyType());
  for (const localName of builtInTypeNames()) {
    globals.types.add({ namespaceURI: XSD_NAMESPACE, localName }, builtInType(localName) as SimpleType);
  }
  return globals;
}

function buildGlobal(compilation: Compilation, node: SchemaNode, globals: Globals): void {
  const name = node.componentName();
  const space = spaceOf(node);
  if (space === 'element') globals.elements.add(name, globalElement(compilation, node));
  else if (space === 'attribute') globals.attributes.add(name, globalAttribute(compilation, node));
  else if (space === 'group') namedGroup(compilation, node);
  else if (space === 'attributeGroup') attributeGroup(compilation, node);
  else if (space === 'type') {
    const type = typeOf(compilation, node);
    // A type that was redefined is only the base of its successor.
    if (compilation.definitions.get(space, name) === node) globals.types.add(name, type);
  } else if (node.attributes.public === undefined && node.attributes.system === undefined) {
    throw node.fault('This xs:notation has no identifier', 'Give it the attribute public or system.');
  } else globals.notations.add(name, name);
}

function rootsNamed(name: Name, elements: NameMap<SchemaElement>): SchemaElement[] {
  const localName = typeof name === 'string' ? name : name.localName;
  const found = elements.values.filter(
    (element) =>
      element.localName === localName && (typeof name === 'string' || element.namespaceURI === name.namespaceURI),
  );
  if (found.length > 0) return found;
  const wanted = typeof name === 'string' ? name : `{${name.namespaceURI}}${localName}`;
  const some = elements.values.slice(0, 3).map((element) => element.localName);
  const advice = `Give the local name of a top-level element${some.length > 0 ? `, such as ${some.join(', ')}` : ''}.`;
  throw invalidOption(`The schema has no element ${quote(wanted)} to be a root`, advice);
}

/** Only the namespace of the first document can have no prefix, since there is one default namespace. */
function prefixesOf(schemas: readonly SchemaNode[]): Map<string, string> {
  const prefixes = new Map<string, string>();
  const taken = new Set<string>();
  for (const schema of schemas) {
    for (const { prefix, uri } of schema.scope.declarations?.bindings ?? []) {
      if (uri === '' || prefixes.has(uri) || taken.has(prefix)) continue;
      if (prefix === '' && (schema !== schemas[0] || uri !== schema.use.namespace)) continue;
      prefixes.set(uri, prefix);
      taken.add(prefix);
    }
  }
  return prefixes;
}
