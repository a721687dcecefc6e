// From `xs:complexType` to a complex type (XML Schema Part 1 §3.4.2), with the rules of extension (§3.4.6).

import { builtInType } from '../../../datatypes/built-in-types.js';
import { ANONYMOUS, restrictType } from '../../../datatypes/derive.js';
import { type SimpleType, XSD_NAMESPACE } from '../../../datatypes/simple-type.js';
import { quote } from '../../../errors/errors.js';
import { anyType } from '../../model/any-type.js';
import type { AttributeUse, ComplexType, Particle, SchemaType } from '../../model/components.js';
import { LazyContentModel } from '../../model/content-model.js';
import { isEmptiable } from '../../model/content-tree.js';
import { isDerivedFrom } from '../../model/derivation.js';
import { NameMap } from '../../model/name-map.js';
import { union } from '../../model/wildcards.js';
import { type Compilation, derivationsOf, describeType } from '../compilation.js';
import { needsLaterVersion } from '../documents/later-version.js';
import type { SchemaNode } from '../documents/schema-node.js';
import { type AttributeSet, addUse, attributesIn, checkOneID, type OwnAttributes } from './attributes.js';
import { particleOf } from './particles.js';
import { deriveAt, facetsOf, simpleTypeOf } from './simple-types.js';
import { combineWildcards } from './wildcards.js';

type Content = Pick<ComplexType, 'content' | 'simpleType' | 'particle'>;

/** The type that an `xs:simpleType` or an `xs:complexType` defines. */
export function typeOf(compilation: Compilation, node: SchemaNode): SchemaType {
  return node.name === 'simpleType' ? simpleTypeOf(compilation, node) : compilation.define(node, buildComplexType);
}

/** The type that a name in `node` refers to. */
export function typeNamed(compilation: Compilation, node: SchemaNode, reference: string): SchemaType {
  const name = node.resolve(reference);
  if (name.namespaceURI === XSD_NAMESPACE) {
    const builtIn = name.localName === 'anyType' ? anyType() : builtInType(name.localName);
    if (builtIn !== undefined) return builtIn;
  }
  return typeOf(compilation, compilation.definitions.require('type', node, reference, name));
}

function buildComplexType(compilation: Compilation, node: SchemaNode): ComplexType {
  const wrapper = node.child('simpleContent') ?? node.child('complexContent');
  if (wrapper && node.children.length > 1) {
    const stray = node.children[1];
    throw stray.fault(
      `xs:${stray.name} cannot follow xs:${wrapper.name}`,
      'Move it into the restriction or extension.',
    );
  }
  // Without a wrapper, the type is short for a restriction of `anyType`.
  const body = wrapper?.children[0] ?? node;
  const derivation = body.name === 'extension' ? 'extension' : 'restriction';
  const base = wrapper ? typeNamed(compilation, body, body.attributes.base as string) : anyType();
  if (base.final.has(derivation)) {
    throw body.fault(`The base ${quote(base.localName)} is final, and allows no ${derivation}`, 'Change its final.');
  }
  const isMixed = (wrapper?.attributes.mixed === undefined ? node : wrapper).flag('mixed');
  const { content, simpleType, particle } =
    wrapper?.name === 'simpleContent'
      ? simpleContentOf(compilation, body, base)
      : complexContentOf(compilation, body, base, isMixed);
  const own = attributesIn(compilation, body);
  const { attributes, attributeWildcard } = base.kind === 'simple' ? own : inherit(compilation, body, base, own);
  const defaultedAttributes = attributes.values.filter((use) => use.valueConstraint && !use.isRequired);
  const type: ComplexType = {
    kind: 'complex',
    namespaceURI: node.use.namespace,
    localName: node.attributes.name,
    base,
    derivation,
    isAbstract: node.flag('abstract'),
    block: derivationsOf(node, 'block'),
    final: derivationsOf(node, 'final'),
    attributes,
    requiredAttributes: attributes.values.filter((use) => use.isRequired),
    defaultedAttributes,
    hasDefaultedReferences: defaultedAttributes.some(({ attribute }) => attribute.type.hasReferences),
    attributeWildcard,
    content,
    simpleType,
    particle,
    children: new LazyContentModel(particle),
  };
  compilation.complexTypes.set(type, body);
  return compilation.describe(type, node);
}

function simpleContentOf(compilation: Compilation, body: SchemaNode, base: SchemaType): Content {
  const simpleType = body.name === 'extension' ? textTypeOf(base) : restrictedTextType(compilation, body, base);
  if (simpleType !== undefined) return { content: 'simple', simpleType, particle: undefined };
  const problem = `xs:simpleContent cannot be based on ${describeType(base)}, which does not hold text alone`;
  throw body.fault(problem, 'Use xs:complexContent, or another base.');
}

