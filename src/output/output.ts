import type { Charset } from '../encoding/charset.js';
import { findCharset, UTF_8 } from '../encoding/charsets.js';
import { concatenate } from '../engine/bytes.js';
import { quote, XMLError } from '../errors/errors.js';
import type { Settings } from '../options/writer-options.js';
import { ByteBuffer } from './byte-buffer.js';

/** The buffer is passed on once it holds this much. */
export const CHUNK_SIZE = 1 << 16;

/** Takes the chunks of an output: to keep them, or to send them to a target. */
export interface Receiver {
  /** `utf8` holds whole characters, and is valid only during the call. `mark` comes with the first chunk. */
  receive(utf8: Uint8Array, charset: Charset, mark: Uint8Array | undefined): void;
  /** Passes on what it has received. This runs the target's code, so the buffer is empty by then. */
  deliver(): void;
  /** Throws if it holds too much to take more. */
  checkRoom(): void;
  throwIfFailed(): void;
  flush(): Promise<void>;
  close(): Promise<void>;
  abort(reason: unknown): Promise<void>;
}

/** Holds back the end of the buffer, which it may still change. */
export interface LookAhead {
  /** Makes the changes that are due, and returns the position up to which the buffer is final. */
  finalize(): number;
  /** Is told that the first `count` bytes have left the buffer. */
  shift(count: number): void;
}

/** The buffer that a method writes to, with its encoding and the receiver of its chunks. */
export class Output {
  readonly buffer = new ByteBuffer();
  charset: Charset;
  /** The number of UTF-8 bytes that were passed on. */
  passedOn = 0;
  /** The position at which the buffer is next due to be passed on. */
  fullAt = CHUNK_SIZE;
  lookAhead: LookAhead | undefined = undefined;
  /** Is shown each chunk in its final encoding. */
  observer: ((bytes: Uint8Array) => void) | undefined = undefined;
  /** Set by a method that allows no other encoding. */
  isEncodingFixed: boolean;
  // How much of the buffer `bufferedSize` has measured, and what that came to.
  private measured = 0;
  private measuredSize = 0;

  constructor(
    private readonly settings: Settings,
    readonly receiver: Receiver,
  ) {
    this.isEncodingFixed = settings.encoding !== undefined;
    this.charset = settings.encoding === undefined ? UTF_8 : this.charsetFor(settings.encoding);
  }

  /** The IANA name of the encoding. */
  get encoding(): string {
    return this.charset.name;
  }

  get byteOrderMark(): boolean {
    return this.settings.byteOrderMark ?? this.charset.name === 'UTF-16';
  }

  /** The byte order mark, if it is yet to be passed on. */
  get mark(): Uint8Array | undefined {
    return this.passedOn === 0 && this.byteOrderMark ? this.charset.byteOrderMark : undefined;
  }

  /** The size of what the buffer holds, once it is encoded. Asking often costs no more than asking once. */
  get bufferedSize(): number {
    const { bytes, position } = this.buffer;
    if (position === 0) return 0;
    if (this.charset === UTF_8) this.measuredSize = position;
    else this.measuredSize += this.charset.fromUTF8(bytes.subarray(this.measured, position)).length;
    this.measured = position;
    return this.measuredSize + (this.mark?.length ?? 0);
  }

  /** Changes the encoding before any output, or throws. */
  useEncoding(label: string): void {
    const charset = this.charsetFor(label);
    if (this.isEncodingFixed && charset !== this.charset) {
      throw new XMLError(
        'encoding-mismatch',
        `The declaration would say ${charset.name}, but the options make the output ${this.charset.name}`,
        'Name the encoding in one place only.',
      );
    }
    this.charset = charset;
  }

  /** Takes back what was written from `position` on. */
  rewind(position: number): void {
    this.buffer.position = position;
    if (position < this.measured) this.measured = this.measuredSize = 0;
  }

  /** Runs before a call, never during one. Passes a full buffer on, or throws `limit-exceeded`. */
  makeRoom(): void {
    if (this.buffer.position >= this.fullAt) this.passOn();
    this.receiver.checkRoom();
  }

  /** Hands what is final in the buffer to the receiver. */
  passOn(): void {
    const { buffer, charset, mark, lookAhead } = this;
    const count = lookAhead ? lookAhead.finalize() : buffer.position;
    this.fullAt = buffer.position - count + CHUNK_SIZE;
    if (count === 0) return;
    const utf8 = buffer.bytes.subarray(0, count);
    const observed = this.observer && encode(utf8, charset, mark);
    this.receiver.receive(utf8, charset, mark);
    this.passedOn += count;
    this.measured = this.measuredSize = 0;
    buffer.drop(count);
    lookAhead?.shift(count);
    if (observed) this.observer?.(observed);
    this.receiver.deliver();
  }

  flush(): Promise<void> {
    this.passOn();
    return this.receiver.flush();
  }

  close(): Promise<void> {
    this.passOn();
    this.buffer.release();
    return this.receiver.close();
  }

  private charsetFor(label: unknown): Charset {
    if (typeof label !== 'string') {
      throw new XMLError(
        'unsupported-encoding',
        `An encoding cannot be ${quote(label)}`,
        "Give a label, such as 'UTF-8'.",
      );
    }
    const charset = findCharset(label);
    if (this.settings.byteOrderMark && !charset.byteOrderMark) {
      throw new XMLError('invalid-option', `${charset.name} has no byte order mark`, 'Leave out byteOrderMark.');
    }
    return charset;
  }
}

/** A chunk in its final encoding, in new memory. */
export function encode(utf8: Uint8Array, charset: Charset, mark: Uint8Array | undefined): Uint8Array {
  const bytes = charset.fromUTF8(utf8);
  return mark ? concatenate([mark, bytes]) : bytes;
}
