import type { Emitter } from '../contracts/emitter.js';
import type { StringWriter, XMLStreamWriter } from '../contracts/xml-stream-writer.js';
import { methodOfEmitter } from '../methods/custom.js';
import { Pipeline } from '../methods/pipeline.js';
import type { Settings, WriterOptions } from '../options/writer-options.js';
import { checkCombination, WRITER_OPTIONS } from '../options/writer-settings.js';
import { Memory } from '../output/memory.js';
import { Output } from '../output/output.js';
import { Writer } from './writer.js';

/** A writer that keeps its output in memory, for `toString()` or `toBytes()`. */
export function createStringWriter(options?: WriterOptions): StringWriter {
  const settings = WRITER_OPTIONS.resolve(options);
  checkCombination(settings);
  const memory = new Memory();
  return new MemoryWriter(settings, new Output(settings, memory), memory);
}

/** The checking writer over an emitter of your own, which takes the place of the option `method`. */
export function createWriter<Context>(emitter: Emitter<Context>, options?: WriterOptions): XMLStreamWriter {
  const settings = WRITER_OPTIONS.resolve(options);
  const output = new Output(settings, new Memory());
  return new Writer(settings, new Pipeline(settings, output, methodOfEmitter(emitter)));
}

class MemoryWriter extends Writer implements StringWriter {
  constructor(
    settings: Settings,
    private readonly output: Output,
    private readonly memory: Memory,
  ) {
    super(settings, new Pipeline(settings, output));
  }

  override toString(): string {
    return this.collect(true).toString();
  }

  toBytes(): Uint8Array<ArrayBuffer> {
    return this.collect(false).toBytes();
  }

  private collect(asText: boolean): Memory {
    this.complete();
    this.memory.keepsText = asText;
    this.output.passOn();
    this.memory.keepsText = false;
    this.output.buffer.release();
    return this.memory;
  }
}
