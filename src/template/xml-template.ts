import type { Value, XMLStreamWriter } from '../contracts/xml-stream-writer.js';
import { quote, XMLError } from '../syntax/errors.js';
import { createStringWriter } from '../writer/string-writer.js';
import { Writer } from '../writer/writer.js';
import { FilledTemplate } from './filled-template.js';
import { shapeOf } from './shapes.js';
import { TemplateCalls } from './template-calls.js';

/** What a hole takes. `null` and `undefined` write nothing; only content takes templates and iterables. */
export type TemplateValue = Value | XMLTemplate | null | undefined | Iterable<TemplateValue>;

/** XML with the values for its holes, ready to be written. */
export interface XMLTemplate {
  /** Writes all of it, as the same calls would, or throws and writes nothing. Returns `writer`. */
  writeTo<Target extends XMLStreamWriter>(writer: Target): Target;
  /** Its XML, with the default options. */
  toString(): string;
}

/** The tag for XML templates. The static parts are checked once for each call site, and a value is always text. */
export function xml(strings: TemplateStringsArray, ...values: TemplateValue[]): XMLTemplate {
  return new Template(shapeOf(strings), values);
}

class Template extends FilledTemplate implements XMLTemplate {
  writeTo<Target extends XMLStreamWriter>(writer: Target): Target {
    const { plain } = this.shape;
    if (!(plain && writer instanceof Writer && writer.writePlainBlock(plain, this.values))) writeByCalls(this, writer);
    return writer;
  }

  override toString(): string {
    return this.writeTo(createStringWriter({ fragment: true })).toString();
  }
}

function writeByCalls(template: FilledTemplate, writer: unknown): void {
  if (!(writer instanceof Writer)) {
    throw new XMLError(
      'invalid-value',
      `A template cannot be written to ${quote(writer)}`,
      'Give a writer of this package.',
    );
  }
  writer.atomically(() => new TemplateCalls(writer).write(template));
}
