import type { FullEmitter } from '../contracts/emitter.js';
import type { Settings } from '../options/writer-options.js';
import { Memory } from '../output/memory.js';
import { Output } from '../output/output.js';
import type { XMLVersion } from '../syntax/characters.js';
import type { EventQueue } from '../wrappers/event-queue.js';
import { createXMLMethod } from './xml.js';

class Nowhere extends Memory {
  override receive(): void {}
}

/** Measures events that are held back, by serializing them as XML into a buffer of its own. Each is serialized once. */
export class HeldSize {
  private readonly scratch: Output;
  private readonly emitter: FullEmitter;
  // What the queue was like when it was last measured.
  private start = -1;
  private end = 0;
  private replacements = 0;

  constructor(settings: Settings, encoding: string, version: XMLVersion) {
    this.scratch = new Output({ ...settings, encoding, byteOrderMark: false }, new Nowhere());
    this.emitter = createXMLMethod(this.scratch, settings).emitter;
    this.emitter.startDocument({ version, encoding, standalone: undefined }, false);
  }

  of(queue: EventQueue): number {
    if (queue.start !== this.start || queue.replacements !== this.replacements) {
      this.scratch.passOn();
      this.start = this.end = queue.start;
      this.replacements = queue.replacements;
    }
    queue.show(this.emitter, this.end);
    this.end = queue.end;
    return this.scratch.bufferedSize;
  }
}
