// Makes the function that checks a text against a type: its lexical space first, and then each facet (Part 2 §4.3).
import { quote } from '../errors/errors.js';
import { isNCName } from '../syntax/names.js';
import { countFractionDigits, countWholeDigits, isInteger, type Order } from './numbers.js';
import { allPrimitives, type LexicalSpace, type Primitive, resolveQName } from './primitives.js';
import type { BoundFacetName, Facets, Pattern, SimpleType, ValueContext, ValueFault } from './simple-type.js';
import { valueKey } from './values.js';
import { itemsOf, normalize } from './white-space.js';
import { countOf, listAlternatives, nearestName } from './wording.js';

/** A type that still lacks what follows from the rest of it. */
export type TypeDefinition = Omit<SimpleType, 'kind' | 'check' | 'hasReferences' | 'hasQNames'>;

/** Checks a text whose blanks are treated. */
type Rule = (text: string, context: ValueContext) => ValueFault | undefined;

const LONGEST_PATTERN_SHOWN = 120;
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
    has: (text) => text !== '' && isNCName(`_${text.replaceAll(':', '_')}`),
  },
  Name: { description: `a name that ${NAME_RULE}`, has: (text) => isNCName(text.replaceAll(':', '_')) },
  NCName: { description: `a name that ${NAME_RULE} or colons`, has: isNCName },
};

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
  const rules = type.itemType ? listRules(type, type.itemType) : atomicRules(type);
  rules.push(...type.facets.patterns.map(patternRule));
  if (type.facets.enumeration) rules.push(enumerationRule(type, type.facets.enumeration));
  const { whiteSpace } = type.facets;
  return (text, context) => {
    const normalized = normalize(text, whiteSpace);
    for (let index = 0; index < rules.length; index++) {
      const fault = rules[index](normalized, context);
      if (fault !== undefined) return fault;
    }
    return normalized;
  };
}

function createUnionCheck(type: TypeDefinition): SimpleType['check'] {
  const { memberTypes, facets } = type;
  const patternRules = facets.patterns.map(patternRule);
  const checkEnumeration = facets.enumeration && enumerationRule(type, facets.enumeration);
  return (text, context) => {
    for (const member of memberTypes) {
      const normalized = member.check(text, context);
      if (typeof normalized !== 'string') continue;
      for (const rule of patternRules) {
        const fault = rule(normalized, context);
        if (fault) return fault;
      }
      // Without its blanks, the text might belong to an earlier member.
      return checkEnumeration?.(text, context) ?? normalized;
    }
    return new LazyFault(() => {
      const reasons = memberTypes.slice(0, 4).map((member) => (member.check(text, context) as ValueFault).reason);
      return [...new Set(reasons)].join(', and ') + (memberTypes.length > 4 ? ', and fits no other choice' : '');
    });
  };
}

/** A union tries its members in turn, so most faults are never read, and wording them would be wasted. */
class LazyFault implements ValueFault {
  constructor(private readonly describe: () => string) {}

  get reason(): string {
    return this.describe();
  }
}

function listRules({ facets }: TypeDefinition, itemType: SimpleType): Rule[] {
  const itemRule: Rule = (text, context) => checkItems(itemType, text, context);
  return [itemRule, ...lengthRules(facets, { unit: 'item', of: (text) => itemsOf(text).length })];
}

/** The fault of the first wrong item in a list whose blanks are collapsed. */
export function checkItems(itemType: SimpleType, text: string, context: ValueContext): ValueFault | undefined {
  for (let start = 0; start < text.length; ) {
    const space = text.indexOf(' ', start);
    const end = space < 0 ? text.length : space;
    const item = text.slice(start, end);
    const result = itemType.check(item, context);
    if (typeof result !== 'string') return new LazyFault(() => `has the item ${quote(item)}, which ${result.reason}`);
    start = end + 1;
  }
  return undefined;
}

function atomicRules(type: TypeDefinition): Rule[] {
  if (!type.primitive) return [];
  const primitive = allPrimitives()[type.primitive];
  const narrowed = narrowedSpaceOf(type);
  const lexicalSpace = narrowed ?? primitive.lexicalSpace;
  return [
    ...(lexicalSpace ? [lexicalRule(lexicalSpace)] : []),
    ...(type.primitive === 'QName' || type.primitive === 'NOTATION' ? [prefixRule] : []),
    ...lengthRules(type.facets, primitive.length),
    ...digitRules(type.facets, narrowed === NARROWED.integer),
    ...boundRules(type, primitive),
  ];
}

/** The lexical space of a type, where a built-in base narrows that of its primitive. */
export function narrowedSpaceOf(type: TypeDefinition): LexicalSpace | undefined {
  for (let ancestor: TypeDefinition | undefined = type; ancestor; ancestor = ancestor.base) {
    if (Object.hasOwn(NARROWED, ancestor.builtIn)) return NARROWED[ancestor.builtIn];
  }
  return undefined;
}

function lexicalRule({ description, has }: LexicalSpace): Rule {
  const fault = { reason: `is not ${description}` };
  return (text) => (has(text) ? undefined : fault);
}

