// What the texts of a simple type are in JavaScript, each way.

import { builtInType } from '../../datatypes/built-in-types.js';
import { toDouble } from '../../datatypes/numbers.js';
import { resolveQName } from '../../datatypes/primitives.js';
import type { PrimitiveName, SimpleType, ValueContext } from '../../datatypes/simple-type.js';
import { actualType } from '../../datatypes/values.js';
import { collapse, itemsOf, normalize } from '../../datatypes/white-space.js';
import { detach } from '../../engine/strings.js';
import { checkStringLength } from '../../engine/text-builder.js';
import { quote, XMLError } from '../../errors/errors.js';
import { exactNumber, parseBase64, parseBoolean } from '../../object/conversions.js';
import { kindOf, itemsOf as valuesIn } from '../../object/value-kinds.js';
import { isName, isNCName } from '../../syntax/names.js';
import { hasTag, isBytes, valueText } from '../../writer/values.js';
import type { ComponentName } from '../model/name-map.js';
import { DATE_TEXTS, dateSpellings, dateText, exponentSpellings, paddedSpellings } from './spellings.js';
import { zonedText } from './time-zone.js';

/** What the integer types wider than 32 bits become in typed objects. */
export type IntegerForm = 'number' | 'bigint';

/** The kinds of value. A `wide-integer` is a number or a bigint, by the option `integers`. */
export type FormKind =
  | 'string'
  | 'boolean'
  | 'integer'
  | 'wide-integer'
  | 'float'
  | 'decimal'
  | 'date'
  | 'hex'
  | 'base64'
  | 'name'
  | 'list'
  | 'union';

/** The text of a value, or the items of one that holds qualified names, whose prefixes are chosen later. */
export type PendingText = string | readonly (string | ComponentName)[];

/** What one call writes its values with. */
export interface Spelling {
  readonly timeZone: string | undefined;
  /** How many more values may be tried in every spelling in vain. Each is a fault, and a call lists only so many. */
  misfitsLeft: number;
}

const KINDS: Readonly<Partial<Record<PrimitiveName, FormKind>>> = {
  boolean: 'boolean',
  float: 'float',
  double: 'float',
  decimal: 'decimal',
  hexBinary: 'hex',
  base64Binary: 'base64',
  QName: 'name',
  NOTATION: 'name',
};

const NARROW_INTEGERS = ['int', 'short', 'byte', 'unsignedInt', 'unsignedShort', 'unsignedByte'];
const LOSE_SPELLING: readonly FormKind[] = ['boolean', 'integer', 'wide-integer', 'float'];
const NUMBER_KINDS: readonly FormKind[] = ['integer', 'wide-integer', 'decimal', 'float'];
const DATES_IN_STRINGS: readonly PrimitiveName[] = ['dateTime', 'date', 'time'];
const HEX_DIGITS = '0123456789ABCDEF';
const NO_PREFIXES: ValueContext = { uriOf: (prefix) => (prefix === '' ? '' : undefined) };

const forms = new WeakMap<SimpleType, ValueForm>();

/** The form of the values of `type`. */
export function formOf(type: SimpleType): ValueForm {
  let form = forms.get(type);
  if (form === undefined) {
    form = new ValueForm(type, false);
    forms.set(type, form);
  }
  return form;
}

/** Turns the texts of one simple type into values, and back. The validator judges the texts. */
export class ValueForm {
  readonly kind: FormKind;
  /** Whether it is read as the string that stands there, since its pattern may refuse any other spelling. */
  readonly keepsSpelling: boolean;
  /** The form of the items of a list. */
  readonly item: ValueForm | undefined;

  /** Whether reading can throw, at an integer that a number would round. */
  readonly canOverflow: boolean;
  /** Whether a pattern, also that of a member, can refuse the usual text of a value. */
  private readonly hasPattern: boolean;
  /** The forms of the members of a union. */
  readonly members: readonly ValueForm[];

  /** `isUnderPattern` is for the items of a list that has a pattern. */
  constructor(
    readonly type: SimpleType,
    isUnderPattern: boolean,
  ) {
    const hasPattern = isUnderPattern || type.facets.patterns.length > 0;
    this.kind = kindOfType(type);
    this.keepsSpelling = hasPattern && LOSE_SPELLING.includes(this.kind);
    this.item = type.itemType && new ValueForm(type.itemType, hasPattern);
    this.canOverflow = this.kind === 'wide-integer' || this.kind === 'list' || this.kind === 'union';
    const members = type.memberTypes.flatMap((each) =>
      each.variety === 'union' ? formOf(each).members : formOf(each),
    );
    this.members = [...new Set(members)];
    this.hasPattern = type.facets.patterns.length > 0 || type.memberTypes.some((each) => formOf(each).hasPattern);
  }

