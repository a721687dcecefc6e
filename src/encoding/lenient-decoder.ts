import { concatenate } from '../engine/bytes.js';
import { type Decoder, type Scheme, WRONG_BYTES } from './decoder.js';

/** Streams a `Scheme` as `StatelessDecoder` does, but gives `WRONG_BYTES` where that one throws. */
export class LenientDecoder implements Decoder {
  readonly name: string;
  private unfinished = new Uint8Array(0);

  constructor(private readonly scheme: Scheme) {
    this.name = scheme.name;
  }

  decode(chunk: Uint8Array, isLast: boolean): string {
    const { scheme } = this;
    const bytes = this.unfinished.length === 0 ? chunk : concatenate([this.unfinished, chunk]);
    const whole = bytes.subarray(0, scheme.wholeLength(bytes));
    const text = scheme.convert(whole) ?? scheme.convertDamaged?.(whole);
    if (text === undefined) return this.decodeEach(bytes, isLast);
    this.unfinished = new Uint8Array(bytes.subarray(whole.length));
    if (!isLast || this.unfinished.length === 0) return text;
    return text + (scheme.convertDamaged?.(this.unfinished) ?? this.decodeEach(this.unfinished, true));
  }

  /** Goes a character at a time, since after a wrong byte `wholeLength` may count wrongly. */
  private decodeEach(bytes: Uint8Array, isLast: boolean): string {
    const { scheme } = this;
    const pieces: string[] = [];
    let at = 0;
    while (at < bytes.length) {
      let end = at;
      while (bytes[end] < 0x80) end++;
      const ascii = end > at ? scheme.convert(bytes.subarray(at, end)) : undefined;
      if (ascii === undefined) {
        for (end = at + 1; end <= bytes.length && scheme.wholeLength(bytes.subarray(at, end)) === 0; ) end++;
        if (end > bytes.length && !isLast) break;
      }
      const text = ascii ?? (end > bytes.length ? undefined : scheme.convert(bytes.subarray(at, end)));
      pieces.push(text ?? WRONG_BYTES);
      at = text === undefined ? at + 1 : end;
    }
    this.unfinished = new Uint8Array(bytes.subarray(at));
    return pieces.join('');
  }
}
