// Casts (Functions §17). What a text may spell is XML Schema's rule, in `src/datatypes`.
import { builtInType } from '../../datatypes/built-in-types.js';
import { DateValue } from '../../datatypes/date-value.js';
import { Decimal } from '../../datatypes/decimal.js';
import { Duration } from '../../datatypes/duration-value.js';
import { toDouble } from '../../datatypes/numbers.js';
import type { SimpleType, ValueContext } from '../../datatypes/simple-type.js';
import { quote, XMLError } from '../../errors/errors.js';
import { trimSpace } from '../../syntax/characters.js';
import { isQualifiedName } from '../../syntax/names.js';
import { dynamicError, MOST_DIGITS, tooManyDigits } from '../errors.js';
import type { Version } from '../syntax/dialect.js';
import {
  Atom,
  type Atomic,
  contentOf,
  decimal,
  describe,
  effectiveBoolean,
  familyOf,
  type QName,
  typeOf,
} from './items.js';
import { dateAtom, durationAtom } from './ranges.js';
import { doubleOf, stringOf } from './text.js';
import { DATE_FIELDS, type Family, familyOfType, isDurationFamily, isNumericFamily, type TypeName } from './types.js';

/** A cast that fails. `castable as` needs no more than this, and an error costs a stack trace. */
class Refusal {
  constructor(readonly error: () => XMLError) {}
}

/** What a cast needs to know of its type. */
interface Target {
  readonly family: Family;
  /** The type of XML Schema that checks its texts. */
  readonly lexicalType: SimpleType;
}

const NO_PREFIXES: ValueContext = { uriOf: () => undefined };
const targets = new Map<TypeName, Target>();

function targetOf(type: TypeName): Target {
  let target = targets.get(type);
  if (target === undefined) {
    const family = familyOfType(type);
    const lexicalType =
      builtInType(type) ?? (builtInType(isDurationFamily(family) ? 'duration' : 'string') as SimpleType);
    target = { family, lexicalType };
    targets.set(type, target);
  }
  return target;
}

/** `value cast as type`. The version decides how a double is spelled. */
export function cast(value: Atomic, type: TypeName, version: Version = '2.0'): Atomic {
  return accepted(tryCast(value, type, version));
}

/** The value that `text` spells in `type`. */
export function castText(text: string, type: TypeName): Atomic {
  return accepted(fromText(text, type));
}

/** `value castable as type`, which is also false where the result would pass a limit. */
export function isCastable(value: Atomic, type: TypeName, version: Version): boolean {
  try {
    return !(tryCast(value, type, version) instanceof Refusal);
  } catch (error) {
    if (error instanceof XMLError && error.code === 'limit-exceeded') return false;
    throw error;
  }
}

/** The exact value of a finite number of any type. */
export function toDecimal(numeric: Atomic): Decimal {
  const content = contentOf<number | bigint | Decimal>(numeric);
  if (typeof content === 'object') return content;
  return typeof content === 'bigint' ? new Decimal(content) : Decimal.fromDouble(content);
}

/** An `xs:float`. */
export function float(value: number): Atom {
  return new Atom('float', Math.fround(value));
}

/** The parts of a name as it is written. `xpathCode` is for a text that is none. */
export function splitName(text: string, xpathCode: string): Omit<QName, 'namespaceURI'> {
  if (!isQualifiedName(text)) throw dynamicError(xpathCode, `${quote(text)} is no name, such as item or shop:item`);
  const colon = text.indexOf(':');
  return { prefix: text.slice(0, Math.max(colon, 0)), localName: text.slice(colon + 1) };
}

/** The `xs:QName` that `text` spells where prefixes stand for what `uriOf` gives. */
export function resolveName(text: string, uriOf: (prefix: string) => string | undefined, xpathCode: string): Atom {
  const name = splitName(trimSpace(text), xpathCode);
  const namespaceURI = uriOf(name.prefix) ?? '';
  if (namespaceURI !== '' || name.prefix === '') return new Atom('QName', { ...name, namespaceURI });
  throw dynamicError('FONS0004', `The prefix of ${quote(text)} is not bound`);
}

function accepted(result: Atomic | Refusal): Atomic {
  if (result instanceof Refusal) throw result.error();
  return result;
}

