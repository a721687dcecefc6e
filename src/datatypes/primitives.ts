// The nineteen primitive types (Part 2 §3.2): what each can spell, and how its values are measured and compared.
import { XMLError } from '../errors/errors.js';
import { isQualifiedName } from '../syntax/names.js';
import { compareDates, type DateFields, dateKey, isDate } from './dates.js';
import { compareDurations, durationKey, isDuration } from './durations.js';
import {
  canonicalDecimal,
  compareDecimals,
  compareFloats,
  isDecimal,
  isFloat,
  type Order,
  toDouble,
} from './numbers.js';
import type { PrimitiveName, ValueContext } from './simple-type.js';
import { replaceEach } from './white-space.js';

/** The texts that a built-in type can take, once their blanks are treated. */
export interface LexicalSpace {
  /** For messages, after "is not". */
  readonly description: string;
  readonly has: (text: string) => boolean;
}

/** The rules of a primitive type. Its functions take only texts in its lexical space. */
export interface Primitive {
  /** `undefined` if every text is a value. */
  readonly lexicalSpace: LexicalSpace | undefined;
  /** One spelling for each value. */
  readonly canonical: (text: string, context: ValueContext) => string;
  /** For the types that take bounds. */
  readonly compare?: (a: string, b: string) => Order;
  /** For the types that take a length. The length of a qualified name limits nothing (§4.3.1.3). */
  readonly length?: { readonly unit: string; readonly of: (text: string) => number } | 'ignored';
}

const LONGEST_COMPUTED = 100_000;
const HEX_DIGITS = /^[0-9A-Fa-f]*$/;
/** The bits that the last digit has to spare must be zero (§3.2.16). */
const BASE64_DIGITS = /^[A-Za-z0-9+/]*(?:[AEIMQUYcgkosw048]=|[AQgw]==)?$/;
const SURROGATE = /[\ud800-\udbff]/;

