// Whether a complex type allows no more than its base (XML Schema Part 1 §3.4.6, "Derivation Valid (Restriction,
// Complex)"). A redefined attribute group is held to the same rules.
import { quote } from '../../../errors/errors.js';
import type { AttributeUse, ComplexType } from '../../model/components.js';
import { isDerivedFrom } from '../../model/derivation.js';
import { allowsNamespace } from '../../model/wildcards.js';
import type { AttributeSet } from '../components/attributes.js';
import { keepsFixedValue } from '../components/value-constraints.js';
import { whyNoWildcardRestriction } from './particle-restriction.js';

/** Why `type` does not restrict `base`, which is not `anyType`, in its attributes or its kind of content. */
export function whyNoTypeRestriction(type: ComplexType, base: ComplexType): string | undefined {
  return whyNoAttributeRestriction(type, base) ?? whyNoContentRestriction(type, base);
}

/** Why `own` allows attributes that `base` does not, or `undefined` if it allows none. */
export function whyNoAttributeRestriction(own: AttributeSet, base: AttributeSet): string | undefined {
  const wildcard = base.attributeWildcard;
  for (const use of own.attributes === base.attributes ? [] : own.attributes.values) {
    const { namespaceURI, localName } = use.attribute;
    const inherited = base.attributes.get(namespaceURI, localName);
    if (inherited === undefined && wildcard && allowsNamespace(wildcard, namespaceURI)) continue;
    const reason = inherited ? compareUses(use, inherited) : 'is not in the base';
    if (reason !== undefined) return `the attribute ${quote(localName)} ${reason}`;
  }
  for (const { attribute, isRequired } of base.attributes.values) {
    if (isRequired && own.attributes.get(attribute.namespaceURI, attribute.localName) === undefined) {
      return `it takes away the attribute ${quote(attribute.localName)}, which the base requires`;
    }
  }
  if (own.attributeWildcard === undefined) return undefined;
  return wildcard ? whyNoWildcardRestriction(own.attributeWildcard, wildcard) : 'the base has no xs:anyAttribute';
}

function compareUses(use: AttributeUse, base: AttributeUse): string | undefined {
  const { type } = use.attribute;
  if (base.isRequired && !use.isRequired) return 'is optional, but required in the base';
  if (!isDerivedFrom(type, base.attribute.type)) return 'has a type that is not derived from its type in the base';
  if (keepsFixedValue(use.valueConstraint, base.valueConstraint, type)) return undefined;
  return `is not fixed to ${quote(base.valueConstraint?.text)}, as it is in the base`;
}

function whyNoContentRestriction(type: ComplexType, base: ComplexType): string | undefined {
  // Simple content was checked as it was built.
  if (type.content === 'simple') return undefined;
  if (base.content === 'simple') return 'the base holds text, and so needs xs:simpleContent';
  return type.content === 'mixed' && base.content !== 'mixed' ? 'it is mixed, and the base is not' : undefined;
}
