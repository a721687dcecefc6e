type Side = 'input' | 'output';

/** Compares two streams of bytes as they come. It holds only the bytes by which one is ahead. */
export class Comparison {
  /** Whether the bytes that both sides have given differ. */
  hasDiverged = false;
  private readonly lead: Uint8Array[] = [];
  private leader: Side = 'input';

  /** Whether the two sides have given the same bytes so far. */
  get isEqual(): boolean {
    return !this.hasDiverged && this.lead.length === 0;
  }

  add(side: Side, chunk: Uint8Array): void {
    let rest = chunk;
    while (!this.hasDiverged && rest.length > 0) {
      const [ahead] = this.lead;
      if (!ahead || side === this.leader) {
        this.leader = side;
        this.lead.push(rest);
        return;
      }
      const length = Math.min(ahead.length, rest.length);
      this.hasDiverged = Buffer.compare(ahead.subarray(0, length), rest.subarray(0, length)) !== 0;
      rest = rest.subarray(length);
      if (length === ahead.length) this.lead.shift();
      else this.lead[0] = ahead.subarray(length);
    }
  }
}
