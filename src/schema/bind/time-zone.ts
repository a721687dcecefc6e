import type { OptionRule } from '../../options/option-set.js';
import { valueText } from '../../writer/values.js';

const OFFSET = /GMT([-+−])(\d\d):(\d\d)/;
const MOST_KEPT = 100;
/** To make a format takes as long as to write a hundred records, and `write` is given the name with each. */
const formats = new Map<string, Intl.DateTimeFormat>();

/** The rule of the option `timeZone`. */
export const TIME_ZONE_RULE: OptionRule = [undefined, isTimeZone, "an IANA name, such as 'Europe/Berlin'"];

/** A `Date` as ISO 8601 has it in a time zone, or else in UTC. It ends in its offset, or in `Z` for none. */
export function zonedText(date: Date, timeZone: string | undefined): string {
  const text = valueText(date);
  // XML Schema has no seconds in an offset. To leave them out of the shift as well keeps the instant.
  const offset = timeZone === undefined ? null : OFFSET.exec(formatOf(timeZone).format(date));
  if (offset === null) return text;
  const [, sign, hours, minutes] = offset;
  const shift = (sign === '+' ? 60_000 : -60_000) * (60 * Number(hours) + Number(minutes));
  if (shift === 0) return text;
  return valueText(new Date(Number(date) + shift)).replace('Z', `${shift > 0 ? '+' : '-'}${hours}:${minutes}`);
}

function formatOf(timeZone: string): Intl.DateTimeFormat {
  let format = formats.get(timeZone);
  if (format === undefined) {
    format = new Intl.DateTimeFormat('en-US', { timeZone, timeZoneName: 'longOffset', year: 'numeric' });
    if (formats.size >= MOST_KEPT) formats.clear();
    formats.set(timeZone, format);
  }
  return format;
}

function isTimeZone(value: unknown): boolean {
  try {
    return typeof value === 'string' && formatOf(value) !== undefined;
  } catch {
    return false;
  }
}
