/** A lead byte whose characters have not been looked at yet. It stops a copy like any other value but 0. */
const UNKNOWN = 2;

/** No UTF-8 has this byte, and it stops every copy. After the text, it spares the loops a test of their own. */
export const END_MARK = 0xff;

/** The UTF-8 bytes at which a bulk copy must stop and look at a character. */
export class StopBytes {
  /** By byte: 0 if every character that starts with it stands for itself. */
  readonly bytes = new Uint8Array(0x100).fill(UNKNOWN, 0xc2, 0xf0).fill(1, 0xf0);
  /** Counts the changes to `bytes`. */
  version = 0;

  constructor(private readonly isAsItself: (codePoint: number) => boolean) {
    for (let byte = 0; byte < 0x80; byte++) this.bytes[byte] = isAsItself(byte) ? 0 : 1;
  }

  /** Works out, the first time that a lead byte is met, whether it needs to stop a copy at all. */
  learn(lead: number): void {
    if (this.bytes[lead] !== UNKNOWN) return;
    const count = lead < 0xe0 ? 0x40 : 0x1000;
    let codePoint = (lead & (lead < 0xe0 ? 0x1f : 0x0f)) * count;
    const end = codePoint + count;
    while (codePoint < end && this.isAsItself(codePoint)) codePoint++;
    this.bytes[lead] = codePoint < end ? 1 : 0;
    this.version++;
  }
}
