import { putUTF8 } from '../engine/bytes.js';
import { StopBytes } from './stop-bytes.js';

/** How to write a character: as other text, as itself (`undefined`), or not at all (`null`). */
export type EscapeOf = (codePoint: number) => string | undefined | null;

/** One rule about characters, as a table that the hot loop can index. */
export class Escapes {
  /**
   * By UTF-16 code unit, for a character that stands for itself: its UTF-8 in the low three bytes, and the number of
   * those in the top one. For any other it is 0, and so it is beyond ASCII until the character is first met.
   */
  readonly utf8 = new Int32Array(0x10000);
  private readonly asciiEscapes: (string | undefined | null)[] = [];
  private readonly escapes = new Map<number, string | null>();
  private stopBytes: StopBytes | undefined = undefined;

  constructor(private readonly rule: EscapeOf) {
    for (let code = 0; code < 0x80; code++) {
      this.asciiEscapes.push(rule(code));
      if (this.asciiEscapes[code] === undefined) this.utf8[code] = (1 << 24) | code;
    }
  }

  /** The same rule for text that is UTF-8 already. */
  get stops(): StopBytes {
    this.stopBytes ??= new StopBytes((codePoint) => this.escapeOf(codePoint) === undefined);
    return this.stopBytes;
  }

  escapeOf(codePoint: number): string | undefined | null {
    if (codePoint < 0x80) return this.asciiEscapes[codePoint];
    if (codePoint > 0xffff) return this.rule(codePoint);
    if (this.utf8[codePoint] !== 0) return undefined;
    let escaped = this.escapes.get(codePoint);
    if (escaped !== undefined) return escaped;
    escaped = this.rule(codePoint);
    if (escaped !== undefined) this.escapes.set(codePoint, escaped);
    else {
      const bytes = new Uint8Array(3);
      const size = putUTF8(bytes, 0, codePoint);
      this.utf8[codePoint] = (size << 24) | (bytes[2] << 16) | (bytes[1] << 8) | bytes[0];
    }
    return escaped;
  }

  /** The number of characters that `text` takes once it is escaped. */
  widthOf(text: string): number {
    let width = 0;
    for (let index = 0; index < text.length; index++) {
      const codePoint = text.codePointAt(index) as number;
      if (codePoint > 0xffff) index++;
      width += this.escapeOf(codePoint)?.length ?? 1;
    }
    return width;
  }
}

/** A character reference, in upper-case hex. */
export function referenceTo(codePoint: number): string {
  return `&#x${codePoint.toString(16).toUpperCase()};`;
}
