import { createDecoder, type Decoder, DecodingError, detectEncoding, signatureOf } from '../../encoding/decoding.js';
import { concatenate } from '../../engine/bytes.js';
import { XMLError } from '../../errors/errors.js';
import type { NoticeFinder } from './notice.js';
import { BYTE_ORDER_MARK } from './punctuation.js';
import type { RepairLog } from './repair-log.js';

const NO_BYTES = new Uint8Array(0);
/** A notice is searched for in so many bytes at a time, since the first few mostly settle it. */
const NOTICE_PIECE = 256;

/** Turns chunks of bytes or strings into text without a byte order mark. */
export class ChunkDecoder {
  /** What stopped the decoding. The text up to it has been returned. */
  fault: XMLError | undefined = undefined;
  /** The name of the encoding, once bytes have been decoded. */
  encoding: string | undefined = undefined;
  private label: string | undefined;
  private decoder: Decoder | undefined;
  /** The bytes that wait until they tell their encoding. */
  private head: Uint8Array = NO_BYTES;
  private isInBytes = false;
  private isAtStart = true;
  /** Under `recover`, where the declaration starts, once that is known. */
  private declarationStart: number | undefined = undefined;

  /** With `repairs`, wrong bytes and labels do not stop it, and `notice` finds the declaration. */
  constructor(
    label: string | undefined,
    private readonly repairs: RepairLog | undefined,
    private readonly notice: NoticeFinder,
  ) {
    this.label = label;
    this.decoder = label === undefined ? undefined : createDecoder(label, repairs !== undefined);
  }

  /** The text that `chunk` completes. */
  decode(chunk: string | Uint8Array, isLast: boolean): string {
    if (chunk.length === 0 && !isLast) return '';
    const text = typeof chunk === 'string' ? this.endBytes(chunk) : this.decodeBytes(chunk, isLast);
    if (!this.isAtStart || text === '') return text;
    this.isAtStart = false;
    return text.charCodeAt(0) === BYTE_ORDER_MARK ? text.slice(1) : text;
  }

  /** Ends the bytes, if there were any, before `text`. Bytes after a string have no start to tell their encoding. */
  private endBytes(text: string): string {
    const rest = this.isInBytes ? this.decodeBytes(NO_BYTES, true) : '';
    this.isInBytes = false;
    this.decoder = undefined;
    this.label ??= 'UTF-8';
    return this.fault ? rest : rest + text;
  }

  private decodeBytes(chunk: Uint8Array, isLast: boolean): string {
    let bytes = chunk;
    this.isInBytes = true;
    try {
      if (this.label === undefined) {
        if (this.head.length > 0) bytes = concatenate([this.head, chunk]);
        const detected = this.repairs
          ? this.detectDespiteFaults(bytes, isLast, this.repairs)
          : detectEncoding(bytes, isLast)?.label;
        // A copy, since the source may reuse its buffer.
        this.head = detected ? NO_BYTES : new Uint8Array(bytes);
        if (!detected) return '';
        this.label = detected;
      }
      this.decoder ??= createDecoder(this.label, this.repairs !== undefined);
      this.encoding = this.decoder.name;
      return this.decoder.decode(bytes, isLast);
    } catch (error) {
      if (error instanceof XMLError) this.fault = error;
      else if (error instanceof DecodingError) this.fault = wrongBytes(error, this.encoding);
      else throw error;
      return error instanceof DecodingError ? error.decoded : '';
    }
  }

  /** A label that is contradicted or unknown gives way to the first bytes. A notice is passed over. */
  private detectDespiteFaults(head: Uint8Array, isAll: boolean, repairs: RepairLog): string | undefined {
    const signature = signatureOf(head);
    const start = signature.label === 'UTF-8' && signature.markLength === 0 ? this.findDeclaration(head, isAll) : 0;
    if (start === undefined) return undefined;
    try {
      const label = detectEncoding(head.subarray(start), isAll)?.label;
      if (label !== undefined) createDecoder(label);
      return label;
    } catch (error) {
      if (!(error instanceof XMLError) || error.code === 'limit-exceeded') throw error;
      if (!/^UTF-(8|16)/.test(signature.label)) throw error;
      repairs.expect([[error.problem, error.advice, 0] as const].values());
      return signature.label;
    }
  }

  private findDeclaration(head: Uint8Array, isAll: boolean): number | undefined {
    const { notice } = this;
    while (this.declarationStart === undefined) {
      const end = notice.text.length + NOTICE_PIECE;
      const piece = String.fromCharCode(...head.subarray(notice.text.length, end));
      this.declarationStart = notice.find(piece, isAll && end >= head.length);
      if (end >= head.length) break;
    }
    return this.declarationStart;
  }
}

function wrongBytes({ message, isTruncated }: DecodingError, encoding: string | undefined): XMLError {
  const guess = encoding === 'UTF-8' || encoding === 'US-ASCII' ? ', such as windows-1252' : '';
  const advice = isTruncated
    ? 'The input may be cut off.'
    : `If the file was saved in another encoding${guess}, name that in its XML declaration or in the option encoding.`;
  return new XMLError('not-well-formed', message, advice);
}