  /** The value of a valid text, as the document has it. The `invalid-value` that it throws has no place yet. */
  read(text: string, context: ValueContext, integers: IntegerForm): unknown {
    if (this.keepsSpelling) return kept(text);
    switch (this.kind) {
      case 'string':
      case 'decimal':
      case 'date':
        return kept(normalize(text, this.type.facets.whiteSpace));
      case 'boolean':
        return parseBoolean(collapse(text));
      case 'integer':
        return readInteger(text);
      case 'wide-integer':
        return integers === 'bigint' ? BigInt(text) : readInteger(text);
      case 'float':
        return toDouble(collapse(text));
      case 'hex':
        return readHex(collapse(text));
      case 'base64':
        return parseBase64(text);
      case 'name':
        return resolveQName(kept(collapse(text)), context);
      case 'list':
        return itemsOf(text).map((item) => this.item?.read(item, context, integers));
      case 'union': {
        // The text of a qualified name means nothing without the declarations, which an object does not keep.
        const actual = this.type.hasQNames ? actualType(this.type, text, context) : undefined;
        return actual?.hasQNames ? formOf(actual).read(text, context, integers) : kept(text);
      }
    }
  }

  /** Whether a text is a value of the built-in type, whatever the facets say, and so can be read. */
  isReadable(text: string, context: ValueContext): boolean {
    const { item } = this;
    if (item) return itemsOf(text).every((each) => item.isReadable(each, context));
    if (this.kind === 'union') return this.members.some((member) => member.takes(text, context));
    return typeof builtInType(this.type.builtIn)?.check(text, context) === 'string';
  }

  /** The text of a value. A string is its own text, whatever the type. */
  write(given: unknown, spelling: Spelling): PendingText {
    if (typeof given === 'string') return given;
    const value = (this.item || this.kind === 'union') && isList(given) ? valuesIn(given) : given;
    const text = this.usualText(value, spelling);
    if (!this.hasPattern || typeof text !== 'string' || spelling.misfitsLeft <= 0 || this.fits(text)) return text;
    for (const items of this.spellings([value], spelling)) if (this.fits(items.join(' '))) return items.join(' ');
    spelling.misfitsLeft--;
    return text;
  }

  private usualText(value: unknown, spelling: Spelling): PendingText {
    const { kind, item } = this;
    if (kind === 'union') return this.memberFor(value, spelling)?.write(value, spelling) ?? plainText(value, spelling);
    if (typeof value === 'number' && kind === 'float') return floatText(value);
    if (typeof value === 'number' && (kind === 'wide-integer' || kind === 'decimal')) return exactText(value);
    if (typeof value !== 'object' || value === null) return valueText(value);
    if (item && Array.isArray(value)) return item.writeItems(value, spelling);
    if (kind === 'name') return [requireName(value)];
    if (kind === 'hex' && isBytes(value)) return hexText(value);
    if (kind === 'date' && isDate(value)) {
      return dateText(value, this.type.primitive as PrimitiveName, spelling.timeZone);
    }
    return plainText(value, spelling);
  }

  private writeItems(items: readonly unknown[], spelling: Spelling): PendingText {
    const texts = items.flatMap((item) => this.write(item, spelling));
    const broken = texts.find((text) => typeof text === 'string' && !/^[^ \t\r\n]+$/.test(text));
    if (broken !== undefined) {
      const advice = 'Blanks separate the items, so an item cannot have one, or be empty.';
      throw new XMLError('invalid-value', `Cannot write ${quote(broken)} as an item of a list`, advice);
    }
    return this.type.hasQNames ? texts : texts.join(' ');
  }

  /** The member of a union that is made for a value of this sort, and takes it. */
  private memberFor(value: unknown, spelling: Spelling): ValueForm | undefined {
    const ofKind = (...kinds: FormKind[]): ValueForm[] => this.members.filter(({ kind }) => kinds.includes(kind));
    if (typeof value === 'number' && !Number.isFinite(value)) return ofKind('float')[0];
    // The first member that takes the digits decides what they mean.
    if (typeof value === 'number' && ofKind(...NUMBER_KINDS)[0]?.kind !== 'float') exactText(value);
    if (typeof value !== 'object' || value === null) return undefined;
    if (kindOf(value) === 'members') return ofKind('name')[0];
    if (Array.isArray(value)) return ofKind('list').find(({ type }) => type.hasQNames) ?? ofKind('list')[0];
    const order = Object.keys(DATE_TEXTS);
    const fullness = ({ type }: ValueForm): number => order.indexOf(type.primitive ?? '');
    const candidates = isBytes(value) ? ofKind('hex', 'base64') : ofKind('date');
    return candidates
      .sort((a, b) => fullness(a) - fullness(b))
      .find((form) => form.takes(form.write(value, { ...spelling }) as string));
  }

