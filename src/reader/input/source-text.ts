import { WRONG_BYTES } from '../../encoding/decoding.js';
import { detach } from '../../engine/strings.js';
import { describeCodePoint, XMLError } from '../../errors/errors.js';
import { type Limits, type ReaderSettings, tokenTooLong } from '../../options/reader-options.js';
import { ILLEGAL, ILLEGAL_LITERALLY, isCharacter, type XMLVersion } from '../../syntax/characters.js';
import { normalizeLineEnds } from '../../syntax/line-ends.js';
import { parseDeclaration } from '../../syntax/xml-declaration.js';
import { ChunkDecoder } from './chunk-decoder.js';
import { LineLocator } from './locator.js';
import { NoticeFinder } from './notice.js';
import { GREATER_THAN } from './punctuation.js';
import { type InputFault, RepairLog } from './repair-log.js';
import { type Segment, Segmenter } from './segmenter.js';

/** Chunks are taken in slices of this size, which stay in the processor's cache and in the young generation. */
const SLICE = 32 * 1024;
const DECLARATION_START = '<?xml';

/**
 * A pattern for all up to the first illegal character. It takes the `common` legal ones eight at a time: one range
 * needs one comparison, where the whole rule needs a search whose branches text in mixed scripts makes slow. On the
 * benchmark's `read`, the range gains 17% on `namespaced`, and the eight 15% on `prose`.
 */
function legalStart(version: XMLVersion, common: string): RegExp {
  const legal = `[^${ILLEGAL_LITERALLY[version].ranges}]|[\\ud800-\\udbff][\\udc00-\\udfff]`;
  return new RegExp(`(?:(?:${common.repeat(8)})*${common}*(?:${legal}))*`, 'y');
}
const LEGAL_START = {
  '1.0': legalStart('1.0', '[ -\\ud7ff]'),
  '1.1': legalStart('1.1', '[ -~]'),
};

/**
 * Prepares input for the tokenizer: decodes it, checks its characters, normalises its line ends and cuts it into
 * segments. A fault ends the text where it stands, so that the events before it do not depend on the chunks.
 */
export class SourceText {
  readonly locator = new LineLocator();
  /** The segments that wait to be read. */
  readonly segments: Segment[];
  /** Whether no more segments will be added. */
  isEnded = false;
  /** What ended the text early. Its place is the end of the last segment. */
  fault: XMLError | undefined = undefined;
  /** Present under the option `recover`. Segments are then cut anywhere, and no character ends the text. */
  readonly repairs: RepairLog | undefined;
  /** The version whose characters and line ends apply. */
  version: XMLVersion = '1.0';
  private readonly decoder: ChunkDecoder;
  private readonly segmenter = new Segmenter();
  private readonly limits: Limits;
  private chunk: string | Uint8Array = '';
  private chunkIndex = 0;
  private isLastChunk = false;
  /** The text so far, for as long as it may be the start of an XML declaration. */
  private head: string | undefined = '';
  /** Under `recover`, holds the text back for as long as it may be a notice. */
  private notice: NoticeFinder | undefined;
  /** A carriage return or half of a surrogate pair, whose meaning depends on the next character. */
  private undecided = '';

  constructor({ encoding, limits, recover, fragment, multipleDocuments }: ReaderSettings) {
    const hasOneRoot = !fragment && !multipleDocuments;
    this.repairs = recover ? new RepairLog(this.locator, recover === true ? undefined : recover) : undefined;
    this.decoder = new ChunkDecoder(encoding, this.repairs, new NoticeFinder(hasOneRoot));
    this.notice = recover && hasOneRoot ? new NoticeFinder(true) : undefined;
    this.segments = this.segmenter.segments;
    this.limits = limits;
  }

  /** The name of the encoding, unless the input is strings. */
  get encoding(): string | undefined {
    return this.decoder.encoding;
  }

  /** Whether `prepareSlice` needs another chunk, or to be told that there is none. */
  get isHungry(): boolean {
    return this.chunkIndex >= this.chunk.length;
  }

  /** Gives the next chunk, which must not change until the source is hungry again. */
  give(chunk: string | Uint8Array, isLast = false): void {
    this.isLastChunk = isLast;
    this.chunk = chunk;
    this.chunkIndex = 0;
  }

  /** Prepares one slice of the chunk. */
  prepareSlice(): void {
    const { chunk, chunkIndex: start } = this;
    let end = start + SLICE;
    if (end >= chunk.length) end = chunk.length;
    else if (typeof chunk !== 'string') {
      // A slice that ends with a tag is a segment without a copy, which gains 6% on the benchmark's `read`, `prose`.
      end = start + (chunk.subarray(start, end).lastIndexOf(GREATER_THAN) + 1 || SLICE);
    }
    this.chunkIndex = end;
    const isLast = this.isLastChunk && end === chunk.length;
    if (end - start === chunk.length) this.take(chunk, isLast);
    else this.take(typeof chunk === 'string' ? detach(chunk.slice(start, end)) : chunk.subarray(start, end), isLast);
  }

  /** Says that there are no more chunks. */
  end(): void {
    this.give('', true);
    this.prepareSlice();
  }

