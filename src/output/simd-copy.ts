import { encodeInto } from '../engine/bytes.js';
import type { ByteBuffer } from './byte-buffer.js';
import type { Escapes } from './escapes.js';
import { SIMD_COPY_MODULE } from './simd-copy-module.js';
import { END_MARK } from './stop-bytes.js';

/** How much text is encoded at a time, in bytes. */
export const SCRATCH_SIZE = 1 << 15;

// The layout of the module's memory. The output has room for the longest replacement of every byte.
const LENGTHS = 32;
const REPLACEMENTS = 288;
const LONGEST_REPLACEMENT = 8;
const OUTPUT_END = 1312;
const INPUT = 2048;
const OUTPUT = INPUT + SCRATCH_SIZE + 32;

interface Exports {
  memory: { buffer: ArrayBuffer };
  copy(from: number, to: number): number;
}

/** Copies and escapes long text in WebAssembly, by tables that it derives from `Escapes`. */
class SIMDCopy {
  /** Where the text is to be encoded. */
  readonly input: Uint8Array;
  private readonly memory: Uint8Array;
  private readonly view: DataView;
  private readonly tables = new WeakMap<Escapes, { version: number; bytes: Uint8Array }>();
  private loaded: Uint8Array | undefined = undefined;

  constructor(private readonly exports: Exports) {
    this.memory = new Uint8Array(exports.memory.buffer);
    this.view = new DataView(exports.memory.buffer);
    this.input = this.memory.subarray(INPUT, INPUT + SCRATCH_SIZE);
  }

  /** Copies `size` bytes of input as far as it can. It moves the rest to `rest`, and returns how much that is. */
  copy(buffer: ByteBuffer, size: number, escapes: Escapes, rest: Uint8Array): number {
    const { memory } = this;
    this.load(escapes);
    memory[INPUT + size] = END_MARK;
    const done = this.exports.copy(INPUT, OUTPUT) - INPUT;
    buffer.writeBytes(memory.subarray(OUTPUT, this.view.getInt32(OUTPUT_END, true)));
    if (done < size) rest.set(this.input.subarray(done, size));
    return size - done;
  }

  private load(escapes: Escapes): void {
    const { version } = escapes.stops;
    let table = this.tables.get(escapes);
    if (table?.version !== version) {
      table = { version, bytes: tableOf(escapes) };
      this.tables.set(escapes, table);
    }
    if (this.loaded !== table.bytes) this.memory.set(table.bytes);
    this.loaded = table.bytes;
  }
}

function tableOf(escapes: Escapes): Uint8Array {
  const table = new Uint8Array(OUTPUT_END);
  for (const [byte, isStop] of escapes.stops.bytes.entries()) {
    if (isStop === 0) continue;
    table[(byte >> 7) * 16 + (byte & 0x0f)] |= 1 << ((byte >> 4) & 7);
    const escaped = byte < 0x80 ? escapes.escapeOf(byte) : undefined;
    if (!escaped || escaped.length > LONGEST_REPLACEMENT) continue;
    table[LENGTHS + byte] = escaped.length;
    encodeInto(escaped, table.subarray(REPLACEMENTS + byte * LONGEST_REPLACEMENT));
  }
  return table;
}

let instance: SIMDCopy | undefined;
let wasTried = false;

/** The copier, or `undefined` where the platform has no SIMD or its content security policy forbids WebAssembly. */
export function simdCopy(): SIMDCopy | undefined {
  if (wasTried) return instance;
  wasTried = true;
  // A content security policy reports even an attempt that is caught, so a page can forbid it.
  if ((globalThis as { XMLWRIGHT_NO_WASM?: unknown }).XMLWRIGHT_NO_WASM) return undefined;
  try {
    const binary = Uint8Array.from(atob(SIMD_COPY_MODULE), (character) => character.charCodeAt(0));
    instance = new SIMDCopy(new WebAssembly.Instance(new WebAssembly.Module(binary)).exports as unknown as Exports);
  } catch {
    // The copy in JavaScript does the same, more slowly.
  }
  return instance;
}
