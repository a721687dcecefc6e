import { StopBytes } from './stop-bytes.js';

/** How to write a character: as other text, as itself (`undefined`), or not at all (`null`). */
export type EscapeOf = (codePoint: number) => string | undefined | null;

/** In `Escapes.kinds`: the character stands for itself. */
export const AS_ITSELF = 1;
/** In `Escapes.kinds`: ask `escapeOf`. */
const ESCAPED = 2;

/** One rule about characters, as a table that the hot loop can index. */
export class Escapes {
  /** By UTF-16 code unit. Beyond ASCII an entry is 0 until the character is first met. */
  readonly kinds = new Uint8Array(0x10000);
  private readonly asciiEscapes: (string | undefined | null)[] = [];
  private readonly escapes = new Map<number, string | null>();
  private stopBytes: StopBytes | undefined = undefined;

  constructor(private readonly rule: EscapeOf) {
    for (let code = 0; code < 0x80; code++) {
      this.asciiEscapes.push(rule(code));
      this.kinds[code] = this.asciiEscapes[code] === undefined ? AS_ITSELF : ESCAPED;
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
    if (this.kinds[codePoint] === AS_ITSELF) return undefined;
    if (this.kinds[codePoint] === ESCAPED) return this.escapes.get(codePoint);
    const escaped = this.rule(codePoint);
    this.kinds[codePoint] = escaped === undefined ? AS_ITSELF : ESCAPED;
    if (escaped !== undefined) this.escapes.set(codePoint, escaped);
    return escaped;
  }

  /** The number of characters that `text` takes once it is escaped. */
  widthOf(text: string): number {
    let width = 0;
    for (const character of text) width += this.escapeOf(character.codePointAt(0) as number)?.length ?? 1;
    return width;
  }
}

/** A character reference, in upper-case hex. */
export function referenceTo(codePoint: number): string {
  return `&#x${codePoint.toString(16).toUpperCase()};`;
}