  private take(slice: string | Uint8Array, isLastSlice: boolean): void {
    let text = this.undecided + this.decoder.decode(slice, isLastSlice);
    const { fault } = this.decoder;
    const isLast = isLastSlice || fault !== undefined;
    this.undecided = !isLast && /[\r\ud800-\udbff]/.test(text.slice(-1)) ? text.slice(-1) : '';
    if (this.undecided !== '') text = text.slice(0, -1);
    if (this.notice !== undefined) text = this.afterNotice(this.notice, text, isLast);
    if (this.head !== undefined) text = this.findVersion(this.head, text);
    if (!this.isEnded) this.prepare(text, isLast && !fault);
    if (isLast && !this.isEnded) this.finish(fault, false);
  }

  /** The text that `notice` lets go. Markup before the declaration becomes blanks, which keeps the places after it. */
  private afterNotice(notice: NoticeFinder, more: string, isLast: boolean): string {
    const end = notice.find(more, isLast);
    if (end === undefined) return '';
    this.notice = undefined;
    const printed = notice.text.slice(0, end);
    return printed.includes('<') ? printed.replace(/[^\r\n]/g, ' ') + notice.text.slice(end) : notice.text;
  }

  /** The version decides how the text after the declaration is read. Prepares what is not after it; returns the rest. */
  private findVersion(head: string, text: string): string {
    if (this.repairs && head === '' && text[0] !== '<') {
      const start = text.indexOf('<');
      if (start < 0) return text;
      this.prepare(text.slice(0, start));
      return this.findVersion('', text.slice(start));
    }
    if (head.length < DECLARATION_START.length) {
      const start = (head + text.slice(0, DECLARATION_START.length)).slice(0, DECLARATION_START.length);
      if (!DECLARATION_START.startsWith(start)) {
        this.head = undefined;
        return text;
      }
    }
    const end = text.indexOf('>') + 1;
    if (end === 0) {
      this.head = head + text;
      return text;
    }
    this.head = undefined;
    if (parseDeclaration(head + text.slice(0, end))?.version !== '1.1') return text;
    this.prepare(text.slice(0, end));
    this.version = '1.1';
    return text.slice(end);
  }

  private prepare(text: string, isLast = false): void {
    const illegal = findIllegal(text, 0, this.version);
    if (this.repairs) {
      this.prepareDamaged(text, illegal >= 0, this.repairs);
      return;
    }
    const legal = illegal < 0 ? text : text.slice(0, illegal);
    const normalized = normalizeLineEnds(legal, this.version);
    this.locator.add(normalized, legal);
    if (isLast && illegal < 0) this.segmenter.pushLast(normalized, this.limits.tokenLength);
    else this.segmenter.push(normalized);
    if (this.segmenter.openLength > this.limits.tokenLength) this.finish(tokenTooLong(this.limits), true);
    else if (illegal >= 0) {
      this.finish(new XMLError('not-well-formed', ...illegalCharacter(text.charCodeAt(illegal), this.version)), false);
    }
  }

  /** Control characters are passed on, and what is no character at all becomes U+FFFD. */
  private prepareDamaged(original: string, hasIllegal: boolean, repairs: RepairLog): void {
    let text = normalizeLineEnds(original, this.version);
    if (hasIllegal) {
      repairs.expect(illegalCharacters(text, this.locator.length, this.version, this.encoding));
      text = ILLEGAL['1.1'].replaceIn(text, (code) => (code === 0 ? '\0' : '\ufffd'));
    }
    this.locator.add(text, original);
    this.segments.push({ text, isPiece: false });
  }

  private finish(fault: XMLError | undefined, dropsOpen: boolean): void {
    this.segmenter.end(dropsOpen);
    this.fault = fault;
    this.isEnded = true;
    this.give('');
  }
}

function findIllegal(text: string, from: number, version: XMLVersion): number {
  const skip = LEGAL_START[version];
  skip.lastIndex = from;
  skip.test(text);
  return skip.lastIndex < text.length ? skip.lastIndex : -1;
}

/** The faults of `text`, which starts at `position`. They are found one by one, since there may be millions. */
function* illegalCharacters(
  text: string,
  position: number,
  version: XMLVersion,
  encoding?: string,
): Generator<InputFault> {
  for (let index = findIllegal(text, 0, version); index >= 0; index = findIllegal(text, index + 1, version)) {
    const isWrongBytes = encoding !== undefined && text[index] === WRONG_BYTES;
    const [problem, advice] = isWrongBytes
      ? [`A byte is not valid ${encoding}`, 'Check the encoding that the input was saved in.']
      : illegalCharacter(text.charCodeAt(index), version);
    yield [problem, advice, position + index];
  }
}

function illegalCharacter(code: number, version: XMLVersion): [problem: string, advice: string] {
  const problem = `${describeCodePoint(code)} is not allowed in XML ${version}`;
  let advice = 'Remove it: not even a character reference can stand for it.';
  if (isCharacter(code, version)) advice = `Write it as &#${code};.`;
  else if (code === 0) advice = 'Remove it, or check that the input is XML, and is read in its own encoding.';
  return [problem, advice];
}
