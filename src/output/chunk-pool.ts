import { CHUNK_SIZE } from './output.js';

const BLOCK_SIZE = 2 * CHUNK_SIZE;
/** More than are on their way while the writer's caller drains. */
const MOST_BLOCKS = 8;

/**
 * Memory for chunks that are used again. Writing makes so little other garbage that V8 would let 32 MB of dead chunks
 * pile up before it collects them.
 */
export class ChunkPool {
  private readonly free: ArrayBufferLike[] = [];

  /** A copy of `bytes`. */
  take(bytes: Uint8Array): Uint8Array {
    if (bytes.length < CHUNK_SIZE / 2 || bytes.length > BLOCK_SIZE) return bytes.slice();
    const chunk = new Uint8Array(this.free.pop() ?? new ArrayBuffer(BLOCK_SIZE), 0, bytes.length);
    chunk.set(bytes);
    return chunk;
  }

  /** Takes back a chunk that nobody looks at any more. */
  giveBack({ buffer }: Uint8Array): void {
    if (buffer.byteLength === BLOCK_SIZE && this.free.length < MOST_BLOCKS) this.free.push(buffer);
  }
}
