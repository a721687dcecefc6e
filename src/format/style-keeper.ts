import type { EventType } from '../contracts/xml-reader.js';
import type { XMLStreamWriter } from '../contracts/xml-stream-writer.js';
import { copyEvent } from '../copy/copy.js';
import type { OutputMethod } from '../options/writer-options.js';
import type { Cursor } from '../reader/cursors/cursor.js';
import { ILLEGAL_LITERALLY, isBlank } from '../syntax/characters.js';
import type { FormatSettings } from './layout.js';
import { hasBlankLine, LONGEST_BLANK, SourceEmitter } from './source-emitter.js';

const CDATA_END = ']]>';

/**
 * Formats with the spelling of the input. The events go through the writer as ever, which checks them and decides
 * where lines start. Its output method then writes their source in their place.
 */
export class StyleKeeper {
  /** The output method of the writer that `write` is given. */
  readonly method: OutputMethod;
  private emitter!: SourceEmitter;
  /** The blank text since the last node. */
  private blank = '';
  private followsBlankLine = false;
  /** Whether a CDATA section that comes in pieces is open. */
  private isInCData = false;
  /** The last two characters of the text since the last markup that was written. */
  private textEnd = '';

  /** With `recovers`, the reader may give events that have no source, or whose source is not well-formed. */
  constructor(
    private readonly reader: Cursor,
    private readonly layout: FormatSettings,
    private readonly recovers: boolean,
  ) {
    this.method = (output) => {
      const { indent } = layout;
      this.emitter = new SourceEmitter(output, typeof indent === 'number' ? ' '.repeat(indent) : indent, recovers);
      return this.emitter;
    };
  }

  /** Writes the reader's event. */
  write(type: EventType, writer: XMLStreamWriter): void {
    const source = this.source();
    // Input that ends early may leave a long section open.
    if (this.isInCData && (type !== 'cdata' || source === undefined)) this.writeCData(CDATA_END, writer);
    if (type === 'endDocument') writer.writeEndDocument();
    else if (type === 'cdata' && source !== undefined) this.writeCData(source, writer);
    else if (type === 'characters' || type === 'space' || type === 'cdata') this.writeText(source, writer);
    else if (type === 'entityReference') this.writeRaw(`&${this.reader.name};`, writer);
    else if (type !== 'comment' || !this.layout.omitComments) this.writeNode(source, writer);
  }

  /** The event as it is written, or `undefined` if it was repaired. */
  private source(): string | undefined {
    const { source, version } = this.reader;
    const isRepaired = this.recovers && (source === '' || ILLEGAL_LITERALLY[version].indexIn(source) >= 0);
    return isRepaired ? undefined : source;
  }

  private writeText(source: string | undefined, writer: XMLStreamWriter): void {
    const text = source ?? this.reader.text;
    const before = this.textEnd;
    if (isBlank(text)) {
      writer.writeCharacters(text);
      if (this.blank.length <= LONGEST_BLANK) this.blank += text;
      this.followsBlankLine ||= hasBlankLine(text);
    } else if (source === undefined) {
      writer.writeCharacters(text);
      this.forgetBlank();
    } else {
      // Two texts meet where a comment or a stray tag is left out, and must not spell the end of a CDATA section.
      const joined = (before + source.slice(0, 2)).includes(CDATA_END) ? source.replace('>', '&gt;') : source;
      this.writeRaw(this.emitter.encodable(joined), writer);
    }
    this.textEnd = (before + text.slice(-2)).slice(-2);
  }

  private writeCData(source: string, writer: XMLStreamWriter): void {
    const markup = this.emitter.encodable(source, (reference) => `${CDATA_END}${reference}<![CDATA[`);
    this.writeRaw(markup, writer);
    this.isInCData = !source.endsWith(CDATA_END);
  }

  /** To the indenter, raw markup is text. */
  private writeRaw(markup: string, writer: XMLStreamWriter): void {
    writer.writeRaw(markup);
    this.textEnd = '';
    this.forgetBlank();
  }

  private writeNode(markup: string | undefined, writer: XMLStreamWriter): void {
    this.emitter.expect({ markup, blank: this.blank, followsBlankLine: this.followsBlankLine });
    copyEvent(this.reader, writer);
    this.textEnd = '';
    this.forgetBlank();
  }

  private forgetBlank(): void {
    this.blank = '';
    this.followsBlankLine = false;
  }
}
