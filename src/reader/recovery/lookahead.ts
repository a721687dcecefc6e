import { TextBuilder } from '../../engine/text-builder.js';
import { type Limits, tokenTooLong, tooManyAttributes } from '../../options/reader-options.js';
import type { Input } from '../input/input.js';
import { CDATA_END, DOCTYPE } from '../input/punctuation.js';
import { cutOfPassage, isLongPassage } from '../input/segmenter.js';
import { findDoctypeEnd } from './loose-doctype.js';
import { type LooseMarkup, type ScanText, scanExclamation, scanInstruction } from './loose-markup.js';
import { scanEndTag, scanStartTag } from './loose-tags.js';

/** After this many scans of one unfinished token, the next waits until the text has doubled, to keep time linear. */
const MOST_RESCANS = 64;

/** A passage of text or CDATA, or a piece of a long one. */
export interface Passage {
  readonly end: number;
  readonly isPiece: boolean;
}

/**
 * Finds what comes next in damaged input, and gathers chunks until that is sure. It takes the place of the segmenter,
 * which trusts markup to be well-formed. Each method returns `undefined` while it needs more input.
 */
export class Lookahead {
  private readonly arrived = new TextBuilder();
  /** Whether what has arrived has a `>`, without which no markup can have ended. */
  private mayEndMarkup = false;
  private rescans = 0;
  /** The text that was last scanned, by the number of open entities. */
  private readonly scans: ScanText[] = [];

  constructor(
    private readonly input: Input,
    private readonly limits: Limits,
  ) {}

  /** Whether nothing follows the input's text. */
  get isFinal(): boolean {
    return this.input.frames.length > 0 || (this.input.isLast && this.arrived.length === 0);
  }

  /** Adds what has arrived to the input's text. Returns whether another look is worth while. */
  extend(): boolean {
    const { input, arrived } = this;
    for (const { text } of input.source.segments.splice(0)) {
      arrived.append(text);
      this.mayEndMarkup ||= text.includes('>');
    }
    if (arrived.length === 0) return input.source.isEnded;
    const hasDoubled = arrived.length >= input.length - input.index;
    if (!hasDoubled && !input.source.isEnded && !(this.mayEndMarkup && this.rescans < MOST_RESCANS)) return false;
    this.rescans = input.index > 0 ? 0 : this.rescans + 1;
    this.mayEndMarkup = false;
    input.append(arrived.take());
    return true;
  }

  /** The passage from `start` up to `closer`, which is `<` or `]]>`. A long one is cut where the segmenter cuts it. */
  passage(start: number, closer: string): Passage | undefined {
    const { text, frames } = this.input;
    const isCData = closer === CDATA_END;
    const found = text.indexOf(closer, start);
    const isOpen = found < 0 && !this.isFinal;
    const end = found >= 0 ? found : text.length;
    const sureLength = end - start - (isOpen && isCData ? closer.length : 0);
    if (frames.length === 0 && isLongPassage(sureLength))
      return { end: cutOfPassage(text, start, isCData), isPiece: true };
    return isOpen ? undefined : { end, isPiece: false };
  }

  /** The markup at the input's index. */
  markup(): LooseMarkup | undefined {
    const { input, limits } = this;
    const { text, index } = input;
    // No scan sees further than a token may reach, so that the limit does not depend on how much has arrived.
    const reach = index + limits.tokenLength + DOCTYPE.length;
    const isCut = text.length > reach;
    const markup = scanMarkup(
      isCut ? this.scanOf(text.slice(0, reach), false) : this.scanOf(text, this.isFinal),
      index,
      limits,
    );
    if (!markup && isCut) throw input.locate(tokenTooLong(limits), index);
    if (!markup?.isOverfull) return markup;
    throw input.locate(tooManyAttributes(limits), index);
  }

  private scanOf(text: string, isFinal: boolean): ScanText {
    if (!isFinal) return { text, isFinal, noInstructionEndFrom: Infinity };
    const level = this.input.frames.length;
    if (this.scans[level]?.text !== text) this.scans[level] = { text, isFinal, noInstructionEndFrom: Infinity };
    return this.scans[level];
  }
}

function scanMarkup(scan: ScanText, start: number, limits: Limits): LooseMarkup | undefined {
  const second = scan.text[start + 1];
  if (second === '/') return scanEndTag(scan, start);
  if (second === '?') return scanInstruction(scan, start);
  if (second !== '!') return scanStartTag(scan, start, limits.attributes);
  const markup = scanExclamation(scan, start);
  if (markup?.kind !== 'doctype') return markup;
  const end = findDoctypeEnd(scan, markup.end);
  return end === undefined ? undefined : { ...markup, end };
}
