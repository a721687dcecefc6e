// `format-number` with the default decimal format (XSLT 2.0 §16.4).
import { Decimal } from '../../datatypes/decimal.js';
import { quote } from '../../errors/errors.js';
import { plainDecimal } from '../../writer/values.js';
import { dynamicError } from '../../xpath/errors.js';
import type { Dialect } from '../../xpath/syntax/dialect.js';

/** A prefix, the whole part, the fraction and a suffix. */
const SUB_PICTURE = /^([^#0,.]*)([#,]*[0,]*)(?:\.([0,]*[#,]*))?([^#0,.]*)$/;

/** `number` as `picture` wants it. */
export function formatNumber(number: Decimal | number, picture: string, version: Dialect['version']): string {
  const subPictures = picture.split(';').map((each) => SUB_PICTURE.exec(each));
  if (subPictures.length > 2 || !subPictures.every((parts) => parts && isAllowed(parts))) {
    throw dynamicError('FODF1310', `format-number cannot use the picture ${quote(picture)}`, 'Give one like #,##0.00.');
  }
  if (Number.isNaN(number)) return 'NaN';
  const isNegative = typeof number === 'number' ? number < 0 || Object.is(number, -0) : number.sign < 0;
  const [, before, whole, fraction, after] = ((isNegative && subPictures[1]) || subPictures[0]) as RegExpExecArray;
  const sign = isNegative && subPictures.length === 1 ? '-' : '';
  if (typeof number === 'number' && !Number.isFinite(number)) return `${sign}${before}Infinity${after}`;

  const factor = `${before}${after}`.includes('%') ? '100' : `${before}${after}`.includes('‰') ? '1000' : '1';
  // A double counts as the shortest decimal that reads back as it.
  const exact = typeof number === 'number' ? Decimal.parse(plainDecimal(number)) : number;
  const rounded = exact.times(Decimal.parse(factor)).round(count(fraction, /[#0]/g), 'halfEven');
  const [wholeDigits, fractionDigits = ''] = rounded.toString().replace(/^-?0*/, '').split('.');
  const leastWhole = count(whole, /0/g) || (fraction ? 0 : 1);
  // Saxon gives a picture without any 0 one digit after the point (Functions 3.1 §4.7.4).
  const leastFraction = count(fraction, /0/g) || (leastWhole === 0 && version === '2.0' ? 1 : 0);
  const left = reversed(grouped(reversed(wholeDigits.padStart(leastWhole, '0')), reversed(whole), true));
  const right = grouped(fractionDigits.padEnd(leastFraction, '0'), fraction ?? '', false);
  return `${sign}${before}${right === '' ? left || '0' : `${left}.${right}`}${after}`;
}

function isAllowed([, before, whole, fraction, after]: RegExpExecArray): boolean {
  const hasCommaAtPoint = fraction !== undefined && (whole.endsWith(',') || fraction.startsWith(','));
  return count(whole + (fraction ?? ''), /[#0]/g) > 0 && count(before + after, /[%‰]/g) <= 1 && !hasCommaAtPoint;
}

/** `digits` with the commas of `part`, both read away from the point. In a whole part, even groups go on for ever. */
function grouped(digits: string, part: string, repeats: boolean): string {
  const positions = [...part.matchAll(/,/g)].map(({ index }, before) => index - before);
  const size = repeats && positions.every((position, at) => position === positions[0] * (at + 1)) ? positions[0] : 0;
  const hasComma = (at: number): boolean => at > 0 && (size ? at % size === 0 : positions.includes(at));
  return Array.from(digits, (digit, at) => (hasComma(at) ? `,${digit}` : digit)).join('');
}

function reversed(text: string): string {
  return [...text].reverse().join('');
}

function count(text: string | undefined, pattern: RegExp): number {
  return text?.match(pattern)?.length ?? 0;
}
