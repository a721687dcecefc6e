// The schema for schemas (XML Schema Part 1, appendix A) as a table: where each element may stand, with which
// attributes. An element that differs by its place has a rule for each.

import { builtInType } from '../../../datatypes/built-in-types.js';
import type { SimpleType } from '../../../datatypes/simple-type.js';
import { itemsOf } from '../../../datatypes/white-space.js';
import { isNCName, isQualifiedName } from '../../../syntax/names.js';

/** The values of an attribute: a test of the collapsed text, and the words for them. `undefined` takes any text. */
export type ValueRule = readonly [accepts: (value: string) => boolean, expected: string] | undefined;

/** One place in an element's content. */
export interface Slot {
  /** The rule for each name that fits. */
  readonly rules: ReadonlyMap<string, ElementRule>;
  readonly isRequired: boolean;
  readonly repeats: boolean;
}

/** What an element of a schema document may have. */
export interface ElementRule {
  readonly attributes: Map<string, ValueRule>;
  readonly required: string[];
  /** In their order. */
  readonly slots: Slot[];
}

const FACETS =
  'minExclusive:facet|minInclusive:facet|maxExclusive:facet|maxInclusive:facet|totalDigits:facet|' +
  'fractionDigits:facet|length:facet|minLength:facet|maxLength:facet|whiteSpace:facet|' +
  'enumeration:unfixedFacet|pattern:unfixedFacet';
const ATTRIBUTES = 'attribute|attributeGroup* anyAttribute?';
const COMPLEX = `group|all|choice|sequence? ${ATTRIBUTES}`;
const TYPE_CONTENT = `simpleContent|complexContent|${COMPLEX}`;
const SIMPLE = 'restriction|list|union';
const PARTICLES = 'element|group|choice|sequence|any*';
const ELEMENT = 'type default fixed nillable block:blockSet';
const ELEMENT_CONTENT = 'simpleType|complexType? unique|key|keyref*';
const OCCURS = 'minOccurs maxOccurs';
const REDEFINABLE =
  'simpleType:topSimpleType|complexType:topComplexType|group:topGroup|attributeGroup:topAttributeGroup';

/**
 * For each rule, its attributes and its children. `name:rule` gives a rule with another name than the child, `!`
 * marks a required attribute, and `?`, `*` and `+` are as in a DTD. A rule whose children do not mention `annotation`
 * takes one as its first child.
 */
const ELEMENTS: Readonly<Record<string, readonly [attributes: string, children: string]>> = {
  schema: [
    'targetNamespace:uri version finalDefault blockDefault:blockSet attributeFormDefault:form elementFormDefault:form',
    `include|import|redefine|annotation* ${REDEFINABLE}|element:topElement|attribute:topAttribute|notation|annotation*`,
  ],
  include: ['schemaLocation:uri!', ''],
  import: ['namespace:uri schemaLocation:uri', ''],
  redefine: ['schemaLocation:uri!', `${REDEFINABLE}|annotation*`],
  annotation: ['', 'appinfo:prose|documentation:prose*'],
  prose: ['source:uri', ''],
  notation: ['name! public system:uri', ''],
  topElement: [`name! ${ELEMENT} substitutionGroup abstract final:derivationSet`, ELEMENT_CONTENT],
  element: [`name ref ${ELEMENT} form ${OCCURS}`, ELEMENT_CONTENT],
  topAttribute: ['name! type default fixed', 'simpleType?'],
  attribute: ['name ref type default fixed use form', 'simpleType?'],
  topAttributeGroup: ['name!', ATTRIBUTES],
  attributeGroup: ['ref!', ''],
  anyAttribute: ['namespace processContents', ''],
  topComplexType: ['name! mixed abstract final:derivationSet block:derivationSet', TYPE_CONTENT],
  complexType: ['mixed', TYPE_CONTENT],
  complexContent: ['mixed', 'restriction:complexDerivation|extension:complexDerivation'],
  complexDerivation: ['base!', COMPLEX],
  simpleContent: ['', 'restriction:contentRestriction|extension:contentExtension'],
  contentRestriction: ['base!', `simpleType? ${FACETS}* ${ATTRIBUTES}`],
  contentExtension: ['base!', ATTRIBUTES],
  topGroup: ['name!', 'all:topAll|choice:topChoice|sequence:topChoice'],
  topAll: ['', 'element*'],
  topChoice: ['', PARTICLES],
  group: [`ref! ${OCCURS}`, ''],
  all: [OCCURS, 'element*'],
  choice: [OCCURS, PARTICLES],
  sequence: [OCCURS, PARTICLES],
  any: [`namespace processContents ${OCCURS}`, ''],
  unique: ['name!', 'selector:path field:path+'],
  key: ['name!', 'selector:path field:path+'],
  keyref: ['name! refer!', 'selector:path field:path+'],
  path: ['xpath!', ''],
  topSimpleType: ['name! final:simpleDerivationSet', SIMPLE],
  simpleType: ['', SIMPLE],
  restriction: ['base', `simpleType? ${FACETS}*`],
  list: ['itemType', 'simpleType?'],
  union: ['memberTypes', 'simpleType*'],
  facet: ['value! fixed:flag', ''],
  unfixedFacet: ['value!', ''],
};