/** The type of the text of an element of `type`, unless it can have children or must be empty. */
export function textTypeOf(type: SchemaType): SimpleType | undefined {
  return type.kind === 'simple' ? type : type.simpleType;
}

function restrictedTextType(compilation: Compilation, body: SchemaNode, base: SchemaType): SimpleType | undefined {
  if (base.kind === 'simple') {
    const problem = `A complex type cannot restrict the simple type ${quote(base.localName)}`;
    throw body.fault(problem, 'Restrict it in an xs:simpleType, and extend that with the attributes.');
  }
  const inner = body.child('simpleType');
  const from = inner ? simpleTypeOf(compilation, inner) : base.simpleType;
  const canHoldText = base.content === 'simple' || (base.content === 'mixed' && isEmptiable(base.particle));
  if (from === undefined || !canHoldText) return undefined;
  if (base.simpleType && !isDerivedFrom(from, base.simpleType)) {
    const problem = `This type is not derived from the type of the text of ${quote(base.localName)}`;
    throw (inner ?? body).fault(problem, 'Derive it from that type.');
  }
  const facets = facetsOf(compilation, body, from);
  return facets.length === 0 ? from : deriveAt(body, () => restrictType(from, facets, ANONYMOUS));
}

function complexContentOf(compilation: Compilation, body: SchemaNode, base: SchemaType, isMixed: boolean): Content {
  if (base.kind === 'simple') {
    throw body.fault(`xs:complexContent cannot be based on ${describeType(base)}`, 'Use xs:simpleContent.');
  }
  const particle = ownParticle(compilation, body);
  const content = isMixed ? 'mixed' : particle ? 'elements' : 'empty';
  if (body.name !== 'extension' || base.content === 'empty') return { content, simpleType: undefined, particle };
  if (content === 'empty') return base;
  if (base.content === 'simple') {
    throw body.fault(
      `An extension cannot add children to ${describeType(base)}, which holds text`,
      'Add attributes only.',
    );
  }
  if (content !== base.content) {
    const problem = `The base ${quote(base.localName)} is ${isMixed ? 'not ' : ''}mixed, and its extension must be the same`;
    throw body.fault(problem, isMixed ? 'Remove mixed="true".' : 'Add mixed="true".');
  }
  if (particle === undefined || base.particle === undefined) {
    return { content, simpleType: undefined, particle: particle ?? base.particle };
  }
  if (particle.term.kind === 'all' || base.particle.term.kind === 'all') {
    if (particle.term.kind === base.particle.term.kind) throw body.locate(needsLaterVersion('To extend an xs:all'));
    throw body.fault('An extension cannot join an xs:all to other children', 'Use xs:sequence in place of xs:all.');
  }
  const term = { kind: 'sequence', particles: [base.particle, particle] } as const;
  return { content, simpleType: undefined, particle: { min: 1, max: 1, term, documentation: '' } };
}

/** The particle among the children of `body`, unless it is one of the ways to write no content. */
function ownParticle(compilation: Compilation, body: SchemaNode): Particle | undefined {
  const node: SchemaNode | undefined = body.children[0];
  if (node === undefined || /^(?:attribute|anyAttribute)/.test(node.name)) return undefined;
  const particle = particleOf(compilation, node);
  const isBare = node.name !== 'group' && node.children.length === 0;
  return isBare && (node.name !== 'choice' || particle?.min === 0) ? undefined : particle;
}

function inherit(compilation: Compilation, body: SchemaNode, base: ComplexType, own: OwnAttributes): AttributeSet {
  const isExtension = body.name === 'extension';
  const wildcards = [own.attributeWildcard, isExtension ? base.attributeWildcard : undefined];
  const attributeWildcard = combineWildcards(
    compilation,
    body,
    wildcards.filter((wildcard) => wildcard !== undefined),
    union,
  );
  if (base.attributes.values.length === 0) return { attributes: own.attributes, attributeWildcard };
  compilation.budget.spend(base.attributes.values.length, body);
  if (own.attributes.values.length + own.prohibited.length === 0)
    return { attributes: base.attributes, attributeWildcard };
  const prohibited = new NameMap<true>();
  for (const name of own.prohibited) prohibited.obtain(name, () => true);
  const attributes = new NameMap<AttributeUse>();
  for (const use of base.attributes.values) {
    const { namespaceURI, localName } = use.attribute;
    const replacement = isExtension ? use : own.attributes.get(namespaceURI, localName);
    if (replacement || !prohibited.get(namespaceURI, localName)) attributes.add(use.attribute, replacement ?? use);
  }
  for (const use of own.attributes.values) addUse(attributes, use, body);
  checkOneID(attributes, body);
  return { attributes, attributeWildcard };
}
