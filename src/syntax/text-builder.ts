const PIECES_PER_BATCH = 1024;

/** Collects text. A string grown by `+=` from millions of small pieces would take many times its length in memory. */
export class TextBuilder {
  length = 0;
  private pieces: string[] = [];
  /** The pieces before this index are batches, each joined from many. */
  private batches = 0;

  append(piece: string): void {
    if (piece === '') return;
    this.length += piece.length;
    if (this.pieces.push(piece) - this.batches < PIECES_PER_BATCH) return;
    const batch = this.pieces.splice(this.batches).join('');
    this.batches = this.pieces.push(batch);
  }

  /** Returns the text and starts anew. */
  take(): string {
    const text = this.pieces.join('');
    this.pieces = [];
    this.length = 0;
    this.batches = 0;
    return text;
  }
}

/** As `text.replace` with a global `pattern`, which would hold dozens of bytes for every match. */
export function replaceEach(text: string, pattern: RegExp, replace: (found: string, index: number) => string): string {
  const result = new TextBuilder();
  let from = 0;
  for (const { 0: found, index } of text.matchAll(pattern)) {
    result.append(text.slice(from, index) + replace(found, index));
    from = index + found.length;
  }
  return result.take() + text.slice(from);
}
