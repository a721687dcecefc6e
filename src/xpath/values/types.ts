// The atomic types: those of XML Schema, and the four that XPath adds (Data Model §2.6).
import { builtInType } from '../../datatypes/built-in-types.js';
import type { DateFields } from '../../datatypes/dates.js';
import type { PrimitiveName } from '../../datatypes/simple-type.js';

/** The local name of an atomic type, such as `int`. */
export type TypeName = string;

/** The types that have casts and operators of their own: the primitive ones, and four more (Functions §17.1). */
export type Family = PrimitiveName | 'untypedAtomic' | 'integer' | 'yearMonthDuration' | 'dayTimeDuration';

/** The fields of each type of date or time. */
export const DATE_FIELDS: Readonly<Partial<Record<Family, DateFields>>> = {
  dateTime: { year: true, month: true, day: true, time: true },
  date: { year: true, month: true, day: true, time: false },
  time: { year: false, month: false, day: false, time: true },
  gYearMonth: { year: true, month: true, day: false, time: false },
  gYear: { year: true, month: false, day: false, time: false },
  gMonthDay: { year: false, month: true, day: true, time: false },
  gDay: { year: false, month: false, day: true, time: false },
  gMonth: { year: false, month: true, day: false, time: false },
};

function baseOf(type: TypeName): TypeName {
  if (type === 'yearMonthDuration' || type === 'dayTimeDuration') return 'duration';
  const base = builtInType(type)?.base;
  return base?.variety === 'atomic' ? base.builtIn : 'anyAtomicType';
}

/** Whether the namespace of XML Schema has an atomic type of this name. */
export function isAtomicType(name: string): boolean {
  if (name === 'anyAtomicType' || name === 'untypedAtomic') return true;
  return baseOf(name) === 'duration' || builtInType(name)?.variety === 'atomic';
}

/** Whether no value has this type as its own, so that there is no cast to it. */
export function isAbstractType(type: TypeName): boolean {
  return type === 'anyAtomicType' || type === 'NOTATION';
}

/** Whether `type` is `ancestor` or restricts it. */
export function derivesFrom(type: TypeName, ancestor: TypeName): boolean {
  if (type === ancestor || ancestor === 'anyAtomicType') return true;
  return type !== 'anyAtomicType' && derivesFrom(baseOf(type), ancestor);
}

/** The family of a type. */
export function familyOfType(type: TypeName): Family {
  if (derivesFrom(type, 'integer')) return 'integer';
  return builtInType(type)?.primitive ?? (type as Family);
}

/** Whether the values of a family are numbers. */
export function isNumericFamily(family: string): boolean {
  return family === 'double' || family === 'integer' || family === 'decimal' || family === 'float';
}

/** Whether the values of a family compare as strings. */
export function isTextFamily(family: string): boolean {
  return family === 'string' || family === 'untypedAtomic' || family === 'anyURI';
}

/** Whether the values of a family are durations. */
export function isDurationFamily(family: string): boolean {
  return family === 'dayTimeDuration' || family === 'yearMonthDuration' || family === 'duration';
}
