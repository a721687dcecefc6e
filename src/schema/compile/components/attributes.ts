// From `xs:attribute`, `xs:attributeGroup` and `xs:anyAttribute` to attribute uses (XML Schema Part 1 §3.2 and §3.6).

import { builtInType } from '../../../datatypes/built-in-types.js';
import type { SimpleType } from '../../../datatypes/simple-type.js';
import { intern } from '../../../engine/strings.js';
import { quote } from '../../../errors/errors.js';
import { XSI_NAMESPACE } from '../../../namespaces/bindings.js';
import type { AttributeUse, SchemaAttribute, Wildcard } from '../../model/components.js';
import { type ComponentName, NameMap } from '../../model/name-map.js';
import { intersection } from '../../model/wildcards.js';
import type { Compilation } from '../compilation.js';
import type { SchemaNode } from '../documents/schema-node.js';
import { simpleTypeIn } from './simple-types.js';
import { checkUsable, isID, keepsFixedValue, valueConstraintOf } from './value-constraints.js';
import { combineWildcards, wildcardOf } from './wildcards.js';

/** The attributes that a type or an attribute group allows. */
export interface AttributeSet {
  readonly attributes: NameMap<AttributeUse>;
  readonly attributeWildcard: Wildcard | undefined;
}

/** The attributes that the children of one element give. */
export interface OwnAttributes extends AttributeSet {
  /** Those that a restriction takes away from its base. */
  readonly prohibited: readonly ComponentName[];
}

/** The declaration that a top-level `xs:attribute` makes. */
export function globalAttribute(compilation: Compilation, node: SchemaNode): SchemaAttribute {
  return compilation.define(node, () => declare(compilation, node, node.componentName()));
}

/** What a top-level `xs:attributeGroup` holds. */
export function attributeGroup(compilation: Compilation, node: SchemaNode): OwnAttributes {
  return compilation.define(node, attributesIn);
}

/** The attributes among the children of `parent`, with those of the groups that they refer to. */
export function attributesIn(compilation: Compilation, parent: SchemaNode): OwnAttributes {
  const attributes = new NameMap<AttributeUse>();
  const prohibited: ComponentName[] = [];
  const wildcards: Wildcard[] = [];
  for (const node of parent.children) {
    if (node.name === 'attribute') {
      const use = useOf(compilation, node);
      if (node.attributes.use === 'prohibited') prohibited.push(use.attribute);
      else addUse(attributes, use, node);
    } else if (node.name === 'attributeGroup') {
      const definition = compilation.definitions.require('attributeGroup', node, node.attributes.ref as string);
      const group = attributeGroup(compilation, definition);
      compilation.budget.spend(group.attributes.values.length, node);
      for (const use of group.attributes.values) addUse(attributes, use, node);
      if (group.attributeWildcard) wildcards.push(group.attributeWildcard);
    } else if (node.name === 'anyAttribute') wildcards.unshift(wildcardOf(node));
  }
  checkOneID(attributes, parent);
  const attributeWildcard = combineWildcards(compilation, parent, wildcards, intersection);
  return { attributes, attributeWildcard, prohibited };
}

/** Adds `use`, unless it is there. Another attribute of its name is a fault at `node`. */
export function addUse(attributes: NameMap<AttributeUse>, use: AttributeUse, node: SchemaNode): void {
  const { namespaceURI, localName } = use.attribute;
  const present = attributes.get(namespaceURI, localName);
  if (present === undefined) attributes.add(use.attribute, use);
  else if (present !== use) throw node.fault(`The attribute ${quote(localName)} is declared twice`, 'Remove one.');
}

/** Throws if two of the attributes are IDs (§3.4.6). */
export function checkOneID(attributes: NameMap<AttributeUse>, node: SchemaNode): void {
  if (attributes.values.length < 2) return;
  const [first, second] = attributes.values.map((use) => use.attribute).filter(({ type }) => isID(type));
  if (second === undefined) return;
  const problem = `The attributes ${quote(first.localName)} and ${quote(second.localName)} are both IDs`;
  throw node.fault(problem, 'An element can have only one: change the type of the other.');
}

function useOf(compilation: Compilation, node: SchemaNode): AttributeUse {
  const { ref, name, use = 'optional' } = node.attributes;
  const isRequired = use === 'required';
  if (use !== 'optional') node.refuse(['default'], `use="${use}"`);
  if (ref === undefined) {
    if (name === undefined) throw node.fault('This xs:attribute has no name', 'Give it the attribute name or ref.');
    const attribute = declare(compilation, node, node.localComponentName());
    if (attribute.namespaceURI === XSI_NAMESPACE) {
      throw node.fault(`No attribute can be declared in ${XSI_NAMESPACE}`, 'Its attributes are built in: remove it.');
    }
    return { attribute, isRequired, valueConstraint: attribute.valueConstraint, documentation: '' };
  }
  node.refuse(['name', 'type', 'form'], 'the attribute ref');
  if (node.children.length > 0) node.refuse(['ref'], 'an xs:simpleType');
  const attribute = globalAttribute(compilation, compilation.definitions.require('attribute', node, ref));
  const valueConstraint = valueConstraintOf(node, attribute.type) ?? attribute.valueConstraint;
  if (!keepsFixedValue(valueConstraint, attribute.valueConstraint, attribute.type)) {
    const problem = `The attribute ${quote(ref)} is fixed to ${quote(attribute.valueConstraint?.text)}`;
    throw node.fault(problem, 'Give the same fixed value here, or none.');
  }
  return { attribute, isRequired, valueConstraint, documentation: node.documentation };
}

function declare(compilation: Compilation, node: SchemaNode, name: ComponentName): SchemaAttribute {
  const { namespaceURI } = name;
  const localName = intern(name.localName);
  if (localName === 'xmlns') throw node.fault('No attribute can be called xmlns', 'Remove it: it is always allowed.');
  const type = simpleTypeIn(compilation, node, 'type') ?? (builtInType('anySimpleType') as SimpleType);
  checkUsable(node, type);
  const valueConstraint = valueConstraintOf(node, type);
  return compilation.describe({ kind: 'attribute', namespaceURI, localName, type, valueConstraint }, node);
}
