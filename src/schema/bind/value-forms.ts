// What the texts of a simple type are in JavaScript, each way.

import { toDouble } from '../../datatypes/numbers.js';
import { resolveQName } from '../../datatypes/primitives.js';
import type { PrimitiveName, SimpleType, ValueContext } from '../../datatypes/simple-type.js';
import { actualType } from '../../datatypes/values.js';
import { collapse, itemsOf, normalize } from '../../datatypes/white-space.js';
import { detach } from '../../engine/strings.js';
import { quote, XMLError } from '../../errors/errors.js';
import { exactNumber, parseBase64, parseBoolean } from '../../object/conversions.js';
import { kindOf } from '../../object/value-kinds.js';
import { isName, isNCName } from '../../syntax/names.js';
import { isBytes, valueText } from '../../writer/values.js';
import type { ComponentName } from '../model/name-map.js';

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

/** For each type that takes a `Date`, its text from the parts of an ISO string. The fullest comes first. */
const DATE_TEXTS: Readonly<Partial<Record<PrimitiveName, string>>> = {
  dateTime: '$1-$2-$3T$4',
  date: '$1-$2-$3',
  time: '$4',
  gYearMonth: '$1-$2',
  gYear: '$1',
  gMonthDay: '--$2-$3',
  gMonth: '--$2',
  gDay: '---$3',
};
const ISO_DATE = /^(?:\+0*)?(-?\d+)-(\d\d)-(\d\d)T(.*)$/;
const NARROW_INTEGERS = ['int', 'short', 'byte', 'unsignedInt', 'unsignedShort', 'unsignedByte'];
const LOSE_SPELLING: readonly FormKind[] = ['boolean', 'integer', 'wide-integer', 'float'];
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
  }

  /** The forms of the members of a union. */
  get members(): ValueForm[] {
    return this.type.memberTypes.flatMap((type) => (type.variety === 'union' ? formOf(type).members : formOf(type)));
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

  /** The text of a value. A string is its own text, whatever the type. */
  write(value: unknown): PendingText {
    if (typeof value === 'string') return value;
    if (this.kind === 'union') return this.memberFor(value)?.write(value) ?? valueText(value);
    if (typeof value === 'number' && this.kind === 'float') return floatText(value);
    if (typeof value === 'number' && this.kind === 'wide-integer') return integerText(value);
    if (typeof value !== 'object' || value === null) return valueText(value);
    if (this.item && kindOf(value) === 'list') return this.item.writeItems(value as Iterable<unknown>);
    if (this.kind === 'name') return [requireName(value)];
    if (this.kind === 'hex' && isBytes(value)) return this.hexText(value);
    const text = valueText(value);
    return this.kind === 'date' ? text.replace(ISO_DATE, DATE_TEXTS[this.type.primitive as PrimitiveName] ?? '') : text;
  }

  private writeItems(items: Iterable<unknown>): PendingText {
    const texts = Array.from(items).flatMap((item) => this.write(item));
    const broken = texts.find((text) => typeof text === 'string' && !/^[^ \t\r\n]+$/.test(text));
    if (broken !== undefined) {
      const advice = 'Blanks separate the items, so an item cannot have one, or be empty.';
      throw new XMLError('invalid-value', `Cannot write ${quote(broken)} as an item of a list`, advice);
    }
    return this.type.hasQNames ? texts : texts.join(' ');
  }

  /** The member of a union that is made for a value of this sort, and takes it. */
  private memberFor(value: unknown): ValueForm | undefined {
    const { members } = this;
    const ofKind = (...kinds: FormKind[]): ValueForm[] => members.filter(({ kind }) => kinds.includes(kind));
    if (typeof value !== 'object' || value === null) return Number.isFinite(value) ? undefined : ofKind('float')[0];
    if (kindOf(value) === 'members') return ofKind('name')[0];
    const order = Object.keys(DATE_TEXTS);
    const fullness = ({ type }: ValueForm): number => order.indexOf(type.primitive ?? '');
    if (kindOf(value) === 'list') return ofKind('list').find(({ type }) => type.hasQNames) ?? ofKind('list')[0];
    const candidates = isBytes(value) ? ofKind('hex', 'base64') : ofKind('date');
    return candidates.sort((a, b) => fullness(a) - fullness(b)).find((form) => form.takes(form.write(value) as string));
  }

  /** In upper case, which is canonical, unless a pattern wants lower case. */
  private hexText(bytes: Uint8Array): string {
    const lower = Array.from(bytes, (byte) => byte.toString(16).padStart(2, '0')).join('');
    const upper = lower.toUpperCase();
    return this.type.facets.patterns.length > 0 && !this.takes(upper) ? lower : upper;
  }

  private takes(text: string): boolean {
    return typeof this.type.check(text, NO_PREFIXES) === 'string';
  }
}

function kindOfType({ variety, primitive, builtIn }: SimpleType): FormKind {
  if (variety === 'list' || variety === 'union') return variety;
  if (primitive === undefined) return 'string';
  if (primitive === 'decimal' && builtIn !== 'decimal') {
    return NARROW_INTEGERS.includes(builtIn) ? 'integer' : 'wide-integer';
  }
  return KINDS[primitive] ?? (Object.hasOwn(DATE_TEXTS, primitive) ? 'date' : 'string');
}

/** A string that keeps no input alive. The engine copies a short slice by itself. */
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
function integerText(value: number): string {
  const text = valueText(value);
  if (Math.abs(value) <= Number.MAX_SAFE_INTEGER || exactNumber(text) !== undefined) return text;
  throw new XMLError('invalid-value', `The number ${text} is too large to be exact`, 'Give a bigint.');
}

function readHex(digits: string): Uint8Array {
  return new Uint8Array(digits.length / 2).map((_, at) => Number.parseInt(digits.slice(2 * at, 2 * at + 2), 16));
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
