import type { PlainLayout } from '../../contracts/backend.js';
import type { KnownName } from '../../syntax/known-name.js';
import type { CheckedRoute } from '../checked-route.js';
import { asGiven } from './plain-names.js';

/** The calls that are kept. */
export const START = 0;
export const START_EMPTY = 1;
export const ATTRIBUTE = 2;
export const TEXT = 3;
export const END = 4;
export const FULL_END = 5;

/**
 * Lets the plain route indent the one case that needs no decision: a record whose elements each hold only elements
 * or only text, inside an element that is indented for good. It keeps the calls of the open record. If that turns
 * out to be anything else, its bytes are taken back and the calls go to the indenter.
 */
export class PlainLines {
  /** Where the open record starts in the output. */
  recordStart = 0;
  /** Whether the innermost element has text, so that it can take no child. */
  hasText = false;
  /** The depth of the records. */
  private base = 0;
  private count = 0;
  private readonly calls: number[] = [];
  private readonly names: (KnownName | undefined)[] = [];
  private readonly values: string[] = [];

  constructor(private readonly layout: PlainLayout) {}

  /** Whether records can follow here. */
  begin(): boolean {
    this.base = this.layout.settledDepth;
    this.hasText = false;
    return this.base > 0;
  }

  startRecord(position: number): void {
    this.recordStart = position;
    this.count = 0;
  }

  /** `depth` counts from the records. */
  breakLine(depth: number): void {
    this.layout.breakLine(this.base + depth);
  }

  keep(call: number, name: KnownName | undefined, value: string): void {
    const at = this.count++;
    this.calls[at] = call;
    this.names[at] = name;
    this.values[at] = value;
    this.hasText = call === TEXT;
  }

  keepAttributes(names: readonly KnownName[], values: readonly string[], start: number, end: number): void {
    for (let index = start; index < end; index++) this.keep(ATTRIBUTE, names[index], values[index]);
  }

  /** Repeats the calls of the open record. */
  repeat(checked: CheckedRoute): void {
    for (let at = 0; at < this.count; at++) {
      const call = this.calls[at];
      if (call === TEXT) checked.characters(this.values[at]);
      else if (call === END || call === FULL_END) checked.endElement(call === FULL_END, undefined);
      else if (call === ATTRIBUTE) checked.attribute(asGiven(this.names[at] as KnownName), this.values[at]);
      else checked.startElement(asGiven(this.names[at] as KnownName), call === START_EMPTY);
    }
  }
}
