// The built-in types (Part 2 §3), each made when it is first asked for.
import { createCheck, type TypeDefinition } from './checks.js';
import { allPrimitives } from './primitives.js';
import { type FacetName, type Facets, type PrimitiveName, type SimpleType, XSD_NAMESPACE } from './simple-type.js';

/** The base of each built-in restriction, and the facets that it adds. */
const RESTRICTIONS: Readonly<Record<string, readonly [base: string, facets?: Partial<Facets>]>> = {
  normalizedString: ['string', { whiteSpace: 'replace' }],
  token: ['normalizedString', { whiteSpace: 'collapse' }],
  language: ['token'],
  NMTOKEN: ['token'],
  Name: ['token'],
  NCName: ['Name'],
  ID: ['NCName'],
  IDREF: ['NCName'],
  ENTITY: ['NCName'],
  integer: ['decimal', { fractionDigits: 0 }],
  nonPositiveInteger: ['integer', { maxInclusive: '0' }],
  negativeInteger: ['nonPositiveInteger', { maxInclusive: '-1' }],
  long: ['integer', { minInclusive: '-9223372036854775808', maxInclusive: '9223372036854775807' }],
  int: ['long', { minInclusive: '-2147483648', maxInclusive: '2147483647' }],
  short: ['int', { minInclusive: '-32768', maxInclusive: '32767' }],
  byte: ['short', { minInclusive: '-128', maxInclusive: '127' }],
  nonNegativeInteger: ['integer', { minInclusive: '0' }],
  unsignedLong: ['nonNegativeInteger', { maxInclusive: '18446744073709551615' }],
  unsignedInt: ['unsignedLong', { maxInclusive: '4294967295' }],
  unsignedShort: ['unsignedInt', { maxInclusive: '65535' }],
  unsignedByte: ['unsignedShort', { maxInclusive: '255' }],
  positiveInteger: ['nonNegativeInteger', { minInclusive: '1' }],
};

const ITEM_TYPES: Readonly<Record<string, string>> = { NMTOKENS: 'NMTOKEN', IDREFS: 'IDREF', ENTITIES: 'ENTITY' };
const REFERENCE_TYPES = ['ID', 'IDREF', 'ENTITY'];

const made = new Map<string, SimpleType>();

/** The built-in simple type with this local name, `anySimpleType` included. */
export function builtInType(localName: string): SimpleType | undefined {
  let type = made.get(localName);
  if (type) return type;
  const definition = define(localName);
  if (!definition) return undefined;
  type = createType({ ...definition, namespaceURI: XSD_NAMESPACE, localName, builtIn: localName, final: new Set() });
  made.set(localName, type);
  return type;
}

/** The local names of all built-in simple types. */
export function builtInTypeNames(): string[] {
  return ['anySimpleType', ...[allPrimitives(), RESTRICTIONS, ITEM_TYPES].flatMap(Object.keys)];
}

/** What the values of a type are, whatever it is called. */
type Values = Pick<SimpleType, 'base' | 'variety' | 'primitive' | 'itemType' | 'memberTypes' | 'facets'>;

function define(name: string): Values | undefined {
  if (name === 'anySimpleType') return rootValues('any', undefined);
  if (Object.hasOwn(allPrimitives(), name)) {
    const values = rootValues('atomic', builtInType('anySimpleType'), name !== 'string');
    return { ...values, primitive: name as PrimitiveName };
  }
  if (Object.hasOwn(ITEM_TYPES, name)) {
    const values = rootValues('list', builtInType('anySimpleType'), true);
    return { ...values, itemType: builtInType(ITEM_TYPES[name]), facets: { ...values.facets, minLength: 1 } };
  }
  if (!Object.hasOwn(RESTRICTIONS, name)) return undefined;
  const [baseName, facets] = RESTRICTIONS[name];
  const base = builtInType(baseName) as SimpleType;
  return { ...base, base, facets: { ...base.facets, ...facets } };
}

/** The start of a type that restricts no other. */
export function rootValues(variety: SimpleType['variety'], base: SimpleType | undefined, collapses = false): Values {
  const fixed = new Set<FacetName>(collapses ? ['whiteSpace'] : []);
  const facets: Facets = { whiteSpace: collapses ? 'collapse' : 'preserve', patterns: [], fixed };
  return { base, variety, primitive: undefined, itemType: undefined, memberTypes: [], facets };
}

/** A whole type. All are made here, so that they have the same members in the same order. */
export function createType(definition: TypeDefinition): SimpleType {
  const { primitive, builtIn, itemType, memberTypes } = definition;
  const parts = itemType ? [itemType] : memberTypes;
  return {
    kind: 'simple',
    namespaceURI: definition.namespaceURI,
    localName: definition.localName,
    final: definition.final,
    base: definition.base,
    variety: definition.variety,
    primitive,
    builtIn,
    itemType,
    memberTypes,
    facets: definition.facets,
    hasReferences: REFERENCE_TYPES.includes(builtIn) || parts.some((part) => part.hasReferences),
    hasQNames: primitive === 'QName' || primitive === 'NOTATION' || parts.some((part) => part.hasQNames),
    check: createCheck(definition),
  };
}
