// Makes the function that checks a text against a type: its lexical space first, and then each facet (Part 2 §4.3).
import { isNCName } from '../syntax/names.js';
import { countFractionDigits, countWholeDigits, isInteger, type Order } from './numbers.js';
import { allPrimitives, type LexicalSpace, type Primitive, resolveQName } from './primitives.js';
import type { BoundFacetName, Facets, Pattern, SimpleType, ValueContext, ValueFault } from './simple-type.js';
import {
  enumerationFaults,
  graverFault,
  itemFault,
  LazyFault,
  lengthFault,
  lengthRange,
  lexicalFault,
  patternFault,
} from './value-faults.js';
import { valueKey } from './values.js';
import { countItems, normalize, replaceEach } from './white-space.js';
import { countOf } from './wording.js';

/** A type that still lacks what follows from the rest of it. */
export type TypeDefinition = Omit<SimpleType, 'kind' | 'check' | 'hasReferences' | 'hasQNames'>;

/** Checks a text whose blanks are treated. */
type Rule = (text: string, context: ValueContext) => ValueFault | undefined;

/** The rules that depend on the variety and the primitive of a type. */
type OwnRules = Partial<Record<'spelling' | 'prefix' | 'length' | 'digits' | 'bounds', Rule | undefined>>;

const UNDECLARED_PREFIX: ValueFault = {
  constraint: 'type',
  expected: 'QName',
  reason: 'has a prefix that no xmlns attribute declares',
};
const NAME_RULE = 'starts with a letter or "_" and has no blanks';

/** The built-in types that spell fewer values than their bases. The standard gives them patterns, which are slower. */
const NARROWED: Readonly<Record<string, LexicalSpace>> = {
  integer: { description: 'a whole number', has: isInteger },
  language: {
    description: 'a language tag, such as en or pt-BR',
    has: (text) => /^[A-Za-z]{1,8}(?:-[A-Za-z0-9-]+)?$/.test(text) && !/--|-$|[^-]{9}/.test(text),
  },
  NMTOKEN: {
    description: 'one word of letters, digits, "-", ".", "_" or ":"',
    has: (text) => text !== '' && isNCName(`_${withoutColons(text)}`),
  },
  Name: { description: `a name that ${NAME_RULE}`, has: (text) => isNCName(withoutColons(text)) },
  NCName: { description: `a name that ${NAME_RULE} or colons`, has: isNCName },
};

function withoutColons(text: string): string {
  return replaceEach(text, ':', '_');
}

/** For each bound, the orders of a value to it that are allowed, and the same in words. */
export const BOUNDS: Readonly<Record<BoundFacetName, { allows(order: Order): boolean; readonly words: string }>> = {
  minInclusive: { allows: (order) => order >= 0, words: 'at least' },
  minExclusive: { allows: (order) => order > 0, words: 'greater than' },
  maxInclusive: { allows: (order) => order <= 0, words: 'at most' },
  maxExclusive: { allows: (order) => order < 0, words: 'less than' },
};

/** The `check` of a type. */
export function createCheck(type: TypeDefinition): SimpleType['check'] {
  if (type.variety === 'union') return createUnionCheck(type);
  const { whiteSpace, patterns, enumeration } = type.facets;
  const { spelling, prefix, length, digits, bounds } = type.itemType
    ? listRules(type, type.itemType)
    : atomicRules(type);
  const pattern = allOf(patterns.map(patternRule));
  const listed = enumeration && enumerationRule(type, enumeration);
  return (text, context) => {
    const value = normalize(text, whiteSpace);
    return (
      spelling?.(value, context) ??
      prefix?.(value, context) ??
      length?.(value, context) ??
      digits?.(value, context) ??
      bounds?.(value, context) ??
      pattern?.(value, context) ??
      listed?.(value, context) ??
      value
    );
  };
}

/** The rule that gives the first fault of `rules`. */
function allOf(rules: readonly Rule[]): Rule | undefined {
  if (rules.length <= 1) return rules[0];
  return (text, context) => {
    for (const rule of rules) {
      const fault = rule(text, context);
      if (fault) return fault;
    }
    return undefined;
  };
}

function createUnionCheck(type: TypeDefinition): SimpleType['check'] {
  const { memberTypes, facets } = type;
  const checkPatterns = allOf(facets.patterns.map(patternRule));
  const checkEnumeration = facets.enumeration && enumerationRule(type, facets.enumeration);
  return (text, context) => {
    let advice: string | undefined;
    for (const member of memberTypes) {
      const normalized = member.check(text, context);
      if (typeof normalized !== 'string') {
        advice ??= normalized.advice;
        continue;
      }
      // Without its blanks, the text might belong to an earlier member.
      return checkPatterns?.(normalized, context) ?? checkEnumeration?.(text, context) ?? normalized;
    }
    const describe = (): string => {
      const reasons = memberTypes.slice(0, 4).map((member) => (member.check(text, context) as ValueFault).reason);
      return [...new Set(reasons)].join(', and ') + (memberTypes.length > 4 ? ', and fits no other choice' : '');
    };
    return new LazyFault('type', type.localName, describe, advice);
  };
}

function listRules({ facets }: TypeDefinition, itemType: SimpleType): OwnRules {
  const spelling: Rule = (text, context) => checkItems(itemType, text, context);
  return { spelling, length: lengthRule(facets, { unit: 'item', of: countItems }) };
}

