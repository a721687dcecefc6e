import type { Doctype, FullEmitter, StartTag, XMLDeclaration } from '../contracts/emitter.js';
import { dispatch, type EventName } from './forwarding.js';

/** Events that are held back, to be passed on in order or dropped. */
export class EventQueue implements FullEmitter {
  /** The number of events ever queued: the index of the next one. */
  end = 0;
  /** The index of the oldest event that is still held. */
  start = 0;
  /** Counts the events that were replaced. */
  replacements = 0;
  /** The index of the event at the front of `slots`. */
  private base = 0;
  /** Three for each event, its name and its arguments, so that queueing allocates nothing. */
  private slots: unknown[] = [];

  startDocument(declaration: XMLDeclaration, declared: boolean): void {
    this.push('startDocument', declaration, declared);
  }
  doctype(doctype: Doctype, markup: string): void {
    this.push('doctype', doctype, markup);
  }
  startElement(tag: StartTag, empty: boolean): void {
    this.push('startElement', tag, empty);
  }
  endElement(tag: StartTag, empty: boolean): void {
    this.push('endElement', tag, empty);
  }
  text(text: string): void {
    this.push('text', text, undefined);
  }
  space(text: string): void {
    this.push('space', text, undefined);
  }
  lineBreak(margin: string): void {
    this.push('lineBreak', margin, undefined);
  }
  cdata(text: string): void {
    this.push('cdata', text, undefined);
  }
  comment(text: string): void {
    this.push('comment', text, undefined);
  }
  processingInstruction(target: string, data: string): void {
    this.push('processingInstruction', target, data);
  }
  entityReference(name: string, text: string | undefined): void {
    this.push('entityReference', name, text);
  }
  raw(markup: string): void {
    this.push('raw', markup, undefined);
  }
  preserveSpace(): void {
    this.push('preserveSpace', undefined, undefined);
  }
  flush(): void {
    this.push('flush', undefined, undefined);
  }
  endDocument(): void {
    this.push('endDocument', undefined, undefined);
  }

  /** Puts text, or nothing if it is empty, in place of the held event at `index`. */
  replaceWithText(index: number, text: string): void {
    const at = (index - this.base) * 3;
    this.slots[at] = 'text';
    this.slots[at + 1] = text;
    this.replacements++;
  }

  /** Shows `target` the events from the index `from` on, and keeps them. */
  show(target: FullEmitter, from: number): void {
    const { slots } = this;
    for (let at = (from - this.base) * 3; at < (this.end - this.base) * 3; at += 3) {
      dispatch(target, slots[at] as EventName, slots[at + 1], slots[at + 2]);
    }
  }

  /** Passes on the events before the index `until`. */
  release(target: FullEmitter, until = this.end): void {
    const { slots } = this;
    for (; this.start < until; this.start++) {
      const at = (this.start - this.base) * 3;
      dispatch(target, slots[at] as EventName, slots[at + 1], slots[at + 2]);
      slots[at + 1] = undefined;
    }
    if (this.start === this.end) this.base = this.start;
    else if (this.start - this.base > this.end - this.start) {
      this.slots = slots.slice((this.start - this.base) * 3, (this.end - this.base) * 3);
      this.base = this.start;
    }
  }

  /** Drops the events from the index `end` on. */
  truncate(end: number): void {
    this.slots.length = (end - this.base) * 3;
    this.end = end;
  }

  private push(name: EventName, first: unknown, second: unknown): void {
    const { slots } = this;
    const at = (this.end++ - this.base) * 3;
    slots[at] = name;
    slots[at + 1] = first;
    slots[at + 2] = second;
  }
}
