// From `xs:simpleType` to a simple type (XML Schema Part 1 §3.14.2). The rules of facets are those of `datatypes`.

import { builtInType } from '../../../datatypes/built-in-types.js';
import { isFacetName, listType, restrictType, unionType } from '../../../datatypes/derive.js';
import {
  type FacetDeclaration,
  type SimpleType,
  type SimpleTypeHeader,
  XSD_NAMESPACE,
} from '../../../datatypes/simple-type.js';
import { collapse, itemsOf } from '../../../datatypes/white-space.js';
import { quote, XMLError } from '../../../errors/errors.js';
import { looksAnchored, type PatternHabits } from '../../../patterns/parser.js';
import { type Compilation, derivationsOf } from '../compilation.js';
import type { SchemaNode } from '../documents/schema-node.js';

/** The type that an `xs:simpleType` defines. */
export function simpleTypeOf(compilation: Compilation, node: SchemaNode): SimpleType {
  return compilation.define(node, buildSimpleType);
}

/** The simple type that a name in `node` refers to. */
function simpleTypeNamed(compilation: Compilation, node: SchemaNode, reference: string): SimpleType {
  const name = node.resolve(reference);
  const isOwn = name.namespaceURI === XSD_NAMESPACE;
  const builtIn = isOwn ? builtInType(name.localName) : undefined;
  if (builtIn !== undefined) return builtIn;
  const isAnyType = isOwn && name.localName === 'anyType';
  const definition = isAnyType ? undefined : compilation.definitions.require('type', node, reference, name);
  if (definition?.name === 'simpleType') return simpleTypeOf(compilation, definition);
  const advice =
    node.name === 'restriction' ? 'Restrict it in an xs:complexType with xs:simpleContent.' : 'Name a simple type.';
  throw node.fault(`${quote(reference)} is a complex type, but this xs:${node.name} needs a simple one`, advice);
}

/** The simple type that `node` names in `attribute` or has as a child, if either. */
export function simpleTypeIn(compilation: Compilation, node: SchemaNode, attribute: string): SimpleType | undefined {
  const inner = node.child('simpleType');
  if (inner !== undefined) {
    node.refuse([attribute], 'an xs:simpleType');
    return simpleTypeOf(compilation, inner);
  }
  const reference = node.attributes[attribute];
  return reference === undefined ? undefined : simpleTypeNamed(compilation, node, reference);
}

/** The facets among the children of an `xs:restriction` of `base`. */
export function facetsOf(compilation: Compilation, restriction: SchemaNode, base: SimpleType): FacetDeclaration[] {
  const facets: FacetDeclaration[] = [];
  for (const node of restriction.children) {
    const { name } = node;
    if (!isFacetName(name)) continue;
    const value = node.attributes.value as string;
    if (name === 'enumeration' && base.primitive === 'NOTATION') {
      compilation.definitions.require('notation', node, collapse(value));
    }
    const fail = (error: XMLError): never => {
      throw node.locate(error);
    };
    const habits = name === 'pattern' ? habitsAt(compilation, node, value) : undefined;
    facets.push({ name, value, fixed: node.flag('fixed'), context: node.scope, habits, fail });
  }
  return facets;
}

/** What the pattern `source` may have beyond the standard. Each habit is one warning, however often it shows. */
function habitsAt({ warnings }: Compilation, node: SchemaNode, source: string): PatternHabits {
  const anchors = warnings.isLenient && looksAnchored(source);
  if (anchors) {
    const problem = `The ^ and $ of the pattern ${quote(source)} are taken as anchors`;
    warnings.add(node.fault(problem, 'Remove them: a pattern always matches the whole value.'));
  }
  let isTold = false;
  const onNeedlessEscape = (fault: XMLError): void => {
    if (!isTold) warnings.tolerate(node.locate(fault));
    isTold = true;
  };
  return { anchors, onNeedlessEscape };
}

/** Calls `derive`, and gives its fault the place of `node` unless it has one. */
export function deriveAt(node: SchemaNode, derive: () => SimpleType): SimpleType {
  try {
    return derive();
  } catch (error) {
    throw error instanceof XMLError && error.line === undefined ? node.locate(error) : error;
  }
}

function buildSimpleType(compilation: Compilation, node: SchemaNode): SimpleType {
  const header: SimpleTypeHeader = {
    namespaceURI: node.use.namespace,
    localName: node.attributes.name,
    final: derivationsOf(node, 'final'),
  };
  const [derivation] = node.children;
  const type = deriveAt(derivation, () => {
    if (derivation.name === 'union') return unionType(membersOf(compilation, derivation), header);
    const attribute = derivation.name === 'list' ? 'itemType' : 'base';
    const from = simpleTypeIn(compilation, derivation, attribute);
    if (from === undefined) throw lacksType(derivation, attribute);
    if (derivation.name === 'list') return listType(from, header);
    return restrictType(from, facetsOf(compilation, derivation, from), header);
  });
  return compilation.describe(type, node);
}

function membersOf(compilation: Compilation, union: SchemaNode): SimpleType[] {
  const members = itemsOf(union.attributes.memberTypes ?? '').map((name) => simpleTypeNamed(compilation, union, name));
  for (const child of union.children) members.push(simpleTypeOf(compilation, child));
  if (members.length === 0) throw lacksType(union, 'memberTypes');
  return members;
}

function lacksType(node: SchemaNode, attribute: string): XMLError {
  return node.fault(`This xs:${node.name} names no type`, `Give it the attribute ${attribute}, or an xs:simpleType.`);
}