function tryCast(value: Atomic, type: TypeName, version: Version): Atomic | Refusal {
  if (typeOf(value) === type) return value;
  const from = familyOf(value);
  const to = targetOf(type).family;
  if (to === 'string' || to === 'untypedAtomic') return fromText(stringOf(value, version), type);
  if ((from === 'string' || from === 'untypedAtomic') && to !== 'QName') return fromText(contentOf(value), type);
  if ((from === 'boolean' || isNumericFamily(from)) && (to === 'boolean' || isNumericFamily(to))) {
    return fromNumber(typeof value === 'boolean' ? BigInt(value) : value, type, to);
  }
  if (isDurationFamily(from) && isDurationFamily(to)) {
    const { months, seconds } = contentOf<Duration>(value);
    return new Atom(
      to,
      new Duration(to === 'dayTimeDuration' ? 0n : months, to === 'yearMonthDuration' ? undefined : seconds),
    );
  }
  const fields = DATE_FIELDS[to];
  if (fields && (from === 'dateTime' || (from === 'date' && to !== 'time'))) {
    return new Atom(to, contentOf<DateValue>(value).only(fields));
  }
  if (from.endsWith('Binary') && to.endsWith('Binary')) return new Atom(to, contentOf(value));
  const advice = to === 'QName' ? 'Only a literal can be cast to a name. Use QName() or resolve-QName().' : '';
  return new Refusal(() => dynamicError('XPTY0004', `Cannot cast ${describe(value)} to xs:${type}`, advice));
}

function fromNumber(value: Atomic, type: TypeName, family: Family): Atomic | Refusal {
  if (family === 'boolean') return effectiveBoolean(value);
  if (family === 'double') return doubleOf(value);
  if (family === 'float') return float(doubleOf(value));
  const content = contentOf(value);
  if (typeof content === 'number' && !Number.isFinite(content)) {
    return new Refusal(() => dynamicError('FOCA0002', `Cannot cast ${stringOf(value, '2.0')} to xs:${type}`));
  }
  if (family === 'decimal') return decimal(toDecimal(value));
  const integer = toDecimal(value).round(0, 'truncate').units;
  return type === 'integer' ? integer : fromText(`${integer}`, type);
}

function misspelled(text: string, type: TypeName, reason: () => string): Refusal {
  return new Refusal(() => dynamicError('FORG0001', `Cannot cast ${quote(text)} to xs:${type}: it ${reason()}`));
}

function fromText(source: string, type: TypeName): Atomic | Refusal {
  if (type === 'string') return source;
  const { family, lexicalType } = targetOf(type);
  const text = lexicalType.check(source, NO_PREFIXES);
  if (typeof text !== 'string') return misspelled(source, type, () => text.reason);
  switch (family) {
    case 'string':
    case 'untypedAtomic':
    case 'anyURI':
      return new Atom(family, text, type);
    case 'boolean':
      return text === 'true' || text === '1';
    case 'double':
      return toDouble(text);
    case 'float':
      return float(toDouble(text));
    case 'hexBinary':
      return new Atom(family, text.toUpperCase());
    case 'base64Binary':
      return new Atom(family, Array.from(atob(text), hexOfByte).join(''));
  }
  if (text.length > MOST_DIGITS) throw tooManyDigits(family === 'integer' ? 'FOCA0003' : 'FOCA0006');
  if (family === 'decimal') return decimal(Decimal.parse(text));
  if (family === 'integer') return type === family ? BigInt(text) : new Atom(family, BigInt(text), type);
  const fields = DATE_FIELDS[family];
  if (fields) return dateAtom(family, DateValue.parse(text, fields));
  if (family === 'yearMonthDuration' && /[DT]/.test(text)) return misspelled(text, type, () => 'has days or a time');
  if (family === 'dayTimeDuration' && /^[^T]*[YM]/.test(text))
    return misspelled(text, type, () => 'has years or months');
  // XML Schema 1.0 has a digit before the point, though validators pass seconds without one.
  if (/\D\./.test(text)) return misspelled(text, type, () => 'has no digit before the point');
  return durationAtom(family, Duration.parse(text));
}

function hexOfByte(byte: string): string {
  return byte.charCodeAt(0).toString(16).toUpperCase().padStart(2, '0');
}