/** The gravest fault of the items in a list whose blanks are collapsed. */
export function checkItems(itemType: SimpleType, text: string, context: ValueContext): ValueFault | undefined {
  let fault: ValueFault | undefined;
  for (let start = 0; start < text.length && fault?.constraint !== 'type'; ) {
    const space = text.indexOf(' ', start);
    const end = space < 0 ? text.length : space;
    const item = text.slice(start, end);
    const result = itemType.check(item, context);
    if (typeof result !== 'string') fault = graverFault(fault, itemFault(item, result));
    start = end + 1;
  }
  return fault;
}

function atomicRules(type: TypeDefinition): OwnRules {
  if (!type.primitive) return {};
  const primitive = allPrimitives()[type.primitive];
  const narrowed = narrowedSpaceOf(type);
  const lexicalSpace = narrowed ?? primitive.lexicalSpace;
  return {
    spelling: lexicalSpace && lexicalRule(lexicalSpace, type.builtIn),
    prefix: type.primitive === 'QName' || type.primitive === 'NOTATION' ? prefixRule : undefined,
    length: lengthRule(type.facets, primitive.length),
    digits: digitRule(type.facets, narrowed === NARROWED.integer),
    bounds: boundRule(type, primitive),
  };
}

/** The lexical space of a type, where a built-in base narrows that of its primitive. */
export function narrowedSpaceOf(type: TypeDefinition): LexicalSpace | undefined {
  for (let ancestor: TypeDefinition | undefined = type; ancestor; ancestor = ancestor.base) {
    if (Object.hasOwn(NARROWED, ancestor.builtIn)) return NARROWED[ancestor.builtIn];
  }
  return undefined;
}

function lexicalRule(space: LexicalSpace, typeName: string): Rule {
  const { has } = space;
  const fault = lexicalFault(space, typeName);
  return (text) => (has(text) ? undefined : fault);
}

function prefixRule(text: string, context: ValueContext): ValueFault | undefined {
  return resolveQName(text, context) ? undefined : UNDECLARED_PREFIX;
}

function lengthRule(facets: Facets, measure: Primitive['length']): Rule | undefined {
  const [least, most] = lengthRange(facets);
  if (typeof measure !== 'object' || (least === 0 && most === Infinity)) return undefined;
  const { unit, of } = measure;
  // A character is one or two code units, so most texts need not be counted.
  const enough = unit === 'character' ? 2 * least - 1 : Infinity;
  return (text) => (text.length >= enough && text.length <= most ? undefined : lengthFault(facets, of(text), unit));
}

function digitRule({ totalDigits, fractionDigits }: Facets, isWhole: boolean): Rule | undefined {
  if (totalDigits === undefined && (fractionDigits === undefined || isWhole)) return undefined;
  return (text) => {
    const fraction = countFractionDigits(text);
    if (fractionDigits !== undefined && fraction > fractionDigits) {
      const reason = `has ${countOf(fraction, 'digit')} after the point, but must have at most ${fractionDigits}`;
      return { constraint: 'fractionDigits', expected: fractionDigits, reason };
    }
    if (totalDigits === undefined || text.length <= totalDigits) return undefined;
    const total = countWholeDigits(text) + fraction;
    if (total <= totalDigits) return undefined;
    const reason = `has ${total} digits, but must have at most ${totalDigits}`;
    return { constraint: 'totalDigits', expected: totalDigits, reason };
  };
}

function boundRule(type: TypeDefinition, { compare }: Primitive): Rule | undefined {
  if (!compare) return undefined;
  const rules: Rule[] = [];
  for (const name of Object.keys(BOUNDS) as BoundFacetName[]) {
    const bound = type.facets[name];
    if (bound === undefined) continue;
    const { allows, words } = BOUNDS[name];
    const reason = `must be ${words} ${bound}`;
    // The range of a built-in type, such as `int`, is a part of that type to its users, and no facet.
    const fault: ValueFault =
      builtInOf(type).facets[name] === bound
        ? { constraint: 'type', expected: type.builtIn, reason }
        : { constraint: name, expected: bound, reason };
    const unordered = { ...fault, reason: `cannot be compared with ${bound}, and must be ${words} that` };
    rules.push((text) => {
      const order = compare(text, bound);
      return allows(order) ? undefined : Number.isNaN(order) ? unordered : fault;
    });
  }
  const exact = allOf(rules);
  return type.primitive === 'decimal' && exact ? withinDecimalBounds(type.facets, exact) : exact;
}

function builtInOf(type: TypeDefinition): TypeDefinition {
  let ancestor = type;
  while (ancestor.base?.builtIn === ancestor.builtIn) ancestor = ancestor.base;
  return ancestor;
}

/** Rounding keeps the order, so only a decimal that rounds onto a bound or past it needs the exact rule. */
function withinDecimalBounds(facets: Facets, exact: Rule): Rule {
  const low = Math.max(Number(facets.minInclusive ?? '-Infinity'), Number(facets.minExclusive ?? '-Infinity'));
  const high = Math.min(Number(facets.maxInclusive ?? 'Infinity'), Number(facets.maxExclusive ?? 'Infinity'));
  return (text, context) => {
    const rounded = Number(text);
    return rounded > low && rounded < high ? undefined : exact(text, context);
  };
}

function patternRule(patterns: readonly Pattern[]): Rule {
  const fault = patternFault(patterns);
  return (text) => {
    for (let index = 0; index < patterns.length; index++) if (patterns[index].matches(text)) return undefined;
    return fault;
  };
}

function enumerationRule(type: TypeDefinition, enumeration: ReadonlyMap<string, string>): Rule {
  const fault = enumerationFaults(enumeration);
  if (type.primitive === 'string') return (text) => (enumeration.has(text) ? undefined : fault(text));
  return (text, context) => (enumeration.has(valueKey(type, text, context)) ? undefined : fault(text));
}
