// The facets of a restriction, and the constraints that make them wrong (Part 2 §4.3).
import { quote, XMLError } from '../errors/errors.js';
import { BOUNDS } from './checks.js';
import { compare, isInteger, type Order } from './numbers.js';
import { compilePattern } from './pattern/matcher.js';
import { allPrimitives } from './primitives.js';
import type {
  BoundFacetName,
  CountFacetName,
  FacetDeclaration,
  FacetName,
  Facets,
  Pattern,
  SimpleType,
  WhiteSpace,
} from './simple-type.js';
import { valueKey } from './values.js';
import { collapse } from './white-space.js';

/** The facets that have one value. */
type SingleName = BoundFacetName | CountFacetName | 'whiteSpace';
type FacetRelation = { allows(order: Order): boolean; readonly words: string };

/** From the loosest to the strictest. */
const WHITE_SPACES: readonly string[] = ['preserve', 'replace', 'collapse'] satisfies WhiteSpace[];

const EQUAL: FacetRelation = { allows: (order) => order === 0, words: 'equal to' };
// Two facets that have no order do not contradict each other.
const AT_LEAST: FacetRelation = { allows: (order) => !(order < 0), words: 'at least' };
const AT_MOST: FacetRelation = { allows: (order) => !(order > 0), words: 'at most' };
const BELOW: FacetRelation = { allows: (order) => !(order >= 0), words: 'less than' };

/** How a facet must stand to the same facet of the base. A bound must be a value of the base instead. */
const NARROWING: Readonly<Record<CountFacetName | 'whiteSpace', FacetRelation>> = {
  length: EQUAL,
  minLength: AT_LEAST,
  maxLength: AT_MOST,
  totalDigits: AT_MOST,
  fractionDigits: AT_MOST,
  whiteSpace: { allows: (order) => order >= 0, words: 'as strict as' },
};

/** How the facets of one type must stand to each other. */
const CONSISTENCY: readonly (readonly [SingleName, FacetRelation, SingleName])[] = [
  ['minLength', AT_MOST, 'maxLength'],
  ['minLength', AT_MOST, 'length'],
  ['length', AT_MOST, 'maxLength'],
  ['fractionDigits', AT_MOST, 'totalDigits'],
  ['minInclusive', AT_MOST, 'maxInclusive'],
  ['minExclusive', AT_MOST, 'maxExclusive'],
  ['minExclusive', BELOW, 'maxInclusive'],
  ['minInclusive', BELOW, 'maxExclusive'],
];

/** Whether `name` is that of a facet. */
export function isFacetName(name: string): name is FacetName {
  return name === 'pattern' || name === 'enumeration' || Object.hasOwn(NARROWING, name) || isBound(name);
}

function isBound(name: string): name is BoundFacetName {
  return Object.hasOwn(BOUNDS, name);
}

/** The facets of `base`, narrowed by `declarations`. */
export function restrictFacets(base: SimpleType, declarations: readonly FacetDeclaration[]): Facets {
  const singles = new Map<FacetName, FacetDeclaration>();
  const patterns: Pattern[] = [];
  const enumeration = new Map<string, string>();
  const fixed = new Set(base.facets.fixed);
  let facets: Facets = { ...base.facets, fixed };
  for (const facet of declarations) {
    const { name } = facet;
    if (!applies(name, base)) refuse(facet, `The facet ${name} does not apply to ${describeKind(base)}`, 'Remove it.');
    if (name === 'pattern') patterns.push(readPattern(facet));
    else if (name === 'enumeration') {
      const text = requireValue(base, facet);
      enumeration.set(valueKey(base, facet.value, facet.context), text);
    } else {
      if (singles.has(name)) refuse(facet, `The facet ${name} is given twice`, 'Remove one.');
      singles.set(name, facet);
      facets = { ...facets, [name]: readSingle(base, name, facet) };
      if (facet.fixed) fixed.add(name);
    }
  }
  checkExclusions(base, facets, singles);
  checkConsistency(base, facets, singles);
  if (patterns.length > 0) facets = { ...facets, patterns: [...facets.patterns, patterns] };
  return enumeration.size > 0 ? { ...facets, enumeration } : facets;
}

/** §4.1.5. */
function applies(name: FacetName, { variety, primitive }: SimpleType): boolean {
  if (name === 'pattern') return true;
  if (name === 'enumeration') return primitive !== 'boolean';
  if (name === 'whiteSpace') return variety !== 'union';
  if (name === 'totalDigits' || name === 'fractionDigits') return primitive === 'decimal';
  const rules = primitive && allPrimitives()[primitive];
  return isBound(name) ? rules?.compare !== undefined : variety === 'list' || rules?.length !== undefined;
}

