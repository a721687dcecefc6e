import { createHash, type Hash } from 'node:crypto';

/** How much of the start of both streams is compared as it comes. */
const HEAD = 1 << 20;

/** What is kept of one stream. */
class Side {
  readonly hash: Hash = createHash('sha256');
  readonly head = Buffer.allocUnsafe(HEAD);
  length = 0;
}

/**
 * Compares two streams of bytes by their digests, since one can be ahead by any amount, as where comments are left
 * out. A difference near the start shows at once.
 */
export class Comparison {
  /** Whether the two are known to differ, whatever is still to come. */
  hasDiverged = false;
  private readonly sides = { input: new Side(), output: new Side() };

  /** Whether the two sides have given the same bytes so far. */
  get isEqual(): boolean {
    const { input, output } = this.sides;
    return !this.hasDiverged && input.hash.copy().digest().equals(output.hash.copy().digest());
  }

  add(name: 'input' | 'output', chunk: Uint8Array): void {
    if (this.hasDiverged) return;
    const { input, output } = this.sides;
    const side = this.sides[name];
    const from = Math.min(input.length, output.length, HEAD);
    if (side.length < HEAD) side.head.set(chunk.subarray(0, HEAD - side.length), side.length);
    side.length += chunk.length;
    side.hash.update(chunk);
    const to = Math.min(input.length, output.length, HEAD);
    this.hasDiverged = input.head.compare(output.head, from, to, from, to) !== 0;
  }
}
