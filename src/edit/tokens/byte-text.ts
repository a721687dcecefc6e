import { createDecoder, type Decoder } from '../../encoding/decoding.js';
import { lastAtOrBefore } from '../../reader/input/locator.js';

/** Text is decoded in pages of about this many code units. */
const PAGE_LENGTH = 1 << 15;

/** The text of bytes that the reader has checked. It is decoded only where it is needed. */
export class ByteText {
  /** A page of UTF-8 is missing until it is read. */
  private readonly pages: (string | undefined)[] = [];
  /** Where the pages start and the last one ends, in the text and in the bytes. */
  private readonly pageOffsets = [0];
  private readonly pageBytes = [0];
  private readonly ahead: TextPosition;
  /** The last two slices that were longer than a page. */
  private longTexts: { readonly start: number; readonly end: number; readonly text: string }[] = [];

  constructor(
    readonly bytes: Uint8Array,
    private readonly encoding: string,
  ) {
    this.ahead = new TextPosition(bytes, encoding);
  }

  /** The text from `start` to `end`, or to its own end if that comes first. */
  slice(start: number, end: number): string {
    if (end - start <= PAGE_LENGTH) return this.join(start, end);
    // Each edit beside a long text looks at one of its ends.
    const kept = this.longTexts.find((each) => each.start === start && each.end === end);
    if (kept) return kept.text;
    const text = this.join(start, end);
    this.longTexts = [{ start, end, text }, ...this.longTexts.slice(0, 1)];
    return text;
  }

  private join(start: number, end: number): string {
    const { bytes, pages, pageOffsets, pageBytes } = this;
    while (this.ahead.offset < end && this.ahead.byte < bytes.length) this.addPage();
    let text = '';
    for (let page = lastAtOrBefore(pageOffsets, start); page < pages.length && pageOffsets[page] < end; page++) {
      const whole =
        pages[page] ?? createDecoder('UTF-8').decode(bytes.subarray(pageBytes[page], pageBytes[page + 1]), true);
      pages[page] = whole;
      text += whole.slice(Math.max(start - pageOffsets[page], 0), end - pageOffsets[page]);
    }
    return text;
  }

  /** The index in the bytes of each of `offsets`, which ascend. `length` is that of the text. */
  bytesAt(offsets: readonly number[], length: number): number[] {
    const position = new TextPosition(this.bytes, this.encoding);
    return offsets.map((offset) => {
      if (offset === length) return this.bytes.length;
      position.advanceTo(offset);
      return position.byte;
    });
  }

  private addPage(): void {
    const { ahead } = this;
    const parts: string[] = [];
    ahead.advanceTo(ahead.offset + PAGE_LENGTH, parts);
    this.pages.push(parts.length > 0 ? parts.join('') : undefined);
    this.pageOffsets.push(ahead.offset);
    this.pageBytes.push(ahead.byte);
  }
}

/** A place between two characters, in the text and in its bytes. */
class TextPosition {
  offset = 0;
  byte = 0;
  /** UTF-8 needs none, since the first byte of a character tells its length. */
  private readonly decoder: Decoder | undefined;

  constructor(
    private readonly bytes: Uint8Array,
    encoding: string,
  ) {
    const decoder = createDecoder(encoding);
    this.decoder = decoder.name === 'UTF-8' ? undefined : decoder;
  }

  /** Goes on to `target`, or to the end. What has to be decoded on the way is added to `parts`. */
  advanceTo(target: number, parts?: string[]): void {
    const { bytes, decoder } = this;
    let { offset, byte } = this;
    while (offset < target && byte < bytes.length) {
      if (decoder === undefined) {
        const first = bytes[byte];
        byte += first < 0x80 ? 1 : first < 0xe0 ? 2 : first < 0xf0 ? 3 : 4;
        offset += first < 0xf0 ? 1 : 2;
        continue;
      }
      // No byte gives more than one code unit, except that the first can complete a surrogate pair.
      const count = Math.min(Math.max(target - offset - 1, 1), PAGE_LENGTH);
      const text = decoder.decode(bytes.subarray(byte, byte + count), byte + count >= bytes.length);
      parts?.push(text);
      offset += text.length;
      byte += count;
    }
    this.offset = offset;
    this.byte = byte;
  }
}
