const PIECES_PER_BATCH = 1024;

/** Collects text. A string grown by `+=` from millions of small pieces would take many times its length in memory. */
export class TextBuilder {
  length = 0;
  private readonly pieces: string[] = [];
  /** The pieces before this index are batches, each joined from many. */
  private batches = 0;

  append(piece: string): void {
    if (piece === '') return;
    this.length += piece.length;
    if (this.pieces.push(piece) - this.batches < PIECES_PER_BATCH) return;
    const batch = this.pieces.splice(this.batches).join('');
    this.batches = this.pieces.push(batch);
  }

  /** Returns the first `length` characters and starts anew, without joining the rest. */
  takeStart(length: number): string {
    while (this.length - (this.pieces.at(-1)?.length ?? Infinity) >= length) {
      this.length -= (this.pieces.pop() as string).length;
    }
    return this.take().slice(0, length);
  }

  /** Returns the text and starts anew. */
  take(): string {
    const text = this.pieces.join('');
    this.pieces.length = 0;
    this.length = 0;
    this.batches = 0;
    return text;
  }
}