function prefixRule(text: string, context: ValueContext): ValueFault | undefined {
  return resolveQName(text, context) ? undefined : { reason: 'has a prefix that no xmlns attribute declares' };
}

function lengthRange({ length, minLength, maxLength }: Facets): [least: number, most: number] {
  return [length ?? minLength ?? 0, length ?? maxLength ?? Infinity];
}

function lengthRules(facets: Facets, measure: Primitive['length']): Rule[] {
  const [least, most] = lengthRange(facets);
  if (typeof measure !== 'object' || (least === 0 && most === Infinity)) return [];
  const { unit, of } = measure;
  // A character is one or two code units, so most texts need not be counted.
  const enough = unit === 'character' ? 2 * least - 1 : Infinity;
  return [(text) => (text.length >= enough && text.length <= most ? undefined : lengthFault(facets, of(text), unit))];
}

/** The fault of a value that has `count` of `unit`, if the facets do not allow that many. */
export function lengthFault(facets: Facets, count: number, unit: string): ValueFault | undefined {
  const [least, most] = lengthRange(facets);
  if (count >= least && count <= most) return undefined;
  const limit = least === most ? `exactly ${least}` : count < least ? `at least ${least}` : `at most ${most}`;
  return { reason: `has ${countOf(count, unit)}, but must have ${limit}` };
}

function digitRules({ totalDigits, fractionDigits }: Facets, isWhole: boolean): Rule[] {
  if (totalDigits === undefined && (fractionDigits === undefined || isWhole)) return [];
  const rule: Rule = (text) => {
    const fraction = countFractionDigits(text);
    if (fractionDigits !== undefined && fraction > fractionDigits) {
      return { reason: `has ${countOf(fraction, 'digit')} after the point, but must have at most ${fractionDigits}` };
    }
    if (totalDigits === undefined || text.length <= totalDigits) return undefined;
    const total = countWholeDigits(text) + fraction;
    return total > totalDigits ? { reason: `has ${total} digits, but must have at most ${totalDigits}` } : undefined;
  };
  return [rule];
}

function boundRules(type: TypeDefinition, { compare }: Primitive): Rule[] {
  if (!compare) return [];
  const rules: Rule[] = [];
  for (const name of Object.keys(BOUNDS) as BoundFacetName[]) {
    const bound = type.facets[name];
    if (bound === undefined) continue;
    const { allows, words } = BOUNDS[name];
    const fault = { reason: `must be ${words} ${bound}` };
    const unordered = { reason: `cannot be compared with ${bound}, and must be ${words} that` };
    rules.push((text) => {
      const order = compare(text, bound);
      return allows(order) ? undefined : Number.isNaN(order) ? unordered : fault;
    });
  }
  return type.primitive === 'decimal' && rules.length > 0 ? [withinDecimalBounds(type.facets, rules)] : rules;
}

/** Rounding keeps the order, so only a decimal that rounds onto a bound or past it needs the exact rules. */
function withinDecimalBounds(facets: Facets, exactRules: readonly Rule[]): Rule {
  const low = Math.max(Number(facets.minInclusive ?? '-Infinity'), Number(facets.minExclusive ?? '-Infinity'));
  const high = Math.min(Number(facets.maxInclusive ?? 'Infinity'), Number(facets.maxExclusive ?? 'Infinity'));
  return (text, context) => {
    const rounded = Number(text);
    if (rounded > low && rounded < high) return undefined;
    for (const rule of exactRules) {
      const fault = rule(text, context);
      if (fault) return fault;
    }
    return undefined;
  };
}

function patternRule(patterns: readonly Pattern[]): Rule {
  const fault = patternFault(patterns);
  return (text) => {
    for (let index = 0; index < patterns.length; index++) if (patterns[index].matches(text)) return undefined;
    return fault;
  };
}

/** The fault of a text that matches none of `patterns`. */
export function patternFault(patterns: readonly Pattern[]): ValueFault {
  const show = ({ source }: Pattern): string =>
    source.length > LONGEST_PATTERN_SHOWN ? `${source.slice(0, LONGEST_PATTERN_SHOWN)}…` : source;
  return new LazyFault(() => `does not match the pattern ${listAlternatives(patterns.map(show))}`);
}

function enumerationRule(type: TypeDefinition, enumeration: ReadonlyMap<string, string>): Rule {
  const fault = (text: string): ValueFault => new LazyFault(() => `is not ${listValues(enumeration, text)}`);
  if (type.primitive === 'string') return (text) => (enumeration.has(text) ? undefined : fault(text));
  return (text, context) => (enumeration.has(valueKey(type, text, context)) ? undefined : fault(text));
}

/** The value that was probably meant comes first, where cutting a long list cannot hide it. */
function listValues(enumeration: ReadonlyMap<string, string>, found: string): string {
  const values = [...enumeration.values()];
  const meant = nearestName(found, values);
  return listAlternatives([...new Set(meant === undefined ? values : [meant, ...values])].map(quote));
}
