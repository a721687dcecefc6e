// The functions on dates, times and durations (Functions §5.2, §10.5, §10.7 and §16). The implicit time zone is UTC.
import { type DateParts, DateValue } from '../../datatypes/date-value.js';
import type { DateFields } from '../../datatypes/dates.js';
import { Decimal } from '../../datatypes/decimal.js';
import { Duration, type DurationParts } from '../../datatypes/duration-value.js';
import type { DynamicContext } from '../context.js';
import { dynamicError } from '../errors.js';
import type { Version } from '../syntax/dialect.js';
import { cast, castText } from '../values/cast.js';
import { Atom, type Atomic, contentOf, decimal, describe } from '../values/items.js';
import { dateAtom } from '../values/ranges.js';
import { DATE_FIELDS } from '../values/types.js';
import type { Definition, Library } from './signatures.js';

const WIDEST_ZONE_MINUTES = 14 * 60;
const DATE_PARTS = { year: 'year', month: 'month', day: 'day' } as const;
const TIME_PARTS = { hours: 'hour', minutes: 'minute', seconds: 'second' } as const;
const DURATION_PARTS = ['years', 'months', 'days', 'hours', 'minutes', 'seconds'] as const;

function numberFor(part: number | bigint | Decimal, version: Version): Atomic {
  if (typeof part === 'object') return version === '1.0' ? part.toNumber() : decimal(part);
  return version === '1.0' ? Number(part) : BigInt(part);
}

function zoneDuration(minutes: number | undefined): Atom | undefined {
  return minutes === undefined
    ? minutes
    : new Atom('dayTimeDuration', new Duration(0n, new Decimal(BigInt(minutes * 60))));
}

function minutesOfZone(zone: Atomic): number {
  const { seconds } = contentOf<Duration>(zone);
  const minutes = seconds.toNumber() / 60;
  if (seconds.remainder(new Decimal(60n)).sign === 0 && Math.abs(minutes) <= WIDEST_ZONE_MINUTES) return minutes;
  throw dynamicError('FODT0003', `${contentOf(zone)} is no time zone`, 'Give whole minutes, of at most 14 hours.');
}

/** Without `zones` the value goes to the implicit time zone, and with an empty one it loses its own. */
function adjust({ family, value }: Atom, zones: readonly Atomic[] | undefined): Atom {
  if (zones && zones.length > 1) throw dynamicError('XPTY0004', `A time zone cannot be ${describe(zones)}`);
  const minutes = zones ? zones.map(minutesOfZone)[0] : 0;
  return dateAtom(family, (value as DateValue).inZone(minutes).only(DATE_FIELDS[family] as DateFields));
}

function dateTime(dateAtom: Atom, timeAtom: Atom): Atom {
  const [date, time] = [contentOf<DateValue>(dateAtom), contentOf<DateValue>(timeAtom)];
  const zone = date.zone ?? time.zone;
  if ((time.zone ?? zone) !== zone) throw dynamicError('FORG0008', 'The date and the time have different time zones');
  const { year, month, day } = date.parts();
  return new Atom('dateTime', DateValue.of({ ...time.parts(), year, month, day }, zone));
}

function now(context: DynamicContext): Atomic {
  return context.kept(now, () => castText(new Date().toISOString(), 'dateTime'));
}

/** The functions of this file. */
export function dateFunctions(): Library {
  const functions: Record<string, Definition> = {
    dateTime: ['date! time! -> other?', dateTime],
    'implicit-timezone': ['-> other', () => zoneDuration(0)],
  };
  const types = { dateTime: { ...DATE_PARTS, ...TIME_PARTS }, date: DATE_PARTS, time: TIME_PARTS };
  for (const [type, parts] of Object.entries(types)) {
    for (const [name, part] of Object.entries<keyof DateParts>(parts)) {
      const read = (value: Atom, version: Version): Atomic =>
        numberFor(contentOf<DateValue>(value).parts()[part], version);
      functions[`${name}-from-${type}`] = [`${type}! @version -> numeric?`, read];
    }
    functions[`timezone-from-${type}`] = [
      `${type}! -> other?`,
      (value: Atom) => zoneDuration(contentOf<DateValue>(value).zone),
    ];
    functions[`adjust-${type}-to-timezone`] = [`${type}! [dayTimeDuration*] -> other?`, adjust];
    functions[`current-${type}`] = ['@context -> other', (context: DynamicContext) => cast(now(context), type)];
  }
  for (const part of DURATION_PARTS satisfies readonly (keyof DurationParts)[]) {
    const read = (value: Atom, version: Version): Atomic =>
      numberFor(contentOf<Duration>(value).parts()[part], version);
    functions[`${part}-from-duration`] = ['duration! @version -> numeric?', read];
  }
  return functions;
}