function describeKind({ variety, builtIn }: SimpleType): string {
  return variety === 'atomic' ? `the type ${builtIn}` : `a ${variety}`;
}

function readPattern(facet: FacetDeclaration): Pattern {
  try {
    return compilePattern(facet.value, facet.habits);
  } catch (error) {
    if (error instanceof XMLError) facet.fail(error);
    throw error;
  }
}

function requireValue(base: SimpleType, facet: FacetDeclaration): string {
  const result = base.check(facet.value, facet.context);
  if (typeof result === 'string') return result;
  return refuse(
    facet,
    `The ${facet.name} ${quote(facet.value)} ${result.reason}`,
    result.advice ?? 'Give a value of the base type.',
  );
}

function readSingle(base: SimpleType, name: SingleName, facet: FacetDeclaration): string | number {
  const inherited = base.facets[name];
  const value = isBound(name) ? readBound(base, name, facet) : readSetting(name, facet);
  if (inherited === undefined) return value;
  const isFixed = base.facets.fixed.has(name);
  const relation = isFixed ? EQUAL : isBound(name) ? undefined : NARROWING[name];
  if (!relation || relation.allows(compareFacets(base, name, value, inherited))) return value;
  const problem = `The ${name} ${value} is not ${relation.words} that of the base type, ${inherited}`;
  return refuse(facet, problem, isFixed ? 'The base type fixes it.' : 'A restriction can only take values away.');
}

function readSetting(name: CountFacetName | 'whiteSpace', facet: FacetDeclaration): string | number {
  const text = collapse(facet.value);
  const problem = `The ${name} cannot be ${quote(text)}`;
  if (name === 'whiteSpace') {
    return WHITE_SPACES.includes(text) ? text : refuse(facet, problem, 'Give preserve, replace or collapse.');
  }
  const least = name === 'totalDigits' ? 1 : 0;
  if (!isInteger(text) || Number(text) < least) refuse(facet, problem, `Give a whole number from ${least}.`);
  return Math.abs(Number(text));
}

function readBound(base: SimpleType, name: BoundFacetName, facet: FacetDeclaration): string {
  // An exclusive bound may be repeated, though it is not a value of the base.
  const inherited = base.facets[name];
  const text = collapse(facet.value);
  const lexicalSpace = base.primitive && allPrimitives()[base.primitive].lexicalSpace;
  const isRepeated =
    name.endsWith('Exclusive') &&
    inherited !== undefined &&
    lexicalSpace?.has(text) &&
    compareFacets(base, name, text, inherited) === 0;
  return isRepeated ? text : requireValue(base, facet);
}

function compareFacets({ primitive }: SimpleType, name: SingleName, a: string | number, b: string | number): Order {
  if (typeof a === 'number' || typeof b === 'number') return compare(a, b);
  if (name === 'whiteSpace') return WHITE_SPACES.indexOf(a) - WHITE_SPACES.indexOf(b);
  return (primitive && allPrimitives()[primitive].compare?.(a, b)) ?? Number.NaN;
}

function checkExclusions(base: SimpleType, facets: Facets, declared: ReadonlyMap<FacetName, FacetDeclaration>): void {
  for (const end of ['min', 'max'] as const) {
    const exclusive = declared.get(`${end}Exclusive`);
    if (exclusive && declared.has(`${end}Inclusive`)) {
      refuse(exclusive, `A restriction cannot have both ${end}Inclusive and ${end}Exclusive`, 'Remove one.');
    }
    // Beside a length, the other two can only be inherited (§4.3.1.4).
    const name = `${end}Length` as const;
    const limit = declared.get(name);
    if (limit && facets.length !== undefined && facets[name] !== base.facets[name]) {
      refuse(limit, `A type cannot have both length and ${name}`, 'Remove one.');
    }
  }
}

function checkConsistency(base: SimpleType, facets: Facets, declared: ReadonlyMap<FacetName, FacetDeclaration>): void {
  for (const [low, relation, high] of CONSISTENCY) {
    const facet = declared.get(low) ?? declared.get(high);
    const [lowValue, highValue] = [facets[low], facets[high]];
    if (!facet || lowValue === undefined || highValue === undefined) continue;
    if (relation.allows(compareFacets(base, low, lowValue, highValue))) continue;
    refuse(facet, `The ${low} ${lowValue} is not ${relation.words} the ${high} ${highValue}`, 'Change one of them.');
  }
}

function refuse(facet: FacetDeclaration, problem: string, advice: string): never {
  return facet.fail(new XMLError('invalid-schema', problem, advice));
}
