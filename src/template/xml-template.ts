import { asInternalWriter } from '../contracts/internal-writer.js';
import type { Value, XMLStreamWriter } from '../contracts/xml-stream-writer.js';
import type { XMLElement } from '../elements/xml-element.js';
import { isRecord } from '../engine/records.js';
import { quote, XMLError } from '../errors/errors.js';
import type { WriterOptions } from '../options/writer-options.js';
import { createStringWriter } from '../writer/string-writer.js';
import type { Writer } from '../writer/writer.js';
import { CompiledTemplate, FilledTemplate, type TemplateShape } from './compiled-template.js';
import { parseTemplate } from './parse-template.js';
import { TemplateCalls } from './template-calls.js';

/** What a hole takes. `null` and `undefined` write nothing; only content takes templates, elements and iterables. */
export type TemplateValue = Value | XMLTemplate | XMLElement | null | undefined | Iterable<TemplateValue>;

/** XML with the values for its holes, ready to be written. */
export interface XMLTemplate {
  /** Writes all of it, as the same calls would, or throws and writes nothing. Returns `writer`. */
  writeTo<Target extends XMLStreamWriter>(writer: Target): Target;
  /** Its XML, as a writer with these options gives it. It is a fragment, unless it has a declaration or a DOCTYPE. */
  toString(options?: WriterOptions): string;
}

const NOTHING: TemplateShape = { nodes: [], compiled: undefined };

/** The tag for XML templates. The static parts are checked once for each call site, and a value is always text. */
export const xml: {
  (strings: TemplateStringsArray, ...values: TemplateValue[]): XMLTemplate;
  /** The same, but the template writes nothing if one of its holes in content is `null` or `undefined`. */
  optional(strings: TemplateStringsArray, ...values: TemplateValue[]): XMLTemplate;
} = Object.assign(
  (strings: TemplateStringsArray, ...values: TemplateValue[]): XMLTemplate => new Template(shapeOf(strings), values),
  {
    optional(strings: TemplateStringsArray, ...values: TemplateValue[]): XMLTemplate {
      const shape = shapeOf(strings);
      const isMissing = (part: string | number): boolean => typeof part === 'number' && (values[part] ?? null) === null;
      const lacksContent = shape.nodes.some((node) =>
        node.type === 'hole' ? isMissing(node.index) : node.type === 'cdata' && node.parts.some(isMissing),
      );
      return new Template(lacksContent ? NOTHING : shape, values);
    },
  },
);

class Template extends FilledTemplate implements XMLTemplate {
  writeTo<Target extends XMLStreamWriter>(target: Target): Target {
    const writer = asInternalWriter(target) as Writer | undefined;
    if (!writer) {
      const problem = `A template cannot be written to ${quote(target)}`;
      throw new XMLError('invalid-value', problem, 'Give a writer of this package.');
    }
    const { compiled } = this.shape;
    if (!compiled || !writer.writeBlock(compiled, this.values)) writeByCalls(this, writer);
    return target;
  }

  override toString(options: WriterOptions = {}): string {
    const isDocument = this.shape.nodes.some(({ type }) => type === 'declaration' || type === 'doctype');
    const all = isRecord(options) ? { ...options, fragment: options.fragment ?? !isDocument } : options;
    return this.writeTo(createStringWriter(all as WriterOptions)).toString();
  }
}

function writeByCalls(template: FilledTemplate, writer: Writer): void {
  writer.atomically(() => new TemplateCalls(writer).write(template));
}

/** The engine passes the same array each time that it evaluates a call site. */
const shapes = new WeakMap<TemplateStringsArray, TemplateShape>();

function shapeOf(strings: TemplateStringsArray): TemplateShape {
  return shapes.get(strings) ?? learnShape(strings);
}

function learnShape(strings: TemplateStringsArray): TemplateShape {
  // Called with a string, it would take the values in that string for markup.
  if (!Array.isArray(strings) || !Array.isArray(strings.raw)) {
    throw new XMLError(
      'invalid-value',
      'xml is a template tag, not a function',
      'Write xml`<a/>`, without parentheses.',
    );
  }
  const nodes = parseTemplate(strings);
  const shape = { nodes, compiled: CompiledTemplate.of(nodes) };
  shapes.set(strings, shape);
  return shape;
}