// A character that a URI cannot hold counts as escaped (§3.2.17), so only these are left to go wrong (RFC 2396).
const BROKEN_ESCAPE = /%(?![0-9A-Fa-f]{2})/;
const URI_START = /^(?:[A-Za-z][A-Za-z0-9+.-]*:|[^:/?#]*(?:[/?#]|$))/;
/** Before its query, a URI with a path has brackets only around an IPv6 address (RFC 2732). */
const BRACKET_BEFORE_QUERY = /^(?![^:/?#]+:[^/])[^?#]*[[\]]/;
const UP_TO_IPV6_HOST = /^(?:[^:/?#]+:)?\/\/(?:[^[\]/?#@]*@)?\[[\dA-Fa-f:.]+\](?::\d*)?(?=[/?#]|$)/;

function isURI(text: string): boolean {
  if (!URI_START.test(text) || BROKEN_ESCAPE.test(text) || text.indexOf('#', text.indexOf('#') + 1) >= 0) return false;
  return !BRACKET_BEFORE_QUERY.test(text) || !BRACKET_BEFORE_QUERY.test(text.replace(UP_TO_IPV6_HOST, '/'));
}

function withoutSpaces(text: string): string {
  return replaceEach(text, ' ', '');
}

function isBase64(text: string): boolean {
  const digits = withoutSpaces(text);
  return digits.length % 4 === 0 && BASE64_DIGITS.test(digits);
}

function countBase64Bytes(text: string): number {
  const digits = withoutSpaces(text);
  return (digits.length / 4) * 3 - (digits.endsWith('==') ? 2 : digits.endsWith('=') ? 1 : 0);
}

/** The length of `text` in code points. */
export function countCharacters(text: string): number {
  if (!SURROGATE.test(text)) return text.length;
  let count = 0;
  for (const _ of text) count++;
  return count;
}

/** The namespace and local name that a qualified name stands for, or `undefined` if its prefix is not declared. */
export function resolveQName(
  text: string,
  context: ValueContext,
): { namespaceURI: string; localName: string } | undefined {
  const colon = text.indexOf(':');
  const namespaceURI = context.uriOf(colon < 0 ? '' : text.slice(0, colon));
  return namespaceURI === undefined ? undefined : { namespaceURI, localName: text.slice(colon + 1) };
}

function textual(lexicalSpace: LexicalSpace | undefined): Primitive {
  return { lexicalSpace, canonical: (text) => text, length: { unit: 'character', of: countCharacters } };
}

function floating(round: (value: number) => number): Primitive {
  const toNumber = (text: string): number => round(toDouble(text));
  return {
    lexicalSpace: { description: 'a number, such as 1.5, 1.5E3, INF or NaN', has: isFloat },
    canonical: (text) => String(toNumber(text)),
    compare: (a, b) => compareFloats(toNumber(a), toNumber(b)),
  };
}

/** The arithmetic of dates and durations takes more than linear time in their digits. */
function computable(text: string): string {
  if (text.length <= LONGEST_COMPUTED) return text;
  const problem = `A date or a duration of more than ${LONGEST_COMPUTED} characters cannot be compared`;
  throw new XMLError('limit-exceeded', problem, 'Shorten it.');
}

function dated(description: string, ...names: (keyof DateFields)[]): Primitive {
  const has = (name: keyof DateFields): boolean => names.includes(name);
  const fields = { year: has('year'), month: has('month'), day: has('day'), time: has('time') };
  return {
    lexicalSpace: { description, has: (text) => isDate(text, fields) },
    canonical: (text) => dateKey(computable(text), fields),
    compare: (a, b) => compareDates(computable(a), computable(b), fields),
  };
}

function qualified(): Primitive {
  return {
    lexicalSpace: { description: 'a name, such as item or shop:item', has: isQualifiedName },
    canonical(text, context) {
      const name = resolveQName(text, context);
      return `{${name?.namespaceURI}}${name?.localName}`;
    },
    length: 'ignored',
  };
}

function createPrimitives(): Record<PrimitiveName, Primitive> {
  return {
    string: textual(undefined),
    anyURI: textual({ description: 'a URI', has: isURI }),
    boolean: {
      lexicalSpace: {
        description: 'true, false, 1 or 0',
        has: (text) => text === 'true' || text === 'false' || text === '1' || text === '0',
      },
      canonical: (text) => String(text === 'true' || text === '1'),
    },
    decimal: {
      lexicalSpace: { description: 'a decimal number, such as 12.50', has: isDecimal },
      canonical: canonicalDecimal,
      compare: compareDecimals,
    },
    float: floating(Math.fround),
    double: floating(Number),
    duration: {
      lexicalSpace: { description: 'a duration, such as P1Y2M3DT4H5M6S', has: isDuration },
      canonical: (text) => durationKey(computable(text)),
      compare: (a, b) => compareDurations(computable(a), computable(b)),
    },
    dateTime: dated('a date and time, such as 2026-01-31T14:30:00Z', 'year', 'month', 'day', 'time'),
    time: dated('a time, such as 14:30:00', 'time'),
    date: dated('a date, such as 2026-01-31', 'year', 'month', 'day'),
    gYearMonth: dated('a year and month, such as 2026-01', 'year', 'month'),
    gYear: dated('a year, such as 2026', 'year'),
    gMonthDay: dated('a month and day, such as --01-31', 'month', 'day'),
    gDay: dated('a day of the month, such as ---31', 'day'),
    gMonth: dated('a month, such as --01', 'month'),
    hexBinary: {
      lexicalSpace: {
        description: 'pairs of hexadecimal digits',
        has: (text) => text.length % 2 === 0 && HEX_DIGITS.test(text),
      },
      canonical: (text) => text.toUpperCase(),
      length: { unit: 'byte', of: (text) => text.length / 2 },
    },
    base64Binary: {
      lexicalSpace: { description: 'base64', has: isBase64 },
      canonical: withoutSpaces,
      length: { unit: 'byte', of: countBase64Bytes },
    },
    QName: qualified(),
    NOTATION: qualified(),
  };
}

let primitives: Record<PrimitiveName, Primitive> | undefined;

/** The primitive types by name. */
export function allPrimitives(): Readonly<Record<PrimitiveName, Primitive>> {
  primitives ??= createPrimitives();
  return primitives;
}