  /** The other texts of a value, or of the items of a list. */
  private *spellings(values: readonly unknown[], spelling: Spelling): Generator<readonly string[]> {
    const { kind, item } = this;
    const [first] = values;
    // Some schemas, such as those of Brazil's invoices, declare amounts and dates as strings with a pattern.
    const isString = this.type.primitive === 'string';
    if (kind === 'union') for (const member of this.members) yield* member.spellings(values, spelling);
    else if (item && Array.isArray(first)) yield* item.spellings(first, spelling);
    else if ((kind === 'boolean' || isString) && values.every(isBoolean)) yield values.map((is) => (is ? '1' : '0'));
    else if (kind === 'hex' && values.every(isBytes)) yield values.map((bytes) => hexText(bytes).toLowerCase());
    else if ((kind === 'date' || isString) && values.every(isDate)) {
      const primitives = isString ? DATES_IN_STRINGS : [this.type.primitive as PrimitiveName];
      for (const primitive of primitives) yield* dateSpellings(values, primitive, spelling.timeZone);
    } else if ((NUMBER_KINDS.includes(kind) || isString) && values.every(isFiniteNumber)) {
      yield* paddedSpellings(values, kind === 'integer' || kind === 'wide-integer');
      if (kind === 'float') yield* exponentSpellings(values.map(Number));
    }
  }

  /** Only patterns count where that can be, so that a value which breaks another facet is refused for that one. */
  private fits(text: string): boolean {
    if (this.kind === 'union') return this.takes(text);
    return this.type.facets.patterns.every((patterns) => patterns.some((pattern) => pattern.matches(text)));
  }

  private takes(text: string, context = NO_PREFIXES): boolean {
    return typeof this.type.check(text, context) === 'string';
  }
}

/** The text of a value where the schema gives it no type. */
export function plainText(value: unknown, { timeZone }: Spelling): string {
  return timeZone !== undefined && isDate(value) ? zonedText(value, timeZone) : valueText(value);
}

/** Whether a value stands for its items. A `Map` has entries, which mean nothing here. */
export function isList(value: unknown): value is Iterable<unknown> {
  if (typeof value !== 'object' || value === null) return false;
  return Array.isArray(value) || (kindOf(value) === 'list' && !hasTag(value, 'Map'));
}

function isDate(value: unknown): value is Date {
  return hasTag(value, 'Date');
}

function isBoolean(value: unknown): value is boolean {
  return typeof value === 'boolean';
}

function isFiniteNumber(value: unknown): value is number | bigint {
  return typeof value === 'bigint' || Number.isFinite(value);
}

function kindOfType({ variety, primitive, builtIn }: SimpleType): FormKind {
  if (variety === 'list' || variety === 'union') return variety;
  if (primitive === undefined) return 'string';
  if (primitive === 'decimal' && builtIn !== 'decimal') {
    return NARROW_INTEGERS.includes(builtIn) ? 'integer' : 'wide-integer';
  }
  return KINDS[primitive] ?? (Object.hasOwn(DATE_TEXTS, primitive) ? 'date' : 'string');
}

/** A string that keeps no input alive. The engine copies a short slice by itself, which gains 5% on `schema.parse`. */
function kept(text: string): string {
  return text.length < 13 ? text : detach(text);
}

function readInteger(text: string): number {
  const number = exactNumber(text);
  // An integer has no negative zero.
  if (number !== undefined) return number + 0;
  const advice = "Set the option integers to 'bigint', or give xmlwright types --integers bigint.";
  throw new XMLError('invalid-value', `A number would round the integer ${quote(collapse(text))}`, advice);
}

/** Refuses what reading would: the digits that a large number prints as need not be those that it stands for. */
function exactText(value: number): string {
  const text = valueText(value);
  if (Math.abs(value) <= Number.MAX_SAFE_INTEGER || exactNumber(text) !== undefined) return text;
  throw new XMLError('invalid-value', `The number ${text} is too large to be exact`, 'Give a bigint or a string.');
}

function readHex(digits: string): Uint8Array {
  // The low bits of a digit are its value, and those of a letter in either case are 9 less.
  const valueAt = (at: number): number => (digits.charCodeAt(at) & 15) + (digits.charCodeAt(at) > 0x39 ? 9 : 0);
  const bytes = new Uint8Array(digits.length / 2);
  for (let at = 0; at < bytes.length; at++) bytes[at] = 16 * valueAt(2 * at) + valueAt(2 * at + 1);
  return bytes;
}

/** In upper case, which is canonical. */
function hexText(bytes: Uint8Array): string {
  checkStringLength(2 * bytes.length, 'These bytes in hexadecimal', 'Write them in pieces with writeCharacters.');
  const codes = new Uint8Array(2 * bytes.length);
  for (let at = 0; at < bytes.length; at++) {
    codes[2 * at] = HEX_DIGITS.charCodeAt(bytes[at] >> 4);
    codes[2 * at + 1] = HEX_DIGITS.charCodeAt(bytes[at] & 15);
  }
  return new TextDecoder().decode(codes);
}

function floatText(value: number): string {
  if (Math.abs(value) === Infinity) return value > 0 ? 'INF' : '-INF';
  return Object.is(value, -0) ? '-0' : `${value}`;
}

/** `value` as a qualified name of its own, which later changes to it do not reach. */
export function requireName(value: unknown): ComponentName {
  if (typeof value === 'object' && isName(value) && isNCName(value.localName)) {
    return { namespaceURI: value.namespaceURI, localName: value.localName };
  }
  const advice = 'Give { namespaceURI, localName }, with a local name that has no prefix.';
  throw new XMLError('invalid-value', `Cannot write ${quote(value)} as a qualified name`, advice);
}
