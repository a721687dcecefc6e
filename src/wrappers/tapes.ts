import type { FullEmitter } from '../contracts/emitter.js';
import { type Encoded, encode } from '../engine/encoded.js';
import type { Settings } from '../options/writer-options.js';
import type { ByteBuffer } from '../output/byte-buffer.js';
import type { Output } from '../output/output.js';
import { EventQueue } from './event-queue.js';

/** Whitespace that the indenter put on a tape from `start` to `end`, in place of the text `blank`. */
export interface Change {
  start: number;
  end: number;
  readonly blank: string;
  previous: Change | undefined;
}

/** Where the output of the indenter waits while its changes can still be taken out. */
export interface Tape {
  /** Adds to the tape. */
  readonly emitter: FullEmitter;
  readonly position: number;
  /** Adds a line break, and the margin of `depth` levels. */
  breakLine(depth: number): void;
  /** Puts the blank text back in place of each of `changes`. Those from `lastKept` back move with their output. */
  takeOut(changes: Change[], lastKept: Change | undefined): void;
  /** Passes on what comes before `end`. Absent where the output takes that when it wants to. */
  release?(end: number): void;
}

/** The blanks of one level of indentation. */
export function indentUnit({ indent = '' }: Settings): string {
  return typeof indent === 'number' ? ' '.repeat(indent) : indent;
}

const LONGEST_READY_BREAK = 256;
/** A line break and a long margin, of which every usual line takes the start. It gains 10% on indented messages. */
let ready: { readonly unit: string; readonly separator: string; readonly encoded: Encoded } | undefined;

/** The output buffer as a tape, for an emitter whose bytes depend on nothing but the event. */
export class ByteTape implements Tape {
  private readonly buffer: ByteBuffer;
  private readonly unit: string;
  private readonly unitSize: number;
  private readonly separatorSize: number;
  private readonly lineBreak: Encoded;

  constructor(
    readonly emitter: FullEmitter,
    private readonly output: Output,
    settings: Settings,
  ) {
    const unit = indentUnit(settings);
    const separator = settings.lineSeparator;
    if (ready?.unit !== unit || ready.separator !== separator) {
      ready = { unit, separator, encoded: encode(separator.padEnd(LONGEST_READY_BREAK, unit)) };
    }
    this.buffer = output.buffer;
    this.unit = unit;
    this.unitSize = unit.length;
    this.separatorSize = separator.length;
    this.lineBreak = ready.encoded;
  }

  get position(): number {
    return this.buffer.position;
  }

  breakLine(depth: number): void {
    const size = this.separatorSize + depth * this.unitSize;
    if (size <= LONGEST_READY_BREAK) this.buffer.put(this.lineBreak, size);
    else this.emitter.lineBreak(this.unit.repeat(depth));
  }

  /** Writes the output anew from the first change on, in one pass however many changes there are. */
  takeOut(changes: Change[], lastKept: Change | undefined): void {
    const { buffer } = this;
    const from = changes.reduce((least, { start }) => Math.min(least, start), buffer.position);
    const kept = new Set<Change>();
    for (let change = lastKept; change && change.start > from; change = change.previous) kept.add(change);
    const old = buffer.contents.slice(from);
    this.output.rewind(from);
    let copied = from;
    for (const change of [...changes, ...kept].sort((a, b) => a.start - b.start || a.end - b.end)) {
      if (kept.has(change)) {
        change.start += buffer.position - copied;
        change.end += buffer.position - copied;
        continue;
      }
      buffer.writeBytes(old.subarray(copied - from, change.start - from));
      this.emitter.text(change.blank);
      copied = change.end;
    }
    buffer.writeBytes(old.subarray(copied - from));
  }
}

/** Margins past this depth are made anew each time, or they would take memory by the square of the depth. */
const MOST_MARGINS_KEPT = 64;

/** A queue of events as a tape, for any other emitter. */
export class EventTape implements Tape {
  readonly emitter = new EventQueue();
  private readonly margins: string[] = [];

  constructor(
    private readonly target: FullEmitter,
    private readonly settings: Settings,
  ) {}

  get position(): number {
    return this.emitter.end;
  }

  breakLine(depth: number): void {
    const margin = this.margins[depth] ?? indentUnit(this.settings).repeat(depth);
    if (depth < MOST_MARGINS_KEPT) this.margins[depth] = margin;
    this.emitter.lineBreak(margin);
  }

  takeOut(changes: Change[]): void {
    for (const { start, blank } of changes) this.emitter.replaceWithText(start, blank);
  }

  release(end: number): void {
    this.emitter.release(this.target, end);
  }
}