/** Whether `text` is a value of the built-in type with this name. */
export function isBuiltInValue(typeName: string, text: string): boolean {
  return typeof (builtInType(typeName) as SimpleType).check(text, { uriOf: () => undefined }) === 'string';
}

function attributeRules(): Readonly<Record<string, ValueRule>> {
  const oneOf = (...words: string[]): ValueRule => [(value) => words.includes(value), words.join(' or ')];
  const setOf = (...words: string[]): ValueRule => [
    (value) => value === '#all' || itemsOf(value).every((word) => words.includes(word)),
    `#all, or any of ${words.join(', ')}`,
  ];
  const isCount = (value: string): boolean => /^(?:\+?\d+|-0+)$/.test(value);
  const isURI = (value: string): boolean => isBuiltInValue('anyURI', value);
  const isListed = (item: string): boolean => item === '##targetNamespace' || item === '##local' || isURI(item);
  const name: ValueRule = [isNCName, 'a name without a colon'];
  const reference: ValueRule = [isQualifiedName, 'a name, with or without a prefix'];
  const flag = oneOf('true', 'false', '1', '0');
  return {
    id: name,
    name,
    ref: reference,
    type: reference,
    base: reference,
    itemType: reference,
    refer: reference,
    substitutionGroup: reference,
    memberTypes: [(value) => itemsOf(value).every(isQualifiedName), 'names with blanks between them'],
    flag,
    mixed: flag,
    abstract: flag,
    nillable: flag,
    uri: [isURI, 'a URI'],
    form: oneOf('qualified', 'unqualified'),
    use: oneOf('optional', 'required', 'prohibited'),
    processContents: oneOf('strict', 'lax', 'skip'),
    minOccurs: [isCount, 'a whole number from 0'],
    maxOccurs: [(value) => value === 'unbounded' || isCount(value), 'a whole number from 0, or unbounded'],
    derivationSet: setOf('extension', 'restriction'),
    simpleDerivationSet: setOf('list', 'union', 'restriction'),
    blockSet: setOf('extension', 'restriction', 'substitution'),
    finalDefault: setOf('extension', 'restriction', 'list', 'union'),
    namespace: [
      (value) => value === '##any' || value === '##other' || itemsOf(value).every(isListed),
      '##any, ##other, or a list of URIs, ##targetNamespace and ##local',
    ],
  };
}

let rootRule: ElementRule | undefined;

/** The rule of `xs:schema`, from which all others are reached. */
export function schemaRule(): ElementRule {
  rootRule ??= buildRules().schema;
  return rootRule;
}

function buildRules(): Record<string, ElementRule> {
  const values = attributeRules();
  const rules: Record<string, ElementRule> = {};
  for (const key of Object.keys(ELEMENTS)) rules[key] = { attributes: new Map(), required: [], slots: [] };
  for (const [key, [attributes, children]] of Object.entries(ELEMENTS)) {
    const rule = rules[key];
    for (const entry of [...itemsOf(attributes), ...(key === 'prose' ? [] : ['id'])]) {
      const [name, kind = name] = entry.replace('!', '').split(':');
      rule.attributes.set(name, values[kind]);
      if (entry.endsWith('!')) rule.required.push(name);
    }
    const isAnnotated = key !== 'annotation' && !children.includes('annotation');
    for (const slot of [...(isAnnotated ? ['annotation?'] : []), ...itemsOf(children)]) {
      const names = slot.replace(/[?*+]$/, '').split('|');
      rule.slots.push({
        rules: new Map(names.map((entry) => entry.split(':')).map(([name, kind = name]) => [name, rules[kind]])),
        isRequired: !/[?*]$/.test(slot),
        repeats: /[*+]$/.test(slot),
      });
    }
  }
  return rules;
}
