// Checks a long text piece by piece, such as an attachment in base64, so that it need not be held.

import { detach } from '../engine/strings.js';
import { isSpace } from '../syntax/characters.js';
import { checkItems, narrowedSpaceOf } from './checks.js';
import { allPrimitives } from './primitives.js';
import type { MatchProgress, SimpleType, ValueContext, ValueFault } from './simple-type.js';
import { graverFault, lengthFault, lexicalFault, patternFault } from './value-faults.js';
import { countItems, normalize, replaceEach } from './white-space.js';

/** More than a message shows. */
const HEAD_LENGTH = 100;
const NO_NAMESPACES: ValueContext = { uriOf: () => undefined };

interface CheckedPart {
  readonly head: string;
  /** Whether a blank has come since the last other character. `undefined` before the first of those. */
  readonly isAfterBlank: boolean | undefined;
  /** The end of the text, which cannot be judged alone: part of an item, or the last digits of binary data. */
  readonly held: string;
  /** In the unit of the length facets. */
  readonly length: number;
  /** For each pattern of the type, in the same lists. */
  readonly matches: readonly (readonly (MatchProgress | undefined)[])[];
  readonly fault: ValueFault | undefined;
}

/** What is known of a text so far. It never changes, so that a writer can take a piece back. */
export class LongValue {
  private constructor(
    private readonly type: SimpleType,
    private readonly progress: CheckedPart,
  ) {}

  /** `undefined` unless `type` is a string, binary data or a list, with no rule that needs the whole value. */
  static start(type: SimpleType): LongValue | undefined {
    const { variety, primitive, facets } = type;
    const isText = variety === 'any' || (primitive === 'string' && !narrowedSpaceOf(type));
    const isDivisible = isText || variety === 'list' || isBinary(type);
    if (!isDivisible || facets.enumeration || type.hasReferences || type.hasQNames) return undefined;
    const matches = facets.patterns.map((patterns) => patterns.map(() => undefined));
    return new LongValue(type, { head: '', isAfterBlank: undefined, held: '', length: 0, matches, fault: undefined });
  }

  /** The start of the text, for messages. */
  get head(): string {
    return this.progress.head;
  }

  /** The number of characters that are still held. */
  get heldLength(): number {
    return this.progress.held.length;
  }

  /** The value after one more piece. */
  append(text: string): LongValue {
    return new LongValue(this.type, this.advance(text, false));
  }

  /** Takes the last piece, and says what is wrong with the whole, if anything. */
  finish(text: string): ValueFault | undefined {
    const { facets, itemType } = this.type;
    const { fault, length, matches } = this.advance(text, true);
    const unmatched = facets.patterns.find((_, index) => !matches[index].some((match) => match?.isMatch));
    const unit = itemType ? 'item' : isBinary(this.type) ? 'byte' : 'character';
    return fault ?? lengthFault(facets, length, unit) ?? (unmatched && patternFault(unmatched));
  }

  private advance(text: string, isLast: boolean): CheckedPart {
    const before = this.progress;
    if (before.fault?.constraint === 'type') return before;
    const { whiteSpace, patterns } = this.type.facets;
    let piece = normalize(text, whiteSpace);
    let { isAfterBlank } = before;
    if (whiteSpace === 'collapse' && text !== '') {
      if (piece !== '' && isAfterBlank !== undefined && (isAfterBlank || isSpace(text.charCodeAt(0))))
        piece = ` ${piece}`;
      if (piece !== '' || isAfterBlank !== undefined) isAfterBlank = isSpace(text.charCodeAt(text.length - 1));
    }
    const matches = patterns.map((list, row) =>
      list.map((pattern, column) => pattern.advance(before.matches[row][column], piece)),
    );
    const [whole, held] = this.split(before.held, piece, isLast);
    const head = before.head || detach(text.slice(0, HEAD_LENGTH));
    const fault = graverFault(before.fault, this.check(whole, isLast));
    return { head, isAfterBlank, held, length: before.length + this.measure(whole), matches, fault };
  }

  /** Divides a text into what can be judged now and what must wait. */
  private split(held: string, piece: string, isLast: boolean): [string, string] {
    if (this.type.itemType) {
      const end = isLast ? piece.length : piece.lastIndexOf(' ');
      return end < 0 ? ['', held + piece] : [held + piece.slice(0, end), piece.slice(end + 1)];
    }
    if (!isBinary(this.type)) return [piece, ''];
    const digits = held + (this.type.primitive === 'base64Binary' ? replaceEach(piece, ' ', '') : piece);
    const end = isLast ? digits.length : Math.max(0, digits.length - 1) & ~3;
    return [digits.slice(0, end), digits.slice(end)];
  }

  private check(text: string, isLast: boolean): ValueFault | undefined {
    const { itemType, primitive } = this.type;
    if (itemType) return checkItems(itemType, text, NO_NAMESPACES);
    const space = primitive && allPrimitives()[primitive].lexicalSpace;
    // Padding can only end the whole.
    const isValid = !space || (space.has(text) && (isLast || !text.endsWith('=')));
    return isValid ? undefined : lexicalFault(space, this.type.builtIn);
  }

  private measure(text: string): number {
    const { itemType, primitive } = this.type;
    const measure = primitive && allPrimitives()[primitive].length;
    return itemType ? countItems(text) : typeof measure === 'object' ? measure.of(text) : 0;
  }
}

function isBinary({ primitive }: SimpleType): boolean {
  return primitive === 'base64Binary' || primitive === 'hexBinary';
}
