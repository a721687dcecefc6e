import { XSD_NAMESPACE } from '../../datatypes/simple-type.js';
import type { ComplexType, Particle, Wildcard } from './components.js';
import { LazyContentModel } from './content-model.js';
import { NO_DERIVATIONS } from './derivation.js';
import { NameMap } from './name-map.js';

let shared: ComplexType | undefined;

/** `xs:anyType`, which allows anything and checks what is declared (XML Schema Part 1 §3.4.7). */
export function anyType(): ComplexType {
  if (shared !== undefined) return shared;
  const wildcard: Wildcard = { kind: 'wildcard', isNegated: true, namespaces: new Set(), processContents: 'lax' };
  const any: Particle = { min: 0, max: Infinity, term: wildcard, documentation: '' };
  const particle: Particle = { min: 1, max: 1, term: { kind: 'sequence', particles: [any] }, documentation: '' };
  shared = {
    kind: 'complex',
    namespaceURI: XSD_NAMESPACE,
    localName: 'anyType',
    base: undefined,
    derivation: 'restriction',
    isAbstract: false,
    block: NO_DERIVATIONS,
    final: NO_DERIVATIONS,
    attributes: new NameMap(),
    requiredAttributes: [],
    defaultedAttributes: [],
    hasDefaultedReferences: false,
    attributeWildcard: wildcard,
    content: 'mixed',
    simpleType: undefined,
    particle,
    children: new LazyContentModel(particle),
  };
  return shared;
}
