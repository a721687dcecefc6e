// Finds which of many values can equal another, without comparing it with each.
import type { Version } from '../syntax/dialect.js';
import { contentOf, EMPTY, familyOf, type Item, isNode, isNumeric, isUntypedNode } from './items.js';
import { numberOf } from './text.js';
import { isTextFamily } from './types.js';

/** The text of an item that a general comparison with another such item takes as a string. */
export function textKey(item: Item): string | undefined {
  if (typeof item !== 'object') return typeof item === 'string' ? item : undefined;
  if (isNode(item)) return item.text;
  return isTextFamily(item.family) && item.family !== 'anyURI' ? contentOf<string>(item) : undefined;
}

/** The double that an item is beside a number, unless that comparison fails or rounds in another way. */
function numberKey(item: Item, version: Version): number | undefined {
  if (isNumeric(item)) return familyOf(item) === 'float' ? undefined : numberOf(item, version);
  if (textKey(item) === undefined) return undefined;
  const number = numberOf(item, version);
  const isUntyped = isNode(item) ? isUntypedNode(item) : familyOf(item) === 'untypedAtomic';
  return version === '1.0' || (isUntyped && !Number.isNaN(number)) ? number : undefined;
}

/** The positions of each key, or `null` if a value has no such key. */
type Positions = Map<string | number, number[]> | null;

/** An index of values. Each of its tables is made when it is first needed. */
export class KeyIndex {
  private byText: Positions | undefined = undefined;
  private byNumber: Positions | undefined = undefined;
  private extremes: readonly number[] | undefined = undefined;
  readonly areAllNumeric: boolean;

  /** `owners` has, for each value, the position that stands for it. By default that is its own. */
  constructor(
    private readonly values: readonly Item[],
    private readonly version: Version,
    private readonly owners?: readonly number[],
  ) {
    this.areAllNumeric = values.every(isNumeric);
  }

  /** The positions of the values that equal `probe` as text, or `undefined` if they do not compare as text. */
  withText(probe: Item): readonly number[] | undefined {
    const text = textKey(probe);
    if (text === undefined) return undefined;
    if (this.byText === undefined) this.byText = this.positions(textKey);
    return this.byText ? (this.byText.get(text) ?? EMPTY) : undefined;
  }

  /** The positions of the values that may equal `probe` as numbers, or `undefined` if they do not compare so. */
  withNumber(probe: Item): readonly number[] | undefined {
    const number = this.areAllNumeric || isNumeric(probe) ? numberKey(probe, this.version) : undefined;
    if (number === undefined) return undefined;
    const table = this.numbers();
    return table ? (table.get(number) ?? EMPTY) : undefined;
  }

  /** Under 1.0, the least and the greatest of the values as numbers, or `undefined` if they are not ordered so. */
  extremesFor(probe: Item): readonly number[] | undefined {
    const table = this.version === '1.0' && numberKey(probe, this.version) !== undefined && this.numbers();
    if (!table) return undefined;
    if (!this.extremes) {
      const sorted = Float64Array.from(table.keys() as Iterable<number>)
        .filter((key) => !Number.isNaN(key))
        .sort();
      this.extremes = sorted.length > 0 ? [sorted[0], sorted[sorted.length - 1]] : EMPTY;
    }
    return this.extremes;
  }

  private numbers(): Positions {
    if (this.byNumber === undefined) this.byNumber = this.positions((value) => numberKey(value, this.version));
    return this.byNumber;
  }

  private positions(keyOf: (value: Item) => string | number | undefined): Positions {
    const { values, owners } = this;
    const table: Positions = new Map();
    for (let index = 0; index < values.length; index++) {
      const key = keyOf(values[index]);
      if (key === undefined) return null;
      const position = owners ? owners[index] : index;
      const positions = table.get(key);
      if (!positions) table.set(key, [position]);
      else if (positions[positions.length - 1] !== position) positions.push(position);
    }
    return table;
  }
}
